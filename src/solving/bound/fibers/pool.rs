//! The inequalities found so far, each of the form "these links have at least so many fibers".

use fxhash::FxHashSet;

use super::backbone::Backbone;
use super::links::Links;
use crate::model::network::LinkId;
use crate::solving::bound::effort::Meter;

/// Rounds that a row may go without a multiplier. Each row kept slows every sweep.
const PATIENCE: u32 = 5;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Family {
    Cut,
    ZeroHalf,
    /// The cut has one fiber less than `needed` only if so many of its channels go unused.
    OddCut {
        unusable: u32,
    },
}

impl Family {
    pub fn unusable(self) -> Option<u32> {
        match self {
            Self::OddCut { unusable } => Some(unusable),
            Self::Cut | Self::ZeroHalf => None,
        }
    }
}

pub(super) struct Row {
    /// Sorted. A link that counts twice is listed twice.
    pub links: Box<[LinkId]>,
    pub family: Family,
    pub needed: u32,
    /// The part of `needed` that the floors do not meet.
    pub lacking: u32,
    pub multiplier: f64,
    /// The fibers that a whole unused fiber counts for: none, but in an odd cut.
    per_unused: f64,
    /// How far its left side moves, at most, when its multiplier moves by 1.
    response: f64,
    idle_rounds: u32,
}

impl Row {
    /// Each link, and how often it counts.
    pub fn terms(&self) -> impl Iterator<Item = (LinkId, u32)> {
        self.links.chunk_by(|a, b| a == b).map(|same| (same[0], same.len() as u32))
    }

    pub fn is_odd_cut(&self) -> bool {
        self.family.unusable().is_some()
    }

    /// What `fibers` have beyond `needed`.
    pub fn slack(&self, fibers: &[f64]) -> f64 {
        self.indices().map(|link| fibers[link]).sum::<f64>() - f64::from(self.needed)
    }

    fn indices(&self) -> impl Iterator<Item = usize> {
        self.links.iter().map(|link| link.index())
    }

    fn fingerprint(&self) -> u64 {
        fxhash::hash64(&(&self.links, self.needed, self.family))
    }
}

pub(super) struct Pool<'a> {
    backbone: &'a Backbone,
    pub rows: Vec<Row>,
    known: FxHashSet<u64>,
    /// The rows ever added.
    pub found: usize,
}

impl<'a> Pool<'a> {
    pub fn new(backbone: &'a Backbone) -> Self {
        Self { backbone, rows: Vec::new(), known: FxHashSet::default(), found: 0 }
    }

    /// Adds a row, unless it is known or the floors meet it.
    pub fn add(&mut self, mut links: Vec<LinkId>, needed: u32, family: Family) {
        links.sort_unstable();
        let row = Row {
            lacking: needed.saturating_sub(self.backbone.floor_of(&links)),
            links: links.into(),
            family,
            needed,
            multiplier: 0.0,
            per_unused: family
                .unusable()
                .map_or(0.0, |slots| self.backbone.channels as f64 / f64::from(slots)),
            response: 0.0,
            idle_rounds: 0,
        };
        if row.lacking > 0 && self.known.insert(row.fingerprint()) {
            self.rows.push(row);
            self.found += 1;
        }
    }

    /// Drops the rows that have long had no multiplier, and readies the rest for [`Self::project`].
    pub fn start_round(&mut self, links: &Links, meter: &Meter) {
        self.rows.retain_mut(|row| {
            row.idle_rounds = if row.multiplier > 0.0 { 0 } else { row.idle_rounds + 1 };
            let response = |(link, times): (LinkId, u32)| {
                f64::from(times).powi(2) * links.fibers[link.index()].step_size
                    + row.per_unused.powi(2) * links.unused[link.index()].step_size
            };
            row.response = row.terms().map(response).sum();
            meter.charge(30 + 8 * row.links.len());
            let keep = row.idle_rounds <= PATIENCE;
            if !keep {
                self.known.remove(&row.fingerprint());
            }
            keep
        });
    }

    /// Moves the variables toward the nearest point that meets every row, by Hildreth's method.
    pub fn project(&mut self, links: &mut Links, meter: &Meter) {
        for row in &mut self.rows {
            let mut has: f64 = row.indices().map(|link| links.fibers[link].value()).sum();
            if row.is_odd_cut() {
                has += row.per_unused * row.indices().map(|l| links.unused[l].value()).sum::<f64>();
            }
            let change = ((f64::from(row.needed) - has) / row.response).max(-row.multiplier);
            meter.charge(20 + 2 * row.links.len());
            if change != 0.0 {
                row.multiplier += change;
                row.indices().for_each(|link| links.fibers[link].pay(change));
                if row.is_odd_cut() {
                    row.indices().for_each(|link| links.unused[link].pay(change * row.per_unused));
                }
                meter.charge(15 + 3 * row.links.len());
            }
        }
    }

    /// The fibers that would have to be added to `fibers` to meet every row, at most.
    pub fn shortfall(&self, fibers: &[f64], load: &[f64]) -> f64 {
        let unused = |row: &Row| row.indices().map(|link| fibers[link] - load[link]).sum::<f64>();
        let slacks = self.rows.iter().map(|row| row.slack(fibers) + row.per_unused * unused(row));
        slacks.map(|slack| (-slack).max(0.0)).sum()
    }
}
