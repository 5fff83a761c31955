//! `fiberplan bound`.

use std::fmt::Display;
use std::path::{Path, PathBuf};
use std::sync::atomic::Ordering;
use std::time::{Duration, Instant};

use serde_json::{Value, json};

use super::failure::Failure;
use super::flags::{JudgingArgs, duration};
use super::study::summary::describe_bottleneck;
use super::{output, signals, study};
use crate::model::sites::Sites;
use crate::results::words::{amount, listing};
use crate::solving::bound::{Bottleneck, Bound};
use crate::solving::solver::SolveError;

/// Prove a cost that no plan can beat, and show where fibers are forced
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Ctrl-C prints the bound so far. A bound above --max-added ends the run with exit code 1.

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
    #[command(flatten)]
    judging: JudgingArgs,
}

pub(super) fn run(args: Args, started: Instant) -> Result<(), Failure> {
    let time_left = || args.seconds.saturating_sub(started.elapsed());
    if study::is_study(&args.instance) {
        args.judging.refuse_for_a_study()?;
        return of_study(&args.instance, time_left, args.json);
    }
    let JudgingArgs { max_added: cap, ref planning } = args.judging;
    planning.refuse_stdin_twice(&args.instance, &[])?;
    let problem = planning.read(&args.instance)?;
    let bound = problem.bound(time_left(), cap, signals::interrupt_flag())?;
    let Bound { cost, fibers, bridge_fibers, route_cost, is_cut_short, .. } = bound;
    let new_cost = problem.kept_bill().map(|kept| cost - kept.total);
    let (is_impossible, name) = (!bound.obstacles.is_empty(), |node| problem.name(node));
    if args.json {
        let bottlenecks = bound.bottlenecks.iter().map(|cut| as_json(cut, problem.sites.as_ref()));
        let mut object = json!({
            "cost": cost,
            "fibers": fibers,
            "bridge_fibers": bridge_fibers,
            "route_cost": route_cost,
            "cut_short": is_cut_short,
            "impossible": is_impossible,
            "bottlenecks": bottlenecks.collect::<Value>(),
        });
        new_cost.inspect(|&cost| object["new_cost"] = cost.into());
        print(object)?;
    } else {
        let mut parts = vec![
            format!("added fibers: at least {fibers} ({bridge_fibers} on bridges)"),
            format!("amplifiers and edges: at least {route_cost}"),
        ];
        parts.extend(new_cost.map(|cost| format!("beyond what is kept: at least {cost}")));
        let mut figures = listing(format!("no plan costs less than {cost}"), parts);
        if is_impossible {
            figures += "\nno plan meets the rules at all";
        }
        let bottlenecks = bound.bottlenecks.iter().map(|cut| cut.describe(name));
        print(in_words(figures, is_cut_short && !is_impossible, bottlenecks.collect()))?;
    }
    if fibers > cap {
        let reason = bound.reason_naming(name);
        return Err(Failure::rejected(SolveError::TooManyFibers { needed: fibers, cap, reason }));
    }
    Ok(())
}

fn of_study(path: &Path, time_left: impl Fn() -> Duration, is_json: bool) -> Result<(), Failure> {
    let study = study::read(path)?;
    let bound = study.bound_until(time_left().as_secs_f64(), signals::interrupt_flag())?;
    if is_json {
        return print(json!({
            "cost": bound.cost,
            "fibers": bound.fibers,
            "fiber_cost": bound.fiber_cost,
            "route_cost": bound.route_cost,
            "cut_short": bound.is_cut_short,
            "impossible": bound.is_impossible,
            "bottlenecks": bound.bottlenecks,
        }));
    }
    if bound.is_impossible {
        return print("no plan meets the study; `fiberplan plan` names what stands in the way");
    }
    let parts = [
        format!(
            "added fibers: at least {}, for at least {}",
            bound.fibers,
            amount(bound.fiber_cost)
        ),
        format!("equipment and routes: at least {}", amount(bound.route_cost)),
    ];
    let figures = listing(format!("no plan costs less than {}", amount(bound.cost)), parts);
    let bottlenecks = bound.bottlenecks.iter().map(describe_bottleneck);
    print(in_words(figures, bound.is_cut_short, bottlenecks.collect()))
}

fn in_words(mut figures: String, is_cut_short: bool, bottlenecks: Vec<String>) -> String {
    if is_cut_short {
        figures += "\nthe proof was cut short; more `--seconds` may prove more";
    }
    if !bottlenecks.is_empty() {
        figures += &listing("\nwhere the most fibers are forced:", bottlenecks);
    }
    figures
}

fn print(bound: impl Display) -> Result<(), Failure> {
    output::print(bound)?;
    if signals::interrupt_flag().load(Ordering::Relaxed) {
        output::note("interrupted: this is the bound so far");
    }
    Ok(())
}

fn as_json(cut: &Bottleneck, sites: Option<&Sites>) -> Value {
    let Bottleneck { links, edges, services, paths, pairs, widest, existing, needed, .. } = cut;
    let names = |sites: &Sites| {
        Value::from_iter(links.iter().map(|ends| json!(ends.map(|end| &sites[end].name))))
    };
    json!({
        "links": links.iter().map(|ends| ends.map(|end| end.0)).collect::<Vec<_>>(),
        "sites": sites.map(names),
        "edges": edges.iter().map(|edge| edge.0).collect::<Vec<_>>(),
        "services": services,
        "paths": paths,
        "pairs": pairs,
        "widest": widest,
        "existing": existing,
        "needed": needed,
    })
}
