//! Many paths between two nodes at once: a minimum-cost flow by successive shortest paths.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::model::{NodeId, Service};
use crate::network::{Graph, LinkId, Step};

#[derive(Clone, Copy, Debug, Default)]
struct Node {
    /// The flow, and the augmentation, that the fields below belong to.
    flow_stamp: u64,
    label_stamp: u64,
    /// Keeps residual prices non-negative.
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
    /// must be positive, and not fall with `n`. `None` if it is told to `stop`.
    pub fn cheapest_routes(
        &mut self,
        service: &Service,
        price: impl Fn(LinkId, u32) -> u32,
        stop: impl Fn() -> bool,
    ) -> Option<Vec<Vec<LinkId>>> {
        let flow_stamp = self.stamp + 1;
        let mut missing = service.paths;
        while missing > 0 {
            if stop() {
                self.flow.fill(0);
                return None;
            }
            self.stamp += 1;
            self.settle(service, flow_stamp, &price);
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
        Some((0..service.paths).map(|_| self.peel(service)).collect())
    }

    fn residual(&self, step: Step, price: impl Fn(LinkId, u32) -> u32) -> i64 {
        let along = self.flow[step.1.index()] * self.graph.direction(step);
        match along {
            0.. => i64::from(price(step.1, along as u32 + 1)),
            _ => -i64::from(price(step.1, along.unsigned_abs())),
        }
    }

    /// Dijkstra on reduced prices up to the target, then the update of the potentials.
    fn settle(&mut self, service: &Service, flow_stamp: u64, price: impl Fn(LinkId, u32) -> u32) {
        let stamp = self.stamp;
        let offer = |this: &mut Self, id: NodeId, label: i64, reached_by: LinkId| {
            let node = &mut this.nodes[id.index()];
            if node.flow_stamp != flow_stamp {
                (node.flow_stamp, node.potential) = (flow_stamp, 0);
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
