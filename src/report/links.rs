//! What a plan does to each link.

use serde::Serialize;

use crate::model::{EdgeId, Instance, NodeId, Path, Plan};
use crate::network::{Graph, LinkId, Network};

/// What sets the number of fibers on a link.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum Cause {
    /// Nothing is added.
    Existing,
    /// The traffic has no other way, so every plan needs this many.
    Bridge,
    /// One service has a path on every fiber.
    WideService,
    /// One channel is taken on every fiber.
    ChannelLoad,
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

#[derive(Clone, Debug, Default)]
pub(super) struct LinkUse {
    /// The original edges, then the added ones.
    pub fibers: Vec<EdgeId>,
    pub before: usize,
    /// Of the shortest original edge.
    pub distance: u32,
    pub paths: u32,
    pub busiest_channel: Peak,
    pub widest_service: Peak,
    /// On a bridge, the fibers that every plan has.
    pub bridge_floor: Option<u32>,
}

impl LinkUse {
    pub fn added(&self) -> &[EdgeId] {
        &self.fibers[self.before..]
    }

    /// The share of its channels that carry a path.
    pub fn utilization(&self, channels: usize) -> f64 {
        f64::from(self.paths) / (self.fibers.len() * channels) as f64
    }

    pub fn cause(&self) -> Cause {
        let after = self.fibers.len() as u32;
        match after {
            _ if self.added().is_empty() => Cause::Existing,
            _ if self.bridge_floor == Some(after) => Cause::Bridge,
            _ if self.widest_service.paths == after => Cause::WideService,
            _ if self.busiest_channel.paths == after => Cause::ChannelLoad,
            _ => Cause::Surplus,
        }
    }
}

/// The network's links, then one for each self-loop: a valid plan may use and copy those too.
#[derive(Clone, Debug)]
pub(super) struct Links {
    pub graph: Graph,
    pub uses: Vec<LinkUse>,
    /// For each edge of the plan, its link and its position among that link's fibers.
    places: Vec<(LinkId, usize)>,
}

impl Links {
    pub fn new(instance: &Instance, plan: &Plan) -> Self {
        let mut links = Self::existing(instance);
        for original in &plan.added {
            links.lay_fiber(links.of(*original));
        }
        let mut by_channel = vec![Vec::new(); instance.channels()];
        for path in &plan.paths {
            by_channel[path.channel as usize].push(path);
            for &edge in &path.edges {
                links.uses[links.places[edge.index()].0.index()].paths += 1;
            }
        }
        let channel_peaks = links.peaks(by_channel);
        let service_peaks = links.peaks(super::paths_by_service(instance, plan));
        for (link, peaks) in links.uses.iter_mut().zip(channel_peaks.into_iter().zip(service_peaks))
        {
            (link.busiest_channel, link.widest_service) = peaks;
        }
        links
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
        let mut links = Self { graph, uses, places: Vec::new() };
        for (edge, id) in instance.edges().iter().zip(link_of_edge) {
            links.lay_fiber(id);
            let link = &mut links.uses[id.index()];
            link.before += 1;
            link.distance = link.distance.min(edge.length.distance);
        }
        for (link, derived) in links.uses.iter_mut().zip(&network.links) {
            link.bridge_floor = derived.bridge.map(|_| derived.floor);
        }
        links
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

    /// Which of its link's fibers an edge is.
    pub fn fiber_number(&self, edge: EdgeId) -> usize {
        self.places[edge.index()].1
    }

    pub fn iter(&self) -> impl Iterator<Item = (LinkId, &LinkUse)> {
        self.graph.links().zip(&self.uses)
    }

    /// The nodes of a path, from its source on.
    pub fn walk(&self, source: NodeId, path: &Path) -> impl Iterator<Item = NodeId> {
        let onward = path.edges.iter().scan(source, |node, &edge| {
            *node = self.graph.across(self.of(edge), *node);
            Some(*node)
        });
        std::iter::once(source).chain(onward)
    }
}
