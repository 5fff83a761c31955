//! A search between junctions, as both the vector kernel and the scalar search take it.

use super::prices::Prices;
use super::rows::Rows;
use crate::model::NodeId;
use crate::model::network::{Graph, LinkId};

/// A way between a route's end and a junction.
#[derive(Clone, Copy, Debug)]
pub(super) struct Gate {
    pub junction: NodeId,
    /// Its prices are this row of [`Query::gate_prices`].
    pub row: usize,
    pub surcharge: u32,
}

pub(super) struct Query<'a, E> {
    pub graph: &'a Graph,
    pub prices: &'a Rows,
    /// Paid on top.
    pub extra_prices: &'a [&'a Prices<'a>],
    /// A route pays for so many adjacent channels of each chain. The gates' prices include that.
    pub bandwidth: usize,
    /// For each chain, no more than its cheapest channel.
    pub least_prices: &'a [u16],
    /// For each chain, an addition to all of its channels.
    pub surcharges: &'a [u32],
    /// What it costs to start in each channel that leaves room for the bandwidth.
    pub start: &'a [u32],
    pub gate_prices: &'a Rows,
    pub entries: &'a [Gate],
    pub exits: &'a [Gate],
    /// The price from a junction to the target, or less.
    pub estimate: E,
    /// Only a cheaper route is wanted.
    pub bound: u32,
}

/// The cheapest route. Its chains are returned apart, from exit to entry.
#[derive(Clone, Copy, Debug)]
pub(super) struct Answer {
    pub price: u32,
    pub channel: usize,
    /// Positions in the query's entries and exits.
    pub entry: usize,
    pub exit: usize,
}

impl<E> Query<'_, E> {
    pub fn gate_price(&self, gate: &Gate, channel: usize) -> u32 {
        u32::from(self.gate_prices.get(gate.row, channel)) + gate.surcharge
    }

    pub fn chain_price(&self, chain: LinkId, channel: usize) -> u32 {
        let price = |rows: &Rows| -> u32 {
            let lanes = &rows.lanes(chain.index())[channel..channel + self.bandwidth];
            lanes.iter().copied().map(u32::from).sum()
        };
        let extra: u32 = self.extra_prices.iter().map(|extra| price(&extra.chain_rows)).sum();
        price(self.prices) + extra + self.surcharges[chain.index()]
    }

    /// Walks down the labels of one channel from an exit to an entry, so no parents are stored.
    /// Prices are positive: labels fall at each step, and no junction comes twice.
    pub fn trace(
        &self,
        channel: usize,
        exit: usize,
        label: impl Fn(NodeId) -> Option<u32>,
        chains: &mut Vec<LinkId>,
    ) -> Option<Answer> {
        chains.clear();
        let mut node = self.exits[exit].junction;
        let mut price = self.gate_price(&self.exits[exit], channel);
        loop {
            let here = label(node)?;
            for (entry, gate) in self.entries.iter().enumerate() {
                let entering = self.start[channel] + self.gate_price(gate, channel);
                if gate.junction == node && entering <= here {
                    return Some(Answer { price: price + entering, channel, entry, exit });
                }
            }
            let arrivals = self.graph.arcs(node).iter().filter_map(|arc| {
                Some((label(arc.to)? + self.chain_price(arc.link, channel), arc))
            });
            let (_, arc) = arrivals.min_by_key(|&(arrival, _)| arrival)?;
            price += self.chain_price(arc.link, channel);
            chains.push(arc.link);
            node = arc.to;
        }
    }
}
