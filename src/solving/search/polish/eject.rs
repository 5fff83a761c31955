//! The `eject` move: give a path its cheapest route, and reroute the few paths in its way.

use fxhash::FxHashSet;
use rand::RngExt;
use rand::seq::IteratorRandom;

use super::editor::Editor;
use super::working_plan::WorkingPlan;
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
        self.lay_ejecting(path, channel, fibers)
    }

    /// The `restore` move: takes a path back to its present place, and reroutes those in its way.
    pub(super) fn restore(&mut self, path: usize) -> Option<()> {
        self.rip(path);
        let (channel, fibers) = self.open_place(path)?;
        self.lay_ejecting(path, channel, fibers)
    }

    /// The present place of a lifted `path`, if its limits and its siblings allow that.
    pub(super) fn open_place(&mut self, path: usize) -> Option<(usize, Vec<EdgeId>)> {
        let (problem, (channel, fibers)) = (self.working.problem, self.working.place(path)?);
        let (fibers, links) = (fibers.to_vec(), &problem.present(path)?.route.links);
        let (tied, scope) = self.limits(path);
        let is_open = |working: &mut WorkingPlan<'_, WORDS>| {
            fibers
                .iter()
                .all(|&fiber| !working.is_barred(fiber) && working.open(fiber).contains(channel))
        };
        let is_allowed = tied.is_none_or(|tied| tied == channel)
            && scope.holds(links)
            && (problem.rules.place(path)?.is_lit
                || problem.is_open(problem.service_of[path], links, channel))
            && self.working.beside_siblings(path, is_open);
        is_allowed.then_some((channel, fibers))
    }

    /// The paths that take any slot that `path` would from `channel` up on `fibers`.
    pub(super) fn in_the_way(
        &mut self,
        path: usize,
        channel: usize,
        fibers: &[EdgeId],
    ) -> Vec<usize> {
        let is_free = |working: &mut WorkingPlan<'_, WORDS>| {
            fibers.iter().all(|&one| working.is_free(one, channel))
        };
        if self.working.beside_siblings(path, is_free) {
            return Vec::new();
        }
        let (problem, wanted) = (self.working.problem, FxHashSet::from_iter(fibers));
        let own = problem.channels_of(path, channel);
        let paths = self.working.paths().iter().enumerate();
        let in_the_way = paths.filter(|&(index, other)| {
            (other.channel as usize) < own.end
                && problem.channels_of(index, other.channel as usize).end > own.start
                && other.edges.iter().any(|fiber| wanted.contains(fiber))
        });
        in_the_way.map(|(index, _)| index).collect()
    }

    fn lay_ejecting(&mut self, path: usize, channel: usize, fibers: Vec<EdgeId>) -> Option<()> {
        let ejected = self.in_the_way(path, channel, &fibers);
        if ejected.len() > MOST_EJECTED {
            return None;
        }
        ejected.iter().for_each(|&other| self.rip(other));
        self.working.lay(path, channel, fibers);
        ejected.into_iter().try_for_each(|other| self.put_back(other))
    }
}
