//! How well a plan's services are protected, in words.

use std::path::Path;

use super::failure::Failure;
use super::input;
use super::planning::Planning;
use crate::check::{Cut, Exposure, Risk, Shared, Violation};
use crate::model::quote::quoted;
use crate::model::sites::Sites;
use crate::model::{Disjoint, Instance, Plan, Rules};

/// The most services that one message names.
const MOST_NAMED: usize = 20;

/// How many protected services one cut would take down. `None` if no service is protected.
pub(super) fn describe_exposure(
    instance: &Instance,
    plan: &Plan,
    rules: &Rules,
    sites: Option<&Sites>,
) -> Option<String> {
    let protected = instance.services().iter().filter(|service| service.paths > 1).count();
    let exposure = (protected > 0)
        .then(|| Exposure::until(instance, plan, rules, Shared::is_avoidable_loss))?;
    let services_with = |risk: fn(&Shared) -> bool| {
        exposure.shared.iter().filter(|shared| shared.iter().any(risk)).count()
    };
    let exposed = services_with(|shared| shared.is_fatal);
    let mut text = format!("one cut would take down {exposed} of {protected} protected services");
    let Some(worst) = exposure.worst(|cut| cut.protected).filter(|_| exposed > 0) else {
        return Some(text);
    };
    text +=
        &format!("; the worst, {1}, takes {0}", worst.protected, describe_cut(worst, rules, sites));
    if services_with(Shared::is_avoidable_loss) == 0 {
        text += "\n  no route avoids these cuts: each separates the service's ends";
    } else if rules.disjoint == Disjoint::Fiber {
        text +=
            "\n  for separate cables, give --rules a file with [protection] disjoint = \"cable\"";
    }
    Some(text)
}

fn describe_cut(cut: &Cut, rules: &Rules, sites: Option<&Sites>) -> String {
    match (cut.risk, sites) {
        (Risk::Duct(duct), _) => format!("duct {}", quoted(&rules.ducts[duct].name)),
        (Risk::Site(node), Some(sites)) => format!("site {}", quoted(&sites[node].name)),
        (Risk::Site(node), None) => format!("node {node}"),
        (Risk::Cable(cable), Some(sites)) => {
            let [a, b] = cable.ends.map(|end| quoted(&sites[end].name));
            format!("between {a} and {b}")
        }
        (Risk::Cable(cable), None) => {
            format!("between nodes {} and {}", cable.ends[0], cable.ends[1])
        }
    }
}

/// Fails with the `unprotected` services by name, if there are any. `written` says what was written
/// all the same.
pub(super) fn require_protection(
    unprotected: &[Violation],
    written: &str,
    planning: &Planning,
    (instance_path, instance): (&Path, &Instance),
) -> Result<(), Failure> {
    if unprotected.is_empty() {
        return Ok(());
    }
    let sites = input::sites_beside(instance_path, instance);
    let count = unprotected.len();
    let services = if count == 1 { "service is" } else { "services are" };
    let mut message =
        format!("{written} is written, but {count} {services} not protected as the rules ask:");
    for violation in unprotected.iter().take(MOST_NAMED) {
        let service = violation.service().unwrap_or_default();
        let is_kept = planning.kept.as_ref().is_some_and(|kept| kept.has(service));
        message += &format!(
            "\n  service {service}{}: {}{}",
            if is_kept { ", kept as it was" } else { "" },
            violation.reason,
            input::legend(sites.as_ref(), &violation.nodes),
        );
    }
    if count > MOST_NAMED {
        message += &format!("\n  and {} more, which `check --json` lists", count - MOST_NAMED);
    }
    Err(Failure::rejected(message))
}
