//! A service's routes on separate cables and sites, by augmenting a flow.
//!
//! The flow begins with room for one route in each cable and site. When it is stuck, it first gets
//! room in sites and then in cables, but never for all routes, unless nothing leads around.

use super::risks::{RiskId, Risks, Sharing};
use crate::model::network::{Graph, LargestFlow, LinkId, Network, Step};
use crate::model::{NodeId, Service};

pub(in crate::solving::search) struct DisjointRoutes<'a> {
    network: &'a Network,
    /// The network's own graph, or where sites count, a directed one in which each node is an
    /// entrance and an exit. Its links are then those of the network, the same backwards, and one
    /// through each node.
    graph: Graph,
    search: LargestFlow,
    /// By link of `graph`: whether it has no limit. All false between searches.
    is_wide_open: Vec<bool>,
    /// Nodes reached so far: a measure of work that repeats.
    pub visits: usize,
}

/// What a link of the flow's graph stands for.
#[derive(Clone, Copy)]
enum Part {
    Cable(LinkId),
    Site(NodeId),
}

/// Routes that are as far apart as can be.
pub(super) struct Apart {
    pub routes: Vec<Vec<LinkId>>,
    /// The most of them in one cable, and in one site, that does not separate the ends.
    most: [u32; 2],
    /// What does separate them. Bridges of the whole network are left out.
    separating: Vec<Part>,
    crosses_bridge: bool,
}

impl Apart {
    /// The protection that such routes show the network to allow.
    pub fn sharing(&self, risks: &Risks, service: &Service) -> Sharing {
        let mut sharing = risks.never_all(service);
        let is_cut = self.separating.iter().any(|part| matches!(part, Part::Cable(_)));
        if self.most[0] == 1 && !is_cut && !self.crosses_bridge {
            sharing.per_cable = 1;
            if self.most[1] == 1 && self.separating.is_empty() {
                sharing.per_site = 1;
            }
        }
        let risk = |part: &Part| -> Option<RiskId> {
            match *part {
                Part::Cable(link) => Some(Risks::cable(link)),
                Part::Site(node) => risks.site(node),
            }
        };
        sharing.excused.extend(self.separating.iter().filter_map(risk));
        sharing
    }
}

impl<'a> DisjointRoutes<'a> {
    pub fn new(network: &'a Network, sites_too: bool) -> Self {
        let full = &network.graph;
        let graph = if sites_too { split_nodes(full) } else { full.clone() };
        let (search, is_wide_open) = (LargestFlow::new(&graph), vec![false; graph.link_count()]);
        Self { network, graph, search, is_wide_open, visits: 0 }
    }

    /// The routes alone, over any links.
    pub fn routes(&mut self, service: &Service) -> Vec<Vec<LinkId>> {
        self.find(service, |_| true).expect("the ends of every service are connected").routes
    }

    /// K routes over the links that are `usable`. `None` if those do not join the ends.
    pub(super) fn find(
        &mut self,
        service: &Service,
        usable: impl Fn(LinkId) -> bool,
    ) -> Option<Apart> {
        let Self { network, graph, search, is_wide_open, visits } = self;
        let (full, wanted) = (&network.graph, service.paths);
        let is_bridge = |link: LinkId| network.link(link).bridge.is_some();
        let is_split = graph.node_count() > full.node_count();
        let ends = [
            NodeId::at(service.source.index() + usize::from(is_split) * full.node_count()),
            service.target,
        ];
        let (mut most, mut separating, mut found) = ([1, 1], Vec::new(), 0);
        search.flow.clear();
        while found < wanted {
            let capacity = |step: Step| match part(full, step.1) {
                _ if is_split && graph.direction(step) < 0 => 0,
                _ if is_wide_open[step.1.index()] => wanted,
                Part::Cable(link) if !usable(link) => 0,
                Part::Cable(link) if is_bridge(link) => wanted,
                Part::Cable(_) => most[0],
                Part::Site(_) => most[1],
            };
            let cut = search.send_directed(graph, ends, 1, capacity, |_, _| false).err().map(
                |enclosure| {
                    let arcs = enclosure.nodes.iter().flat_map(|&node| graph.arcs(node));
                    arcs.filter(|arc| !enclosure.contains(arc.to))
                        .map(|arc| arc.link)
                        .collect::<Vec<_>>()
                },
            );
            *visits += search.reached_count();
            let Some(mut cut) = cut else {
                found += 1;
                continue;
            };
            cut.retain(|&link| search.flow.uses(link));
            match cut[..] {
                [] => return None,
                [only] => {
                    is_wide_open[only.index()] = true;
                    separating.push(only);
                }
                _ => {
                    most[usize::from(
                        cut.iter().any(|&link| matches!(part(full, link), Part::Site(_))),
                    )] += 1
                }
            }
        }
        separating.iter().for_each(|link| is_wide_open[link.index()] = false);
        if is_split {
            cancel_opposed(full, search);
        }
        let take_route = |_| {
            let parts = search.flow.take_walk(graph, ends).map(|link| part(full, link));
            let links = parts
                .filter_map(|part| if let Part::Cable(link) = part { Some(link) } else { None });
            full.without_loops(service.source, links)
        };
        let routes: Vec<_> = (0..wanted).map(take_route).collect();
        let separating = separating.into_iter().map(|link| part(full, link)).collect();
        Some(Apart {
            crosses_bridge: routes[0].iter().copied().any(is_bridge),
            routes,
            most,
            separating,
        })
    }
}

/// Two routes that take a cable in opposite directions trade tails, and leave it free.
fn cancel_opposed(full: &Graph, search: &mut LargestFlow) {
    let count = full.link_count();
    let forward: Vec<_> =
        search.flow.touched().iter().copied().filter(|link| link.index() < count).collect();
    for link in forward {
        let [a, b] = full.ends(link).map(|end| 2 * count + end.index());
        search.flow.cancel(&[link.index(), link.index() + count, a, b].map(LinkId::at));
    }
}

/// Node `v` is its own entrance, and its exit comes after all of those.
fn split_nodes(full: &Graph) -> Graph {
    let exit = |node: NodeId| NodeId::at(full.node_count() + node.index());
    let ends = || full.links().map(|link| full.ends(link));
    let links = ends().map(|[a, b]| [exit(a), b]).chain(ends().map(|[a, b]| [exit(b), a]));
    Graph::new(
        2 * full.node_count(),
        links.chain(full.nodes().map(|node| [node, exit(node)])).collect(),
    )
}

fn part(full: &Graph, link: LinkId) -> Part {
    match link.index().checked_sub(2 * full.link_count()) {
        Some(node) => Part::Site(NodeId::at(node)),
        None => Part::Cable(LinkId::at(link.index() % full.link_count())),
    }
}
