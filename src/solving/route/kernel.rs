//! The vector kernel: one label-correcting A* for all channels at once.
//!
//! Each junction has a row of saturating 16-bit labels, one for each channel. Relaxing a chain is
//! a vector add and min, and a junction's key is its least improved lane plus the estimate.

use fearless_simd::{Level, dispatch, prelude::*, u16x32};

use super::query::{Answer, Query};
use super::queue::BucketQueue;
use super::rows::{Block, Rows, load, sum_windows};
use crate::model::NodeId;
use crate::model::network::LinkId;

/// A label this high means "unreached, or too dear to count".
pub(super) const SATURATED: u16 = u16::MAX;

#[derive(Clone, Copy, Debug, Default)]
struct Visit {
    /// The search that last computed `estimate`, plus 1 once that search has labelled the junction.
    stamp: u32,
    estimate: u16,
    /// The least label that has not been passed on yet.
    pending: u16,
}

#[derive(Debug)]
pub(super) struct VectorSearch {
    labels: Rows,
    visits: Vec<Visit>,
    stamp: u32,
    queue: BucketQueue,
    /// Row 0: the query's start prices. Row 1: the labels being passed on. Row 2: a chain's prices
    /// for this query. Row 3: the same for single channels, with row 4 as its padding.
    scratch: Rows,
    /// Junctions queued so far: a measure of time that repeats.
    pub steps: u64,
}

impl VectorSearch {
    pub fn new(junctions: usize, channels: usize) -> Self {
        Self {
            labels: Rows::new(junctions, channels, SATURATED),
            visits: vec![Visit::default(); junctions],
            stamp: 0,
            steps: 0,
            queue: BucketQueue::new(),
            scratch: Rows::new(5, channels, SATURATED),
        }
    }

    /// The cheapest route below both the query's bound and [`SATURATED`].
    pub fn run<E: Fn(NodeId) -> u16>(
        &mut self,
        level: Level,
        query: &Query<'_, E>,
        chains: &mut Vec<LinkId>,
    ) -> Option<Answer> {
        self.reset();
        // A constant width lets the compiler unroll each row.
        let (exit, price) = dispatch!(level, simd => match self.labels.width {
            width if query.bandwidth > 1 => self.spread(simd, width, query.bandwidth, query),
            1 => self.spread(simd, 1, 1, query),
            2 => self.spread(simd, 2, 1, query),
            3 => self.spread(simd, 3, 1, query),
            4 => self.spread(simd, 4, 1, query),
            width => self.spread(simd, width, 1, query),
        })?;
        let gate = &query.exits[exit];
        let mut labels = self.labels.lanes(gate.junction.index()).iter().enumerate();
        let (channel, _) = labels
            .find(|&(lane, &label)| u32::from(label) + query.gate_price(gate, lane) <= price)?;
        let label = |node: NodeId| {
            self.is_labelled(node).then(|| u32::from(self.labels.get(node.index(), channel)))
        };
        query.trace(channel, exit, label, chains)
    }

    fn is_labelled(&self, junction: NodeId) -> bool {
        self.visits[junction.index()].stamp > self.stamp
    }

    fn reset(&mut self) {
        if self.stamp >= u32::MAX - 4 {
            self.visits.fill(Visit::default());
            self.stamp = 0;
        }
        self.stamp += 2;
        self.steps += self.queue.pushed() as u64;
        self.queue.clear();
    }

