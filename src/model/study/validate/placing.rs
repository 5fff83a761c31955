//! Chooses the cables and fibers that a lit path leaves open, and refuses one that has no room.

use std::ops::Range;

use fxhash::{FxHashMap, FxHashSet};

use super::Refusal;
use super::fibers::part_legs;
use super::lit::refuse;
use crate::model::limits::MAX_PATHS_PER_SERVICE;
use crate::model::quote::quoted;
use crate::model::study::numbered::Model;
use crate::model::study::occupancy::{Fiber, Occupancy};
use crate::model::study::{Notes, Route};

/// The lit paths that are placed so far.
struct Placing<'a> {
    model: &'a Model,
    /// The cables by their ends, the shortest first.
    between: FxHashMap<[usize; 2], Vec<usize>>,
    occupancy: Occupancy<'a>,
}

/// `lit` is numbered, and in order of circuit.
pub(super) fn place_all(lit: &mut [Route], model: &Model, notes: &mut Notes) {
    let is_open: Vec<_> = lit.iter().map(|route| route.fibers.is_empty()).collect();
    // What is stated comes first, so that what is chosen never takes its place. Paths of several
    // widths need the fewest fibers if they are placed from the lowest channel up.
    let has_widths = lit.iter().any(|route| model.study.steps(route) > 1);
    let mut order = Vec::from_iter(0..lit.len());
    order.sort_by_key(|&at| {
        (is_open[at], lit[at].cables.is_empty(), has_widths.then_some(lit[at].channel))
    });
    let mut placing = Placing::new(model);
    for index in order {
        match placing.place(index, lit) {
            Ok(fibers) => {
                let (cables, route) = (fibers.iter().map(|at| at.cable as u32), &mut lit[index]);
                route.cables = model.cable_numbers.list(cables.collect());
                route.fibers = fibers.iter().map(|at| at.number).collect();
                model.measure(route);
            }
            Err(refusal) => refuse(&lit[index], refusal, notes),
        }
    }
    // A circuit with too many paths is refused later.
    let is_small = |paths: &[Route]| paths.len() <= MAX_PATHS_PER_SERVICE as usize;
    if is_open.contains(&true)
        && notes.faults.is_empty()
        && lit.chunk_by(Route::is_sibling_of).all(is_small)
    {
        part_legs(model, lit, &is_open);
    }
}

impl<'a> Placing<'a> {
    fn new(model: &'a Model) -> Self {
        let (all, mut between) = (&model.study.cables, FxHashMap::<_, Vec<_>>::default());
        let mut cables = Vec::from_iter(0..all.len());
        cables.sort_by(|&a, &b| all[a].km.total_cmp(&all[b].km));
        cables
            .into_iter()
            .for_each(|cable| between.entry(model.ends[cable]).or_default().push(cable));
        Self { model, between, occupancy: Occupancy::new(model) }
    }

    /// The fibers of `lit[index]`. Where it states none, they are the first that fit, and apart from
    /// those of its circuit's other paths if they can be.
    fn place(&mut self, index: usize, lit: &[Route]) -> Result<Vec<Fiber>, Refusal> {
        let (route, model) = (&lit[index], self.model);
        let has_choice = route.cables.is_empty() || route.fibers.is_empty();
        let near = lit.iter().skip(index.saturating_sub(MAX_PATHS_PER_SERVICE as usize));
        let near = near.take(2 * MAX_PATHS_PER_SERVICE as usize);
        let siblings = near.filter(|other| has_choice && other.is_sibling_of(route));
        let their_fibers: FxHashSet<_> = siblings.flat_map(|one| model.fibers_of(one)).collect();
        let their_cables: FxHashSet<_> = their_fibers.iter().map(|at| at.cable).collect();

        let (slots, mut stated, mut own) = (model.slots(route), model.cables_of(route), Vec::new());
        for (step, ends) in model.steps_of(route).enumerate() {
            let cables = match stated.next() {
                Some(cable) => &[cable],
                None => self.joining(ends)?,
            };
            let number = route.fibers.get(step).copied();
            let free = cables.iter().filter_map(|&cable| {
                let mut free = self.free(cable, number, &slots);
                free.clone().find(|fiber| !their_fibers.contains(fiber)).or_else(|| free.next())
            });
            let Some(fiber) = free.min_by_key(|fiber| their_cables.contains(&fiber.cable)) else {
                return Err(self.refusal(cables, number, route, lit));
            };
            self.occupancy.take(fiber, &slots, index);
            own.push(fiber);
        }
        Ok(own)
    }

    fn joining(&self, [a, b]: [usize; 2]) -> Result<&[usize], Refusal> {
        self.between.get(&[a.min(b), a.max(b)]).map(Vec::as_slice).ok_or_else(|| {
            let [a, b] = [a, b].map(|site| quoted(self.model.site_name(site)));
            ("sites", format!("no cable joins {a} and {b}"))
        })
    }

    /// The fibers of `cable` that have room: of all, or only of the one with a stated `number`.
    fn free(
        &self,
        cable: usize,
        number: Option<u32>,
        slots: &Range<u16>,
    ) -> impl Iterator<Item = Fiber> + Clone {
        let count = self.model.study.cables[cable].fibers;
        let numbers = number.map_or(1..=count, |number| number.max(1)..=number.min(count));
        let fibers = numbers.map(move |number| Fiber { cable, number });
        fibers.filter(move |&fiber| self.occupancy.holders(fiber, slots).next().is_none())
    }

    /// Why none of `cables` has room.
    fn refusal(
        &self,
        cables: &[usize],
        number: Option<u32>,
        route: &Route,
        lit: &[Route],
    ) -> Refusal {
        const NAMED: usize = 4;
        let (study, slots) = (&self.model.study, self.model.slots(route));
        let largest = cables.iter().copied().max_by_key(|&cable| study.cables[cable].fibers);
        let cable = largest.unwrap_or_default();
        let (name, count) = (quoted(&study.cables[cable].name), study.cables[cable].fibers);
        let holder = |number| {
            let other = &lit[self.occupancy.holders(Fiber { cable, number }, &slots).next()?];
            Some(match &*other.origin.place {
                "" => format!("service {}", quoted(&other.service)),
                place => format!("service {} in {place}", quoted(&other.service)),
            })
        };
        let holders = number.map_or(1..=count, |number| number..=number).filter_map(holder);
        let holders = holders.take(NAMED).collect::<Vec<_>>().join(" and ");
        let channels = study.name_channels(route.channel, study.steps(route));
        let is = if slots.len() == 1 { "is" } else { "are in part" };
        let why = match number.or((count <= 1).then_some(1)) {
            Some(fiber) if holders.is_empty() => {
                return (
                    "fibers",
                    format!("it is on fiber {fiber} of cable {name}, which has {count}"),
                );
            }
            Some(fiber) => format!("of fiber {fiber} of cable {name} {is} taken"),
            None => format!("{is} taken on all {count} fibers of cable {name},"),
        };
        ("channel", format!("{channels} {why} by {holders}"))
    }
}
