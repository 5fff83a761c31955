//! Orders the configurations, compares each with the baseline, and says which of them the runs
//! cannot tell apart.

mod effects;
mod text;

use super::costs::Costs;
use super::paired::{Estimate, RISK, mean, squares};
use super::race::FinalTest;
use super::{Manifest, Records};
use effects::{Effect, effects};

pub(crate) struct Ranking<'a> {
    pub(super) manifest: &'a Manifest,
    /// Best first; the first has a score. In a race, the survivors come before all others.
    pub(super) rows: Vec<Row>,
    pub(super) finished: usize,
    pub(super) final_test: Option<FinalResult>,
    failed: usize,
    /// Rows below the leaders that vary too much to be shown worse than the first.
    undecided: usize,
    effects: Vec<Effect>,
    /// Enough to show scores that differ only in amplifiers.
    decimals: usize,
}

/// One configuration. Scores are in percent above each instance's best cost.
#[derive(Debug)]
pub(super) struct Row {
    pub candidate: usize,
    /// Those that it is judged by.
    pub runs: usize,
    /// `None` if every run failed.
    pub score: Option<f64>,
    /// The score of each seed alone.
    pub by_seed: Vec<f64>,
    /// `None` unless it has a plan in every round, since a mean of other rounds does not compare.
    pub mean_cost: Option<f64>,
    pub versus: Versus,
    /// Failed runs where another configuration found a plan.
    pub failed: usize,
    /// Neither it nor any row above is shown to be worse than the first, or than the baseline.
    pub leading: bool,
}

/// How much more a configuration cost than the baseline, in the rounds that both have solved.
#[derive(Debug)]
pub(super) struct Versus {
    pub all: Option<Estimate>,
    pub by_instance: Vec<Option<f64>>,
}

/// The winner of a race against the baseline, on fresh seeds.
pub(super) struct FinalResult {
    pub versus: Versus,
    rounds: usize,
    /// Of the winner, and of the baseline.
    failed: [usize; 2],
}

impl<'a> Ranking<'a> {
    /// `None` until there is a plan. An unfinished sweep ranks the configurations of its fullest
    /// round, on the rounds that they have all finished.
    pub fn new(manifest: &'a Manifest, records: &Records) -> Option<Self> {
        let (tests, runs): (Vec<_>, _) =
            manifest.runs().into_iter().partition(|run| manifest.is_final(run.round));
        let [costs, test_costs] = [runs, tests].map(|runs: Vec<_>| {
            let mut costs = Costs::new(manifest);
            costs.add(&runs, records);
            costs
        });
        let mut contenders = match &manifest.race {
            Some(race) if !race.survivors.is_empty() => race.survivors.clone(),
            _ => costs.fullest_round(),
        };
        let rounds = costs.rounds_of(&contenders);
        contenders.sort_by_cached_key(|&one| costs.standing(one, &rounds));
        let row = |candidate, own: &[usize]| Row::new(manifest, &costs, candidate, own, &rounds);
        let mut rows: Vec<_> = contenders.iter().map(|&one| row(one, &rounds)).collect();
        let &Row { candidate: leader, failed, .. } =
            rows.first().filter(|row| row.score.is_some())?;

        // Testing in order, and stopping at the first loss, keeps the leaders together at the top.
        let (mut is_leading, mut undecided, mut baseline_above) = (true, 0, None);
        for row in &mut rows {
            let loses_to =
                |other| costs.paired(row.candidate, other, &rounds).shows_loss(RISK, 0.0);
            let is_worse =
                row.failed > failed || loses_to(leader) || baseline_above.is_some_and(loses_to);
            baseline_above =
                baseline_above.or(manifest.baseline.filter(|&one| one == row.candidate));
            is_leading &= !is_worse;
            row.leading = is_leading;
            undecided += usize::from(!is_leading && !is_worse);
        }
        if manifest.race.is_some() {
            let dropped = (0..manifest.candidates.len()).filter(|one| !contenders.contains(one));
            let mut dropped: Vec<_> = dropped.map(|one| (one, costs.rounds_of(&[one]))).collect();
            dropped.retain(|(_, own)| !own.is_empty());
            dropped.sort_by_cached_key(|(one, own)| costs.standing(*one, own));
            rows.extend(dropped.iter().map(|(one, own)| row(*one, own)));
        }
        let worst = rows.iter().filter_map(|row| row.score).fold(0.0, f64::max);
        let test = manifest.race.as_ref().and_then(|race| race.final_test);
        Some(Self {
            manifest,
            finished: records.len(),
            final_test: test.map(|test| FinalResult::new(manifest, &test_costs, test)),
            failed: records.values().filter(|record| record.cost().is_none()).count(),
            undecided,
            effects: effects(manifest, &costs, &rows),
            decimals: if worst > 0.0 {
                (2.0 - worst.log10().floor()).clamp(2.0, 7.0) as usize
            } else {
                2
            },
            rows,
        })
    }

    pub(super) fn is_baseline(&self, row: &Row) -> bool {
        self.manifest.baseline == Some(row.candidate)
    }
}

impl Row {
    /// `rounds` are its own, and `all` those of the leader.
    fn new(
        manifest: &Manifest,
        costs: &Costs,
        candidate: usize,
        rounds: &[usize],
        all: &[usize],
    ) -> Self {
        let seeds = rounds.chunk_by(|&a, &b| manifest.seed_of(a) == manifest.seed_of(b));
        let each: Option<Vec<_>> = all.iter().map(|&round| costs.of(candidate, round)).collect();
        Self {
            candidate,
            runs: rounds.len(),
            score: costs.above_best(candidate, rounds),
            by_seed: seeds.filter_map(|rounds| costs.above_best(candidate, rounds)).collect(),
            mean_cost: each.and_then(|costs| mean(costs.into_iter())),
            versus: Versus::new(manifest, costs, candidate, manifest.baseline, rounds),
            failed: costs.failures(candidate, rounds),
            leading: false,
        }
    }

    /// The standard deviation of the score over seeds, in percentage points.
    pub fn spread(&self) -> Option<f64> {
        let freedom = self.by_seed.len().checked_sub(1).filter(|&freedom| freedom > 0)?;
        Some((squares(self.by_seed.iter().copied()) / freedom as f64).sqrt())
    }
}

impl Versus {
    fn new(
        manifest: &Manifest,
        costs: &Costs,
        candidate: usize,
        baseline: Option<usize>,
        rounds: &[usize],
    ) -> Self {
        let on_instance = |instance| {
            let mut own = rounds.to_vec();
            own.retain(|&round| manifest.instance_of(round) == instance);
            let share = mean(costs.paired(candidate, baseline?, &own).values())?;
            Some(costs.score.percent(share))
        };
        Self {
            all: baseline.and_then(|baseline| costs.paired(candidate, baseline, rounds).estimate()),
            by_instance: (0..manifest.instances.len()).map(on_instance).collect(),
        }
    }
}

impl FinalResult {
    fn new(
        manifest: &Manifest,
        costs: &Costs,
        FinalTest { winner, baseline, .. }: FinalTest,
    ) -> Self {
        let rounds = costs.rounds_of(&[winner, baseline]);
        Self {
            versus: Versus::new(manifest, costs, winner, Some(baseline), &rounds),
            rounds: rounds.len(),
            failed: [winner, baseline].map(|one| costs.failures(one, &rounds)),
        }
    }
}

#[cfg(test)]
mod tests;
