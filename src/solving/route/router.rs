//! The cheapest route and channel between two nodes.

use fearless_simd::dispatch;

use super::estimates::Estimates;
use super::kernel::{SATURATED, VectorSearch};
use super::layers::Layers;
use super::prices::LONGEST_CHAIN;
use super::query::{Gate, Query};
use super::rows::{Rows, sum_windows};
use super::scalar::ScalarSearch;
use crate::model::NodeId;
use crate::model::network::{Chains, Graph, LinkId, Place, Route};

pub(crate) struct Request<'a> {
    pub ends: [NodeId; 2],
    /// What it costs to start in each channel.
    pub start: &'a [u32],
    /// Only a cheaper route is wanted, its start included.
    pub bound: u32,
    /// Factor on the estimates, in 256ths. The route is the cheapest when it is at most 256.
    pub greed: u32,
}

/// Reusable scratch for route searches, and surcharges that hold until they are cleared.
#[derive(Debug)]
pub(crate) struct Router<'a> {
    chains: &'a Chains,
    pub(super) full: &'a Graph,
    vector: VectorSearch,
    scalar: ScalarSearch<'a>,
    /// Whether to skip the kernel. Only comparisons want that.
    pub(super) scalar_only: bool,
    /// Two entries, two exits, and one row for sums.
    gate_prices: Rows,
    /// The prices of single channels, and a row of padding.
    single: Rows,
    link_surcharges: Vec<u32>,
    chain_surcharges: Vec<u32>,
    surcharged: Vec<LinkId>,
    trail: Vec<LinkId>,
    /// Searches so far.
    pub searches: u64,
}

const SUM_ROW: usize = 4;

/// The links between a node and a junction, in the order of their chain.
#[derive(Clone, Copy)]
struct Stub<'a> {
    junction: NodeId,
    links: &'a [LinkId],
    junction_first: bool,
}

impl<'a> Router<'a> {
    pub fn new(chains: &'a Chains, full: &'a Graph, channels: usize) -> Self {
        Self {
            chains,
            full,
            vector: VectorSearch::new(chains.graph.node_count(), channels),
            scalar: ScalarSearch::new(&chains.graph),
            scalar_only: false,
            gate_prices: Rows::new(SUM_ROW + 1, channels, 0),
            single: Rows::new(2, channels, 0),
            link_surcharges: vec![0; full.link_count()],
            chain_surcharges: vec![0; chains.graph.link_count()],
            surcharged: Vec::new(),
            trail: Vec::new(),
            searches: 0,
        }
    }

    /// Makes every channel of `link` dearer by `amount`, in place of any earlier surcharge.
    pub fn set_surcharge(&mut self, link: LinkId, amount: u32) {
        let old = std::mem::replace(&mut self.link_surcharges[link.index()], amount);
        if old != amount {
            let sum = &mut self.chain_surcharges[self.chains.chain_of(link).index()];
            *sum = *sum - old + amount;
            self.surcharged.push(link);
        }
    }

    /// Junctions queued so far: a measure of time that repeats.
    pub fn steps(&self) -> u64 {
        self.vector.steps
    }

    pub fn clear_surcharges(&mut self) {
        for link in self.surcharged.drain(..) {
            self.link_surcharges[link.index()] = 0;
            self.chain_surcharges[self.chains.chain_of(link).index()] = 0;
        }
    }

    /// The price of `route`, surcharges included.
    pub fn price(&self, prices: Layers<'_>, route: &Route) -> u32 {
        prices.price(&route.links, route.channel) + self.surcharge(&route.links)
    }

    /// The bound for a search to replace `route`, which pays `start` too. Surcharges never take it
    /// past the kernel's range: the scalar search is too slow for what it would find there.
    pub fn bound_to_replace(&self, prices: Layers<'_>, route: &Route, start: u32) -> u32 {
        let price = start + self.price(prices, route);
        match price > u32::from(SATURATED) {
            true => (price - self.surcharge(&route.links)).max(u32::from(SATURATED)),
            false => price,
        }
    }

    /// Adds the price of `links` in each channel to `sums`, surcharges included.
    pub fn add_prices(&mut self, prices: Layers<'_>, links: &[LinkId], sums: &mut [u32]) {
        for part in links.chunks(LONGEST_CHAIN.div_ceil(prices.bandwidth)) {
            let surcharge = self.price_into_row(prices, part, SUM_ROW);
            for (sum, &price) in sums.iter_mut().zip(self.gate_prices.lanes(SUM_ROW)) {
                *sum += u32::from(price) + surcharge;
            }
        }
    }

