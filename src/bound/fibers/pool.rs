//! The inequalities found so far, each of the form "these links have at least so many fibers".

use fxhash::FxHashSet;

use super::backbone::Backbone;
use super::links::Links;
use crate::bound::effort::Meter;
use crate::network::LinkId;

/// Rounds that a row may go without a price.
const PATIENCE: u32 = 5;

/// Where a row comes from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Origin {
    Cut,
    Parity,
}

pub(super) struct Row {
    /// Sorted. A link that counts twice is listed twice.
    pub links: Box<[LinkId]>,
    pub origin: Origin,
    pub needed: u32,
    /// The part of `needed` that the floors do not meet.
    pub lacking: u32,
    /// Its multiplier.
    pub price: f64,
    /// How far the fibers on its links move, at most, when its price moves by 1.
    give: f64,
    idle_rounds: u32,
}

impl Row {
    /// Each link, and how often it counts.
    pub fn terms(&self) -> impl Iterator<Item = (LinkId, u32)> {
        self.links.chunk_by(|a, b| a == b).map(|same| (same[0], same.len() as u32))
    }

    /// What `fibers` have beyond its need; negative if they violate it.
    pub fn slack(&self, fibers: &[f64]) -> f64 {
        self.links.iter().map(|link| fibers[link.index()]).sum::<f64>() - f64::from(self.needed)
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
    pub fn add(&mut self, mut links: Vec<LinkId>, needed: u32, origin: Origin) {
        links.sort_unstable();
        let lacking = needed.saturating_sub(self.backbone.floor_of(&links));
        if lacking > 0 && self.known.insert(fingerprint(&links, needed)) {
            let links = links.into();
            self.rows.push(Row {
                links,
                origin,
                needed,
                lacking,
                price: 0.0,
                give: 0.0,
                idle_rounds: 0,
            });
            self.found += 1;
        }
    }

    /// Drops the rows that have long had no price, and readies the rest for [`Self::project`].
    pub fn start_round(&mut self, links: &Links, meter: &Meter) {
        self.rows.retain_mut(|row| {
            row.idle_rounds = if row.price > 0.0 { 0 } else { row.idle_rounds + 1 };
            let give = |(link, times): (LinkId, u32)| {
                f64::from(times).powi(2) / links.stiffness[link.index()]
            };
            row.give = row.terms().map(give).sum();
            meter.charge(30 + 8 * row.links.len());
            let keep = row.idle_rounds <= PATIENCE;
            if !keep {
                self.known.remove(&fingerprint(&row.links, row.needed));
            }
            keep
        });
    }

    /// Moves the fibers toward the nearest point that meets every row, by Hildreth's method.
    pub fn project(&mut self, links: &mut Links, meter: &Meter) {
        let mut wanted = links.wanted();
        for row in &mut self.rows {
            let on_row = || row.links.iter().map(|link| link.index());
            let fibers: f64 = on_row().map(|link| wanted[link].max(links.floor[link])).sum();
            let change = ((f64::from(row.needed) - fibers) / row.give).max(-row.price);
            meter.charge(20 + 2 * row.links.len());
            if change != 0.0 {
                row.price += change;
                for link in on_row() {
                    links.cut_price[link] += change;
                    wanted[link] += change / links.stiffness[link];
                }
                meter.charge(15 + 3 * row.links.len());
            }
        }
        links.set_fibers(&wanted);
    }

    /// The fibers that would have to be added to `fibers` to meet every row, at most.
    pub fn shortfall(&self, fibers: &[f64]) -> f64 {
        self.rows.iter().map(|row| (-row.slack(fibers)).max(0.0)).sum()
    }
}

fn fingerprint(links: &[LinkId], needed: u32) -> u64 {
    fxhash::hash64(&(links, needed))
}
