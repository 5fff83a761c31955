//! What each move did.

use std::ops::{Add, AddAssign};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Move {
    Path,
    Pair,
    Close,
    Shorten,
    Eject,
    Rebuild,
    Recopy,
    Exchange,
    Restore,
    Corridor,
}

const NAMES: [&str; 10] = [
    "path", "pair", "close", "shorten", "eject", "rebuild", "recopy", "exchange", "restore",
    "corridor",
];

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Record {
    pub tries: u64,
    pub accepted: u64,
    /// Tries that took a path out of conflict.
    pub resolved: u64,
    /// Cost saved, less cost added.
    pub gain: i64,
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Tally {
    records: [Record; NAMES.len()],
    /// Route searches.
    pub routes: u64,
}

impl Tally {
    pub(super) fn count(&mut self, kind: Move, accepted: bool, gain: i64) {
        let record = &mut self.records[kind as usize];
        record.tries += 1;
        record.accepted += u64::from(accepted);
        record.gain = record.gain.saturating_add(gain);
    }

    /// For a move of the negotiation, which is judged by conflicts and not by cost.
    pub(super) fn count_reroute(&mut self, kind: Move, accepted: bool, resolved: bool) {
        self.count(kind, accepted, 0);
        self.records[kind as usize].resolved += u64::from(resolved);
    }

    /// The tries of all moves, and those that were accepted.
    pub(super) fn totals(&self) -> [u64; 2] {
        self.records.iter().fold([0, 0], |sum, one| [sum[0] + one.tries, sum[1] + one.accepted])
    }

    pub fn by_name(&self) -> impl Iterator<Item = (&'static str, Record)> {
        NAMES.into_iter().zip(self.records)
    }
}

impl AddAssign for Tally {
    fn add_assign(&mut self, other: Self) {
        self.routes += other.routes;
        for (sum, record) in self.records.iter_mut().zip(other.records) {
            sum.tries += record.tries;
            sum.resolved += record.resolved;
            sum.accepted += record.accepted;
            sum.gain = sum.gain.saturating_add(record.gain);
        }
    }
}

impl Add for Tally {
    type Output = Self;

    fn add(mut self, other: Self) -> Self {
        self += other;
        self
    }
}

impl std::iter::Sum for Tally {
    fn sum<I: Iterator<Item = Self>>(tallies: I) -> Self {
        tallies.fold(Self::default(), Add::add)
    }
}
