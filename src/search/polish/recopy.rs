//! The `recopy` move: make an added fiber a copy of a parallel edge instead.

use fxhash::FxHashMap;

use super::editor::Editor;
use crate::model::EdgeId;
use crate::search::tally::Move;

impl<const WORDS: usize> Editor<'_, WORDS> {
    /// Tries each added fiber whose link has an edge that is shorter in distance or in hops.
    pub(super) fn recopy_all(&mut self) {
        let mut users: FxHashMap<EdgeId, Vec<usize>> = FxHashMap::default();
        for (index, path) in self.fabric.paths().iter().enumerate() {
            for &fiber in
                path.edges.iter().filter(|&&fiber| self.alternatives(fiber).next().is_some())
            {
                users.entry(fiber).or_default().push(index);
            }
        }
        for (mut fiber, users) in users {
            for original in self.alternatives(fiber).collect::<Vec<_>>() {
                let copy = self.fabric.idle_copy(original);
                self.attempt(Move::Recopy, |this| this.move_users(&users, fiber, copy));
                if self.fabric.load(copy) > 0 {
                    fiber = copy;
                }
            }
        }
    }

    fn alternatives(&self, fiber: EdgeId) -> impl Iterator<Item = EdgeId> {
        let (problem, original) = (self.fabric.problem, self.fabric.original(fiber));
        let length = |edge: EdgeId| problem.instance.edges()[edge.index()].length;
        let link = problem.network.link_of(original).filter(|_| self.fabric.is_copy(fiber));
        let parallel =
            link.into_iter().flat_map(|link| problem.network.link(link).edges.iter().copied());
        parallel.filter(move |&other| !length(original).within(length(other)))
    }

    fn move_users(&mut self, users: &[usize], from: EdgeId, to: EdgeId) -> Option<()> {
        for &user in users {
            let path = &self.fabric.paths()[user];
            let edges =
                path.edges.iter().map(|&fiber| if fiber == from { to } else { fiber }).collect();
            let channel = path.channel as usize;
            self.rip(user);
            self.fabric.lay(user, channel, edges);
        }
        Some(())
    }
}