    /// Writes the cheapest route below the request's bound to `route`, and returns its price.
    pub fn find(
        &mut self,
        prices: Layers<'_>,
        estimates: &Estimates<'_>,
        request: &Request<'_>,
        route: &mut Route,
    ) -> Option<u32> {
        self.searches += 1;
        let start = &request.start[..request.start.len() + 1 - prices.bandwidth];
        let request =
            &Request { start, greed: request.greed * prices.bandwidth as u32, ..*request };
        let direct = self.find_inside_chain(prices, request, route);
        let bound = direct.unwrap_or(request.bound);
        let stubs = request.ends.map(|end| self.stubs(end));
        let [entries, exits] = [0, 1].map(|end| {
            [0, 1].map(|side| {
                let (stub, row) = (stubs[end][side], 2 * end + side);
                let surcharge = self.price_into_row(prices, stub.links, row);
                Gate { junction: stub.junction, row, surcharge }
            })
        });
        let distinct = |end: usize| if stubs[end][0].links.is_empty() { 1 } else { 2 };
        let toward = estimates.junctions_toward(request.ends[1]);
        let query = Query {
            graph: &self.chains.graph,
            prices: &prices.main.chain_rows,
            extra_prices: prices.extra(),
            bandwidth: prices.bandwidth,
            least_prices: estimates.chain_weights(),
            surcharges: &self.chain_surcharges,
            start: request.start,
            gate_prices: &self.gate_prices,
            entries: &entries[..distinct(0)],
            exits: &exits[..distinct(1)],
            estimate: |node| {
                (u32::from(toward(node)).saturating_mul(request.greed) >> 8).min(0xffff) as u16
            },
            bound,
        };
        let mut answer = None;
        if !self.scalar_only {
            answer = self.vector.run(prices.main.simd, &query, &mut self.trail);
        }
        if answer.is_none() && (self.scalar_only || bound > u32::from(SATURATED)) {
            answer = self.scalar.run(&query, &mut self.trail);
        }
        let Some(answer) = answer else { return direct };
        route.channel = answer.channel;
        self.expand(stubs[0][answer.entry], stubs[1][answer.exit], &mut route.links);
        if self.may_double_back(request.ends) {
            route.links = self.full.without_loops(request.ends[0], route.links.iter().copied());
            return Some(request.start[route.channel] + self.price(prices, route));
        }
        Some(answer.price)
    }

    /// Whether the last trail may pass one of its own `ends`, inside a chain, and come back to it.
    /// Inflated estimates can end a search before it has tried the nearer way out of that chain.
    fn may_double_back(&self, ends: [NodeId; 2]) -> bool {
        let [from, to] = ends.map(|end| match self.chains.place(end) {
            Place::Inside { chain, .. } => Some(chain),
            Place::Junction(_) => None,
        });
        (from.is_some() && from == to)
            || self.trail.iter().any(|&chain| [from, to].contains(&Some(chain)))
    }

    /// The route that meets no junction, where both ends lie inside one chain.
    fn find_inside_chain(
        &mut self,
        prices: Layers<'_>,
        request: &Request<'_>,
        route: &mut Route,
    ) -> Option<u32> {
        let [Place::Inside { chain, offset: from }, Place::Inside { chain: other, offset: to }] =
            request.ends.map(|end| self.chains.place(end))
        else {
            return None;
        };
        if chain != other {
            return None;
        }
        let links = &self.chains.links(chain)[from.min(to)..from.max(to)];
        let surcharge = self.price_into_row(prices, links, SUM_ROW);
        let lanes = request.start.iter().zip(self.gate_prices.lanes(SUM_ROW));
        let totals = lanes.map(|(start, &price)| start + u32::from(price) + surcharge);
        let (price, channel) = totals.zip(0..).min().filter(|&(price, _)| price < request.bound)?;
        route.channel = channel;
        route.links.clear();
        append(&mut route.links, links, from < to);
        Some(price)
    }

    fn stubs(&self, node: NodeId) -> [Stub<'a>; 2] {
        match self.chains.place(node) {
            Place::Junction(junction) => [Stub { junction, links: &[], junction_first: true }; 2],
            Place::Inside { chain, offset } => {
                let [a, b] = self.chains.graph.ends(chain);
                let (before, after) = self.chains.links(chain).split_at(offset);
                [
                    Stub { junction: a, links: before, junction_first: true },
                    Stub { junction: b, links: after, junction_first: false },
                ]
            }
        }
    }

    fn expand(&self, entry: Stub<'_>, exit: Stub<'_>, links: &mut Vec<LinkId>) {
        links.clear();
        append(links, entry.links, !entry.junction_first);
        let mut junction = entry.junction;
        for &chain in self.trail.iter().rev() {
            append(links, self.chains.links(chain), self.chains.graph.ends(chain)[0] == junction);
            junction = self.chains.graph.across(chain, junction);
        }
        append(links, exit.links, exit.junction_first);
    }

    /// Prices at most a chain's worth of links into a row, and returns their surcharge.
    fn price_into_row(&mut self, prices: Layers<'_>, links: &[LinkId], row: usize) -> u32 {
        self.gate_prices.lanes_mut(row).fill(0);
        prices.main.add_links(links, self.gate_prices.row_mut(row));
        prices
            .extra()
            .iter()
            .for_each(|extra| extra.add_links(links, self.gate_prices.row_mut(row)));
        if prices.bandwidth > 1 {
            let (single, sums) = (&mut self.single, self.gate_prices.row_mut(row));
            single.row_mut(0).copy_from_slice(sums);
            dispatch!(prices.main.simd, simd => sum_windows(simd, &single.blocks, prices.bandwidth, sums));
        }
        self.surcharge(links)
    }

    pub(super) fn surcharge(&self, links: &[LinkId]) -> u32 {
        links.iter().map(|link| self.link_surcharges[link.index()]).sum()
    }
}

fn append(route: &mut Vec<LinkId>, links: &[LinkId], forward: bool) {
    if forward {
        route.extend(links);
    } else {
        route.extend(links.iter().rev());
    }
}
