//! Rows as the search takes them: lit slots, present places, and a plan to start from.

use std::collections::BTreeSet;

use fxhash::{FxHashMap, FxHashSet};

use super::{Circuit, Lowered, priced};
use crate::model::study::course::Course;
use crate::model::study::numbered::{DUST_KM, of_circuit};
use crate::model::study::slots::{self, Taken};
use crate::model::study::{Route, State};
use crate::model::{EdgeId, Fiber, LitSlot, LitSlots, NodeId, Path, Place, Plan, limits};

impl<'a> Lowered<'a> {
    /// The plan that `routes` make, matched by service and circuit. A lit path that has no row is
    /// at its place. Any other path that has none, or whose row does not fit, has no edges.
    pub fn plan_of(&self, routes: &[Route]) -> Plan {
        let mut rows = FxHashMap::<_, Vec<_>>::default();
        for route in routes {
            rows.entry((&*route.service, route.circuit)).or_default().push(route);
        }
        let pinned = self.model.study.lit.iter().filter(|lit| self.model.move_price(lit).is_none());
        let (mut taken, mut places) = (self.taken_by(pinned), Vec::new());
        for circuit in &self.circuits {
            let rows = rows.remove(&(circuit.service, circuit.number)).unwrap_or_default();
            let mut siblings = Vec::new();
            let is_pinned = |lit: &&Route| self.model.move_price(lit).is_none();
            siblings.extend(circuit.lit.iter().filter(is_pinned));
            for at in 0..circuit.paths as usize {
                let lit = circuit.lit.get(at);
                let row = rows.get(at).copied().filter(|row| {
                    lit.is_none_or(|lit| !is_pinned(&lit) && row.cmp_course(lit).is_ne())
                });
                let moved = row.and_then(|row| self.seat(circuit, row, &mut siblings, &mut taken));
                places.push(moved.or_else(|| {
                    let lit = lit.filter(|lit| self.model.eviction(lit).is_none())?;
                    (is_pinned(&lit) || self.claim(circuit, lit, &mut siblings, &mut taken))
                        .then(|| self.lit_place(circuit, lit))
                }));
            }
        }
        self.plan_at(&places)
    }

