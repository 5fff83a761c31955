//! `fiberplan check`.

use std::path::PathBuf;

use serde_json::json;

use super::failure::Failure;
use super::summary::describe_cost;
use super::{input, output, verdict};
use crate::check::{Revisit, revisits};
use crate::model::Cost;
use crate::model::limits::CONTEST_MAX_ADDED;

/// Judge a plan: give its cost, or the first rule that it breaks
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  fiberplan check network.txt plan.txt
  fiberplan check network.txt plan.txt --json
  fiberplan network.txt --seconds 5 | fiberplan check network.txt -")]
pub(super) struct Args {
    /// The instance, or - for standard input
    instance: PathBuf,
    /// The plan, or - for standard input
    plan: PathBuf,
    /// Print the verdict as one JSON object
    #[arg(long)]
    json: bool,
    /// The most edges a plan may add; the cap on the cost moves with it
    #[arg(long, value_name = "N", default_value_t = CONTEST_MAX_ADDED)]
    max_added: u64,
}

pub(super) fn run(args: Args) -> Result<(), Failure> {
    input::refuse_stdin_twice(&[
        ("the instance", Some(&args.instance)),
        ("the plan", Some(&args.plan)),
    ])?;
    let instance = input::read_instance(&args.instance)?;
    let verdict = verdict::judge(&input::read_bytes(&args.plan)?, &instance, args.max_added)
        .map_err(|rejection| rejection.with_site_names(&args.instance, &instance));
    let cost = verdict.as_ref().ok().map(|file| file.plan.cost());
    if args.json {
        output::print(json!({
            "valid": verdict.is_ok(),
            "cost": cost.map(Cost::total),
            "fibers": cost.map(|cost| cost.fibers),
            "amplifiers": cost.map(|cost| cost.amplifiers),
            "edges": cost.map(|cost| cost.edges),
            "error": verdict.as_ref().err(),
        }))?;
    } else if let Some(cost) = cost {
        output::print(format_args!("valid: {}", describe_cost(cost)))?;
    }
    let file = verdict.map_err(|rejection| Failure::rejected(rejection.describe(&args.plan)))?;

    if let [Revisit { path, service, node }, others @ ..] = &revisits(&instance, &file.plan)[..] {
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
