//! The modes that each service may take, with what each needs and costs at least.

use std::collections::BTreeMap;

use crate::model::study::numbered::Model;
use crate::model::{Instance, Rules, Service, ServiceTerms, Terms};
use crate::solving::bound::{self, Count, Effort};
use crate::solving::study::lower::{Circuit, Lowered};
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
    /// With the modes that take the least spectrum.
    narrowest: Lowered<'a>,
    instance: Instance,
    rules: Rules,
    counts: Vec<Count>,
    /// By service.
    origins: Vec<Origin>,
    /// By choice: those of its modes that no other beats in every respect.
    modes: Vec<Vec<usize>>,
}

struct Origin {
    /// The circuits of `narrowest` that answer the same row.
    circuits: Vec<usize>,
    /// Its choice, and a position among the modes of that.
    option: Option<(usize, usize)>,
}

/// The circuits of one row in one mode.
#[derive(Clone)]
struct Variant {
    service: Service,
    terms: ServiceTerms,
    /// Of its year.
    weight: u64,
    /// In the lowered study that it was taken from.
    circuits: Vec<usize>,
}

/// By choice: its modes, without those that another one beats or equals in every respect.
pub(in crate::solving::study) fn useful_modes(model: &Model) -> Vec<Vec<usize>> {
    let useful = |(choice, all): (usize, &[usize])| {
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
        .map(|one| if is_bound || one.1.len() == 1 { one.1.into() } else { useful(one) })
        .collect()
}

/// Less of each is better.
fn needs(model: &Model, choice: usize, mode: usize) -> Vec<f64> {
    let (optics, circuits) = (model.optics(Some(mode)), model.circuits_in(choice, mode));
    let count = |&row: &usize| {
        circuits.iter().filter(|one| std::ptr::eq(**one, model.row(row))).count() as f64
    };
    let counts = model.choices[choice].rows.iter().map(count);
    counts
        .chain([optics.steps.into(), -optics.reach, optics.transponder, optics.regenerator])
        .collect()
}

impl<'a> AllModes<'a> {
    pub fn new(model: &'a Model, restriction: Restriction) -> Result<Self, PlanError> {
        let modes = useful_modes(model);
        let narrowest = |(choice, modes): (usize, &Vec<usize>)| {
            let channels = |&mode: &usize| {
                model.circuits_in(choice, mode).len() * model.optics(Some(mode)).steps as usize
            };
            modes.iter().copied().min_by_key(channels).unwrap_or_default()
        };
        let narrowest: Vec<_> = modes.iter().enumerate().map(narrowest).collect();
        let narrowest = lower(model, &narrowest, restriction)?;
        let mut rules = narrowest.rules.clone();
        (rules.terms.services, rules.terms.places) = Default::default();
        let (instance, counts, origins) = (narrowest.instance.clone(), Vec::new(), Vec::new());
        let mut all = Self { narrowest, instance, rules, counts, origins, modes };
        let mut variants = all.lit_and_plain_circuits();
        variants.extend(all.rows_in_each_mode(restriction)?);
        all.list(variants);
        Ok(all)
    }

    /// The circuits that have no choice, as they are. They come first, and keep their places.
    fn lit_and_plain_circuits(&mut self) -> Vec<Variant> {
        let Lowered { instance, rules, circuits, .. } = &self.narrowest;
        let mut variants = Vec::new();
        for (number, paths) in instance.path_ranges().enumerate() {
            if circuits[number].choice.is_none() {
                variants.push(variant(&self.narrowest, number));
                self.rules.terms.places.extend(paths.map(|path| rules.place(path).cloned()));
                let channels = rules.width(number);
                self.counts.push(Count { channels, circuits: 1, is_alternative: false });
                self.origins.push(Origin { circuits: vec![number], option: None });
            }
        }
        variants
    }

    /// For its fibers, a row counts with the least spectrum and the longest reach of its modes.
    fn rows_in_each_mode(&mut self, restriction: Restriction) -> Result<Vec<Variant>, PlanError> {
        let model = self.narrowest.model;
        let mut by_position = Vec::new();
        for position in 0..self.modes.iter().map(Vec::len).max().unwrap_or(0) {
            let modes: Vec<_> = self.modes.iter().map(|all| all[position % all.len()]).collect();
            by_position.push(rows_of(&lower(model, &modes, restriction)?));
        }
        let (mut variants, mut in_narrowest) = (Vec::new(), rows_of(&self.narrowest));
        for (choice, modes) in self.modes.iter().enumerate() {
            for row in 0..model.choices[choice].rows.len() {
                let rows = by_position[..modes.len()].iter_mut();
                let found: Vec<_> = rows.map(|rows| rows.remove(&(choice, row))).collect();
                // A fast mode may meet a later year's traffic with the circuits that it has.
                let Some(any) = found.iter().flatten().next().cloned() else { continue };
                let none = Variant { circuits: Vec::new(), ..any };
                let found =
                    Vec::from_iter(found.into_iter().map(|one| one.unwrap_or(none.clone())));
                let mode = |one: &Variant| one.terms.mode.map_or((1, 0), |it| (it.width, it.reach));
                let least = found.iter().map(|one| one.circuits.len() as u32 * mode(one).0).min();
                let longest = (0..found.len()).max_by_key(|&at| mode(&found[at]).1);
                let answering = in_narrowest.remove(&(choice, row)).map(|one| one.circuits);
                for (position, one) in found.into_iter().enumerate() {
                    self.counts.push(Count {
                        channels: least.filter(|_| longest == Some(position)).unwrap_or(0),
                        circuits: one.circuits.len() as u32,
                        is_alternative: position > 0,
                    });
                    let circuits = answering.clone().unwrap_or_default();
                    self.origins.push(Origin { circuits, option: Some((choice, position)) });
                    variants.push(one);
                }
                if may_be_met_by_others(model, choice, row) {
                    let first = self.counts.len() - modes.len();
                    self.counts[first..].iter_mut().for_each(|count| count.channels = 0);
                    self.counts.push(Count { channels: 0, circuits: 0, is_alternative: true });
                    self.origins.push(Origin { circuits: Vec::new(), option: None });
                    variants.push(none);
                }
            }
        }
        Ok(variants)
    }

    fn list(&mut self, variants: Vec<Variant>) {
        let mut weights: Vec<_> = variants.iter().map(|one| one.weight).collect();
        weights.push(Terms::FULL_WEIGHT);
        weights.sort_unstable_by(|a, b| b.cmp(a));
        weights.dedup();
        let services = variants.iter().map(|one| one.service).collect();
        self.instance = self.instance.with_copies(&[], services);
        let terms = |Variant { terms, weight, .. }| ServiceTerms {
            year: weights.partition_point(|&earlier| earlier > weight),
            ..terms
        };
        self.rules.terms.services = variants.into_iter().map(terms).collect();
        self.rules.terms.year_weights = weights;
    }

    /// By choice.
    pub(super) fn options(&self, effort: Effort, stop: Stop) -> Vec<Vec<ModeOption>> {
        let option = |&mode: &usize| ModeOption { mode, channels: 0, equipment: 0.0 };
        let mut options: Vec<Vec<_>> =
            self.modes.iter().map(|modes| modes.iter().map(option).collect()).collect();
        let prices = bound::route_prices((&self.instance, &self.rules, &self.counts), effort, stop);
        for (service, price) in prices.into_iter().enumerate() {
            let Some((choice, position)) = self.origins[service].option else { continue };
            let weight = self.rules.terms.weight(self.rules.service_terms(service).year) as f64;
            let worth = weight / Terms::FULL_WEIGHT as f64 / self.narrowest.unit;
            let option = &mut options[choice][position];
            option.channels += self.counts[service].circuits * self.rules.width(service);
            option.equipment += price.map_or(f64::INFINITY, |price| price as f64 * worth);
        }
        options
    }

    /// A bound for every choice of modes. It names the circuits of the narrowest modes, which are
    /// given the longest reach, so that what is impossible for them is so for all.
    pub fn prove(self, effort: Effort, stop: Stop) -> Result<Proof<'a>, PlanError> {
        let Self { narrowest: mut lowered, instance, rules, counts, origins, modes } = self;
        let bound = bound::prove_counted((&instance, &rules, &counts), effort, stop)
            .map_err(|why| PlanError::Internal(why.to_string()))?;
        for Circuit { choice, optics, .. } in &mut lowered.circuits {
            let others = choice.iter().flat_map(|&choice| &modes[choice]);
            let reaches = others.map(|&mode| lowered.model.optics(Some(mode)).reach);
            optics.reach = reaches.fold(optics.reach, f64::max);
        }
        Ok(Proof { lowered, bound: bound.renumbered(|service| &origins[service].circuits) })
    }
}

