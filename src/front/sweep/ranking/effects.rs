//! Which of the varied parameters moved the cost.

use std::collections::BTreeMap;

use super::Row;
use crate::front::sweep::Manifest;
use crate::front::sweep::costs::Costs;
use crate::front::sweep::paired::{RISK, mean, median, squares};

/// A sampled parameter's values are compared in this many groups: low, middle and high.
const GROUPS: usize = 3;

pub(super) struct Effect {
    pub key: String,
    pub finding: Finding,
    /// How much more its worst value cost than its best, in percent.
    pub percent: Option<f64>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Finding {
    DecidedFailures,
    Mattered,
    WithinNoise,
    /// Runs that differed only in this parameter all cost the same.
    ChangedNothing,
    OneValue,
}

/// Those that mattered most come first.
pub(super) fn effects(manifest: &Manifest, costs: &Costs, rows: &[Row]) -> Vec<Effect> {
    let values = |row: &Row| {
        let candidate = &manifest.candidates[row.candidate];
        manifest.varied.iter().map(|key| candidate.number(key).unwrap_or_default()).collect()
    };
    let table = Table { rows, values: rows.iter().map(values).collect(), costs };
    let mut sampled = None;
    let effect = |(column, key): (usize, &String)| {
        let (finding, percent) =
            if table.column(column).all(|value| value == table.values[0][column]) {
                (Finding::OneValue, None)
            } else {
                let by_groups = || sampled.get_or_insert_with(|| table.by_groups())[column];
                table.by_pairs(column).unwrap_or_else(by_groups)
            };
        Effect { key: key.clone(), finding, percent }
    };
    let mut effects: Vec<_> = manifest.varied.iter().enumerate().map(effect).collect();
    let size = |effect: &Effect| effect.percent.unwrap_or_default();
    effects.sort_by(|a, b| a.finding.cmp(&b.finding).then(size(b).total_cmp(&size(a))));
    effects
}

struct Table<'a> {
    rows: &'a [Row],
    /// By row and varied key.
    values: Vec<Vec<f64>>,
    costs: &'a Costs,
}

/// The runs of one round that differ only in one parameter.
struct Block {
    /// Blocks that differ only in their seed share this number.
    kind: usize,
    /// By the bits of the parameter's value.
    costs: BTreeMap<u64, Option<f64>>,
}

