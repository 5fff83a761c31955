//! All paths of a service at once: a minimum-cost flow by successive shortest paths.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::estimates::Estimates;
use crate::model::{NodeId, Service};
use crate::network::{Graph, LinkId, Route, Step};

#[derive(Clone, Copy, Debug, Default)]
struct Node {
    /// The flow, and the augmentation, that the fields below belong to.
    flow_stamp: u64,
    label_stamp: u64,
    /// Keeps residual prices non-negative. It starts as the A* estimate.
    potential: i64,
    label: i64,
    reached_by: LinkId,
}

#[derive(Debug)]
pub(crate) struct FlowSearch<'a> {
    graph: &'a Graph,
    /// Positive from a link's first end to its second.
    flow: Vec<i32>,
    nodes: Vec<Node>,
    stamp: u64,
    settled: Vec<NodeId>,
    queue: BinaryHeap<Reverse<(i64, NodeId)>>,
}

impl<'a> FlowSearch<'a> {
    pub fn new(graph: &'a Graph) -> Self {
        Self {
            graph,
            flow: vec![0; graph.link_count()],
            nodes: vec![Node::default(); graph.node_count()],
            stamp: 0,
            settled: Vec::new(),
            queue: BinaryHeap::new(),
        }
    }

    /// The cheapest K routes when the `n`-th of them on a link pays `price(link, n)`. That price
    /// must be positive, at least the link's weight in `estimates`, and not fall with `n`.
    /// Those of the `old` routes that can stay do, in their places.
    pub fn cheapest_routes(
        &mut self,
        service: &Service,
        estimates: &Estimates<'_>,
        price: impl Fn(LinkId, u32) -> u32,
        old: &[Route],
    ) -> Vec<Vec<LinkId>> {
        let estimate = estimates.nodes_toward(service.target);
        let flow_stamp = self.stamp + 1;
        let mut missing = service.paths;
        while missing > 0 {
            self.stamp += 1;
            self.settle(service, flow_stamp, &estimate, &price);
            let steps = self.steps_to(service);
            let total =
                |this: &Self| steps.iter().map(|&step| this.residual(step, &price)).sum::<i64>();
            let cheapest = total(self);
            while missing > 0 && total(self) == cheapest {
                for &step in &steps {
                    self.flow[step.1.index()] += self.graph.direction(step);
                }
                missing -= 1;
            }
        }
        let mut routes = vec![Vec::new(); service.paths as usize];
        for (route, old) in routes.iter_mut().zip(old) {
            if self.take_out(service.source, &old.links) {
                route.clone_from(&old.links);
            }
        }
        for route in routes.iter_mut().filter(|route| route.is_empty()) {
            *route = self.peel(service);
        }
        routes
    }

    /// Takes the route along `links` out of the flow, if the flow has it.
    fn take_out(&mut self, source: NodeId, links: &[LinkId]) -> bool {
        let graph = self.graph;
        let steps = links.iter().scan(source, |node, &link| {
            Some((std::mem::replace(node, graph.across(link, *node)), link))
        });
        let is_there =
            steps.clone().all(|step| self.flow[step.1.index()] * graph.direction(step) > 0);
        if is_there {
            steps.for_each(|step| self.flow[step.1.index()] -= graph.direction(step));
        }
        is_there
    }

    fn residual(&self, step: Step, price: impl Fn(LinkId, u32) -> u32) -> i64 {
        let along = self.flow[step.1.index()] * self.graph.direction(step);
        match along {
            0.. => i64::from(price(step.1, along as u32 + 1)),
            _ => -i64::from(price(step.1, along.unsigned_abs())),
        }
    }

    /// Dijkstra on reduced prices up to the target, then the update of the potentials.
    fn settle(
        &mut self,
        service: &Service,
        flow_stamp: u64,
        estimate: impl Fn(NodeId) -> u16,
        price: impl Fn(LinkId, u32) -> u32,
    ) {
        let stamp = self.stamp;
        let offer = |this: &mut Self, id: NodeId, label: i64, reached_by: LinkId| {
            let node = &mut this.nodes[id.index()];
            if node.flow_stamp != flow_stamp {
                (node.flow_stamp, node.potential) = (flow_stamp, i64::from(estimate(id)));
            }
            if node.label_stamp != stamp || label < node.label {
                (node.label_stamp, node.label, node.reached_by) = (stamp, label, reached_by);
                this.queue.push(Reverse((label + node.potential, id)));
            }
        };
        self.queue.clear();
        self.settled.clear();
        offer(self, service.source, 0, LinkId(0));
        while let Some(Reverse((key, id))) = self.queue.pop() {
            let Node { label, potential, .. } = self.nodes[id.index()];
            if key > label + potential {
                continue;
            }
            if id == service.target {
                for settled in &self.settled {
                    let node = &mut self.nodes[settled.index()];
                    node.potential = key - node.label;
                }
                return;
            }
            self.settled.push(id);
            for arc in self.graph.arcs(id) {
                offer(self, arc.to, label + self.residual((id, arc.link), &price), arc.link);
            }
        }
        unreachable!("the ends of every service are connected");
    }

    fn steps_to(&self, service: &Service) -> Vec<Step> {
        let (mut steps, mut node) = (Vec::new(), service.target);
        while node != service.source {
            let link = self.nodes[node.index()].reached_by;
            node = self.graph.across(link, node);
            steps.push((node, link));
        }
        steps
    }

    /// Takes one route out of the flow, which has no cycle because it is cheapest.
    fn peel(&mut self, service: &Service) -> Vec<LinkId> {
        let (mut links, mut node) = (Vec::new(), service.source);
        while node != service.target {
            let outflow =
                |link: LinkId| self.flow[link.index()] * self.graph.direction((node, link));
            let arc = self.graph.arcs(node).iter().find(|arc| outflow(arc.link) > 0);
            let arc = arc.expect("flow that enters a node leaves it");
            self.flow[arc.link.index()] -= self.graph.direction((node, arc.link));
            links.push(arc.link);
            node = arc.to;
        }
        links
    }
}
