//! Chooses each service's mode, where it allows several.
//!
//! A search takes its modes as given. So short searches try the two fixed rules, and then the modes
//! that suit the best plan so far. The rest of the budget goes to the best choice.

mod neighbors;
mod options;
mod spectrum;

use std::collections::BTreeSet;
use std::sync::atomic::Ordering::Relaxed;

pub(super) use options::AllModes;

use super::planner::PlanError;
use super::searches::{Proof, Searches};
use super::timing::{self, Finish};
use crate::model::config::Config;
use crate::model::study::Route;
use crate::model::study::numbered::Model;
use options::{ModeOption, useful_modes};
use spectrum::Spectrum;

/// Of the budget: for each mode's cheapest routes, and for the bound.
const ROUTES_SHARE: f64 = 0.01;
const BOUND_SHARE: f64 = 0.04;
/// A trial gets so many iterations for each path, but no more than its share of the budget.
const TRIAL_PER_PATH: f64 = 300.0;
const TRIAL_SHARE: f64 = 0.07;
/// Of the budget, for the last search.
const LAST_SHARE: f64 = 0.55;
const LAST_SHARE_IF_TINY: f64 = 0.15;

/// Ways to get modes from the best plan. The later ones get their turn where trials are short.
const PROPOSALS: [fn(&Spectrum<'_>) -> Vec<usize>; 8] = [
    |spectrum| spectrum.priced(1.0),
    |spectrum| spectrum.fitted(0.85),
    |spectrum| spectrum.priced(1.0),
    |spectrum| spectrum.fitted(0.85),
    |spectrum| spectrum.priced(2.0),
    |spectrum| spectrum.priced(0.5),
    |spectrum| spectrum.fitted(0.7),
    |spectrum| spectrum.fitted(1.0),
];

/// Searches until the budget ends, and leaves time to `finish`. The proof holds for all modes.
pub(super) fn search<'a>(
    searches: &mut Searches<'a>,
    finish: Finish,
) -> Result<Proof<'a>, PlanError> {
    let (model, budget) = (searches.model, &searches.budget);
    let postprocessing = timing::postprocessing(model, budget.config, finish);
    let modes = useful_modes(model);
    if modes.iter().all(|modes| modes.len() == 1) {
        let (modes, config) = (&modes.concat(), budget.config_for(1.0));
        return searches.search(modes, config, searches.best.is_some(), postprocessing);
    }
    searches.announce("bound");
    let (budget, interrupt) = (&searches.budget, searches.budget.interrupt);
    let stop = &|| interrupt.load(Relaxed);
    let all = AllModes::new(model, searches.restriction)?;
    let options = all.options(budget.effort(ROUTES_SHARE), stop);
    let mut proof = all.prove(budget.effort(BOUND_SHARE), stop)?;

    let cheapest = each_least(&options, |_, one| [one.equipment, one.channels.into()]);
    let narrowest = each_least(&options, |_, one| {
        [if one.equipment.is_finite() { one.channels.into() } else { f64::INFINITY }, one.equipment]
    });
    let size = searches.lower(&narrowest)?.instance;
    let start = &model.study.start;
    let given = (!start.is_empty()).then(|| in_routes(model, start, cheapest.clone()));
    let first: Vec<_> = given.into_iter().chain([cheapest, narrowest]).collect();
    let reserve = budget.share_of_seconds(timing::LEAST_SEARCH * postprocessing.seconds);
    if timing::is_tiny(&size) {
        let of_each = neighbors::search(searches, &options, first.clone(), &proof)?;
        proof.bound.cost =
            proof.bound.cost.max(of_each.filter(|&least| least < u64::MAX).unwrap_or(0));
    } else {
        let share = budget.share_of_iterations(TRIAL_PER_PATH * size.path_count() as f64);
        let shares = Shares { trial: share.min(TRIAL_SHARE), last: reserve.max(LAST_SHARE) };
        try_proposals(searches, &options, &first, shares, proof.as_cheap_as(proof.bound.cost))?;
    }

    let may_gain = searches.budget.left() > reserve
        && !searches.has_reached(proof.as_cheap_as(proof.bound.cost));
    if may_gain || searches.best.is_none() {
        let best = searches.best.as_ref();
        let (modes, start) = (best.map_or(&first[0], |best| &best.modes).clone(), best.is_some());
        let config = Config { bound_share: 0.0, ..searches.budget.config_for(1.0) };
        searches.search(&modes, config, start, postprocessing)?;
    }
    Ok(proof)
}

/// Of the budget: for each trial, and for the search after them.
struct Shares {
    trial: f64,
    last: f64,
}

/// Gives each of the `first` choices a trial, and then those that the best plan suggests. It ends
/// early with a plan that costs no more than `least`.
fn try_proposals(
    searches: &mut Searches<'_>,
    options: &[Vec<ModeOption>],
    first: &[Vec<usize>],
    shares: Shares,
    least: f64,
) -> Result<(), PlanError> {
    // A trial on a large study may overrun, since it cannot end before its first plan.
    let (mut tried, mut longest) = (BTreeSet::new(), shares.trial);
    let (mut first, mut proposals) = (first.iter(), PROPOSALS.iter());
    while searches.budget.left() > longest + shares.last && !searches.has_reached(least) {
        let (modes, is_warm) = if let Some(modes) = first.next() {
            (modes.clone(), false)
        } else if let Some((propose, best)) = proposals.next().zip(searches.best.as_ref()) {
            (propose(&Spectrum::of(searches.model, options, best)), true)
        } else {
            break;
        };
        if tried.insert(modes.clone()) {
            let left = searches.budget.left();
            trial(searches, &modes, shares.trial, is_warm)?;
            longest = longest.max(left - searches.budget.left());
        }
    }
    Ok(())
}

/// A search that gets `share` of the budget. If it `is_warm`, it starts from the best plan.
fn trial(
    searches: &mut Searches<'_>,
    modes: &[usize],
    share: f64,
    is_warm: bool,
) -> Result<(), PlanError> {
    let config = Config { bound_share: 0.0, ..searches.budget.config_for(share) };
    let postprocessing = timing::postprocessing(searches.model, &config, Finish::Check);
    searches.search(modes, config, is_warm, postprocessing)?;
    // A search that ends at once still uses up the budget, so that the trials end.
    searches.budget.iterations += 1;
    Ok(())
}

/// By choice: the mode of its option with the least `rank`.
fn each_least(
    options: &[Vec<ModeOption>],
    rank: impl Fn(usize, &ModeOption) -> [f64; 2],
) -> Vec<usize> {
    let least = |(choice, options): (usize, &Vec<ModeOption>)| {
        let ranked = options.iter().map(|option| (rank(choice, option), option.mode));
        ranked.reduce(|a, b| if b.0 < a.0 { b } else { a }).map_or(0, |(_, mode)| mode)
    };
    options.iter().enumerate().map(least).collect()
}

/// By choice: the mode of its new circuits among `routes`, or else that of `modes`.
pub(super) fn in_routes(model: &Model, routes: &[Route], mut modes: Vec<usize>) -> Vec<usize> {
    let is_new = |route: &&Route| model.lit_circuit(&route.service, route.circuit).is_empty();
    for route in routes.iter().rev().filter(is_new) {
        let year = model.year(route.year);
        if let Some(row) = model.rows_of(&route.service).find(|&row| model.row(row).year == year)
            && let Some(mode) = model.study.optics_of(route).mode
            && model.choices[model.choice_of[row]].modes.contains(&mode)
        {
            modes[model.choice_of[row]] = mode;
        }
    }
    modes
}
