//! Which paths take which channels of each fiber.

use std::ops::Range;

use fxhash::FxHashMap;

use crate::model::study::Route;
use crate::model::study::numbered::Model;
use crate::model::{Channels, limits};

type Spectrum = Channels<{ limits::MAX_CHANNELS / 64 }>;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Fiber {
    pub cable: usize,
    /// From 1.
    pub number: u32,
}

/// Its user gives each path a number, as the holder of its channels.
pub(crate) struct Occupancy<'a> {
    model: &'a Model,
    fibers: FxHashMap<Fiber, Taken>,
}

/// The channels of one fiber.
struct Taken {
    /// This answers most questions.
    all: Spectrum,
    by_holder: Vec<(Range<u16>, u32)>,
}

impl<'a> Occupancy<'a> {
    pub fn new(model: &'a Model) -> Self {
        Self { model, fibers: FxHashMap::default() }
    }

    /// With these `paths`, each under its number.
    pub fn of<'r>(model: &'a Model, paths: impl Iterator<Item = (usize, &'r Route)>) -> Self {
        let mut occupancy = Self::new(model);
        paths.for_each(|(holder, route)| occupancy.add(route, holder));
        occupancy
    }

    pub fn add(&mut self, route: &Route, holder: usize) {
        let (model, slots) = (self.model, self.model.slots(route));
        model.fibers_of(route).for_each(|fiber| self.take(fiber, &slots, holder));
    }

    /// The holders of any channel that `route` takes, once for each fiber.
    pub fn in_way_of(&self, route: &Route) -> impl Iterator<Item = usize> {
        let slots = self.model.slots(route);
        self.model.fibers_of(route).flat_map(move |fiber| self.holders(fiber, &slots))
    }

    pub fn take(&mut self, fiber: Fiber, slots: &Range<u16>, holder: usize) {
        let none = Taken { all: Spectrum::NONE, by_holder: Vec::new() };
        let taken = self.fibers.entry(fiber).or_insert(none);
        taken.all = taken.all | spectrum(slots);
        taken.by_holder.push((slots.clone(), holder as u32));
    }

    /// Those of any of `slots`.
    pub fn holders(
        &self,
        fiber: Fiber,
        slots: &Range<u16>,
    ) -> impl Iterator<Item = usize> + use<'_> {
        let Range { start, end } = *slots;
        let found = self.fibers.get(&fiber);
        let found = found.filter(|taken| !(taken.all & spectrum(slots)).is_empty());
        let held = found.into_iter().flat_map(|taken| &taken.by_holder);
        held.filter(move |(own, _)| own.start < end && start < own.end)
            .map(|&(_, one)| one as usize)
    }
}

fn spectrum(slots: &Range<u16>) -> Spectrum {
    Spectrum::of(slots.start.into()..slots.end.into())
}