    /// The paths of `circuit` in the result that the study starts from, but for those that were lit.
    pub(in crate::solving::study) fn planned(&self, circuit: &Circuit) -> Vec<&'a Route> {
        let all = of_circuit(self.model.planned(circuit.service), circuit.number).iter();
        let all = all.filter(|route| circuit.lit.is_empty() || route.state == State::New);
        let ends = circuit.ends.map(|end| Some(self.model.site_name(end)));
        let joins = |route: &&Route| {
            ends.iter().all(|end| [route.sites.first(), route.sites.last()].contains(end))
        };
        all.filter(joins).take(circuit.paths as usize - circuit.lit.len()).collect()
    }

    /// The lit paths that are no part of the instance.
    pub(in crate::solving::study) fn fixed(&self) -> impl Iterator<Item = &'a Route> + use<'a> {
        let lit = self.circuits.iter().filter(|circuit| !circuit.lit.is_empty());
        let lit: FxHashSet<_> = lit.map(|circuit| (circuit.service, circuit.number)).collect();
        self.model
            .study
            .lit
            .iter()
            .filter(move |path| !lit.contains(&(&*path.service, path.circuit)))
    }

    pub(super) fn lit_slots(&self) -> LitSlots {
        let (study, mut lit) = (&self.model.study, LitSlots::default());
        for route in self.fixed() {
            let lowest = route.channel - study.grid.first;
            let channels = lowest..lowest + study.steps(route);
            for slots::Fiber { cable, number } in self.model.fibers_of(route) {
                for first in &self.first_edges[cable] {
                    let edge = EdgeId::at(first + number as usize - 1);
                    lit.extend(channels.clone().map(|channel| LitSlot { edge, channel }));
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
        let mut taken = self.taken_by(
            study
                .lit
                .iter()
                .filter(|lit| !study.start.is_empty() && self.model.eviction(lit).is_none()),
        );
        let mut places = Vec::new();
        for circuit in &self.circuits {
            let (end, mut siblings) =
                (places.len() + circuit.paths as usize, Vec::from_iter(circuit.lit));
            places.extend(circuit.lit.iter().map(|lit| Some(self.lit_place(circuit, lit))));
            let planned = self.planned(circuit).into_iter();
            places.extend(planned.map(|row| self.seat(circuit, row, &mut siblings, &mut taken)));
            places.resize(end, None);
        }
        places
    }

    fn taken_by<'r>(&self, routes: impl Iterator<Item = &'r Route>) -> Taken {
        let (study, mut taken) = (&self.model.study, Taken::default());
        for route in routes {
            if let Some(spectrum) = study.spectrum(route.channel, study.steps(route)) {
                self.model.fibers_of(route).for_each(|fiber| _ = taken.insert(fiber, spectrum));
            }
        }
        taken
    }

    /// A path on a retired cable has no fibers to stay on.
    fn lit_place(&self, circuit: &Circuit, lit: &Route) -> Place {
        let model = self.model;
        let amplifiers = model.places_of(lit);
        let place = match model.course(lit).ok().filter(|_| model.eviction(lit).is_none()) {
            Some(course) => self.place(circuit, lit, course, &amplifiers),
            None => Place {
                channel: lit.channel - model.study.grid.first,
                fibers: Vec::new(),
                amplifiers: amplifiers.into_iter().map(NodeId).collect(),
                move_price: None,
                is_lit: true,
            },
        };
        let move_price = model.move_price(lit).map(|price| priced(price, self.unit));
        Place { move_price, is_lit: true, ..place }
    }

    /// The place of a `row` that is not lit, if it keeps the limits of `circuit` and is free.
    fn seat<'r>(
        &self,
        circuit: &Circuit,
        row: &'r Route,
        siblings: &mut Vec<&'r Route>,
        taken: &mut Taken,
    ) -> Option<Place> {
        let model = self.model;
        let course = model.course(row).ok().filter(|course| self.fits(circuit, row, course))?;
        let is_tied = model.study.same_channel && circuit.paths == 2;
        if is_tied && siblings.iter().any(|sibling| sibling.channel != row.channel)
            || !self.claim(circuit, row, siblings, taken)
        {
            return None;
        }
        let (mut amplifiers, least) =
            (model.places_of(row), model.least_amplifiers(&course, &circuit.optics));
        // Only a moved path has a reason for more than the fewest: it keeps those that it had.
        if !self.suffice(circuit, &course, &amplifiers)
            || circuit.lit.is_empty() && least.len() < amplifiers.len()
        {
            amplifiers = least;
        }
        Some(self.place(circuit, row, course, &amplifiers))
    }

    /// Takes the channels of `row`, unless they are taken or a sibling has one of its fibers.
    fn claim<'r>(
        &self,
        circuit: &Circuit,
        row: &'r Route,
        siblings: &mut Vec<&'r Route>,
        taken: &mut Taken,
    ) -> bool {
        let model = self.model;
        let Some(spectrum) = model.study.spectrum(row.channel, circuit.optics.steps) else {
            return false;
        };
        let theirs: BTreeSet<_> = siblings.iter().flat_map(|one| model.fibers_of(one)).collect();
        let is_free = |fiber| taken.is_free(fiber, spectrum) && !theirs.contains(&fiber);
        let is_free = model.fibers_of(row).all(is_free);
        if is_free {
            model.fibers_of(row).for_each(|fiber| _ = taken.insert(fiber, spectrum));
            siblings.push(row);
        }
        is_free
    }

    /// Whether `row` keeps the limits that a path of `circuit` has by itself.
    fn fits(&self, circuit: &Circuit, row: &Route, course: &Course) -> bool {
        let (model, study) = (self.model, &self.model.study);
        let (optics, sites) = (study.optics_of(row), BTreeSet::from_iter(course.sites()));
        let avoided = circuit.row.map(|demand| model.avoided_by(demand)).unwrap_or_default();
        let channels = row.channel..row.channel.saturating_add(optics.steps);
        let is_open = |slots::Fiber { cable: number, number: fiber }| {
            let cable = &study.cables[number];
            let most = cable.max_fibers.unwrap_or(limits::MAX_EDGES as u32).max(cable.fibers);
            (1..=most).contains(&fiber)
                && self.is_open_to(circuit, number)
                && !avoided.cables.contains(&number)
                && !cable.reserved.iter().any(|channel| channels.contains(channel))
        };
        let longest = circuit.row.and_then(|demand| demand.longest());
        (optics.mode, optics.steps) == (circuit.optics.mode, circuit.optics.steps)
            && circuit.ends.iter().all(|end| course.ends().contains(end))
            && sites.len() == course.sites.len()
            && !avoided.sites.iter().any(|site| sites.contains(site))
            && row.fibers.len() == course.cables.len()
            && course.fibers(row).all(is_open)
            && longest.is_none_or(|longest| model.km(course) <= longest + DUST_KM)
    }

    fn suffice(&self, circuit: &Circuit, course: &Course, amplifiers: &[u32]) -> bool {
        let (mut km, mut hops) = (0.0, 0);
        self.model.stretches(course).all(|(start, section)| {
            if amplifiers.contains(&(start as u32)) {
                (km, hops) = (0.0, 0);
            }
            (km, hops) = (km + section.km, hops + u64::from(section.hops));
            self.model.is_within(&circuit.optics, km, hops)
        })
    }

    fn place(
        &self,
        circuit: &Circuit,
        row: &Route,
        mut course: Course,
        amplifiers: &[u32],
    ) -> Place {
        let (model, mut numbers) = (self.model, row.fibers.clone());
        if course.ends()[0] != circuit.ends[0] {
            course.reverse();
            numbers.reverse();
        }
        let mut fibers = Vec::with_capacity(numbers.len());
        for ((cable, from), number) in course.cables().zip(course.sites()).zip(numbers) {
            let (copy, entered) =
                (number.saturating_sub(model.study.cables[cable].fibers), fibers.len());
            let own = if copy == 0 { number as usize - 1 } else { 0 };
            let sections = self.first_edges[cable].iter();
            fibers.extend(sections.map(|first| Fiber { edge: EdgeId::at(first + own), copy }));
            if model.ends[cable][0] != from {
                fibers[entered..].reverse();
            }
        }
        let passed = model.stretches(&course).map(|(start, _)| start as u32);
        Place {
            channel: row.channel - model.study.grid.first,
            fibers,
            amplifiers: passed.filter(|place| amplifiers.contains(place)).map(NodeId).collect(),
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
