//! The cables as a proof sees them: what each has, what it may get, and at what price.

use std::ops::Range;

use super::BoundError;
use crate::model::{EdgeId, Instance, Rules};
use crate::network::{Crossing, Disconnected, LinkId, Network};

pub(super) struct Plant<'a> {
    pub instance: &'a Instance,
    pub rules: &'a Rules,
    /// With one link for all the cables between two nodes.
    pub network: Network,
    /// In the order of their links.
    pub cables: Vec<Cable>,
    /// By link: where its cables are.
    places: Vec<Range<usize>>,
}

#[derive(Clone, Debug)]
pub(super) struct Cable {
    pub edges: Vec<EdgeId>,
    /// Those that it has. A candidate has none.
    pub fibers: u32,
    pub most_added: u32,
    /// Of each added fiber.
    pub price: u64,
    /// What the first one costs on top.
    pub build_price: u64,
    /// For each path, beside the price list's.
    pub crossing_price: u64,
    /// Sorted, and once for each fiber on which it is lit. None is also reserved.
    lit: Vec<u32>,
    /// Sorted.
    reserved: Vec<u32>,
}

impl<'a> Plant<'a> {
    pub fn new(instance: &'a Instance, rules: &'a Rules) -> Result<Self, BoundError> {
        let network = Network::new(instance).map_err(|Disconnected { service, from, to }| {
            BoundError::Disconnected { service, from, to }
        })?;
        let mut lit = vec![Vec::new(); instance.edges().len()];
        rules.terms.lit.iter().for_each(|slot| lit[slot.edge.index()].push(slot.channel));
        let cable_of = rules.cables(instance);
        let id_of = |edge: &EdgeId| cable_of[edge.index()];
        let (mut cables, mut places) = (Vec::new(), Vec::new());
        for link in &network.links {
            let (first, mut edges) = (cables.len(), link.edges.clone());
            edges.sort_by_key(id_of);
            for edges in edges.chunk_by(|a, b| id_of(a) == id_of(b)) {
                cables.push(Cable::new(instance, rules, edges, &lit));
            }
            places.push(first..cables.len());
        }
        Ok(Self { instance, rules, network, cables, places })
    }

    pub fn cables_of(&self, link: LinkId) -> &[Cable] {
        &self.cables[self.places[link.index()].clone()]
    }

    /// The fibers that `link` has.
    pub fn fibers(&self, link: LinkId) -> u32 {
        self.cables_of(link).iter().map(|cable| cable.fibers).sum()
    }

    /// The channels of those fibers that no path may take.
    pub fn taken(&self, link: LinkId) -> u32 {
        self.cables_of(link).iter().map(Cable::taken).sum()
    }

    /// The least that one more fiber on `link` costs, unless all its cables are full.
    pub fn price(&self, link: LinkId) -> Option<u64> {
        let open = self.cables_of(link).iter().filter(|cable| cable.most_added > 0);
        open.map(|cable| cable.price_among(u32::MAX)).min()
    }

    /// The least that `count` more fibers on `link` cost, as far as its cables hold them.
    pub fn price_of(&self, link: LinkId, count: u32) -> u64 {
        if let [cable] = self.cables_of(link) {
            return cable.price_of(count);
        }
        let offer = |cable: &Cable| (cable.price_among(count), cable.most_added);
        let mut offers: Vec<_> = self.cables_of(link).iter().map(offer).collect();
        offers.sort_unstable();
        let (mut missing, mut total) = (count, 0u64);
        for (price, most) in offers {
            total = total.saturating_add(price.saturating_mul(most.min(missing).into()));
            missing = missing.saturating_sub(most);
        }
        total
    }

    /// `traffic`, with only those pairs that must keep to one channel.
    pub fn under_rules(&self, traffic: Crossing) -> Crossing {
        let pairs = if self.rules.ties_channels(2) { traffic.pairs } else { 0 };
        Crossing { pairs, ..traffic }
    }

    /// The fibers that `links` lack to carry `traffic` between them, counted channel by channel.
    pub fn lacking(&self, links: &[LinkId], traffic: Crossing) -> u32 {
        let cables = || links.iter().flat_map(|&link| self.cables_of(link));
        let (channels, fibers) = (self.instance.channels(), cables().map(|c| c.fibers).sum());
        let if_dark = traffic.fibers_needed(channels).saturating_sub(fibers);
        if cables().all(Cable::is_dark) {
            return if_dark;
        }
        let open = (0..channels as u32).filter(|&c| cables().any(|cable| !cable.is_reserved(c)));
        let free: Vec<u32> = open.map(|c| cables().map(|cable| cable.free(c)).sum()).collect();
        if free.is_empty() {
            return if_dark;
        }
        let by_paths = traffic.paths.saturating_sub(free.iter().sum()).div_ceil(free.len() as u32);
        let pairs_with = |added: u32| free.iter().map(|free| (free + added) / 2).sum::<u32>();
        let added = by_paths.max(if_dark);
        added + u32::from(pairs_with(added) < traffic.pairs)
    }
}

impl Cable {
    fn new(instance: &Instance, rules: &Rules, edges: &[EdgeId], lit: &[Vec<u32>]) -> Self {
        let terms = rules.cable_terms(edges[0]);
        let mut reserved = terms.reserved.clone();
        reserved.retain(|&channel| (channel as usize) < instance.channels());
        reserved.sort_unstable();
        reserved.dedup();
        let mut lit: Vec<u32> = edges.iter().flat_map(|edge| &lit[edge.index()]).copied().collect();
        lit.retain(|channel| reserved.binary_search(channel).is_err());
        lit.sort_unstable();
        Self {
            edges: edges.to_vec(),
            fibers: if terms.build_price.is_some() { 0 } else { edges.len() as u32 },
            most_added: terms.most_added.unwrap_or(u32::MAX),
            price: rules.fiber_price(instance, edges[0]),
            build_price: terms.build_price.unwrap_or(0),
            crossing_price: terms.crossing_price,
            lit,
            reserved,
        }
    }

    /// Of `count` added fibers.
    pub fn price_of(&self, count: u32) -> u64 {
        let build_price = if count > 0 { self.build_price } else { 0 };
        self.price.saturating_mul(count.into()).saturating_add(build_price)
    }

    /// The least that a fiber costs, with its part of the build price, if at most `count` are added.
    fn price_among(&self, count: u32) -> u64 {
        self.price.saturating_add(self.build_price / u64::from(count.min(self.most_added).max(1)))
    }

    pub fn is_dark(&self) -> bool {
        self.lit.is_empty() && self.reserved.is_empty()
    }

    pub fn is_reserved(&self, channel: u32) -> bool {
        self.reserved.binary_search(&channel).is_ok()
    }

    /// How many of its fibers a path may take in `channel`.
    pub fn free(&self, channel: u32) -> u32 {
        let up_to = |end: u32| self.lit.partition_point(|&lit| lit < end) as u32;
        let unlit = self.fibers.saturating_sub(up_to(channel + 1) - up_to(channel));
        if self.is_reserved(channel) { 0 } else { unlit }
    }

    fn taken(&self) -> u32 {
        self.lit.len() as u32 + self.fibers * self.reserved.len() as u32
    }
}
