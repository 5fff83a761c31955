//! Two runs of channels that an exchange moves paths between, as scratch to try chains on.

use std::hint::select_unpredictable;

use crate::model::network::{LinkId, Route};
use crate::solving::search::state::{Slot, Spectrum, State};

/// Paths that move together: one, or the two of a pair.
#[derive(Clone, Copy)]
pub(super) struct Unit<'s> {
    pub routes: &'s [Route],
    bandwidth: usize,
}

impl<'s> Unit<'s> {
    /// The unit that begins with `path`.
    #[inline]
    pub fn of(state: &'s State<'_>, path: usize) -> Self {
        let problem = state.problem;
        let bandwidth = problem.bandwidth(problem.service_of[path]);
        Self { routes: &state.routes()[problem.unit(path)], bandwidth }
    }
}

/// The lowest channels of two runs of equal width, which do not overlap.
#[derive(Clone, Copy)]
pub(super) struct Bands {
    pub firsts: [usize; 2],
    pub width: usize,
}

impl Bands {
    /// Which of them has `channel`, if one does.
    #[inline]
    fn side(self, channel: usize) -> usize {
        usize::from(channel.wrapping_sub(self.firsts[0]) >= self.width)
    }

    /// The channel at the same place in the other.
    #[inline]
    pub fn across(self, channel: usize) -> usize {
        let side = self.side(channel);
        channel - self.firsts[side] + self.firsts[1 - side]
    }

    /// Whether `unit` lies inside one of them.
    #[inline]
    pub fn holds(self, unit: Unit<'_>) -> bool {
        let channel = unit.routes[0].channel;
        channel.wrapping_sub(self.firsts[self.side(channel)])
            <= self.width.wrapping_sub(unit.bandwidth)
            && unit.bandwidth <= self.width
    }
}

/// The slots of two bands: by channel, then by link.
pub(super) struct Trial<'a> {
    pub bands: Bands,
    links: usize,
    slots: [&'a mut [Slot]; 2],
}

impl<'a> Trial<'a> {
    pub fn new(state: &State<'_>, spectrum: &'a mut Spectrum, bands: Bands) -> Self {
        let slots = spectrum.channels_mut(bands.firsts, bands.width);
        Self { bands, links: state.problem.network.links.len(), slots }
    }

    /// The link and the channel of a conflict at this place of either band.
    #[inline]
    pub fn conflict_at(&self, place: u32) -> Option<(LinkId, usize)> {
        let side = self.slots.iter().position(|band| band[place as usize].room < 0)?;
        let links = self.links as u32;
        Some((LinkId(place % links), self.bands.firsts[side] + (place / links) as usize))
    }

    /// The side that `unit` is on in the state, and where each of its channels begins in a band.
    #[inline]
    fn rows(&self, unit: Unit<'_>) -> (usize, impl Iterator<Item = usize> + use<>) {
        let (channel, links) = (unit.routes[0].channel, self.links);
        let side = self.bands.side(channel);
        let first = channel.wrapping_sub(self.bands.firsts[side]);
        // A unit of a later year is not laid in an earlier layer.
        let count = if unit.routes[0].links.is_empty() { 0 } else { unit.bandwidth };
        (side, (0..count).map(move |step| (first + step) * links))
    }

    /// The band on `side`, then the other.
    #[inline]
    fn sides(&mut self, side: usize) -> (&mut [Slot], &mut [Slot]) {
        let [first, second] = &mut self.slots;
        if side == 0 { (first, second) } else { (second, first) }
    }

    /// What [`Self::flip`] would return, if the routes of a pair shared no link.
    #[inline]
    pub fn quote(&self, unit: Unit<'_>) -> i32 {
        let (side, rows) = self.rows(unit);
        let of_row = |row: usize| -> i32 {
            let (from, to) = (&self.slots[side][row..], &self.slots[1 - side][row..]);
            let links = unit.routes.iter().flat_map(|route| &route.links);
            links.map(|link| change(from[link.index()], to[link.index()])).sum()
        };
        rows.map(of_row).sum()
    }

    /// Moves `unit` to the other band, and lists the places at which it is in conflict there.
    /// Returns the change in the price of all conflicts.
    #[inline]
    pub fn flip(&mut self, unit: Unit<'_>, contested: &mut Vec<u32>) -> i32 {
        let (side, rows) = self.rows(unit);
        let ((from, to), mut sum) = (self.sides(side), 0);
        for row in rows {
            let (from, to) = (&mut from[row..], &mut to[row..]);
            for route in unit.routes {
                // Every place is written and few are kept: a branch here could not be predicted.
                let mut kept = contested.len();
                contested.resize(kept + route.links.len(), 0);
                for &link in &route.links {
                    let (from, to) = (&mut from[link.index()], &mut to[link.index()]);
                    sum += change(*from, *to);
                    (from.room, to.room) = (from.room + 1, to.room - 1);
                    contested[kept] = row as u32 + link.0;
                    kept += usize::from(to.room < 0);
                }
                contested.truncate(kept);
            }
        }
        sum
    }

    #[inline]
    pub fn flip_back(&mut self, unit: Unit<'_>) {
        let (side, rows) = self.rows(unit);
        let (from, to) = self.sides(side);
        for row in rows {
            unit.routes.iter().flat_map(|route| &route.links).for_each(|link| {
                from[row + link.index()].room -= 1;
                to[row + link.index()].room += 1;
            });
        }
    }
}

/// The change in the price of conflicts when a path leaves one slot for another.
#[inline(always)]
fn change(from: Slot, to: Slot) -> i32 {
    select_unpredictable(to.room <= 0, i32::from(to.price), 0)
        - select_unpredictable(from.room < 0, i32::from(from.price), 0)
}
