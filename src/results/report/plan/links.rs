//! What a plan does to each link.

use fxhash::{FxHashMap, FxHashSet};

use super::link_use::{LinkUse, Peak};
use crate::model::network::{Graph, LinkId, Network};
use crate::model::{Cable, Disjoint, EdgeId, Instance, NodeId, Path, Plan, Rules};
use crate::results::report::network;

/// The network's links, then one for each self-loop: a valid plan may use and copy those too.
#[derive(Clone, Debug)]
pub(super) struct Links {
    pub graph: Graph,
    pub uses: Vec<LinkUse>,
    /// For each edge of the plan, its link and its position among that link's fibers.
    places: Vec<(LinkId, usize)>,
    /// By its ends, the lower first.
    numbers: FxHashMap<[NodeId; 2], LinkId>,
}

impl Links {
    /// `kept` is the part of `plan` that was there before.
    pub fn new(instance: &Instance, plan: &Plan, rules: &Rules, kept: Option<&Plan>) -> Self {
        let mut links = Self::existing(instance);
        for original in &plan.added {
            links.lay_fiber(links.of(*original));
        }
        for link in &mut links.uses {
            link.is_tied = rules.disjoint != Disjoint::Fiber && link.cables > 1;
        }
        kept.inspect(|kept| links.mark_kept(kept));
        links.loaded(instance, plan)
    }

    /// Counts the paths, once all fibers are laid.
    fn loaded(mut self, instance: &Instance, plan: &Plan) -> Self {
        let mut by_channel = vec![Vec::new(); instance.channels()];
        for path in &plan.paths {
            by_channel[path.channel as usize].push(path);
            for &edge in &path.edges {
                self.uses[self.places[edge.index()].0.index()].paths += 1;
            }
        }
        let channel_peaks = self.peaks(by_channel);
        let service_peaks = self.peaks(super::paths_by_service(instance, plan));
        for (link, peaks) in self.uses.iter_mut().zip(channel_peaks.into_iter().zip(service_peaks))
        {
            (link.busiest_channel, link.widest_service) = peaks;
        }
        self
    }

    fn existing(instance: &Instance) -> Self {
        let network = Network::new(instance).expect("a valid plan connects every service");
        let mut ends: Vec<_> = network.graph.links().map(|link| network.graph.ends(link)).collect();
        let link_of_edge = instance.edges().iter().enumerate().map(|(index, edge)| {
            network.link_of(EdgeId::at(index)).unwrap_or_else(|| {
                ends.push(edge.ends);
                LinkId::at(ends.len() - 1)
            })
        });
        let link_of_edge: Vec<LinkId> = link_of_edge.collect();
        let uses = vec![LinkUse { distance: u32::MAX, ..LinkUse::default() }; ends.len()];
        let graph = Graph::new(instance.node_count(), ends);
        let mut links = Self { graph, uses, places: Vec::new(), numbers: FxHashMap::default() };
        let mut cables = FxHashSet::default();
        for (edge, id) in instance.edges().iter().zip(link_of_edge) {
            links.lay_fiber(id);
            let link = &mut links.uses[id.index()];
            link.before += 1;
            link.cables += usize::from(cables.insert(edge.cable()));
            links.numbers.entry(edge.cable().ends).or_insert(id);
            link.distance = link.distance.min(edge.length.distance);
        }
        for (link, derived) in links.uses.iter_mut().zip(&network.links) {
            link.bridge_floor = derived.bridge.map(|_| derived.floor);
        }
        links
    }

    fn mark_kept(&mut self, kept: &Plan) {
        for original in &kept.added {
            self.uses[self.places[original.index()].0.index()].before += 1;
        }
        for edge in kept.paths.iter().flat_map(|path| &path.edges) {
            self.uses[self.places[edge.index()].0.index()].is_tied = true;
        }
    }

    fn lay_fiber(&mut self, link: LinkId) {
        let fibers = &mut self.uses[link.index()].fibers;
        fibers.push(EdgeId::at(self.places.len()));
        self.places.push((link, fibers.len() - 1));
    }

    /// For each link, the group that has the most paths on it.
    fn peaks<'a, Group>(&self, groups: impl IntoIterator<Item = Group>) -> Vec<Peak>
    where
        Group: IntoIterator<Item = &'a Path>,
    {
        let mut peaks = vec![Peak::default(); self.uses.len()];
        let mut counts = peaks.clone();
        for (id, group) in (0..).zip(groups) {
            for &edge in group.into_iter().flat_map(|path| &path.edges) {
                let link = self.of(edge).index();
                let so_far = if counts[link].id == id { counts[link].paths } else { 0 };
                counts[link] = Peak { paths: so_far + 1, id };
                if counts[link].paths > peaks[link].paths {
                    peaks[link] = counts[link];
                }
            }
        }
        peaks
    }

    pub fn of(&self, edge: EdgeId) -> LinkId {
        self.places[edge.index()].0
    }

    /// The link of two nodes, the lower first.
    pub fn between(&self, ends: [NodeId; 2]) -> Option<LinkId> {
        self.numbers.get(&ends).copied()
    }

    pub fn of_cable(&self, cable: Cable) -> LinkId {
        self.numbers[&cable.ends]
    }

    /// The link of an edge, and which of its fibers that is.
    pub fn place(&self, edge: EdgeId) -> (LinkId, u32) {
        let (link, fiber) = self.places[edge.index()];
        (link, fiber as u32)
    }

    pub fn iter(&self) -> impl Iterator<Item = (LinkId, &LinkUse)> {
        self.graph.links().zip(&self.uses)
    }

    /// The nodes of a path, from its source on.
    pub fn walk(&self, source: NodeId, path: &Path) -> impl Iterator<Item = NodeId> {
        network::walk(&self.graph, source, path.edges.iter().map(|&edge| self.of(edge)))
    }
}
