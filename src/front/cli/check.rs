//! `fiberplan check`.

use std::path::PathBuf;

use serde_json::json;

use super::failure::Failure;
use super::flags::JudgingArgs;
use super::summary::describe_plan;
use super::{input, output, study};
use crate::check::{Revisit, unprotected};
use crate::reading::format::SizeLimit;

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
    #[command(flatten)]
    judging: JudgingArgs,
}

pub(super) fn run(args: Args) -> Result<(), Failure> {
    if study::check::is_meant(&args.instance, &args.plan) {
        args.judging.refuse_for_a_study()?;
        return study::check::run(&args.instance, &args.plan, args.json);
    }
    let JudgingArgs { max_added, planning } = &args.judging;
    planning.refuse_stdin_twice(&args.instance, &[("the plan", Some(&args.plan))])?;
    let problem = planning.read(&args.instance)?;
    let judged = problem.judge(&input::read_bytes(&args.plan, SizeLimit::PLAN)?, *max_added);
    let unprotected = judged.as_ref().map_or(Vec::new(), |(file, _)| {
        let violations = unprotected(&problem.instance, &file.plan, &problem.rules).into_iter();
        violations.map(|violation| problem.rejection(file, violation)).collect()
    });
    let verdict = unprotected.first().cloned().map_or(judged, Err);
    let plan = verdict.as_ref().ok().map(|(file, _)| &file.plan);
    let bill = plan.map(|plan| problem.bill(plan)).transpose()?;
    if args.json {
        let mut object = json!({
            "valid": verdict.is_ok(),
            "cost": bill.map(|bill| bill.total),
            "fibers": bill.map(|bill| bill.amounts.fibers),
            "amplifiers": bill.map(|bill| bill.amounts.amplifiers),
            "edges": bill.map(|bill| bill.amounts.edges),
            "error": verdict.as_ref().err(),
        });
        if planning.rules.is_some() {
            object["fiber_km"] = json!(bill.map(|bill| bill.km));
            object["unprotected"] = json!(unprotected);
        }
        if let Some(kept) = problem.kept_bill() {
            object["new_cost"] = json!(bill.map(|bill| bill.without(kept).total));
        }
        output::print(object)?;
    } else if let Some(plan) = plan {
        output::print(format_args!("valid: {}", describe_plan(&problem, plan)))?;
    }
    let (file, revisits) = verdict.map_err(|rejection| {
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
            problem.legend(&[*node]),
        ));
    }
    Ok(())
}