/// Whether the circuits of an earlier row, whose mode is chosen apart, may have room for its traffic.
fn may_be_met_by_others(model: &Model, choice: usize, row: usize) -> bool {
    let rows = &model.choices[choice].rows;
    let service = model.row(rows[row]);
    let mut earlier = model.rows_of(&service.name).start..rows[row];
    service.gbps.is_some() && earlier.any(|other| !rows.contains(&other))
}

fn variant(lowered: &Lowered, number: usize) -> Variant {
    let terms = lowered.rules.service_terms(number).clone();
    let (service, weight) =
        (lowered.instance.services()[number], lowered.rules.terms.weight(terms.year));
    Variant { service, terms, weight, circuits: vec![number] }
}

/// By choice, and by position among its rows.
fn rows_of(lowered: &Lowered) -> BTreeMap<(usize, usize), Variant> {
    let (model, mut rows) = (lowered.model, BTreeMap::new());
    for (number, circuit) in lowered.circuits.iter().enumerate() {
        let Some((choice, row)) = circuit.choice.zip(circuit.row) else { continue };
        let is_it = |&at: &usize| std::ptr::eq(model.row(at), row);
        rows.entry((choice, model.choices[choice].rows.iter().position(is_it).unwrap_or(0)))
            .and_modify(|known: &mut Variant| known.circuits.push(number))
            .or_insert_with(|| variant(lowered, number));
    }
    rows
}
