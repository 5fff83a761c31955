//! What the services compete for, and how much of each a point supplies.

use std::collections::BTreeMap;

use crate::solving::bound::family::{Family, overstated};
use crate::solving::bound::plant::{Cable, Plant};
use crate::solving::bound::whole::levels::Levels;

/// Channels that a path may choose among as it goes.
pub(super) struct Layer {
    /// By cable: the paths of one service that its fibers have room for, or `None` if no fiber
    /// ever has.
    pub free: Vec<Option<u32>>,
}

/// No plan uses more of it than `base`, and each column times its factor.
pub(super) struct Resource {
    pub base: i64,
    pub terms: Vec<(usize, u32)>,
}

/// First a slot for each layer and cable. If the channels are pooled in one layer, there follow
/// each cable's room for both paths of pairs, and the odd cuts.
pub(super) struct Resources {
    pub layers: Vec<Layer>,
    pub all: Vec<Resource>,
    /// By resource: its use, less its supply.
    pub excess: Vec<f32>,
    /// By resource that a routing names: the odd cuts that count it too.
    pub within: Vec<Vec<u32>>,
    pub is_pooled: bool,
    /// Of the channels that are alike: how many, and their free fibers by cable.
    pub kinds: Vec<(u32, Vec<Option<u32>>)>,
}

impl Resources {
    pub fn pooled(plant: &Plant, levels: &Levels) -> Self {
        let free = |cable: &Cable| (cable.width > 0).then(|| cable.fibers.min(cable.room()));
        let layers = vec![Layer { free: plant.cables.iter().map(free).collect() }];
        let kinds = kinds_of_channels(plant);
        let slots = (plant.cables.iter().enumerate())
            .map(|(number, cable)| Resource::slot(levels, number, cable.room(), cable.width));
        let pairs = levels.cables().map(|cable| Resource::pairs(levels, cable, &kinds));
        Self::new(layers, slots.chain(pairs).collect(), true, kinds)
    }

    /// With a layer for each kind of channel, unless all are alike.
    pub fn by_channel(plant: &Plant, levels: &Levels) -> Option<Self> {
        let kinds = Some(kinds_of_channels(plant)).filter(|kinds| kinds.len() > 1)?;
        let slots = kinds.iter().flat_map(|(channels, free)| {
            free.iter().enumerate().map(move |(cable, free)| {
                let width = if free.is_some() { *channels } else { 0 };
                Resource::slot(levels, cable, free.unwrap_or(0) * channels, width)
            })
        });
        let layers = kinds.iter().map(|(_, free)| Layer { free: free.clone() });
        Some(Self::new(layers.collect(), slots.collect(), false, Vec::new()))
    }

    fn new(
        layers: Vec<Layer>,
        all: Vec<Resource>,
        is_pooled: bool,
        kinds: Vec<(u32, Vec<Option<u32>>)>,
    ) -> Self {
        let within = vec![Vec::new(); all.len()];
        Self { layers, all, excess: Vec::new(), within, is_pooled, kinds }
    }

    /// Forgets all use, and the odd cuts.
    pub fn move_to(&mut self, point: &[f64]) {
        self.all.truncate(self.within.len());
        self.within.iter_mut().for_each(Vec::clear);
        self.excess = self.all.iter().map(|resource| -resource.at(point)).collect();
    }

    /// A resource that a routing names, and the odd cuts that count it.
    #[inline]
    pub fn counting(&self, resource: u32) -> impl Iterator<Item = usize> {
        let within = self.within[resource as usize].iter().copied();
        std::iter::once(resource).chain(within).map(|resource| resource as usize)
    }
}

impl Resource {
    fn slot(levels: &Levels, cable: usize, room: u32, width: u32) -> Self {
        let base = room.saturating_sub(overstated(Family::Capacity)).into();
        Self { base, terms: levels.columns(cable).map(|column| (column, width)).collect() }
    }

    /// A pair takes two fibers in one channel.
    fn pairs(levels: &Levels, cable: usize, kinds: &[(u32, Vec<Option<u32>>)]) -> Self {
        let open = || kinds.iter().filter_map(|(channels, free)| Some((channels, free[cable]?)));
        let with =
            |added: u32| open().map(|(channels, free)| channels * ((free + added) / 2)).sum();
        let mut totals: Vec<u32> = (0..=levels.counted(cable).len() as u32).map(with).collect();
        if levels.tail(cable).is_some() {
            // The tail is linear, so it starts from the last level without rounding down.
            let added = totals.len() as u32 - 1;
            let fibers: u32 = open().map(|(channels, free)| channels * (free + added)).sum();
            let width: u32 = open().map(|(channels, _)| channels).sum();
            totals.pop();
            totals.extend([fibers.div_ceil(2), fibers.div_ceil(2) + width.div_ceil(2)]);
        }
        totals
            .iter_mut()
            .for_each(|total| *total = total.saturating_sub(overstated(Family::Pairs)));
        let gains = totals.windows(2).map(|two| two[1] - two[0]);
        Self { base: totals[0].into(), terms: levels.columns(cable).zip(gains).collect() }
    }

    fn at(&self, point: &[f64]) -> f32 {
        let terms = self.terms.iter().map(|&(column, factor)| f64::from(factor) * point[column]);
        (self.base as f64 + terms.sum::<f64>()) as f32
    }
}

fn kinds_of_channels(plant: &Plant) -> Vec<(u32, Vec<Option<u32>>)> {
    let mut kinds = BTreeMap::<Vec<_>, u32>::new();
    for channel in 0..plant.instance.channels() as u32 {
        *kinds
            .entry(plant.cables.iter().map(|cable| cable.free(channel)).collect())
            .or_default() += 1;
    }
    kinds.into_iter().map(|(free, channels)| (channels, free)).collect()
}
