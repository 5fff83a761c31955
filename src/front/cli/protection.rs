//! How well a plan's services are protected, in words.

use super::failure::Failure;
use super::problem::Problem;
use crate::check::{Cut, Exposure, Risk, Shared, Violation};
use crate::model::quote::quoted;
use crate::model::{Disjoint, Plan};
use crate::results::words::{first_few, listing};

/// The most services that one message names.
const MOST_NAMED: usize = 20;

/// How many protected services one cut would take down. `None` if no service is protected.
pub(super) fn describe_exposure(problem: &Problem, plan: &Plan) -> Option<String> {
    let Problem { instance, rules, .. } = problem;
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
    text += &format!("; the worst, {1}, takes {0}", worst.protected, describe_cut(problem, worst));
    if services_with(Shared::is_avoidable_loss) == 0 {
        text += "\n  no route avoids these cuts: each separates the service's ends";
    } else if rules.disjoint == Disjoint::Fiber {
        text +=
            "\n  for separate cables, give --rules a file with [protection] disjoint = \"cable\"";
    }
    Some(text)
}

fn describe_cut(problem: &Problem, cut: &Cut) -> String {
    let (site, nodes) = if problem.sites.is_some() { ("site", "") } else { ("node", "nodes ") };
    match cut.risk {
        Risk::Duct(duct) => format!("duct {}", quoted(&problem.rules.ducts[duct].name)),
        Risk::Site(node) => format!("{site} {}", problem.name(node)),
        Risk::Cable(cable) => {
            let [a, b] = cable.ends.map(|end| problem.name(end));
            format!("between {nodes}{a} and {b}")
        }
    }
}

/// Fails with the `unprotected` services by name, if there are any. `written` says what was written
/// all the same.
pub(super) fn require_protection(
    problem: &Problem,
    unprotected: &[Violation],
    written: &str,
) -> Result<(), Failure> {
    let services = match unprotected.len() {
        0 => return Ok(()),
        1 => "1 service is".into(),
        count => format!("{count} services are"),
    };
    let line = |violation: &Violation| {
        let service = violation.service().unwrap_or_default();
        let is_kept = problem.kept.as_ref().is_some_and(|kept| kept.has(service));
        let kept = if is_kept { ", kept as it was" } else { "" };
        format!("service {service}{kept}: {}{}", violation.reason, problem.legend(&violation.nodes))
    };
    let heading = format!("{written} is written, but {services} not protected as the rules ask:");
    let lines = first_few(unprotected.iter().map(line), MOST_NAMED, ", which `check --json` lists");
    Err(Failure::rejected(listing(heading, lines)))
}
