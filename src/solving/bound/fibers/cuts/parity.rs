//! Zero-half inequalities: half the sum of some rows, rounded up.
//!
//! If tight rows cover each link an even number of times and together lack an odd number of
//! fibers, half their sum gains half a fiber. The cuts of a partition are the plainest example.
//! Such sets are found by Gaussian elimination modulo 2 (Koster, Zymolka and Kutschka).

use rand::RngExt;

use super::{Context, LEAST_VIOLATION};
use crate::model::network::LinkId;
use crate::solving::bound::effort::Meter;
use crate::solving::bound::fibers::pool::Family;

/// Half a sum is violated by (1 − slack) / 2.
const MOST_SLACK: f64 = 0.8;
/// A link with less beyond its floor, in fibers, may be odd in a sum for free.
const LEAST_ADDED: f64 = 1e-3;
/// A longer sum is nearly always too slack.
const MOST_ROWS: usize = 30;
/// Longer rows slow every sweep, and gain little.
const MOST_SQUARED_NORM: usize = 1000;
/// Noise on the order of elimination, in fibers, so that each round finds other sums.
const NOISE: f64 = 0.3;
/// What one more row or link in a pivot weighs against its slack.
const SLACK_PER_ENTRY: f64 = 0.005;

/// A sum of rows.
#[derive(Clone)]
struct Sum {
    rows: Vec<u32>,
    /// The links with added fibers that it covers an odd number of times, until they are eliminated.
    odd_links: Vec<u32>,
    lacks_odd: bool,
    /// The slack of its rows, and the fibers added to the odd links that were eliminated.
    slack: f64,
}

struct Elimination {
    /// The fibers of each link beyond its floor.
    added: Vec<f64>,
    sums: Vec<Sum>,
    /// For each link, the sums in which it is odd or once was.
    holders: Vec<Vec<usize>>,
    /// The rows of each sum whose half is violated.
    found: Vec<Vec<u32>>,
}

pub(super) fn separate(context: &mut Context) {
    let mut elimination = Elimination::new(context);
    let Elimination { added, holders, .. } = &elimination;
    let mut order: Vec<_> = (0..added.len())
        .filter(|&link| !holders[link].is_empty())
        .map(|link| (added[link].min(1.0) + NOISE * context.rng.random::<f64>(), link as u32))
        .collect();
    order.sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
    for (_, link) in order {
        elimination.eliminate(link, context.meter);
        if context.meter.spent() {
            return;
        }
    }
    keep_best(context, elimination.found);
}

impl Elimination {
    fn new(context: &Context) -> Self {
        let floors = context.region.backbone.floors.iter().copied().map(f64::from);
        let added: Vec<f64> = context.fibers.iter().zip(floors).map(|(y, f)| y - f).collect();
        let (mut sums, mut holders) = (Vec::new(), vec![Vec::new(); added.len()]);
        context.meter.charge(30 * added.len());
        for (index, row) in (0..).zip(&context.pool.rows) {
            context.meter.charge(100 + 20 * row.links.len());
            let slack = row.slack(context.fibers).max(0.0);
            if slack < MOST_SLACK && !row.is_odd_cut() {
                let odd = row
                    .terms()
                    .filter(|(l, times)| times % 2 == 1 && added[l.index()] > LEAST_ADDED);
                let odd_links: Vec<u32> = odd.map(|(link, _)| link.0).collect();
                odd_links.iter().for_each(|&link| holders[link as usize].push(sums.len()));
                let lacks_odd = row.lacking % 2 == 1;
                sums.push(Sum { rows: vec![index], odd_links, lacks_odd, slack });
            }
        }
        Self { added, sums, holders, found: Vec::new() }
    }

