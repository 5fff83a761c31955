//! Chooses each service's mode, where it allows several.
//!
//! A search takes its modes as given. So short searches try the two fixed rules, and then the modes
//! that suit the best plan so far. The rest of the budget goes to the best choice.

mod neighbors;
mod options;
mod spectrum;

use std::collections::BTreeSet;
use std::sync::atomic::Ordering::Relaxed;

pub(super) use options::{AllModes, useful_modes};

use super::planner::PlanError;
use super::searches::{Proof, Searches};
use super::timing::{self, Finish};
use crate::model::config::Config;
use crate::model::study::Route;
use crate::model::study::numbered::Model;
use options::ModeOption;
use spectrum::Spectrum;

/// Of the budget: for each mode's cheapest routes, and for the bound.
const ROUTES_SHARE: f64 = 0.01;
const BOUND_SHARE: f64 = 0.04;
/// A trial gets so many iterations for each path, but no more than this share of the budget.
const TRIAL: (f64, f64) = (300.0, 0.07);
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
    let (bound, unit) = (proof.bound.cost, proof.lowered.unit);

    let cheapest = each_least(&options, |_, one| [one.equipment, one.channels.into()]);
    let narrowest = each_least(&options, |_, one| {
        [if one.equipment.is_finite() { one.channels.into() } else { f64::INFINITY }, one.equipment]
    });
    let given = (!model.study.start.is_empty()).then(|| model.default_modes());
    let first: Vec<_> = given.into_iter().chain([cheapest, narrowest]).collect();
    if timing::is_tiny(&proof.lowered) {
        let of_each = neighbors::search(searches, &options, first.clone(), (bound, unit))?;
        proof.bound.cost = bound.max(of_each.filter(|&least| least < u64::MAX).unwrap_or(0));
    } else {
        let iterations = TRIAL.0 * proof.lowered.instance.path_count() as f64;
        let share = budget.share_of_iterations(iterations).min(TRIAL.1);
        try_proposals(searches, &options, &first, (share, finish), (bound, unit))?;
    }

    let reserve = searches.budget.share_of_seconds(timing::LEAST_SEARCH * postprocessing.seconds);
    let may_gain = searches.budget.left() > reserve && !is_least(searches, proof.bound.cost, unit);
    if may_gain || searches.best.is_none() {
        let best = searches.best.as_ref();
        let (modes, start) = (best.map_or(&first[0], |best| &best.modes).clone(), best.is_some());
        let config = Config { bound_share: 0.0, ..searches.budget.config_for(1.0) };
        searches.search(&modes, config, start, postprocessing)?;
    }
    Ok(proof)
}

/// Gives each of the `first` choices a trial, and then those that the best plan suggests.
fn try_proposals(
    searches: &mut Searches<'_>,
    options: &[Vec<ModeOption>],
    first: &[Vec<usize>],
    (share, finish): (f64, Finish),
    (bound, unit): (u64, f64),
) -> Result<(), PlanError> {
    let finishing = timing::postprocessing(searches.model, searches.budget.config, finish).seconds;
    let finishing = searches.budget.share_of_seconds(timing::LEAST_SEARCH * finishing);
    // A trial on a large study may overrun, since it cannot end before its first plan.
    let (mut tried, mut longest) = (BTreeSet::new(), share);
    let (mut first, mut proposals) = (first.iter(), PROPOSALS.iter());
    let reserve = finishing.max(LAST_SHARE);
    while searches.budget.left() > longest + reserve && !is_least(searches, bound, unit) {
        let (modes, is_warm) = if let Some(modes) = first.next() {
            (modes.clone(), false)
        } else if let Some((propose, best)) = proposals.next().zip(searches.best.as_ref()) {
            (propose(&Spectrum::of(searches.model, options, best)), true)
        } else {
            break;
        };
        if tried.insert(modes.clone()) {
            let left = searches.budget.left();
            trial(searches, &modes, share, is_warm)?;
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

/// Whether the best plan meets the study, and costs no more than `bound` in the search's `unit`.
pub(super) fn is_least(searches: &Searches<'_>, bound: u64, unit: f64) -> bool {
    let rank = searches.best.as_ref().map(|best| best.rank);
    rank.is_some_and(|rank| {
        rank.is_met() && rank.cost * unit <= (bound as f64 + 1.0) * (1.0 + 1e-9)
    })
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

/// By choice: the mode of its new circuits among `routes`.
pub(super) fn in_routes(model: &Model, routes: &[Route]) -> Vec<usize> {
    let mut modes = model.default_modes();
    for route in
        routes.iter().filter(|route| model.lit_circuit(&route.service, route.circuit).is_empty())
    {
        let row = model.rows_of(&route.service).find(|&row| model.row(row).year == route.year);
        if let Some((&choice, mode)) =
            row.and_then(|row| model.choice_of.get(row)).zip(model.study.optics_of(route).mode)
            && model.choices[choice].modes.contains(&mode)
        {
            modes[choice] = mode;
        }
    }
    modes
}
