//! `fiberplan check`.

use std::path::PathBuf;

use serde_json::json;

use super::failure::Failure;
use super::planning::{Planning, PlanningArgs};
use super::summary::describe_plan;
use super::verdict::Rejection;
use super::{input, output, study, verdict};
use crate::check::{Revisit, unprotected};
use crate::model::Instance;
use crate::model::limits::CONTEST_MAX_ADDED;
use crate::reading::format::{PlanFile, SizeLimit};

/// Judge a plan or a study's result: give its cost, or what it breaks
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  fiberplan check europe/study.toml 2027
  fiberplan check network.txt plan.txt
  fiberplan check network.txt plan.txt --json
  fiberplan check network.txt plan.txt --rules rules.toml
  fiberplan network.txt --seconds 5 | fiberplan check network.txt -")]
pub(super) struct Args {
    /// The instance, or - for standard input; or a study.toml
    instance: PathBuf,
    /// The plan, or - for standard input; or a study's result folder
    plan: PathBuf,
    /// Print the verdict as one JSON object
    #[arg(long)]
    json: bool,
    /// The most edges a plan may add; the cap on the cost moves with it
    #[arg(long, value_name = "N", default_value_t = CONTEST_MAX_ADDED)]
    max_added: u64,
    #[command(flatten)]
    planning: PlanningArgs,
}

pub(super) fn run(args: Args) -> Result<(), Failure> {
    if study::check::is_meant(&args.instance, &args.plan) {
        args.planning.refuse_for_a_study(args.max_added)?;
        return study::check::run(&args.instance, &args.plan, args.json);
    }
    args.planning.refuse_stdin_twice(&[
        ("the instance", Some(&args.instance)),
        ("the plan", Some(&args.plan)),
    ])?;
    let instance = input::read_instance(&args.instance)?;
    let planning = args.planning.read(&args.instance, &instance)?;
    let mut revisits = Vec::new();
    let judged = verdict::judge_with_revisits(
        &input::read_bytes(&args.plan, SizeLimit::PLAN)?,
        &instance,
        args.max_added,
    )
    .and_then(|(file, found)| {
        revisits = found;
        verdict::require_kept(file, &instance, &planning)
    })
    .map_err(|rejection| rejection.with_site_names(&args.instance, &instance));
    let unprotected =
        judged.as_ref().map_or(Vec::new(), |file| args.unprotected(file, &instance, &planning));
    let verdict = unprotected.first().cloned().map_or(judged, Err);
    let plan = verdict.as_ref().ok().map(|file| &file.plan);
    let bill = plan.map(|plan| planning.bill(&instance, plan)).transpose()?;
    if args.json {
        let mut object = json!({
            "valid": verdict.is_ok(),
            "cost": bill.map(|bill| bill.total),
            "fibers": bill.map(|bill| bill.amounts.fibers),
            "amplifiers": bill.map(|bill| bill.amounts.amplifiers),
            "edges": bill.map(|bill| bill.amounts.edges),
            "error": verdict.as_ref().err(),
        });
        if args.planning.has_rules() {
            object["fiber_km"] = json!(bill.map(|bill| bill.km));
            object["unprotected"] = json!(unprotected);
        }
        if let Some(kept) = planning.kept_bill(&instance) {
            object["new_cost"] = json!(bill.map(|bill| bill.without(kept).total));
        }
        output::print(object)?;
    } else if let Some(plan) = plan {
        output::print(format_args!("valid: {}", describe_plan(&instance, plan, &planning)))?;
    }
    let file = verdict.map_err(|rejection| {
        let more = match unprotected.len() {
            0 | 1 => String::new(),
            count => {
                format!("\n{count} services are not protected as the rules ask; --json lists them")
            }
        };
        Failure::rejected(rejection.describe(&args.plan) + &more)
    })?;

    if let [Revisit { path, service, node }, others @ ..] = &revisits[..] {
        let more = match others.len() {
            0 => String::new(),
            count => format!("; later paths that revisit a node: {count}"),
        };
        output::warn(format_args!(
            "{}, line {}: service {service}: the path visits node {node} twice{}{more}",
            input::name(&args.plan),
            file.path_lines[*path],
            input::site_legend(&args.instance, &instance, &[*node]),
        ));
    }
    Ok(())
}

impl Args {
    /// A rejection for each service of a valid plan that lacks the rules' protection.
    fn unprotected(
        &self,
        file: &PlanFile,
        instance: &Instance,
        planning: &Planning,
    ) -> Vec<Rejection> {
        let violations = unprotected(instance, &file.plan, &planning.rules);
        let sites = violations.first().and_then(|_| input::sites_beside(&self.instance, instance));
        let rejection =
            |violation| Rejection::in_file(violation, file).with_names_from(sites.as_ref());
        violations.into_iter().map(rejection).collect()
    }
}
