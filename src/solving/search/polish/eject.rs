//! The `eject` move: give a path its cheapest route, and reroute the few paths in its way.

use fxhash::FxHashSet;
use rand::RngExt;
use rand::seq::IteratorRandom;

use super::editor::Editor;
use crate::model::{Channels, EdgeId};

const MOST_EJECTED: usize = 3;

impl<const WORDS: usize> Editor<'_, WORDS> {
    pub(super) fn eject(&mut self, path: usize) -> Option<()> {
        self.rip(path);
        let trip = self.find(path, |working, edge| {
            // Only an original, which comes first, can be lit.
            let fibers = working.usable(edge).take(2);
            fibers.fold(Channels::NONE, |open, fiber| open | working.open(fiber))
        })?;
        let (channel, fibers) = self.working.beside_siblings(path, |working| {
            let free: Vec<_> = trip.edges.iter().map(|&edge| working.free(edge)).collect();
            let blocked = |channel| free.iter().filter(|free| !free.contains(channel)).count();
            let channel = trip
                .channels
                .iter()
                .min_by_key(|&channel| (blocked(channel), self.rng.random::<u32>()))?;
            let pick = |&edge: &EdgeId| {
                let free = working.usable(edge).find(|&fiber| working.is_free(fiber, channel));
                let open =
                    working.usable(edge).filter(|&fiber| working.open(fiber).contains(channel));
                free.or_else(|| open.choose(&mut self.rng))
            };
            Some((channel, trip.edges.iter().map(pick).collect::<Option<Vec<_>>>()?))
        })?;
        let wanted: FxHashSet<_> = fibers.iter().collect();
        let paths = self.working.paths().iter().enumerate();
        let in_the_way = paths.filter(|(_, other)| {
            other.channel as usize == channel
                && other.edges.iter().any(|fiber| wanted.contains(fiber))
        });
        let ejected: Vec<_> = in_the_way.map(|(index, _)| index).collect();
        if ejected.len() > MOST_EJECTED {
            return None;
        }
        ejected.iter().for_each(|&other| self.rip(other));
        self.working.lay(path, channel, fibers);
        ejected.into_iter().try_for_each(|other| self.insert(other))
    }
}
