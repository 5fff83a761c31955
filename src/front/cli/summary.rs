//! A finished run, in words.

use super::problem::Problem;
use crate::model::config::Config;
use crate::model::{Bill, Cost, Plan};
use crate::solving::solver::Solution;

pub(super) fn describe_cost(total: u64, Cost { fibers, amplifiers, edges }: Cost) -> String {
    format!("cost {total} (fibers {fibers}, amplifiers {amplifiers}, edges {edges})")
}

/// What a valid plan costs, and where it keeps an old one, how much of that is new.
pub(super) fn describe_plan(problem: &Problem, plan: &Plan) -> String {
    let Problem { instance, rules, kept, .. } = problem;
    let describe = |Bill { total, amounts, km, .. }| match rules.prices.fiber_km {
        0 => describe_cost(total, amounts),
        _ => format!("{}, {km} km of fiber", describe_cost(total, amounts)),
    };
    let whole = rules.bill(instance, plan);
    let Some((kept, old)) = kept.as_ref().zip(problem.kept_bill()) else {
        return describe(whole);
    };
    let new = kept.new_services().count();
    format!(
        "{}\n  kept: {}; services {}, gone {}\n  new:  {}; services {new}",
        describe(whole),
        describe(old),
        instance.services().len() - new,
        kept.gone,
        describe(whole.without(old)),
    )
}

/// The closing lines of `solve`.
pub(super) fn describe_run(
    problem: &Problem,
    solution: &Solution,
    config: &Config,
    seconds: f64,
) -> String {
    let Solution { plan, cost, stop, threads, iterations, .. } = solution;
    let old = problem.kept_bill();
    let scope = if old.is_some() { " on what is new" } else { "" };
    let old = old.unwrap_or_default();
    let bound = solution.bound.saturating_sub(old.total);
    let bound_fibers = solution.bound_fibers.saturating_sub(old.amounts.fibers);
    let gap = 100.0 * problem.rules.bill(&problem.instance, plan).without(old).gap(bound);
    let may_rise = gap > 0.0 && solution.proof.as_ref().is_none_or(|proof| proof.is_cut_short);
    let caveat = if may_rise {
        "; the bound was cut short, and `fiberplan bound` may prove more"
    } else {
        ""
    };
    let cut_off = solution.cut_off_in.map(|stage| format!("; the {stage} was cut off"));
    let cap = config.max_added;
    let over_cap = (cost.fibers > cap).then(|| {
        format!("\nno plan within the cap of {cap} added edges was found; more time may find one")
    });
    format!(
        "{}\nbound {bound} (fibers {bound_fibers}){scope}, gap {gap:.2}%{caveat}\n\
         stopped after {seconds:.1} s: {stop}{} (seed {}, threads {threads}, iterations {iterations}){}",
        describe_plan(problem, plan),
        cut_off.unwrap_or_default(),
        config.seed,
        over_cap.unwrap_or_default(),
    )
}
