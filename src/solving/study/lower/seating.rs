//! Which rows of an earlier plan can keep their place.

use fxhash::FxHashSet;

use super::{Circuit, Lowered};
use crate::model::limits;
use crate::model::study::Route;
use crate::model::study::occupancy::{Fiber, Occupancy};

/// The paths that have their place so far.
pub(super) struct Seating<'a> {
    lowered: &'a Lowered<'a>,
    occupancy: Occupancy<'a>,
    /// Those of the circuit at hand.
    pub siblings: Vec<Route>,
}

impl<'a> Seating<'a> {
    pub fn around(lowered: &'a Lowered, lit: impl Iterator<Item = &'a Route>) -> Self {
        let occupancy = Occupancy::of(lowered.model, lit.enumerate());
        Self { lowered, occupancy, siblings: Vec::new() }
    }

    /// Admits a `row` that is not lit, if it keeps the limits of `circuit` and is free. It comes back
    /// numbered, and with the amplifiers that it needs today.
    pub fn seat(&mut self, circuit: &Circuit, row: &Route) -> Option<Route> {
        let model = self.lowered.model;
        let mut route = model.follow(row).ok().filter(|route| self.fits(circuit, route))?;
        let is_tied = model.study.same_channel && circuit.paths == 2;
        if is_tied && self.siblings.iter().any(|sibling| sibling.channel != route.channel)
            || !self.claim(&route)
        {
            return None;
        }
        let had = model.places_of(&route);
        let least = model.missing_amplifiers(&route, &circuit.optics, &[]);
        // Only a moved path has a reason for more than the fewest: it keeps those that it had.
        if circuit.lit.is_empty() && least.len() < had.len()
            || !model.missing_amplifiers(&route, &circuit.optics, &had).is_empty()
        {
            route.amplifiers = model.places.list(least);
        }
        Some(route)
    }

    /// Takes the channels of `route`, unless they are taken or a sibling has one of its fibers.
    pub fn claim(&mut self, route: &Route) -> bool {
        let model = self.lowered.model;
        let theirs: FxHashSet<_> =
            self.siblings.iter().flat_map(|one| model.fibers_of(one)).collect();
        let is_free = self.occupancy.in_way_of(route).next().is_none()
            && !model.fibers_of(route).any(|fiber| theirs.contains(&fiber));
        if is_free {
            self.occupancy.add(route, 0);
            self.siblings.push(route.clone());
        }
        is_free
    }

    /// Whether `route` keeps the limits that a path of `circuit` has by itself.
    fn fits(&self, circuit: &Circuit, route: &Route) -> bool {
        let (model, study) = (self.lowered.model, &self.lowered.model.study);
        let (optics, sites) = (study.optics_of(route), FxHashSet::from_iter(model.sites_of(route)));
        let avoided = circuit.row.map(|demand| model.avoided_by(demand)).unwrap_or_default();
        let channels = route.channel..route.channel.saturating_add(optics.steps);
        let is_open = |fiber: Fiber| {
            let cable = &study.cables[fiber.cable];
            let most = cable.max_fibers.unwrap_or(limits::MAX_EDGES as u32).max(cable.fibers);
            (1..=most).contains(&fiber.number)
                && self.lowered.is_open_to(circuit, fiber.cable)
                && !avoided.cables.contains(&fiber.cable)
                && !cable.reserved.iter().any(|channel| channels.contains(channel))
        };
        (optics.mode, optics.steps) == (circuit.optics.mode, circuit.optics.steps)
            && study.require_in_band(route.channel, optics.steps).is_ok()
            && model.ends_of_path(route) == circuit.ends
            && sites.len() == route.sites.len()
            && !avoided.sites.iter().any(|site| sites.contains(site))
            && model.fibers_of(route).all(is_open)
            && !circuit.row.is_some_and(|demand| demand.is_too_long(model.km(route)))
    }
}
