//! One heat of a race: round after round, with fewer and fewer configurations.

use super::Race;
use crate::front::sweep::costs::Costs;
use crate::front::sweep::paired::{Paired, median};

/// A configuration that loses each round by this many times the noise is dropped.
const CLEAR_LOSS: f64 = 2.0;

#[derive(Clone, Copy)]
pub(super) struct Heat {
    /// The race has done at most so many runs when the heat ends.
    limit: usize,
    /// It ends when no more than so many survive.
    enough: usize,
    /// The rounds before any is dropped.
    first_test: usize,
    /// The accepted chance, at each test, of dropping one that is as good as the leader.
    risk: f64,
}

impl Heat {
    /// Careful, because a listed configuration that is dropped is lost for good.
    pub fn of_list(limit: usize) -> Self {
        Self { limit, enough: 1, first_test: 3, risk: 0.01 }
    }

    /// Quick, because the runs that it saves pay for new draws.
    pub fn of_draws(limit: usize, enough: usize) -> Self {
        Self { limit, enough, first_test: 2, risk: 0.05 }
    }

    /// Those of `field` that `rounds` show to be worse than its first.
    fn losers(self, costs: &Costs, field: &[usize], rounds: &[usize]) -> Vec<usize> {
        let (leader, rivals) = (field[0], &field[1..]);
        let gaps: Vec<_> = rivals.iter().map(|&one| costs.paired(one, leader, rounds)).collect();
        // Bad configurations vary more than good ones, so the better half measures the noise.
        let closest = gaps.iter().filter_map(Paired::deviation).filter(|&(noise, _)| noise > 0.0);
        let noise = median(closest.take(gaps.len().div_ceil(2)).map(|(noise, _)| noise));
        let noise = noise.unwrap_or_default();
        let is_loser = |&(&rival, gap): &(&usize, &Paired)| {
            let clear_losses = gap.values().filter(|&loss| loss > CLEAR_LOSS * noise).count();
            costs.failures(rival, rounds) > costs.failures(leader, rounds)
                || clear_losses == rounds.len()
                || gap.shows_loss(self.risk, noise)
        };
        rivals.iter().zip(&gaps).filter(is_loser).map(|(&rival, _)| rival).collect()
    }
}

impl<E> Race<'_, E> {
    /// Races `field`, and logs its survivors. New configurations begin with a new round, since the
    /// earlier survivors were picked for their luck in the old ones, and then catch up on those.
    /// Until they have, no earlier survivor is dropped.
    pub(super) fn heat(&mut self, mut field: Vec<usize>, heat: Heat) -> Result<(), E> {
        let (earlier, old) = (self.log().survivors.clone(), self.rounds);
        let all = self.spec.seeds.len() * self.manifest.instances.len();
        let has_new = field.len() > earlier.len();
        let opening = if has_new { all.min(old + 1) } else { old };
        let mut upcoming = (0..opening).rev().chain(opening..all);
        let mut rounds: Vec<_> = upcoming.by_ref().take(if has_new { 0 } else { old }).collect();
        self.heats += i32::from(has_new);
        while rounds.len() < all {
            let (room, behind) = (self.room(heat.limit), opening.saturating_sub(rounds.len()));
            if behind == 0 && (field.len() <= heat.enough || room < field.len()) {
                break;
            }
            if behind > 0 && !rounds.is_empty() {
                // The best new ones go on: as many as can catch up if they thin out evenly.
                let mut places = 0..2 * room / (behind + 1);
                field.retain(|one| earlier.contains(one) || places.next().is_some());
            }
            // The rounds up to the first test are begun together, to keep many CPUs busy.
            let untested = heat.first_test.saturating_sub(rounds.len());
            rounds.extend(upcoming.by_ref().take(untested.min(room / field.len()).max(1)));
            self.begin(rounds.iter().max().map_or(0, |last| last + 1));
            self.run(&field, &rounds)?;

            field.sort_by_cached_key(|&one| self.costs.standing(one, &rounds));
            let has_caught_up = rounds.len() >= opening;
            if rounds.len() >= heat.first_test {
                let losers = heat.losers(&self.costs, &field, &rounds);
                field.retain(|one| {
                    !losers.contains(one) || (!has_caught_up && earlier.contains(one))
                });
            }
            if has_caught_up {
                self.log().survivors.clone_from(&field);
            }
        }
        Ok(())
    }

    /// Lists the seeds of so many `rounds` in the manifest.
    pub(super) fn begin(&mut self, rounds: usize) {
        self.rounds = self.rounds.max(rounds);
        let seeds = self.rounds.div_ceil(self.manifest.instances.len());
        self.manifest.seeds = self.spec.seeds[..seeds].to_vec();
    }
}
