//! The statistics of a run: made by `solve`, and read back by `report`.

use std::path::Path;

use super::failure::Failure;
use super::planning::Planning;
use super::{input, output};
use crate::model::Kept;
use crate::model::config::Config;
use crate::model::{Bill, Instance, Plan};
use crate::reading::format::SizeLimit;
use crate::results::report::Convergence;
use crate::results::stats::{CostParts, KeptPart, Move, Sample, Stats};
use crate::solving::solver::{Improvement, Solution};

pub(crate) fn of_run(
    instance: &Instance,
    solution: &Solution,
    (config, planning): (&Config, &Planning),
    seconds: f64,
) -> Stats {
    let sample = |&Improvement { seconds, cost, total }| Sample {
        seconds,
        best: CostParts::new(total, cost),
    };
    Stats {
        instance_digest: Some(instance.digest()),
        prices: planning.rules.prices,
        kept: kept_part(instance, planning),
        threads: solution.threads,
        best: CostParts::new(solution.total, solution.cost),
        bound: solution.bound,
        bound_fibers: solution.bound_fibers,
        iterations: solution.iterations,
        routes: solution.routes,
        history: solution.history.iter().map(sample).collect(),
        moves: solution.moves.iter().map(Move::from).collect(),
        ..Stats::begin(config, &solution.stop, seconds)
    }
}

fn kept_part(instance: &Instance, planning: &Planning) -> Option<KeptPart> {
    let Bill { total, amounts, .. } = planning.kept_bill(instance)?;
    let new_services = planning.kept.as_ref()?.new_services().collect();
    Some(KeptPart { parts: CostParts::new(total, amounts), new_services })
}

/// The statistics at `path`, unless they are of another run, whose bound may not hold for `plan`.
/// They tell `planning` what was kept, if it does not know, and the prices unless it `has_rules`.
pub(super) fn read_for(
    path: &Path,
    (instance_path, instance): (&Path, &Instance),
    plan: &Plan,
    planning: &mut Planning,
    has_rules: bool,
) -> Result<Option<Stats>, Failure> {
    let name = input::name(path);
    let stats = Stats::parse(&input::read_bytes(path, SizeLimit::RECORD)?)
        .map_err(|error| Failure::usage(format!("{name}, {error}")))?;
    let assumed = planning.rules.prices;
    if !has_rules {
        planning.rules.prices = stats.prices;
    }
    let Bill { total, amounts, .. } = planning.bill(instance, plan)?;
    let solved = stats.instance_digest.as_ref();
    let fault = if solved.is_some_and(|digest| *digest != instance.digest()) {
        format!("its run solved an instance other than {}", input::name(instance_path))
    } else if stats.prices != planning.rules.prices {
        "its run had other prices; give the same --rules".to_owned()
    } else if stats.best != CostParts::new(total, amounts) {
        format!("its run ended at cost {}, and the plan costs {total}", stats.best.cost)
    } else if stats.bound > total || stats.bound_fibers > amounts.fibers {
        "the plan is below its lower bound".to_owned()
    } else if planning.kept.is_some() && stats.kept != kept_part(instance, planning) {
        "its run did not keep the same old plan".to_owned()
    } else {
        if let (None, Some(KeptPart { parts, new_services })) = (&planning.kept, &stats.kept) {
            let is_kept = |service| new_services.binary_search(&service).is_err();
            planning.kept = Some(Kept::within(instance, plan, parts.fibers as usize, is_kept));
        }
        return Ok(Some(stats));
    };
    planning.rules.prices = assumed;
    output::warn(format_args!(
        "{name} belongs to another plan or instance and is not used: {fault}"
    ));
    Ok(None)
}

pub(super) fn convergence(stats: &Stats) -> Option<Convergence> {
    let improvements = stats.history.iter().map(|sample| (sample.seconds, sample.best.cost));
    let seconds = stats.history.last()?.seconds.max(stats.seconds);
    Some(Convergence { improvements: improvements.collect(), seconds })
}
