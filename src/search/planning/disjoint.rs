//! A service's first routes on separate cables, by augmenting a flow.

use super::protection::Template;
use crate::model::Service;
use crate::network::{LinkId, Meeting, Network, Step};

pub(in crate::search) struct DisjointRoutes<'a> {
    network: &'a Network,
    meeting: Meeting,
    /// By link: positive from its first end to its second. All 0 between searches.
    flow: Vec<i32>,
    /// Nodes reached so far: a measure of work that repeats.
    pub visits: usize,
}

impl<'a> DisjointRoutes<'a> {
    pub fn new(network: &'a Network) -> Self {
        let (meeting, flow) = (Meeting::new(&network.graph), vec![0; network.links.len()]);
        Self { network, meeting, flow, visits: 0 }
    }

    /// K routes with no cable in common, if there are such. Otherwise as many as there are beside
    /// the bridges, which is at least two, repeated in turn.
    pub(super) fn find(&mut self, service: &Service) -> Template {
        let (network, graph, wanted) = (self.network, &self.network.graph, service.paths as usize);
        let is_bridge = |link: LinkId| network.link(link).bridge.is_some();
        let (mut found, mut touched) = (0, Vec::new());
        while found < wanted {
            let Self { meeting, flow, .. } = self;
            let has_room =
                |step: Step| is_bridge(step.1) || flow[step.1.index()] != graph.direction(step);
            let ends = [service.source, service.target];
            let Ok(steps) = meeting.connect(graph, ends, has_room, |_, _| false) else { break };
            for &step in steps {
                flow[step.1.index()] += graph.direction(step);
                touched.push(step.1);
            }
            self.visits += self.meeting.reached_count();
            found += 1;
        }
        let distinct: Vec<_> = (0..found).map(|_| self.take_route(service)).collect();
        touched.iter().for_each(|link| self.flow[link.index()] = 0);
        let are_apart = found == wanted && !distinct[0].iter().any(|&link| is_bridge(link));
        Template {
            service: *service,
            per_cable: if are_apart { 1 } else { wanted - 1 },
            routes: distinct.iter().cycle().take(wanted).cloned().collect(),
        }
    }

    /// The routes alone.
    pub fn routes(&mut self, service: &Service) -> Vec<Vec<LinkId>> {
        self.find(service).routes
    }

    /// Takes one route out of the flow.
    fn take_route(&mut self, service: &Service) -> Vec<LinkId> {
        let (graph, flow) = (&self.network.graph, &mut self.flow);
        let mut node = service.source;
        let walk = std::iter::from_fn(|| {
            let leaves = |link: LinkId| flow[link.index()] * graph.direction((node, link)) > 0;
            let mut arcs = graph.arcs(node).iter().filter(|_| node != service.target);
            let arc = arcs.find(|arc| leaves(arc.link))?;
            flow[arc.link.index()] -= graph.direction((node, arc.link));
            node = arc.to;
            Some(arc.link)
        });
        graph.without_loops(service.source, walk)
    }
}
