//! A search's context on an instance that a test writes out.

use super::budget::Stage;
use super::{Bounds, Budget, Context, Incumbent, Problem, plain_routes};
use crate::model::network::{Grouping, LinkId, Network, Route};
use crate::model::{CableId, CableTerms, ServiceTerms};
use crate::{Config, EdgeId, Instance, Rules};

pub(super) struct Bench {
    pub config: Config,
    pub rules: Rules,
    instance: Instance,
}

impl Bench {
    pub fn new(instance: &str) -> Self {
        Self {
            config: Config::default(),
            rules: Rules::default(),
            instance: Instance::parse(instance.as_bytes()).unwrap(),
        }
    }

    /// Makes each edge a cable, and returns their terms.
    pub fn cables(&mut self) -> &mut [CableTerms] {
        let (edges, terms) = (self.instance.edges().len(), &mut self.rules.terms);
        terms.cable_of = (0..edges).map(CableId::at).collect();
        terms.cables.resize(edges, CableTerms::default());
        &mut terms.cables
    }

    pub fn services(&mut self) -> &mut [ServiceTerms] {
        self.rules.terms.services.resize(self.instance.services().len(), ServiceTerms::default());
        &mut self.rules.terms.services
    }

    /// Runs `test` on one thread, from the plain plan. The bound is 0, so it never ends a stage.
    pub fn run<T>(&self, iterations: u64, test: impl FnOnce(&Context<'_>, &Stage<'_>) -> T) -> T {
        let (instance, budget) = (&self.instance, Budget::of_iterations(iterations));
        let network =
            Network::under(instance, &self.rules, Grouping::Coarse).unwrap().in_local_order();
        let first_routes = &mut plain_routes(instance, &network, &self.rules);
        let setting = (instance, &network, &self.rules);
        let problem = &Problem::under(setting, &self.config, first_routes, &|_, _| false);
        let plan = problem.realize(first_routes);
        let (bounds, incumbent) =
            (&Bounds::default(), &Incumbent::new(problem, &budget, &drop, plan));
        let context = Context {
            problem,
            bounds,
            incumbent,
            first_routes,
            warm: None,
            threads: 1,
            tracer: None,
        };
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
        self.incumbent.flush();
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
