//! A search's context on an instance that a test writes out.

use super::budget::Stage;
use super::{Budget, Context, Incumbent, Problem, plain_routes};
use crate::bound::Bound;
use crate::network::{LinkId, Network, Route};
use crate::{Config, EdgeId, Instance};

pub(super) struct Bench {
    pub config: Config,
    instance: Instance,
}

impl Bench {
    pub fn new(instance: &str) -> Self {
        Self { config: Config::default(), instance: Instance::parse(instance.as_bytes()).unwrap() }
    }

    /// Runs `test` on one thread, from the plain plan. The bound is 0, so it never ends a stage.
    pub fn run<T>(&self, iterations: u64, test: impl FnOnce(&Context<'_>, &Stage<'_>) -> T) -> T {
        let (instance, budget) = (&self.instance, Budget::of_iterations(iterations));
        let network = Network::new(instance).unwrap().in_local_order();
        let problem = &Problem::new(instance, &network, &self.config);
        let first_routes = &plain_routes(instance, &network, problem.rules);
        let plan = problem.realize(first_routes);
        let (bound, incumbent) =
            (&Bound::default(), &Incumbent::new(problem, &budget, &drop, plan));
        let context = Context { problem, bound, incumbent, first_routes, warm: None, threads: 1 };
        test(&context, &budget.rest())
    }
}

impl Context<'_> {
    pub(super) fn link_of(&self, edge: u32) -> LinkId {
        self.problem.network.link_of(EdgeId(edge)).unwrap()
    }

    pub(super) fn route(&self, channel: usize, edges: &[u32]) -> Route {
        Route { channel, links: edges.iter().map(|&edge| self.link_of(edge)).collect() }
    }

    /// Those of the best plan so far.
    pub(super) fn added_fibers(&self) -> u64 {
        self.incumbent.settle();
        self.incumbent.bill().amounts.fibers
    }
}

/// A ring of four links, and `services` as (source, target, K) on so many `channels`.
pub(super) fn ring(channels: usize, services: &[(u32, u32, u32)]) -> Bench {
    let paths: u32 = services.iter().map(|service| service.2).sum();
    let lines: Vec<_> =
        services.iter().map(|(from, to, paths)| format!("{from} {to} {paths}")).collect();
    let (count, lines) = (services.len(), lines.join("\n"));
    Bench::new(&format!(
        "4 4 {count} {paths} {channels} 9 9  0 1 1 1  1 2 1 1  2 3 1 1  3 0 1 1\n{lines}"
    ))
}
