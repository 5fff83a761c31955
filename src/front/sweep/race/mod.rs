//! Iterated racing, after irace (López-Ibáñez et al., 2016).
//!
//! In a *heat*, configurations run one round after another, and those that are shown to be worse
//! are dropped. Each later heat adds new ones, drawn around the survivors. Every decision follows
//! from the sweep file and the records alone, so a race resumes by starting over on its stored runs.

mod heat;
mod log;

use std::collections::HashSet;

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;

use super::candidate::Candidate;
use super::costs::Costs;
use super::space::DRAWS_PER_SAMPLE;
use super::spec::RaceSpec;
use super::{MAX_CANDIDATES, MAX_RUNS, Manifest, Records, Run, Spec};
use crate::reading::config::Setting;
use heat::Heat;
pub(super) use log::{FinalTest, RaceLog};

/// What a new configuration takes on average, if it has few rounds to catch up on.
const RUNS_PER_DRAW: usize = 3;
/// A short race has fewer heats, so that each gets about this many runs.
const LEAST_RUNS_PER_HEAT: usize = 24;
/// The deviation of new draws as a share of each range: in the second heat, its factor from heat to
/// heat, and its least value.
const FIRST_SPREAD: f64 = 0.2;
const NARROWING: f64 = 0.75;
const LEAST_SPREAD: f64 = 0.04;
/// Above every seed of a count, so that even a longer race will not have used the test's seeds.
const FIRST_FINAL_SEED: u64 = 1_000_001;

/// Runs the race of `spec`, and keeps its course in `manifest`. `obtain` returns the records of all
/// the runs that it is given, from the folder or by doing them. Its first error ends the race.
pub(crate) fn race<E>(
    spec: &Spec,
    manifest: &mut Manifest,
    obtain: &mut dyn FnMut(&Manifest, &[Run]) -> Result<Records, E>,
) -> Result<(), E> {
    let Some(settings) = spec.race else { return Ok(()) };
    let (costs, instances) = (Costs::new(manifest), manifest.instances.len());
    let known = manifest.candidates.iter().map(Candidate::digest).collect();
    let random = Random::seed_from_u64(!spec.space.seed);
    let mut race = Race { spec, manifest, obtain, costs, known, random, rounds: 0, heats: 0 };
    let limit = |max_runs| settings.runs_before_test(max_runs, instances);
    if settings.draws {
        for max_runs in race.log().max_runs.clone() {
            race.draw_and_race(limit(max_runs), settings.draws_first)?;
        }
    } else {
        let field = (0..race.manifest.candidates.len()).collect();
        race.heat(field, Heat::of_list(limit(settings.max_runs.unwrap_or(MAX_RUNS))))?;
    }
    let runs = settings.max_runs.unwrap_or(race.manifest.run_count());
    race.final_test(settings.final_seeds(runs, instances))
}

impl RaceSpec {
    /// For a race of so many `runs`. Unless the file says otherwise, the test takes an eighth of
    /// them, with 4 to 50 rounds and two seeds, but at most a third of `max_runs`.
    fn final_seeds(self, runs: usize, instances: usize) -> usize {
        let seeds = (runs / 16).clamp(4, 50).div_ceil(instances).max(2);
        let most = if self.max_runs.is_some() { runs / (6 * instances) } else { seeds };
        self.final_seeds.unwrap_or(seeds.min(most).max(1))
    }

    fn runs_before_test(self, max_runs: usize, instances: usize) -> usize {
        max_runs.saturating_sub(2 * instances * self.final_seeds(max_runs, instances))
    }
}

struct Race<'a, E> {
    spec: &'a Spec,
    manifest: &'a mut Manifest,
    obtain: &'a mut dyn FnMut(&Manifest, &[Run]) -> Result<Records, E>,
    costs: Costs,
    /// The digests of all candidates.
    known: HashSet<String>,
    random: Random,
    /// How many rounds have begun. The survivors have run them all.
    rounds: usize,
    heats: i32,
}

