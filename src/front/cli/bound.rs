//! `fiberplan bound`.

use std::path::PathBuf;
use std::sync::atomic::Ordering;
use std::time::{Duration, Instant};

use serde_json::{Value, json};

use super::failure::Failure;
use super::planning::{PlanningArgs, refuse_overflow};
use super::{input, output, signals, study};
use crate::model::NodeId;
use crate::model::limits::CONTEST_MAX_ADDED;
use crate::model::quote::quoted;
use crate::model::sites::Sites;
use crate::solving::bound::{Bottleneck, Bound, BoundError};
use crate::solving::growth::Growth;
use crate::solving::solver::SolveError;

/// Prove a cost that no plan can beat, and show where fibers are forced
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Ctrl-C prints the bound so far.

Examples:
  fiberplan bound europe/study.toml
  fiberplan bound network.txt
  fiberplan bound network.txt --seconds 60 --json
  fiberplan bound network.txt --rules rules.toml
  fiberplan bound network.txt --max-added 50")]
pub(super) struct Args {
    /// The instance, or - for standard input; or a study.toml
    instance: PathBuf,
    /// Wall time to spend at most; it ends sooner once the bound can rise no more
    #[arg(long, value_name = "S", default_value = "20", allow_negative_numbers = true)]
    #[arg(value_parser = duration)]
    seconds: Duration,
    /// Print the bound as one JSON object
    #[arg(long)]
    json: bool,
    /// The most edges a plan may add; a bound above it ends the run with exit code 1
    #[arg(long, value_name = "N", default_value_t = CONTEST_MAX_ADDED)]
    max_added: u64,
    #[command(flatten)]
    planning: PlanningArgs,
}

pub(super) fn run(args: Args) -> Result<(), Failure> {
    if study::is_study(&args.instance) {
        args.planning.refuse_for_a_study(args.max_added)?;
        return study::bound::run(&args.instance, args.seconds, args.json);
    }
    let started = Instant::now();
    args.planning.refuse_stdin_twice(&[("the instance", Some(&args.instance))])?;
    let instance = input::read_instance(&args.instance)?;
    let planning = args.planning.read(&args.instance, &instance)?;
    let interrupted = signals::interrupt_flag();
    let stop = || interrupted.load(Ordering::Relaxed);
    let limits = (args.seconds.saturating_sub(started.elapsed()), args.max_added);
    let growth = Growth::new(&instance, planning.kept.as_ref());
    let bound = growth.prove_whole(&planning.rules, limits, &stop).map_err(|error| {
        let ends = match error {
            BoundError::Disconnected { from, to, .. } => vec![from, to],
            BoundError::Seconds(_) => Vec::new(),
        };
        Failure::rejected(error.to_string() + &input::site_legend(&args.instance, &instance, &ends))
    })?;
    let sites = input::sites_beside(&args.instance, &instance);
    refuse_overflow(bound.cost)?;

    let name = |node: NodeId| match &sites {
        Some(sites) => quoted(&sites[node].name),
        None => node.to_string(),
    };
    let new_cost = planning.kept_bill(&instance).map(|kept| bound.cost - kept.total);
    if args.json {
        let mut object = as_json(&bound, sites.as_ref());
        new_cost.inspect(|&cost| object["new_cost"] = cost.into());
        output::print(object)?;
    } else {
        output::print(as_text(&bound, new_cost, name))?;
    }
    if stop() {
        output::note("interrupted: this is the bound so far");
    }
    if bound.fibers > args.max_added {
        let (needed, cap, reason) = (bound.fibers, args.max_added, bound.reason_naming(name));
        return Err(Failure::rejected(SolveError::TooManyFibers { needed, cap, reason }));
    }
    Ok(())
}

/// Reads the time that a bound may take.
pub(super) fn duration(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse().ok().filter(|seconds: &f64| seconds.is_finite() && *seconds >= 0.0);
    let seconds = seconds.ok_or("expected a number of seconds, 0 or more")?;
    Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
}

fn as_text(bound: &Bound, new_cost: Option<u64>, name: impl Fn(NodeId) -> String) -> String {
    let Bound { cost, fibers, bridge_fibers, route_cost, bottlenecks, .. } = bound;
    let mut lines = vec![
        format!("no plan costs less than {cost}"),
        format!("  added fibers: at least {fibers} ({bridge_fibers} on bridges)"),
        format!("  amplifiers and edges: at least {route_cost}"),
    ];
    lines.extend(new_cost.map(|cost| format!("  beyond what is kept: at least {cost}")));
    if !bound.obstacles.is_empty() {
        lines.push("no plan meets the rules at all".into());
    } else if bound.is_cut_short {
        lines.push("the proof was cut short; more `--seconds` may prove more".into());
    }
    if !bottlenecks.is_empty() {
        lines.push("where the most fibers are forced:".into());
        lines.extend(bottlenecks.iter().map(|place| format!("  {}", place.describe(&name))));
    }
    lines.join("\n")
}

fn as_json(bound: &Bound, sites: Option<&Sites>) -> Value {
    let bottleneck = |place: &Bottleneck| {
        let Bottleneck { links, edges, services, paths, pairs, widest, existing, needed, .. } =
            place;
        let named = |sites| links.iter().map(move |ends| ends.map(|end| site_name(sites, end)));
        json!({
            "links": links.iter().map(|ends| ends.map(|end| end.0)).collect::<Vec<_>>(),
            "sites": sites.map(|sites| named(sites).collect::<Vec<_>>()),
            "edges": edges.iter().map(|edge| edge.0).collect::<Vec<_>>(),
            "services": services,
            "paths": paths,
            "pairs": pairs,
            "widest": widest,
            "existing": existing,
            "needed": needed,
        })
    };
    json!({
        "cost": bound.cost,
        "fibers": bound.fibers,
        "bridge_fibers": bound.bridge_fibers,
        "route_cost": bound.route_cost,
        "cut_short": bound.is_cut_short,
        "impossible": !bound.obstacles.is_empty(),
        "bottlenecks": bound.bottlenecks.iter().map(bottleneck).collect::<Vec<_>>(),
    })
}

fn site_name(sites: &Sites, node: NodeId) -> &str {
    &sites[node].name
}