    /// Adds the leanest sum in which `link` is odd to all the others, and counts it as slack of that one.
    fn eliminate(&mut self, link: u32, meter: &Meter) {
        let mut holding = std::mem::take(&mut self.holders[link as usize]);
        meter.charge(100 + 40 * holding.len());
        holding.sort_unstable();
        holding.dedup();
        holding.retain(|&index| {
            self.sums[index].slack < MOST_SLACK && self.sums[index].odd_links.contains(&link)
        });
        let burden = |&&index: &&usize| {
            let Sum { rows, odd_links, slack, .. } = &self.sums[index];
            slack + SLACK_PER_ENTRY * (rows.len() + odd_links.len()) as f64
        };
        let Some(&chosen) = holding.iter().min_by(|a, b| burden(a).total_cmp(&burden(b))) else {
            return;
        };
        let pivot = self.sums[chosen].clone();
        for index in holding.into_iter().filter(|&index| index != chosen) {
            self.add(&pivot, index, meter);
        }
        self.sums[chosen].odd_links.retain(|&other| other != link);
        self.sums[chosen].slack += self.added[link as usize];
    }

    fn add(&mut self, pivot: &Sum, index: usize, meter: &Meter) {
        let sum = &mut self.sums[index];
        sum.rows = either(&sum.rows, &pivot.rows);
        sum.odd_links = either(&sum.odd_links, &pivot.odd_links);
        sum.lacks_odd ^= pivot.lacks_odd;
        sum.slack += pivot.slack;
        pivot.odd_links.iter().for_each(|&link| self.holders[link as usize].push(index));
        meter.charge(200 + 8 * (sum.rows.len() + sum.odd_links.len() + 2 * pivot.odd_links.len()));

        let on_odd_links: f64 = sum.odd_links.iter().map(|&link| self.added[link as usize]).sum();
        let violated = sum.lacks_odd && sum.slack + on_odd_links < MOST_SLACK;
        if violated {
            self.found.push(sum.rows.clone());
        }
        if violated || sum.rows.len() > MOST_ROWS {
            sum.slack = f64::INFINITY;
        }
    }
}

/// Adds the deepest of the halved sums, leaving out those that mostly repeat a deeper one.
fn keep_best(context: &mut Context, sums: Vec<Vec<u32>>) {
    let mut halves = Vec::new();
    for sum in sums.into_iter().take_while(|_| !context.meter.spent()) {
        let rows = sum.iter().map(|&row| &context.pool.rows[row as usize]);
        let mut all: Vec<LinkId> = rows.clone().flat_map(|row| row.links.iter().copied()).collect();
        context.meter.charge(200 + 25 * all.len());
        all.sort_unstable();
        let halved = all.chunk_by(|a, b| a == b).map(|same| &same[..same.len().div_ceil(2)]);
        let norm = halved.clone().map(|same| same.len().pow(2)).sum::<usize>();
        let links: Vec<LinkId> = halved.flatten().copied().collect();
        let lacking = rows.map(|row| row.lacking).sum::<u32>().div_ceil(2);
        let needed = lacking + context.region.backbone.floor_of(&links);
        let has: f64 = links.iter().map(|link| context.fibers[link.index()]).sum();
        if f64::from(needed) - has > LEAST_VIOLATION && norm < MOST_SQUARED_NORM {
            halves.push(((f64::from(needed) - has) / (norm as f64).sqrt(), links, needed));
        }
    }
    halves.sort_by(|a, b| b.0.total_cmp(&a.0));
    let mut uses = vec![0; context.fibers.len()];
    for (_, links, needed) in halves {
        let used: usize = links.iter().map(|link| uses[link.index()]).sum();
        if used < links.len() {
            links.iter().for_each(|link| uses[link.index()] += 1);
            context.pool.add(links, needed, Family::ZeroHalf);
        }
    }
}

/// What is in exactly one of two sorted lists, sorted.
fn either(mut a: &[u32], mut b: &[u32]) -> Vec<u32> {
    let mut merged = Vec::with_capacity(a.len() + b.len());
    while let (Some(&x), Some(&y)) = (a.first(), b.first()) {
        if x != y {
            merged.push(x.min(y));
        }
        a = &a[usize::from(x <= y)..];
        b = &b[usize::from(y <= x)..];
    }
    merged.extend(a.iter().chain(b));
    merged
}
