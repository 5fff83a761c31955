//! A race over ranges: heat after heat, each with new configurations near the best so far.

use rand::RngExt;

use super::Race;
use super::heat::Heat;
use crate::front::sweep::MAX_CANDIDATES;
use crate::front::sweep::candidate::Candidate;
use crate::front::sweep::space::DRAWS_PER_SAMPLE;
use crate::reading::config::Setting;

/// What a new configuration takes on average, if it has few rounds to catch up on.
const RUNS_PER_DRAW: usize = 3;
/// A short race has fewer heats, so that each gets about this many runs.
const LEAST_RUNS_PER_HEAT: usize = 24;
/// The deviation of new draws as a share of each range: in the second heat, its factor from heat to
/// heat, and its least value.
const FIRST_SPREAD: f64 = 0.17;
const NARROWING: f64 = 0.7;
const LEAST_SPREAD: f64 = 0.04;
/// A draw is centred on the mean of this many parents, which evens out the luck of each.
const PARENTS: usize = 4;

impl<E> Race<'_, E> {
    /// Holds heats until `limit` runs are done. Each gets an equal share of what is left.
    pub(super) fn draw_and_race(&mut self, limit: usize, draws_first: bool) -> Result<(), E> {
        let most_survivors = self.most_survivors();
        let planned = (self.room(limit) / LEAST_RUNS_PER_HEAT).clamp(2, most_survivors + 1);
        for heats_left in (2..=planned).rev().chain(std::iter::repeat(1)) {
            let (room, survivors) = (self.room(limit), self.log().survivors.clone());
            let mut share = room / heats_left;
            let field = if survivors.is_empty() {
                if draws_first {
                    self.sample((share / RUNS_PER_DRAW).clamp(2, MAX_CANDIDATES / 2));
                }
                share = share.max(RUNS_PER_DRAW * self.manifest.candidates.len()).min(room);
                (0..self.manifest.candidates.len()).collect()
            } else {
                share -= self.widen(&survivors, share, heats_left)?;
                let for_draws = share.saturating_sub(survivors.len() + self.rounds);
                let drawn = self.draw(for_draws / RUNS_PER_DRAW.max(self.rounds / 2));
                match (drawn.is_empty(), heats_left) {
                    (true, 1) => break,
                    (true, _) => continue,
                    (false, _) => [survivors, drawn].concat(),
                }
            };
            let enough = if heats_left == 1 { 1 } else { most_survivors };
            self.heat(field, Heat::of_draws(self.manifest.run_count() + share, enough))?;
            self.log().survivors.truncate(most_survivors);
        }
        let survivors = self.log().survivors.clone();
        self.heat(survivors, Heat::of_draws(limit, 1))
    }

    /// A heat adds one round. Where that would leave instances unseen by the end, the `survivors`
    /// first do more, in up to a third of the heat's `share` of runs. Returns the runs done.
    fn widen(&mut self, survivors: &[usize], share: usize, heats_left: usize) -> Result<usize, E> {
        let unseen = self.manifest.instances.len().saturating_sub(self.rounds + heats_left);
        let more = unseen.div_ceil(heats_left).min(share / (3 * survivors.len()));
        self.begin(self.rounds + more);
        self.run(survivors, &Vec::from_iter(0..self.rounds))?;
        Ok(more * survivors.len())
    }

    /// As in irace, more parameters keep more survivors, and get more heats.
    fn most_survivors(&self) -> usize {
        2 + self.spec.space.axes.len().max(1).ilog2() as usize
    }

    fn sample(&mut self, count: usize) {
        for point in self.spec.space.sample(count) {
            self.enter(&point);
        }
    }

    /// The survivors, and if they are few the best of the others, so that one lucky survivor does
    /// not steer all draws.
    fn best(&mut self) -> Vec<usize> {
        let survivors = self.log().survivors.clone();
        let mut others: Vec<_> =
            (0..self.manifest.candidates.len()).filter(|one| !survivors.contains(one)).collect();
        others.sort_by_cached_key(|&one| self.costs.standing(one, &self.costs.rounds_of(&[one])));
        survivors.into_iter().chain(others).take(self.most_survivors()).collect()
    }

    /// Up to `count` new candidates around the best ones, and nearer to the better of those.
    fn draw(&mut self, count: usize) -> Vec<usize> {
        let count = count.min(MAX_CANDIDATES.saturating_sub(self.manifest.candidates.len()));
        let spread = (FIRST_SPREAD * NARROWING.powi(self.heats - 1)).max(LEAST_SPREAD);
        let best = self.best();
        let draw = |_| {
            let mut any = || self.random.random_range(0..best.len());
            let parents = [(); PARENTS].map(|()| &self.manifest.candidates[best[any().min(any())]]);
            let point = self.spec.space.near(&parents, spread, &mut self.random);
            self.enter(&point)
        };
        (0..count * DRAWS_PER_SAMPLE).filter_map(draw).take(count).collect()
    }

    /// Adds the candidate with these settings, unless it is known.
    fn enter(&mut self, point: &[Setting]) -> Option<usize> {
        let candidate = Candidate::new(&self.base, point);
        self.known.insert(candidate.digest()).then(|| self.push(candidate))
    }
}
