//! Flows between two nodes: the largest, and the cheapest.

mod cheapest;
mod largest;
#[cfg(test)]
mod tests;

use super::{Graph, LinkId, Step};
use crate::model::NodeId;

pub(crate) use cheapest::CheapestFlow;
pub(crate) use largest::LargestFlow;

/// Whole units on the links of a graph. Clearing it costs only as much as it has touched.
#[derive(Debug)]
pub(crate) struct Flow {
    /// By link: positive from its first end to its second.
    units: Vec<i32>,
    touched: Vec<LinkId>,
}

impl Flow {
    fn new(graph: &Graph) -> Self {
        Self { units: vec![0; graph.link_count()], touched: Vec::new() }
    }

    pub fn clear(&mut self) {
        self.touched.drain(..).for_each(|link| self.units[link.index()] = 0);
    }

    /// In either direction.
    pub fn on(&self, link: LinkId) -> u32 {
        self.units[link.index()].unsigned_abs()
    }

    /// Takes one unit out of the flow, and gives its links. They may hold a loop, unless the flow
    /// is the cheapest under positive prices.
    pub fn take_walk(
        &mut self,
        graph: &Graph,
        [mut node, target]: [NodeId; 2],
    ) -> impl Iterator<Item = LinkId> {
        std::iter::from_fn(move || {
            let mut arcs = graph.arcs(node).iter().filter(|_| node != target);
            let arc = arcs.find(|arc| self.along(graph, (node, arc.link)) > 0)?;
            self.units[arc.link.index()] -= graph.direction((node, arc.link));
            node = arc.to;
            Some(arc.link)
        })
    }

    pub fn uses(&self, link: LinkId) -> bool {
        self.units[link.index()] != 0
    }

    /// Takes out the units that go all round a `cycle` of links, each from its first end.
    pub fn cancel(&mut self, cycle: &[LinkId]) {
        let units = cycle.iter().map(|link| self.units[link.index()]).min().unwrap_or(0).max(0);
        cycle.iter().for_each(|link| self.units[link.index()] -= units);
    }

    /// The links that have had units since it was cleared.
    pub fn touched(&self) -> &[LinkId] {
        &self.touched
    }

    /// Negative if the units run against `step`.
    #[inline]
    fn along(&self, graph: &Graph, step: Step) -> i32 {
        self.units[step.1.index()] * graph.direction(step)
    }

    fn add(&mut self, graph: &Graph, steps: &[Step], units: u32) {
        for &step in steps {
            if self.units[step.1.index()] == 0 {
                self.touched.push(step.1);
            }
            self.units[step.1.index()] += units as i32 * graph.direction(step);
        }
    }
}