    /// Returns the best exit and the price of leaving by it.
    #[inline(always)]
    fn spread<S: Simd, E: Fn(NodeId) -> u16>(
        &mut self,
        simd: S,
        width: usize,
        bandwidth: usize,
        query: &Query<'_, E>,
    ) -> Option<(usize, u32)> {
        let Self { labels, visits, stamp, queue, scratch, .. } = self;
        let bound = query.bound.min(u32::from(SATURATED));
        let mut front =
            Front { labels: &mut labels.blocks, visits, queue, stamp: *stamp, width, bound };
        let (open, beyond) = scratch.lanes_mut(0).split_at_mut(query.start.len());
        open.iter_mut().zip(query.start).for_each(|(lane, &price)| *lane = narrow(price));
        beyond.fill(SATURATED);
        let (start, rest) = scratch.blocks.split_at_mut(width);
        let (current, rest) = rest.split_at_mut(width);
        let (summed, single) = rest.split_at_mut(width);
        for gate in query.entries {
            front.estimate(gate.junction, query);
            front.relax(
                simd,
                gate.junction,
                start,
                query.gate_prices.row(gate.row),
                gate.surcharge,
            );
        }
        let mut best = None;
        while let Some(node) = front.queue.pop_below(front.bound) {
            let least = std::mem::replace(&mut front.visits[node.index()].pending, SATURATED);
            if least == SATURATED {
                continue;
            }
            current.copy_from_slice(&front.labels[node.index() * width..][..width]);
            for (exit, gate) in query.exits.iter().enumerate() {
                if gate.junction == node {
                    let price =
                        least_sum(simd, current, query.gate_prices.row(gate.row)) + gate.surcharge;
                    if price < front.bound {
                        (best, front.bound) = (Some((exit, price)), price);
                    }
                }
            }
            for arc in query.graph.arcs(node) {
                let chain = arc.link.index();
                let surcharge = query.surcharges[chain];
                let least_price = u32::from(query.least_prices[chain]) * bandwidth as u32;
                let arrival = u32::from(least) + least_price + surcharge;
                if arrival + front.estimate(arc.to, query) < front.bound {
                    let mut prices = &query.prices.blocks[chain * width..][..width];
                    if bandwidth > 1 || !query.extra_prices.is_empty() {
                        single[..width].copy_from_slice(prices);
                        for extra in query.extra_prices {
                            add_row(simd, extra.chain_rows.row(chain), single);
                        }
                        prices = &single[..width];
                    }
                    if bandwidth > 1 {
                        sum_windows(simd, single, bandwidth, summed);
                        prices = summed;
                    }
                    front.relax(simd, arc.to, current, prices, surcharge);
                }
            }
        }
        best
    }
}

/// The labels and the queue of a search under way.
struct Front<'a> {
    labels: &'a mut [Block],
    visits: &'a mut [Visit],
    queue: &'a mut BucketQueue,
    stamp: u32,
    width: usize,
    bound: u32,
}

impl Front<'_> {
    #[inline(always)]
    fn estimate<E: Fn(NodeId) -> u16>(&mut self, node: NodeId, query: &Query<'_, E>) -> u32 {
        let visit = &mut self.visits[node.index()];
        if visit.stamp < self.stamp {
            *visit =
                Visit { stamp: self.stamp, estimate: (query.estimate)(node), pending: SATURATED };
        }
        u32::from(visit.estimate)
    }

    #[inline(always)]
    fn relax<S: Simd>(
        &mut self,
        simd: S,
        node: NodeId,
        from: &[Block],
        prices: &[Block],
        surcharge: u32,
    ) {
        let visit = &mut self.visits[node.index()];
        let labels = &mut self.labels[node.index() * self.width..][..self.width];
        let saturated = u16x32::splat(simd, SATURATED);
        // Labels left by an earlier search read as saturated, so rows are never cleared.
        let stale = u16x32::splat(simd, if visit.stamp == self.stamp { SATURATED } else { 0 });
        visit.stamp = self.stamp + 1;
        let surcharge = u16x32::splat(simd, narrow(surcharge));
        let mut improved = saturated;
        for block in 0..self.width {
            let price = load(simd, &prices[block]).saturating_add(surcharge);
            let offer = load(simd, &from[block]).saturating_add(price);
            let old = load(simd, &labels[block]) | stale;
            improved = improved.min(offer.simd_lt(old).select(offer, saturated));
            offer.min(old).store_array(&mut labels[block].0);
        }
        let least = improved.reduce_min();
        let key = u32::from(least) + u32::from(visit.estimate);
        if least < visit.pending && key < self.bound {
            visit.pending = least;
            self.queue.push(key as u16, node);
        }
    }
}

#[inline(always)]
fn narrow(price: u32) -> u16 {
    price.min(u32::from(SATURATED)) as u16
}

#[inline(always)]
fn add_row<S: Simd>(simd: S, row: &[Block], sums: &mut [Block]) {
    for (block, sum) in row.iter().zip(sums) {
        load(simd, sum).saturating_add(load(simd, block)).store_array(&mut sum.0);
    }
}

#[inline(always)]
fn least_sum<S: Simd>(simd: S, first: &[Block], second: &[Block]) -> u32 {
    let mut least = u16x32::splat(simd, SATURATED);
    for (a, b) in first.iter().zip(second) {
        least = least.min(load(simd, a).saturating_add(load(simd, b)));
    }
    u32::from(least.reduce_min())
}