impl<E> Race<'_, E> {
    fn log(&mut self) -> &mut RaceLog {
        self.manifest.race.as_mut().expect("the manifest of a race has its log")
    }

    /// The runs that are left, of `limit` in all.
    fn room(&self, limit: usize) -> usize {
        limit.saturating_sub(self.manifest.run_count())
    }

    /// Holds heats until `limit` runs are done. Each gets an equal share of what is left.
    fn draw_and_race(&mut self, limit: usize, draws_first: bool) -> Result<(), E> {
        // As in irace, more parameters get more heats and keep more survivors.
        let most_survivors = 2 + self.spec.space.axes.len().max(1).ilog2() as usize;
        let planned = (self.room(limit) / LEAST_RUNS_PER_HEAT).clamp(2, most_survivors + 1);
        for heats_left in (2..=planned).rev().chain(std::iter::repeat(1)) {
            let (room, survivors) = (self.room(limit), self.log().survivors.clone());
            let mut share = room / heats_left;
            let field = if survivors.is_empty() {
                if draws_first {
                    let points = self
                        .spec
                        .space
                        .sample((share / RUNS_PER_DRAW).clamp(2, MAX_CANDIDATES / 2));
                    points.iter().for_each(|point| _ = self.enter(point));
                }
                share = share.max(RUNS_PER_DRAW * self.manifest.candidates.len()).min(room);
                (0..self.manifest.candidates.len()).collect()
            } else {
                let for_draws = share.saturating_sub(survivors.len() + self.rounds);
                let drawn = self.draw(&survivors, for_draws / RUNS_PER_DRAW.max(self.rounds / 2));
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

    /// Up to `count` new candidates around the `survivors`, and more often around the better ones.
    fn draw(&mut self, survivors: &[usize], count: usize) -> Vec<usize> {
        let count = count.min(MAX_CANDIDATES.saturating_sub(self.manifest.candidates.len()));
        let spread = (FIRST_SPREAD * NARROWING.powi(self.heats - 1)).max(LEAST_SPREAD);
        let draw = |_| {
            let mut any = || self.random.random_range(0..survivors.len());
            let parents = [(); 2].map(|()| &self.manifest.candidates[survivors[any().min(any())]]);
            let point = self.spec.space.near(parents, spread, &mut self.random);
            self.enter(&point)
        };
        (0..count * DRAWS_PER_SAMPLE).filter_map(draw).take(count).collect()
    }

    /// Adds the candidate with these settings, unless it is known.
    fn enter(&mut self, point: &[Setting]) -> Option<usize> {
        let candidate = Candidate::new(&self.log().baseline.config().ok()?, point);
        self.known.insert(candidate.digest()).then(|| self.push(candidate))
    }

    fn push(&mut self, candidate: Candidate) -> usize {
        let number = self.manifest.candidates.len();
        if candidate == self.log().baseline {
            self.manifest.baseline = Some(number);
        }
        self.manifest.candidates.push(candidate);
        self.log().rounds.push(Vec::new());
        number
    }

    /// Has each of `field` do those of `rounds` that it lacks.
    fn run(&mut self, field: &[usize], rounds: &[usize]) -> Result<(), E> {
        let mut runs = Vec::new();
        for &candidate in field {
            let mut lacking = rounds.to_vec();
            lacking.retain(|&round| !self.costs.has_run(candidate, round));
            runs.extend(self.manifest.runs_of(candidate, &lacking));
            self.log().rounds[candidate].extend(lacking);
        }
        runs.sort_by_key(|run| run.round);
        let records = (self.obtain)(self.manifest, &runs)?;
        self.costs.add(&runs, &records);
        Ok(())
    }

    fn final_test(&mut self, seeds: usize) -> Result<(), E> {
        let winner = self.log().survivors[0];
        if self.costs.rounds_of(&[winner]).is_empty() {
            return Ok(());
        }
        // Where the budget is varied, only an equal one makes a fair test.
        let baseline =
            self.log().baseline.clone().with_budget_of(&self.manifest.candidates[winner]);
        let known = self.manifest.candidates.iter().position(|known| *known == baseline);
        let baseline = known.unwrap_or_else(|| self.push(baseline));
        let first_round = self.manifest.round_count();
        self.log().final_test = Some(FinalTest { winner, baseline, first_round });
        if winner == baseline {
            return Ok(());
        }
        let unused = (FIRST_FINAL_SEED..).filter(|seed| !self.spec.seeds.contains(seed));
        self.manifest.seeds.extend(unused.take(seeds));
        self.run(&[baseline, winner], &Vec::from_iter(first_round..self.manifest.round_count()))
    }
}

#[cfg(test)]
mod tests;
