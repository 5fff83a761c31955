//! Rows as the search takes them: lit slots, present places, and a plan to start from.

use fxhash::{FxHashMap, FxHashSet};

use super::seating::Seating;
use super::{Circuit, Lowered, priced};
use crate::model::study::numbered::of_circuit;
use crate::model::study::{Route, State};
use crate::model::{EdgeId, Fiber, LitSlot, LitSlots, NodeId, Path, Place, Plan};

impl<'a> Lowered<'a> {
    /// The plan that `routes` make, matched by service and circuit. A lit path that has no row is
    /// at its place. Any other path that has none, or whose row does not fit, has no edges.
    pub fn plan_of(&self, routes: &[Route]) -> Plan {
        let mut rows = FxHashMap::<_, Vec<_>>::default();
        for route in routes {
            rows.entry((&*route.service, route.circuit)).or_default().push(route);
        }
        let is_pinned = |lit: &&Route| self.model.move_price(lit).is_none();
        let mut seating = Seating::around(self, self.model.study.lit.iter().filter(is_pinned));
        let mut places = Vec::new();
        for circuit in &self.circuits {
            let rows = rows.remove(&(circuit.service, circuit.number)).unwrap_or_default();
            seating.siblings = circuit.lit.iter().filter(is_pinned).cloned().collect();
            for at in 0..circuit.paths as usize {
                let lit = circuit.lit.get(at);
                let row = rows.get(at).filter(|row| {
                    lit.is_none_or(|lit| !is_pinned(&lit) && row.cmp_course(lit).is_ne())
                });
                places.push(match row.and_then(|row| seating.seat(circuit, row)) {
                    Some(route) => Some(self.place(circuit, &route)),
                    None => (lit.filter(|lit| self.model.eviction(lit).is_none()))
                        .filter(|lit| is_pinned(lit) || seating.claim(lit))
                        .map(|lit| self.lit_place(circuit, lit)),
                });
            }
        }
        self.plan_at(&places)
    }

    /// The paths of `circuit` in the result that the study starts from, but for those that were lit.
    pub fn planned(&self, circuit: &Circuit) -> Vec<&'a Route> {
        let all = of_circuit(self.model.planned(circuit.service), circuit.number).iter();
        let all = all.filter(|route| circuit.lit.is_empty() || route.state == State::New);
        let ends = circuit.ends.map(|end| Some(self.model.site_name(end)));
        let joins = |route: &&Route| {
            ends.iter().all(|end| [route.sites.first(), route.sites.last()].contains(end))
        };
        all.filter(joins).take(circuit.paths as usize - circuit.lit.len()).collect()
    }

    /// The lit paths that are no part of the instance.
    pub fn fixed(&self) -> impl Iterator<Item = &'a Route> + use<'a> {
        let lit = self.circuits.iter().filter(|circuit| !circuit.lit.is_empty());
        let lit: FxHashSet<_> = lit.map(|circuit| (circuit.service, circuit.number)).collect();
        let all = self.model.study.lit.iter();
        all.filter(move |path| !lit.contains(&(&*path.service, path.circuit)))
    }

    pub(super) fn lit_slots(&self) -> LitSlots {
        let mut lit = LitSlots::default();
        for route in self.fixed() {
            let slots = self.model.slots(route);
            for fiber in self.model.fibers_of(route) {
                for first in &self.first_edges[fiber.cable] {
                    let edge = EdgeId::at(first + fiber.number as usize - 1);
                    lit.extend(slots.clone().map(|slot| LitSlot { edge, channel: slot.into() }));
                }
            }
        }
        lit
    }

    /// By path, or empty if none has a place.
    pub(super) fn places(&self) -> Vec<Option<Place>> {
        let study = &self.model.study;
        if study.start.is_empty() && self.circuits.iter().all(|circuit| circuit.lit.is_empty()) {
            return Vec::new();
        }
        let is_in_the_way =
            |lit: &&Route| !study.start.is_empty() && self.model.eviction(lit).is_none();
        let mut seating = Seating::around(self, study.lit.iter().filter(is_in_the_way));
        let mut places = Vec::new();
        for circuit in &self.circuits {
            let end = places.len() + circuit.paths as usize;
            places.extend(circuit.lit.iter().map(|lit| Some(self.lit_place(circuit, lit))));
            seating.siblings = circuit.lit.to_vec();
            for row in self.planned(circuit) {
                places.push(seating.seat(circuit, row).map(|route| self.place(circuit, &route)));
            }
            places.resize(end, None);
        }
        places
    }

    /// A path on a retired cable has no fibers to stay on.
    fn lit_place(&self, circuit: &Circuit, lit: &Route) -> Place {
        let mut place = self.place(circuit, lit);
        if self.model.eviction(lit).is_some() {
            place.fibers.clear();
        }
        let move_price = self.model.move_price(lit).map(|price| priced(price, self.unit));
        Place { move_price, is_lit: true, ..place }
    }

    fn place(&self, circuit: &Circuit, route: &Route) -> Place {
        let (model, mut fibers) = (self.model, Vec::with_capacity(route.fibers.len()));
        for (fiber, from) in model.fibers_of(route).zip(model.sites_of(route)) {
            let copy = fiber.number.saturating_sub(model.study.cables[fiber.cable].fibers);
            let own = if copy == 0 { fiber.number as usize - 1 } else { 0 };
            let (entered, sections) = (fibers.len(), self.first_edges[fiber.cable].iter());
            fibers.extend(sections.map(|first| Fiber { edge: EdgeId::at(first + own), copy }));
            if model.ends[fiber.cable][0] != from {
                fibers[entered..].reverse();
            }
        }
        let has = model.places_of(route);
        let passed = model.stretches(route).skip(1).map(|(start, _)| NodeId::at(start));
        let mut amplifiers: Vec<_> = passed.filter(|place| has.contains(&place.0)).collect();
        if model.sites_of(route).next() != Some(circuit.ends[0]) {
            fibers.reverse();
            amplifiers.reverse();
        }
        Place {
            channel: route.channel - model.study.grid.first,
            fibers,
            amplifiers,
            move_price: Some(priced(model.study.prices.path_move.unwrap_or_default(), self.unit)),
            is_lit: false,
        }
    }

    /// It adds to each cable as many fibers as the highest that a path takes.
    fn plan_at(&self, places: &[Option<Place>]) -> Plan {
        let mut copies = vec![0; self.pieces.len()];
        for Fiber { edge, copy } in places.iter().flatten().flat_map(|place| &place.fibers) {
            copies[edge.index()] = copies[edge.index()].max(*copy as usize);
        }
        let (mut added, mut first_copies) = (Vec::new(), Vec::new());
        for (edge, count) in copies.into_iter().enumerate() {
            first_copies.push(self.pieces.len() + added.len());
            added.extend(std::iter::repeat_n(EdgeId::at(edge), count));
        }
        let edge_of = |&Fiber { edge, copy }: &Fiber| match copy {
            0 => edge,
            _ => EdgeId::at(first_copies[edge.index()] + copy as usize - 1),
        };
        let path = |place: &Place| Path {
            channel: place.channel,
            edges: place.fibers.iter().map(edge_of).collect(),
            amplifiers: place.amplifiers.clone(),
        };
        let paths = places.iter().map(|place| place.as_ref().map(path).unwrap_or_default());
        Plan { added, paths: paths.collect() }
    }
}
