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
/// each cable's room for both paths of pairs.
pub(super) struct Resources {
    pub layers: Vec<Layer>,
    pub all: Vec<Resource>,
    /// By resource: its use, less its supply.
    pub excess: Vec<f32>,
    pub is_pooled: bool,
}

impl Resources {
    pub fn pooled(plant: &Plant, levels: &Levels) -> Self {
        let free = |cable: &Cable| (cable.width > 0).then(|| cable.fibers.min(cable.room()));
        let layers = vec![Layer { free: plant.cables.iter().map(free).collect() }];
        let kinds = kinds_of_channels(plant);
        let slots = (plant.cables.iter().enumerate())
            .map(|(number, cable)| Resource::slot(levels, number, cable.room(), cable.width));
        let pairs = levels.cables().map(|cable| Resource::pairs(levels, cable, &kinds));
        Self { layers, all: slots.chain(pairs).collect(), excess: Vec::new(), is_pooled: true }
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
        let (layers, all) = (layers.collect(), slots.collect());
        Some(Self { layers, all, excess: Vec::new(), is_pooled: false })
    }

    /// Forgets all use.
    pub fn move_to(&mut self, point: &[f64]) {
        self.excess = self.all.iter().map(|resource| -resource.at(point)).collect();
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

/// Of the channels that are alike: how many, and their free fibers by cable.
fn kinds_of_channels(plant: &Plant) -> Vec<(u32, Vec<Option<u32>>)> {
    let mut kinds = BTreeMap::<Vec<_>, u32>::new();
    for channel in 0..plant.instance.channels() as u32 {
        *kinds
            .entry(plant.cables.iter().map(|cable| cable.free(channel)).collect())
            .or_default() += 1;
    }
    kinds.into_iter().map(|(free, channels)| (channels, free)).collect()
}
