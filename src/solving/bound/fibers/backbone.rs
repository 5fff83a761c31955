//! The network with everything removed that the relaxation has no choice about.

use fxhash::FxHashSet;

use crate::model::network::{Graph, LinkId, Network};
use crate::model::{NodeId, Service};
use crate::solving::bound::demands::{Demand, Demands};
use crate::solving::bound::effort::Meter;
use crate::solving::bound::family::{Family, overstated};
use crate::solving::bound::plant::{Plant, Protection};
use crate::solving::bound::traffic::Traffic;

/// The kind of a demand whose paths share no cable.
const APART: usize = 1;
/// The share of the budget for finding out which those are.
const PROTECTION_SHARE: f64 = 0.1;

/// Bridges are contracted, since their fibers are known. A chain of dark links with equal floors and
/// no service ending inside is one link, since all of it needs the same fibers.
pub(in crate::solving::bound) struct Backbone {
    pub graph: Graph,
    /// For each link, the links of the network that it stands for.
    pub chains: Vec<Vec<LinkId>>,
    pub floors: Vec<u32>,
    /// The channels of each floor that are lit or reserved.
    pub taken: Vec<u32>,
    /// For each link, the paths that it holds of a service whose paths share no cable, if that is
    /// no more than its floor.
    pub caps: Vec<Option<u32>>,
    pub demands: Demands,
    /// Of all the demands.
    pub paths: u32,
    pub channels: usize,
}

struct Chain {
    ends: [NodeId; 2],
    links: Vec<LinkId>,
    floor: u32,
    taken: u32,
}

impl Backbone {
    pub fn new(plant: &Plant, traffic: &Traffic, meter: &Meter) -> Self {
        let network = &plant.network;
        meter.charge(200 * (network.links.len() + traffic.services.len()));
        let merged = merge_across_bridges(network);
        let moved = |(service, kind, channels): (Service, usize, u32), to: &[NodeId]| {
            let [source, target] = [service.source, service.target].map(|end| to[end.index()]);
            (Service { source, target, ..service }, kind, channels)
        };
        let mut protection = Protection::new(plant);
        let mut services: Vec<_> = meter.within(PROTECTION_SHARE, |meter| {
            let services = traffic.services.iter().map(|&(number, one)| {
                let ends = [one.source, one.target];
                let owed = protection.as_mut().and_then(|all| all.owed(ends, one.paths, meter));
                let kind = if owed.is_some_and(|owed| owed.per_cable == 1) { APART } else { 0 };
                (one, kind, plant.counts[number].channels)
            });
            services.map(|service| moved(service, &merged)).collect()
        });
        services.retain(|(service, ..)| service.source != service.target);
        let mut is_end = vec![false; merged.len()];
        for (service, ..) in &services {
            is_end[service.source.index()] = true;
            is_end[service.target.index()] = true;
        }
        let links = network.graph.links().filter(|&id| network.link(id).bridge.is_none());
        let links = links.map(|id| Chain {
            ends: network.graph.ends(id).map(|end| merged[end.index()]),
            links: vec![id],
            floor: plant.fibers(id),
            taken: plant.taken(id) + overstated(Family::TakenChannels).min(plant.taken(id)),
        });
        let chains = join_chains(links.collect(), &is_end);

        let mut kept: Vec<NodeId> = chains.iter().flat_map(|chain| chain.ends).collect();
        kept.sort_unstable();
        kept.dedup();
        let mut renamed = vec![NodeId(0); merged.len()];
        for (index, node) in kept.iter().enumerate() {
            renamed[node.index()] = NodeId::at(index);
        }
        let ends = chains.iter().map(|chain| chain.ends.map(|end| renamed[end.index()]));
        Self {
            graph: Graph::new(kept.len(), ends.collect()),
            floors: chains.iter().map(|chain| chain.floor).collect(),
            taken: chains.iter().map(|chain| chain.taken).collect(),
            caps: chains.iter().map(|chain| cap_of(plant, protection.as_ref()?, chain)).collect(),
            chains: chains.into_iter().map(|chain| chain.links).collect(),
            demands: Demands::new(plant, kept.len(), services.iter().map(|s| moved(*s, &renamed))),
            paths: services.iter().map(|(service, _, channels)| service.paths * channels).sum(),
            channels: plant.instance.channels(),
        }
    }

    /// The most paths that a service of `demand` may have on `link`, whatever its fibers.
    #[inline]
    pub fn cap(&self, demand: &Demand, link: LinkId) -> Option<u32> {
        if demand.kind == APART { self.caps[link.index()] } else { None }
    }

    /// The taken channels of each link, in fibers: a load that never moves.
    pub fn fixed_load(&self) -> Vec<f64> {
        self.taken.iter().map(|&taken| f64::from(taken) / self.channels as f64).collect()
    }

    /// The fibers that `links` have in any plan.
    pub fn floor_of(&self, links: &[LinkId]) -> u32 {
        links.iter().map(|link| self.floors[link.index()]).sum()
    }
}

fn cap_of(plant: &Plant, protection: &Protection, chain: &Chain) -> Option<u32> {
    let links = chain.links.iter().map(|&link| plant.places_of(link));
    let avoidable = links.filter(|cables| !cables.clone().any(|cable| protection.is_bridge(cable)));
    let cap =
        avoidable.map(|cables| cables.len() as u32).min().filter(|&cap| cap <= chain.floor)?;
    Some(cap - overstated(Family::Cap))
}

/// For each node, the lowest node that bridges alone lead to.
fn merge_across_bridges(network: &Network) -> Vec<NodeId> {
    let mut merged = vec![None; network.graph.node_count()];
    let mut stack = Vec::new();
    for root in network.graph.nodes() {
        stack.push(root);
        while let Some(node) = stack.pop() {
            if merged[node.index()].is_none() {
                merged[node.index()] = Some(root);
                let arcs = network.graph.arcs(node).iter();
                stack.extend(arcs.filter(|a| network.link(a.link).bridge.is_some()).map(|a| a.to));
            }
        }
    }
    merged.into_iter().flatten().collect()
}

/// Joins the two chains at each node that traffic only passes, unless that would double a link.
fn join_chains(mut chains: Vec<Chain>, is_end: &[bool]) -> Vec<Chain> {
    let sorted = |[a, b]: [NodeId; 2]| [a.min(b), a.max(b)];
    let mut adjacent: FxHashSet<_> = chains.iter().map(|chain| sorted(chain.ends)).collect();
    let mut meeting_at = vec![Vec::new(); is_end.len()];
    for (index, chain) in chains.iter().enumerate() {
        chain.ends.iter().for_each(|end| meeting_at[end.index()].push(index));
    }
    for node in (0..is_end.len()).filter(|&node| !is_end[node]) {
        let [a, b] = meeting_at[node][..] else { continue };
        let [long, short] =
            if chains[a].links.len() >= chains[b].links.len() { [a, b] } else { [b, a] };
        let ends = [long, short].map(|chain| {
            let [near, far] = chains[chain].ends;
            if near.index() == node { far } else { near }
        });
        let is_dark = chains[a].taken + chains[b].taken == 0;
        if !is_dark || chains[a].floor != chains[b].floor || !adjacent.insert(sorted(ends)) {
            continue;
        }
        let absorbed = std::mem::take(&mut chains[short].links);
        chains[long].links.extend(absorbed);
        chains[long].ends = ends;
        // Only nodes with two chains are read again, so a hub's long list is left as it is.
        if let [a, b] = &mut meeting_at[ends[1].index()][..] {
            *(if *a == short { a } else { b }) = long;
        }
    }
    chains.retain(|chain| !chain.links.is_empty());
    chains
}
