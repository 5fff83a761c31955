//! The modes that each service may take, with what each needs and costs at least.

use crate::model::Terms;
use crate::model::study::numbered::Model;
use crate::solving::bound::{self, Count, Effort};
use crate::solving::study::lower::{Circuit, Lowered, circuits};
use crate::solving::study::planner::PlanError;
use crate::solving::study::restriction::Restriction;
use crate::solving::study::searches::{Proof, lower};

type Stop<'s> = &'s (dyn Fn() -> bool + Sync);

/// One mode for the new circuits of one service.
#[derive(Clone, Copy, Debug)]
pub(super) struct ModeOption {
    pub mode: usize,
    /// The channels that one path of each circuit takes, summed.
    pub channels: u32,
    /// The least present value of its equipment and routes, or infinity if it has no routes.
    pub equipment: f64,
}

/// The study with all modes at once: each row of the demands is one service for each of its modes.
pub(in crate::solving::study) struct AllModes<'a> {
    lowered: Lowered<'a>,
    /// By service.
    counts: Vec<Count>,
    /// By choice: those of its modes that no other beats in every respect.
    modes: Vec<Vec<usize>>,
}

/// By choice: its modes, without those that another one beats or equals in every respect.
pub(super) fn useful_modes(model: &Model) -> Vec<Vec<usize>> {
    let useful = |choice: usize, all: &[usize]| {
        let needs: Vec<_> = all.iter().map(|&mode| needs(model, choice, mode)).collect();
        let is_as_good = |a: usize, b: usize| needs[a].iter().zip(&needs[b]).all(|(a, b)| a <= b);
        let beats = |a: usize, b: usize| is_as_good(a, b) && (a < b || !is_as_good(b, a));
        let is_useful = |&at: &usize| !(0..all.len()).any(|other| other != at && beats(other, at));
        (0..all.len()).filter(is_useful).map(|at| all[at]).collect()
    };
    // A path that a run starts from may have to pay for another mode, however good.
    let is_bound = !model.study.start.is_empty();
    let choices = model.choices.iter().map(|choice| &choice.modes[..]).enumerate();
    choices
        .map(
            |(choice, all)| {
                if is_bound || all.len() == 1 { all.into() } else { useful(choice, all) }
            },
        )
        .collect()
}

/// Less of each is better.
fn needs(model: &Model, choice: usize, mode: usize) -> Vec<f64> {
    let optics = model.optics(Some(mode));
    let each = [optics.steps.into(), -optics.reach, optics.transponder, optics.regenerator];
    model.circuits_in(choice, mode).into_iter().map(f64::from).chain(each).collect()
}

impl<'a> AllModes<'a> {
    pub fn new(model: &'a Model, restriction: Restriction) -> Result<Self, PlanError> {
        let modes = useful_modes(model);
        // The circuits that have no choice are the same under any modes.
        let any_modes: Vec<_> = modes.iter().map(|modes| modes[0]).collect();
        let fixed = circuits(model, &any_modes).into_iter().filter(|one| one.choice.is_none());
        let once = |one: Circuit<'a>| {
            (one, Count { channels: one.optics.steps, circuits: 1, is_alternative: false })
        };
        let open = (0..modes.len()).flat_map(|choice| alternatives(model, choice, &modes[choice]));
        let (circuits, counts) = fixed.map(once).chain(open).unzip();
        Ok(Self { lowered: lower(model, circuits, restriction)?, counts, modes })
    }

    /// By choice.
    pub(super) fn options(&self, effort: Effort, stop: Stop) -> Vec<Vec<ModeOption>> {
        let option = |&mode: &usize| ModeOption { mode, channels: 0, equipment: 0.0 };
        let mut options: Vec<Vec<_>> =
            self.modes.iter().map(|modes| modes.iter().map(option).collect()).collect();
        let Lowered { instance, rules, circuits, unit, .. } = &self.lowered;
        let prices = bound::route_prices((instance, rules, &self.counts), effort, stop);
        for (service, price) in prices.into_iter().enumerate() {
            let Circuit { choice: Some(choice), optics, .. } = circuits[service] else { continue };
            let weight = rules.terms.weight(rules.service_terms(service).year) as f64;
            let worth = weight / Terms::FULL_WEIGHT as f64 / unit;
            for option in options[choice].iter_mut().filter(|one| Some(one.mode) == optics.mode) {
                option.channels += self.counts[service].circuits * optics.steps;
                option.equipment += price.map_or(f64::INFINITY, |price| price as f64 * worth);
            }
        }
        options
    }

    /// A bound for every choice of modes.
    pub fn prove(self, effort: Effort, stop: Stop) -> Result<Proof<'a>, PlanError> {
        let Self { lowered, counts, .. } = self;
        let bound =
            bound::prove_counted((&lowered.instance, &lowered.rules, &counts), effort, stop)
                .map_err(|why| PlanError::Internal(why.to_string()))?;
        Ok(Proof { lowered, counts, bound })
    }
}

/// Each row of `choice` in each of its `modes`. For its fibers a row counts once, with the least
/// spectrum and the longest reach of any, so that what is impossible then is so in all modes.
fn alternatives<'a>(model: &'a Model, choice: usize, modes: &[usize]) -> Vec<(Circuit<'a>, Count)> {
    let (rows, optics) = (&model.choices[choice].rows, |mode| model.optics(Some(mode)));
    let needed: Vec<_> = modes.iter().map(|&mode| model.circuits_in(choice, mode)).collect();
    let mut all = Vec::new();
    for (at, &row) in rows.iter().enumerate() {
        // Each way to meet the row is a mode, with so many circuits.
        let mut ways: Vec<_> =
            modes.iter().zip(&needed).map(|(&mode, all)| (mode, all[at])).collect();
        // The circuits of an earlier row, whose mode is chosen apart, may have room for its traffic.
        let mut earlier = model.rows_of(&model.row(row).name).start..row;
        if model.row(row).gbps.is_some() && earlier.any(|other| !rows.contains(&other)) {
            ways.push((modes[0], 0));
        }
        let least = ways.iter().map(|&(mode, circuits)| circuits * optics(mode).steps).min();
        let reach = |way: usize| optics(ways[way].0).reach;
        let longest = (0..ways.len()).max_by(|&a, &b| reach(a).total_cmp(&reach(b)));
        all.extend(ways.iter().enumerate().map(|(way, &(mode, circuits))| {
            let channels = least.filter(|_| longest == Some(way)).unwrap_or(0);
            let count = Count { channels, circuits, is_alternative: way > 0 };
            (Circuit::new(model, row, Some(mode)), count)
        }));
    }
    all
}
