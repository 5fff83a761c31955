//! What the services compete for, and how much of each a point supplies.

use std::collections::BTreeMap;

use crate::bound::effort::Meter;
use crate::bound::family::{Family, overstated};
use crate::bound::plant::{Cable, Plant};
use crate::bound::whole::cuts::Cut;
use crate::bound::whole::levels::Levels;

/// Odd cuts taken at a time, and in all. Each slows every shift of flow.
const ODD_CUTS: [usize; 2] = [12, 60];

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
    kinds: Vec<(u32, Vec<Option<u32>>)>,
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

    /// Adds the most overused of `cuts` that have channels with an odd number of free fibers, at
    /// the whole numbers next to `point`. Returns whether there were any.
    pub fn add_odd_cuts(
        &mut self,
        cuts: &[Cut],
        (plant, levels): (&Plant, &Levels),
        point: &[f64],
        meter: &Meter,
    ) -> bool {
        let added: Vec<u32> = levels.added(point).iter().map(|sum| sum.round() as u32).collect();
        // The column that is 0 with fewer fibers, and the one that is 1 with more.
        let neighbors = |cable: usize| {
            let mut columns = levels.columns(cable);
            let below = added[cable].checked_sub(1).and_then(|level| columns.nth(level as usize));
            (below, columns.next())
        };
        let distance = |cable: usize| match neighbors(cable) {
            _ if added[cable] as usize > levels.counted(cable).len() => 1.0,
            (below, above) => {
                below.map_or(0.0, |at| 1.0 - point[at]) + above.map_or(0.0, |at| point[at])
            }
        };
        let distances: Vec<f64> = levels.cables().map(distance).collect();
        meter.charge(12 * cuts.len());
        let overused = cuts.iter().filter_map(|cut| {
            let nearness = 1.0 - cut.cables.iter().map(|&cable| distances[cable]).sum::<f64>();
            let unused: f32 = cut.cables.iter().map(|&cable| -self.excess[cable]).sum();
            let width = cut.cables.iter().map(|&cable| plant.cables[cable].width).min()?;
            let overuse = |lost: u32| lost as f32 * nearness as f32 - unused;
            if nearness <= 0.0 || overuse(width) <= 0.0 {
                return None;
            }
            meter.charge(self.kinds.len() * (2 + cut.cables.len()));
            let odd = self.kinds.iter().map(|(channels, free)| {
                let fibers = cut.cables.iter().filter_map(|&at| Some(free[at]? + added[at]));
                channels * (fibers.sum::<u32>() % 2)
            });
            let odd = Some(odd.sum::<u32>()).filter(|&odd| odd > 0)? + overstated(Family::Parity);
            let lost = odd.saturating_sub(cut.lone_paths).min(width);
            (lost > 0 && overuse(lost) > 0.0).then(|| (overuse(lost), cut, lost))
        });
        let is_known = |cut: &Cut| {
            let in_all = |odd: &&u32| cut.cables.iter().all(|&at| self.within[at].contains(odd));
            self.within[cut.cables[0]].iter().any(|odd| in_all(&odd))
        };
        let mut overused: Vec<_> = overused.filter(|(_, cut, _)| !is_known(cut)).collect();
        let depth = |one: &(f32, &Cut, u32)| one.0 / one.1.cables.len() as f32;
        overused.sort_by(|a, b| depth(b).total_cmp(&depth(a)));
        overused.truncate(ODD_CUTS[0].min(ODD_CUTS[1] + self.within.len() - self.all.len()));
        for &(overuse, cut, lost) in &overused {
            let mut odd = Resource { base: -i64::from(lost), terms: Vec::new() };
            for &cable in &cut.cables {
                let (below, above) = neighbors(cable);
                odd.base += self.all[cable].base + if below.is_some() { lost.into() } else { 0 };
                odd.terms.extend(self.all[cable].terms.iter().map(|&(column, width)| {
                    let [less, more] =
                        [below, above].map(|at| lost * u32::from(at == Some(column)));
                    (column, width - less + more)
                }));
                self.within[cable].push(self.all.len() as u32);
            }
            self.all.push(odd);
            self.excess.push(overuse);
        }
        !overused.is_empty()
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
