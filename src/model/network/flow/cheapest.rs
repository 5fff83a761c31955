//! A minimum-cost flow by successive shortest routes.

use super::Flow;
use crate::model::network::{Dijkstra, Graph, LinkId, Step};
use crate::model::{NodeId, Service};

/// The `n`-th unit on a link pays `price(link, n)`, which may not fall as `n` rises. With `None`
/// it does not fit. Sums of prices must fit 63 bits.
#[derive(Debug)]
pub(crate) struct CheapestFlow<'a> {
    pub flow: Flow,
    graph: &'a Graph,
    search: Dijkstra<'a>,
    /// They keep the reduced prices from being negative. The target's stays 0.
    potentials: Vec<u64>,
    raised: Vec<NodeId>,
    steps: Vec<Step>,
}

impl<'a> CheapestFlow<'a> {
    pub fn new(graph: &'a Graph) -> Self {
        Self {
            flow: Flow::new(graph),
            graph,
            search: Dijkstra::new(graph),
            potentials: vec![0; graph.node_count()],
            raised: Vec::new(),
            steps: Vec::new(),
        }
    }

    pub fn clear(&mut self) {
        self.flow.clear();
        self.raised.drain(..).for_each(|node| self.potentials[node.index()] = 0);
    }

    /// The cheapest K routes under positive prices, unless it is told to `stop`.
    pub fn routes(
        &mut self,
        service: &Service,
        price: impl Fn(LinkId, u32) -> u64,
        stop: impl Fn() -> bool,
    ) -> Option<Vec<Vec<LinkId>>> {
        let (ends, mut missing) = ([service.source, service.target], service.paths);
        self.clear();
        while missing > 0 {
            if stop() {
                return None;
            }
            missing -= self.send(ends, missing, i64::MAX as u64, |link, n| Some(price(link, n)))?;
        }
        Some((0..service.paths).map(|_| self.flow.take_walk(self.graph, ends).collect()).collect())
    }

    /// Sends up to `most` more units along the cheapest route, if each costs less than `limit`
    /// there, and returns how many. Each costs the source's [potential](Self::potential).
    pub fn send(
        &mut self,
        ends: [NodeId; 2],
        most: u32,
        limit: u64,
        price: impl Fn(LinkId, u32) -> Option<u64>,
    ) -> Option<u32> {
        let most_rise = limit.saturating_sub(self.potential(ends[0]));
        let rise = self.reduced_distance(ends, most_rise, &price);
        for (node, distance) in self.search.reached() {
            let rise = rise.unwrap_or(most_rise).saturating_sub(distance);
            if rise > 0 && self.potentials[node.index()] == 0 {
                self.raised.push(node);
            }
            self.potentials[node.index()] += rise;
        }
        rise?;
        self.steps.clear();
        self.steps.extend(self.search.steps_back(ends[1]));
        let cheapest = self.potential(ends[0]) as i64;
        let (mut fitting, mut too_many) = (1, most + 1);
        while fitting + 1 < too_many {
            let units = (2 * fitting).min(fitting.midpoint(too_many));
            let prices = self.steps.iter().map(|&step| self.residual(step, units, &price));
            let fits = prices.sum::<Option<i64>>() == Some(cheapest);
            *(if fits { &mut fitting } else { &mut too_many }) = units;
        }
        self.flow.add(self.graph, &self.steps, fitting);
        Some(fitting)
    }

    /// The dual value of `node`. Where two ends of a link differ by more than the price of a unit,
    /// the flow has that unit, or it does not fit.
    #[inline]
    pub fn potential(&self, node: NodeId) -> u64 {
        self.potentials[node.index()]
    }

    /// The nodes that the last [`Self::send`] reached: a measure of work that repeats.
    pub fn reached_count(&self) -> usize {
        self.search.reached_count()
    }

    /// What the last of so many more `units` along `step` pays, or saves.
    #[inline]
    fn residual(
        &self,
        step: Step,
        units: u32,
        price: impl Fn(LinkId, u32) -> Option<u64>,
    ) -> Option<i64> {
        match self.flow.along(self.graph, step) + units as i32 {
            along @ 1.. => Some(price(step.1, along as u32)? as i64),
            against => Some(-(price(step.1, against.unsigned_abs() + 1)? as i64)),
        }
    }

    fn reduced_distance(
        &mut self,
        [source, target]: [NodeId; 2],
        limit: u64,
        price: impl Fn(LinkId, u32) -> Option<u64>,
    ) -> Option<u64> {
        self.search.start(source);
        loop {
            let (node, here) = self.search.settle().filter(|&(_, distance)| distance < limit)?;
            if node == target {
                return Some(here);
            }
            for arc in self.graph.arcs(node) {
                if let Some(price) = self.residual((node, arc.link), 1, &price) {
                    let reduced =
                        price + self.potential(arc.to) as i64 - self.potential(node) as i64;
                    self.search.offer(arc.to, here + reduced as u64, 0, arc.link);
                }
            }
        }
    }
}
