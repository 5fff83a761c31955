//! Iterated racing, after irace (López-Ibáñez et al., 2016).
//!
//! In a *heat*, configurations run one round after another, and those that are shown to be worse
//! are dropped. Each later heat adds new ones, drawn around the survivors. Every decision follows
//! from the sweep file and the records alone, so a race resumes by starting over on its stored runs.

mod draws;
mod heat;
mod log;

use std::collections::HashSet;

use rand::SeedableRng;
use rand_xoshiro::Xoshiro256PlusPlus as Random;

use super::candidate::Candidate;
use super::costs::Costs;
use super::spec::RaceSpec;
use super::{MAX_RUNS, Manifest, Records, Run, Spec};
use crate::model::config::Config;
use heat::Heat;
pub(super) use log::{FinalTest, RaceLog};

/// Above every seed of a count, so that even a longer race will not have used the test's seeds.
const FIRST_FINAL_SEED: u64 = 1_000_001;

/// Returns the records of all the runs that it is given, from the folder or by doing them.
type Obtain<'a, E> = &'a mut dyn FnMut(&Manifest, &[Run]) -> Result<Records, E>;

/// Runs the race of `spec`, and keeps its course in `manifest`. The first error of `obtain` ends it.
pub(crate) fn race<E>(
    spec: &Spec,
    manifest: &mut Manifest,
    obtain: Obtain<'_, E>,
) -> Result<(), E> {
    let (Some(settings), Some(log)) = (spec.race, &manifest.race) else { return Ok(()) };
    let base = log.baseline.config().expect("this build has made the baseline");
    let (costs, instances) = (Costs::new(manifest), manifest.instances.len());
    let known = manifest.candidates.iter().map(Candidate::digest).collect();
    let random = Random::seed_from_u64(!spec.space.seed);
    let mut race = Race { spec, manifest, obtain, base, costs, known, random, rounds: 0, heats: 0 };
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
    obtain: Obtain<'a, E>,
    /// What new candidates are variations of.
    base: Config,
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
        let survivors = self.log().survivors.clone();
        let rounds = self.costs.rounds_of(&survivors);
        let best = survivors.into_iter().min_by_key(|&one| self.costs.standing(one, &rounds));
        let Some(winner) = best.filter(|_| !rounds.is_empty()) else { return Ok(()) };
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
