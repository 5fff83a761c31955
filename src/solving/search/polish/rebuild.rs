//! The `rebuild` move: rip up whole services and insert their paths in random order. When that
//! empties an added fiber, the paths may buy one elsewhere.

use rand::RngExt;
use rand::seq::{IndexedRandom, SliceRandom};

use super::editor::Editor;
use crate::model::Channels;

/// A fiber's users are ripped up only if there are at most this many.
const MOST_NEIGHBORS: usize = 8;

impl<const WORDS: usize> Editor<'_, WORDS> {
    pub(super) fn rebuild(&mut self, path: usize) -> Option<()> {
        let (working, problem) = (&self.working, self.working.problem);
        let fiber = *working.paths()[path].edges.choose(&mut self.rng)?;
        let mut seeds = vec![path];
        if working.load(fiber) as f32 <= MOST_NEIGHBORS as f32 * problem.mean_bandwidth() {
            seeds.extend(
                (0..working.paths().len())
                    .filter(|&other| working.paths()[other].edges.contains(&fiber)),
            );
        }
        while seeds.len() < MOST_NEIGHBORS && self.rng.random_bool(0.4) {
            seeds.push(self.rng.random_range(0..working.paths().len()));
        }
        let shunned = self.rng.random_bool(0.5).then(|| working.original(fiber));
        seeds.extend(problem.rivals(problem.service_of[path]).take(MOST_NEIGHBORS));
        let siblings = seeds.into_iter().flat_map(|seed| problem.paths(problem.service_of[seed]));
        for sibling in siblings.filter(|&sibling| !problem.is_pinned(sibling)) {
            self.rip(sibling);
        }
        let mut order = self.missing();
        order.shuffle(&mut self.rng);
        // The cheapest route for the first path may be the one that blocks the others.
        let trip = self.find(*order.first()?, |working, edge| {
            if Some(edge) == shunned { Channels::NONE } else { working.free(edge) }
        })?;
        self.lay_trip(order[0], &trip)?;
        order[1..].iter().try_for_each(|&next| self.put_back(next))
    }
}
