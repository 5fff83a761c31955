//! `fiberplan bound`, for a study.

use std::path::Path;
use std::sync::atomic::Ordering;
use std::time::{Duration, Instant};

use serde_json::json;

use super::summary::describe_bottleneck;
use crate::front::cli::failure::Failure;
use crate::front::cli::{output, signals};
use crate::results::compare::amount;
use crate::solving::study::public::LowerBound;

pub(in crate::front::cli) fn run(
    path: &Path,
    time: Duration,
    as_json: bool,
) -> Result<(), Failure> {
    let started = Instant::now();
    let study = super::read(path)?;
    let interrupt = signals::interrupt_flag();
    let bound =
        study.bound_until(time.saturating_sub(started.elapsed()).as_secs_f64(), interrupt)?;
    if as_json {
        // The fields that the bound of an instance has too are named as they are there.
        output::print(json!({
            "cost": bound.cost,
            "fibers": bound.fibers,
            "fiber_cost": bound.fiber_cost,
            "route_cost": bound.route_cost,
            "cut_short": bound.is_cut_short,
            "impossible": bound.is_impossible,
            "bottlenecks": bound.bottlenecks,
        }))?;
    } else {
        output::print(as_text(&bound))?;
    }
    if interrupt.load(Ordering::Relaxed) {
        output::note("interrupted: this is the bound so far");
    }
    Ok(())
}

fn as_text(bound: &LowerBound) -> String {
    if bound.is_impossible {
        return "no plan meets the study; `fiberplan plan` names what stands in the way".into();
    }
    let mut lines = vec![
        format!("no plan costs less than {}", amount(bound.cost)),
        format!(
            "  added fibers: at least {}, for at least {}",
            bound.fibers,
            amount(bound.fiber_cost)
        ),
        format!("  equipment and routes: at least {}", amount(bound.route_cost)),
    ];
    if bound.is_cut_short {
        lines.push("the proof was cut short; more `--seconds` may prove more".into());
    }
    if !bound.bottlenecks.is_empty() {
        lines.push("where the most fibers are forced:".into());
        lines.extend(bound.bottlenecks.iter().map(|cut| format!("  {}", describe_bottleneck(cut))));
    }
    lines.join("\n")
}
