//! One link's fibers and paths, and what sets their number.

use std::collections::BTreeSet;

use serde::{Serialize, Serializer};

use crate::model::network as derived;
use crate::model::{Disjoint, EdgeId};
use crate::results::report::network::{Network, Path};

/// What sets the number of fibers on a link.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum Cause {
    /// Nothing is added.
    Existing,
    /// The traffic has no other way, so every plan needs this many.
    Bridge,
    /// One service has a path on every fiber, and the load alone would fit in fewer.
    WideService,
    /// One channel is taken on every fiber.
    ChannelLoad,
    /// The routes would fit in fewer fibers only if paths could change their cable or lit fiber.
    PlanningRules,
    /// The routes would fit in fewer fibers.
    Surplus,
}

/// The most paths that one channel, or one service, has on a link.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
pub(super) struct Peak {
    pub paths: u32,
    /// The first channel or service that has that many.
    pub id: u32,
}

#[derive(Clone, Debug, Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct LinkUse {
    /// The number of each fiber in the plan.
    #[serde(serialize_with = "numbers")]
    pub edges: Vec<EdgeId>,
    pub cables: usize,
    pub paths: u32,
    /// The share of its channels that carry a path.
    pub utilization: f64,
    pub cause: Cause,
    pub busiest_channel: Peak,
    pub widest_service: Peak,
    /// On a bridge, the fibers that every plan has.
    pub bridge_floor: Option<u32>,
}

impl LinkUse {
    /// By link, as the `edges` are.
    pub fn of_all(
        network: &Network,
        edges: Vec<Vec<EdgeId>>,
        derived: &derived::Network,
    ) -> Vec<Self> {
        let Network { links, circuits, channels, .. } = network;
        let (mut loads, mut has_kept_paths) = (vec![0; links.len()], vec![false; links.len()]);
        let mut by_channel = vec![Vec::new(); *channels];
        for circuit in circuits {
            for path in &circuit.paths {
                by_channel[path.channel as usize].push(path);
                for (link, _) in &path.steps {
                    loads[link.index()] += 1u32;
                    has_kept_paths[link.index()] |= circuit.is_kept;
                }
            }
        }
        let busiest = peaks(links.len(), by_channel);
        let widest = peaks(links.len(), circuits.iter().map(|circuit| &circuit.paths));
        let link_use = |(at, edges): (usize, Vec<EdgeId>)| {
            let (link, paths, fibers) = (&links[at], loads[at], edges.len() as u32);
            let cables = BTreeSet::from_iter(&link.fibers).len();
            let bridge_floor = derived.links.get(at).and_then(|one| one.bridge.map(|_| one.floor));
            let is_tied = has_kept_paths[at] || network.disjoint != Disjoint::Fiber && cables > 1;
            let would_fit_in_fewer = paths.div_ceil(*channels as u32) < fibers;
            let cause = match link.added() {
                0 => Cause::Existing,
                _ if bridge_floor == Some(fibers) => Cause::Bridge,
                _ if widest[at].paths == fibers && would_fit_in_fewer => Cause::WideService,
                _ if busiest[at].paths == fibers => Cause::ChannelLoad,
                _ if is_tied => Cause::PlanningRules,
                _ => Cause::Surplus,
            };
            Self {
                utilization: f64::from(paths) / (edges.len() * channels) as f64,
                busiest_channel: busiest[at],
                widest_service: widest[at],
                edges,
                cables,
                paths,
                cause,
                bridge_floor,
            }
        };
        edges.into_iter().enumerate().map(link_use).collect()
    }
}

/// For each of so many `links`, the group that has the most paths on it.
fn peaks<'a>(
    links: usize,
    groups: impl IntoIterator<Item: IntoIterator<Item = &'a Path>>,
) -> Vec<Peak> {
    let mut peaks = vec![Peak::default(); links];
    let mut counts = peaks.clone();
    for (id, group) in (0..).zip(groups) {
        for (link, _) in group.into_iter().flat_map(|path| &path.steps) {
            let (count, peak) = (&mut counts[link.index()], &mut peaks[link.index()]);
            *count = Peak { paths: if count.id == id { count.paths + 1 } else { 1 }, id };
            if count.paths > peak.paths {
                *peak = *count;
            }
        }
    }
    peaks
}

fn numbers<S: Serializer>(edges: &[EdgeId], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_seq(edges.iter().map(|edge| edge.0))
}
