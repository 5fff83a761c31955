//! The `recopy` move: make an added fiber a copy of a parallel edge instead.

use fxhash::FxHashMap;
use rand::seq::SliceRandom;

use super::editor::Editor;
use crate::model::network::Link;
use crate::model::{EdgeId, Instance};
use crate::solving::search::budget::Stage;
use crate::solving::search::tally::Move;

impl<const WORDS: usize> Editor<'_, WORDS> {
    /// Tries each added fiber whose link has an edge that is shorter in distance or in hops, until
    /// `stage` ends.
    pub(super) fn recopy_all(&mut self, stage: &Stage<'_>) {
        let (instance, network) = (self.working.problem.instance, self.working.problem.network);
        let shortest: Vec<_> =
            network.links.iter().map(|link| shortest_edges(instance, link)).collect();
        let alternatives = |original: EdgeId| {
            let parallel =
                network.link_of(original).map_or(&[][..], |link| &shortest[link.index()]);
            let length = |edge: EdgeId| instance.edges()[edge.index()].length;
            parallel.iter().copied().filter(move |&other| !length(original).within(length(other)))
        };
        let mut users: FxHashMap<EdgeId, Vec<usize>> = FxHashMap::default();
        for (index, path) in self.working.paths().iter().enumerate() {
            for &fiber in path.edges.iter().filter(|&&fiber| self.working.is_copy(fiber)) {
                if alternatives(self.working.original(fiber)).next().is_some() {
                    users.entry(fiber).or_default().push(index);
                }
            }
        }
        let mut users: Vec<_> = users.into_iter().collect();
        users.shuffle(&mut self.rng);
        for (mut fiber, users) in users {
            for original in alternatives(self.working.original(fiber)) {
                if stage.is_over() {
                    return;
                }
                let copy = self.working.idle_copy(original);
                self.attempt(Move::Recopy, |this| this.move_users(&users, fiber, copy));
                stage.spend(1);
                if self.working.load(copy) > 0 {
                    fiber = copy;
                }
            }
        }
    }

    fn move_users(&mut self, users: &[usize], from: EdgeId, to: EdgeId) -> Option<()> {
        for &user in users {
            let path = &self.working.paths()[user];
            let edges =
                path.edges.iter().map(|&fiber| if fiber == from { to } else { fiber }).collect();
            let channel = path.channel as usize;
            self.rip(user);
            self.working.lay(user, channel, edges);
        }
        Some(())
    }
}

/// The edges of `link` that no other one matches in both distance and hops.
fn shortest_edges(instance: &Instance, link: &Link) -> Vec<EdgeId> {
    let length = |edge: &EdgeId| instance.edges()[edge.index()].length;
    let mut edges = link.edges.clone();
    edges.sort_by_key(|edge| (length(edge).distance, length(edge).hops));
    edges.dedup_by(|edge, shorter| length(shorter).within(length(edge)));
    edges
}
