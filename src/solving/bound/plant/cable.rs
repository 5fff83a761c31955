//! One cable: what it has, what it may get, and at what price.

use crate::model::network::Crossing;
use crate::model::{EdgeId, Instance, Rules};
use crate::solving::bound::family::{Family, overstated};

#[derive(Clone, Debug)]
pub(in crate::solving::bound) struct Cable {
    pub edges: Vec<EdgeId>,
    /// Of its shortest edge.
    pub distance: u32,
    /// Those that it has. A candidate has none.
    pub fibers: u32,
    pub most_added: u32,
    /// Of each added fiber.
    pub price: u64,
    /// What the first one costs on top.
    pub build_price: u64,
    /// For each path, beside the price list's.
    pub crossing_price: u64,
    /// The channels of a fiber that are not reserved.
    pub width: u32,
    /// Sorted, each with the fibers on which it is lit. None is also reserved.
    lit: Vec<(u32, u32)>,
    /// The channels of all its fibers that are lit, and not reserved.
    pub lit_slots: u32,
    /// Sorted.
    reserved: Vec<u32>,
}

impl Cable {
    pub(super) fn new(instance: &Instance, rules: &Rules, edges: &[EdgeId]) -> Self {
        let terms = rules.cable_terms(edges[0]);
        let mut reserved = terms.reserved.clone();
        reserved.retain(|&channel| (channel as usize) < instance.channels());
        reserved.sort_unstable();
        reserved.dedup();
        let mut counts = Vec::new();
        for channel in edges.iter().flat_map(|&edge| rules.terms.lit.channels_of(edge)) {
            counts.resize(counts.len().max(channel + 1), 0);
            counts[channel] += 1;
        }
        let is_open = |channel: &u32| reserved.binary_search(channel).is_err();
        let lit = (0..).zip(counts).filter(|(channel, count)| *count > 0 && is_open(channel));
        let lit: Vec<(u32, u32)> = lit.collect();
        let distances = edges.iter().map(|edge| instance.edges()[edge.index()].length.distance);
        Self {
            edges: edges.to_vec(),
            distance: distances.min().unwrap_or(0),
            fibers: if terms.build_price.is_some() { 0 } else { edges.len() as u32 },
            most_added: terms.most_added.unwrap_or(u32::MAX),
            price: edges.iter().map(|&edge| rules.fiber_price(instance, edge)).min().unwrap_or(0),
            build_price: terms.build_price.unwrap_or(0),
            crossing_price: terms.crossing_price,
            width: (instance.channels() - reserved.len()) as u32,
            lit_slots: lit.iter().map(|&(_, count)| count).sum(),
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
    pub(super) fn price_among(&self, count: u32) -> u64 {
        self.price.saturating_add(self.build_price / u64::from(count.min(self.most_added).max(1)))
    }

    /// Whether one more fiber is allowed, and of use.
    pub fn can_grow(&self) -> bool {
        self.most_added > 0 && self.width > 0
    }

    pub fn can_carry(&self) -> bool {
        self.can_grow() || self.room() > 0
    }

    /// How many of its fibers a path may take in `channel`, unless that is reserved.
    pub fn free(&self, channel: u32) -> Option<u32> {
        let lit = self.lit.binary_search_by_key(&channel, |&(channel, _)| channel);
        let unlit = self.fibers.saturating_sub(lit.map_or(0, |place| self.lit[place].1));
        self.reserved.binary_search(&channel).is_err().then_some(unlit)
    }

    /// The paths that its fibers can still take.
    pub fn room(&self) -> u32 {
        (self.fibers * self.width).saturating_sub(self.lit_slots)
    }

    fn is_dark(&self) -> bool {
        self.lit.is_empty() && self.reserved.is_empty()
    }
}

/// The fibers that `cables` lack to carry `traffic` between them, counted channel by channel.
pub(in crate::solving::bound) fn lacking<'a>(
    cables: impl Iterator<Item = &'a Cable> + Clone,
    traffic: Crossing,
    channels: usize,
) -> u32 {
    let fibers = cables.clone().map(|cable| cable.fibers).sum();
    let if_dark = traffic.fibers_needed(channels).saturating_sub(fibers);
    if cables.clone().all(Cable::is_dark) {
        return if_dark;
    }
    // By channel: the fibers on which it is free, and the cables that do not reserve it.
    let mut room = vec![(fibers, cables.clone().count()); channels];
    for cable in cables.clone() {
        for &(channel, lit) in &cable.lit {
            room[channel as usize].0 -= lit.min(cable.fibers);
        }
        for &channel in &cable.reserved {
            let (free, open) = &mut room[channel as usize];
            (*free, *open) = (*free - cable.fibers, *open - 1);
        }
    }
    let free: Vec<u32> =
        room.into_iter().filter(|&(_, open)| open > 0).map(|(free, _)| free).collect();
    let width = cables.map(|cable| cable.width).max().unwrap_or(0).max(1);
    let added = if_dark.max(traffic.paths.saturating_sub(free.iter().sum()).div_ceil(width));
    let pairs: u32 = free.iter().map(|free| (free + added) / 2).sum();
    added + u32::from(pairs < traffic.pairs + overstated(Family::ChannelByChannel))
}
