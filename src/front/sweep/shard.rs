//! One machine's slice of a sweep.

use std::ops::Range;
use std::str::FromStr;

use super::{Manifest, Records, Run};
use crate::results::words::first_few;

/// The most slices, and the most rounds, that a message names.
const MOST_NAMED: usize = 10;

/// Slice `I/N`, counted from 1.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Shard {
    number: usize,
    pub count: usize,
}

impl Shard {
    pub const WHOLE: Self = Self { number: 1, count: 1 };

    /// Its positions in [`Manifest::runs`]. A slice is whole rounds, so that it can be ranked alone
    /// or with any others. Only with more slices than rounds do several share one round.
    pub fn slice(self, manifest: &Manifest) -> Range<usize> {
        let (rounds, width) = (manifest.round_count(), manifest.candidates.len());
        let index = self.number - 1;
        if self.count <= rounds {
            let own = part(rounds, index, self.count);
            return own.start * width..own.end * width;
        }
        let round = (index as u128 * rounds as u128 / self.count as u128) as usize;
        let sharing = part(self.count, round, rounds);
        let own = part(width, index - sharing.start, sharing.len());
        round * width + own.start..round * width + own.end
    }
}

/// Cuts `0..length` into `count` parts whose sizes differ by one at most.
fn part(length: usize, index: usize, count: usize) -> Range<usize> {
    let start = |index: usize| (index as u128 * length as u128).div_ceil(count as u128) as usize;
    start(index)..start(index + 1)
}

impl FromStr for Shard {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let parts = text.split_once('/').map(|(number, count)| (number.parse(), count.parse()));
        match parts {
            Some((Ok(number), Ok(count))) if (1..=count).contains(&number) => {
                Ok(Self { number, count })
            }
            _ => Err("expected I/N with I from 1 to N, such as 2/8"),
        }
    }
}

/// How many runs are not finished, and their slices and rounds. `None` if all are.
pub(crate) fn describe_missing(manifest: &Manifest, records: &Records) -> Option<String> {
    let runs = manifest.runs();
    let is_missing = |run: &Run| !records.contains_key(&run.id);
    let mut rounds: Vec<_> =
        runs.iter().filter(|run| is_missing(run)).map(|run| run.round).collect();
    let mut text = format!("{} of {} runs are missing", rounds.len(), runs.len());
    rounds.dedup();
    if rounds.is_empty() {
        return None;
    }
    let slices =
        manifest.slices.filter(|&count| count <= super::MAX_RUNS && manifest.race.is_none());
    if let Some(count) = slices {
        let is_unfinished =
            |&number: &usize| runs[Shard { number, count }.slice(manifest)].iter().any(is_missing);
        let slices = (1..=count).filter(is_unfinished).map(|number| format!("{number}/{count}"));
        text += &format!(", from --shard {}", first_few(slices, MOST_NAMED, "").join(", "));
    }
    let rounds = rounds.into_iter().map(|round| manifest.round_name(round));
    Some(format!("{text}: on {}", first_few(rounds, MOST_NAMED, "").join("; ")))
}

#[cfg(test)]
mod tests {
    use super::super::Ranking;
    use super::super::testing::{manifest, records};
    use super::*;

    #[test]
    fn slices_share_out_the_runs_and_each_ranks_alone() {
        let manifest = manifest(3, 2, 4);
        let (runs, all) = (manifest.runs(), records(&manifest, |_| Some(1)));
        for count in 1..=24 {
            let slices = (1..=count).map(|number| Shard { number, count }.slice(&manifest));
            assert!(slices.clone().flatten().eq(0..runs.len()), "{count}");
            for slice in slices {
                let own = runs[slice].iter().map(|run| (run.id.clone(), all[&run.id].clone()));
                let ranking = Ranking::new(&manifest, &own.collect()).unwrap();
                assert!(count > 8 || ranking.rows.len() == 3);
            }
        }
    }

    #[test]
    fn a_slice_outside_the_count_is_refused() {
        assert!(
            ["0/2", "3/2", "1/0", "2", "a/b"].iter().all(|text| text.parse::<Shard>().is_err())
        );
    }
}