impl Table<'_> {
    fn column(&self, column: usize) -> impl Iterator<Item = f64> + Clone {
        self.values.iter().map(move |values| values[column])
    }

    /// `None` unless most configurations are in one, as in a grid.
    fn blocks(&self, column: usize) -> Option<Vec<Block>> {
        let mut alike = BTreeMap::<Vec<u64>, Vec<_>>::new();
        for (row, values) in self.rows.iter().zip(&self.values) {
            let mut others: Vec<_> = values.iter().map(|value| value.to_bits()).collect();
            let own = others.remove(column);
            alike.entry(others).or_default().push((own, row.candidate));
        }
        let (mut blocks, mut kinds, mut covered) = (Vec::new(), BTreeMap::new(), 0);
        for (number, group) in alike.values().filter(|group| group.len() > 1).enumerate() {
            let rounds = self.costs.rounds_of(&Vec::from_iter(group.iter().map(|one| one.1)));
            covered += if rounds.is_empty() { 0 } else { group.len() };
            for round in rounds {
                let next = kinds.len();
                let kind = *kinds.entry((number, self.costs.instance_of(round))).or_insert(next);
                let costs = group.iter().map(|&(value, one)| (value, self.costs.of(one, round)));
                blocks.push(Block { kind, costs: costs.collect() });
            }
        }
        (2 * covered > self.rows.len()).then_some(blocks)
    }

    /// A paired test of the parameter's worst value against its best, all else being equal.
    fn by_pairs(&self, column: usize) -> Option<(Finding, Option<f64>)> {
        let (blocks, score) = (self.blocks(column)?, self.costs.score);
        let mut by_value = BTreeMap::<_, Vec<_>>::new();
        let mut is_moved = false;
        for Block { costs, .. } in &blocks {
            let Some(least) = costs.values().flatten().copied().reduce(f64::min) else { continue };
            for (&value, cost) in costs {
                let Some(cost) = *cost else { return Some((Finding::DecidedFailures, None)) };
                is_moved |= cost > least;
                by_value.entry(value).or_default().push([cost, least]);
            }
        }
        if !is_moved {
            return Some((Finding::ChangedNothing, None));
        }
        let excess = |(&value, pairs): (_, &Vec<_>)| Some((mean(score.shares(pairs))?, value));
        let mut values: Vec<_> = by_value.iter().filter_map(excess).collect();
        values.sort_by(|a, b| a.0.total_cmp(&b.0));
        let (best, worst) = (values.first()?.1, values.last()?.1);
        let gap = score.paired(blocks.iter().filter_map(|Block { kind, costs }| {
            Some((*kind, [(*costs.get(&worst)?)?, (*costs.get(&best)?)?]))
        }));
        // Bonferroni's correction, since the widest of all gaps was picked.
        let gaps = values.len() * (values.len() - 1) / 2;
        let has_mattered = gap.shows_loss(RISK / gaps as f64, 0.0);
        Some((finding(has_mattered), gap.estimate().map(|gap| gap.percent.abs())))
    }

    /// For each key, a Kruskal-Wallis test of the scores at its low, middle and high values. The
    /// strongest effect is taken out of the ranks before the next is tested, so that it hides none.
    fn by_groups(&self) -> Vec<(Finding, Option<f64>)> {
        let scores: Vec<_> =
            self.rows.iter().map(|row| row.score.unwrap_or(f64::INFINITY)).collect();
        let groups: Vec<_> = (0..self.values[0].len()).map(|column| self.groups(column)).collect();
        if scores.iter().all(|&score| score == scores[0]) {
            return vec![(Finding::ChangedNothing, None); groups.len()];
        }
        let mut ranks: Vec<_> = counts_below(&scores).map(|count| count as f64).collect();
        let mut has_mattered = vec![false; groups.len()];
        loop {
            let total = squares(ranks.iter().copied());
            let statistic = |column: usize| {
                let of_group = |group: &Vec<usize>| squares(group.iter().map(|&row| ranks[row]));
                let within: f64 = groups[column].iter().map(of_group).sum();
                (column, (ranks.len() - 1) as f64 * (1.0 - within / total))
            };
            let open = (0..groups.len()).filter(|&column| !has_mattered[column]);
            let strongest = open.map(statistic).max_by(|a, b| a.1.total_cmp(&b.1));
            // The tail of the chi-squared distribution with two degrees of freedom.
            let is_significant = |&(_, statistic): &(_, f64)| (-statistic / 2.0).exp() < RISK;
            let Some((column, _)) = strongest.filter(is_significant) else { break };
            has_mattered[column] = true;
            for group in &groups[column] {
                let usual = mean(group.iter().map(|&row| ranks[row])).unwrap_or_default();
                group.iter().for_each(|&row| ranks[row] -= usual);
            }
        }
        let span = |groups: &[Vec<usize>]| {
            let typical = |group: &Vec<usize>| median(group.iter().map(|&row| scores[row]));
            let medians = groups.iter().filter_map(typical);
            let (low, high) = (medians.clone().reduce(f64::min)?, medians.reduce(f64::max)?);
            Some(100.0 * (high - low) / (100.0 + low)).filter(|span| span.is_finite())
        };
        groups.iter().zip(has_mattered).map(|(groups, has)| (finding(has), span(groups))).collect()
    }

    /// The rows with low, middle and high values in `column`. Equal values stay together.
    fn groups(&self, column: usize) -> [Vec<usize>; GROUPS] {
        let values: Vec<_> = self.column(column).collect();
        let mut groups: [Vec<_>; GROUPS] = Default::default();
        for (row, below) in counts_below(&values).enumerate() {
            groups[GROUPS * below / values.len()].push(row);
        }
        groups
    }
}

fn finding(has_mattered: bool) -> Finding {
    if has_mattered { Finding::Mattered } else { Finding::WithinNoise }
}

/// For each value, how many are lower.
fn counts_below(values: &[f64]) -> impl Iterator<Item = usize> {
    let mut sorted = values.to_vec();
    sorted.sort_by(f64::total_cmp);
    values.iter().map(move |value| sorted.partition_point(|other| other < value))
}
