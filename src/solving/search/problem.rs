//! What stays fixed during a search.

use std::ops::Range;

use super::Rng;
use super::memory::Memory;
use super::planning::{IsLate, Planning, Pricing};
use crate::model::config::Config;
use crate::model::network::{Chains, LinkId, Network, Route, step_count};
use crate::model::{Instance, Plan, Rules, Service};
use crate::solving::realize::realize;
use crate::solving::route::LONGEST_CHAIN;

#[derive(Clone, Debug)]
pub(crate) struct Problem<'a> {
    pub instance: &'a Instance,
    pub network: &'a Network,
    pub rules: &'a Rules,
    pub config: &'a Config,
    pub memory: Memory,
    pub(super) planning: Planning,
    pub(super) chains: Chains,
    /// The service of each path.
    pub(super) service_of: Vec<usize>,
    /// By node: the slots lost there if its fibers are odd in number, in fibers.
    pub(super) odd_loss: Vec<f32>,
    /// By path: the first and the number of the paths that share its channel.
    units: Vec<(u32, u32)>,
    paths: Vec<Range<usize>>,
}

impl<'a> Problem<'a> {
    /// Also brings the first `routes` within the limits of `rules`, as far as time allows.
    pub fn under(
        (instance, network, rules): (&'a Instance, &'a Network, &'a Rules),
        config: &'a Config,
        routes: &mut [Route],
        is_late: IsLate<'_>,
    ) -> Self {
        let stays =
            |(path, route)| rules.place(path).is_some_and(|place| network.follows(route, place));
        let stayed: Vec<_> = routes.iter().enumerate().map(stays).collect();
        let planning = Planning::new(instance, network, rules, routes, is_late);
        let chains = Chains::new(&network.graph, LONGEST_CHAIN, |_| false);
        let sizes = (instance.channels(), planning.layer_count());
        let mut problem = Self {
            instance,
            network,
            rules,
            config,
            memory: Memory::new((network, &chains), sizes, routes, config),
            planning,
            chains,
            service_of: instance.path_services().collect(),
            odd_loss: super::parity::odd_losses(instance, rules, config.parity_weight as f32),
            units: instance.path_ranges().flat_map(|paths| units(paths, rules)).collect(),
            paths: instance.path_ranges().collect(),
        };
        if problem.has_places() {
            problem.restore_places(routes, &stayed);
        }
        if problem.has_groups() {
            problem.part_groups(routes, is_late);
        }
        problem
    }

    /// Under the contest's rules.
    #[cfg(test)]
    pub fn new(instance: &'a Instance, network: &'a Network, config: &'a Config) -> Self {
        static CONTEST: std::sync::LazyLock<Rules> = std::sync::LazyLock::new(Rules::default);
        Self::under((instance, network, &CONTEST), config, &mut [], &|_, _| false)
    }

    /// The stages before the polish then ignore prices, to get under the cap on added fibers.
    pub fn seeking_fewest_fibers(&self) -> Self {
        Self { planning: self.planning.repriced(Pricing::flat), ..self.clone() }
    }

    /// The stages before the polish then buy fibers freely, and mind only the cables that are full.
    pub(super) fn with_free_fibers(&self) -> Self {
        Self { planning: self.planning.repriced(Pricing::free), ..self.clone() }
    }

    /// The stages before the polish then lean toward other fibers. `None` if all cost the same.
    pub(super) fn with_noisy_prices(&self, rng: &mut Rng) -> Option<Self> {
        let planning = || self.planning.repriced(|pricing| pricing.noisy(rng));
        (self.unevenness() > 0.0).then(planning).map(|planning| Self { planning, ..self.clone() })
    }

    /// The stages before the polish then move no path from its place. `None` if none has a price.
    pub(super) fn with_places_pinned(&self) -> Option<Self> {
        Some(Self { planning: self.planning.pinning_places()?, ..self.clone() })
    }

    /// The plan with these routes and no fiber that they do not need.
    pub fn realize(&self, routes: &[Route]) -> Plan {
        realize(self.instance, self.network, self.rules, routes)
    }

    /// Whether the two paths of `service` take one channel.
    #[inline]
    pub(super) fn is_pair(&self, service: usize) -> bool {
        self.rules.ties_channels(self.service(service).paths)
    }

    pub(super) fn channels(&self) -> usize {
        self.instance.channels()
    }

    /// The adjacent channels that each path of `service` takes.
    #[inline]
    pub(super) fn bandwidth(&self, service: usize) -> usize {
        self.rules.width(service) as usize
    }

    /// Those that `path` takes from `first` up.
    #[inline]
    pub(super) fn channels_of(&self, path: usize, first: usize) -> Range<usize> {
        self.rules.channels(self.service_of[path], first)
    }

    /// The factor on A* estimates, as the router takes it.
    pub(super) fn greed(&self) -> u32 {
        (self.config.estimate_weight * 256.0) as u32
    }

    pub(super) fn service(&self, service: usize) -> &'a Service {
        &self.instance.services()[service]
    }

    pub(super) fn links(&self) -> impl Iterator<Item = LinkId> + use<> {
        self.network.graph.links()
    }

    pub(super) fn services(&self) -> Range<usize> {
        0..self.paths.len()
    }

    pub(super) fn paths(&self, service: usize) -> Range<usize> {
        self.paths[service].clone()
    }

    /// The paths that must share a channel with `path`: itself, and its partner in a pair.
    #[inline]
    pub(super) fn unit(&self, path: usize) -> Range<usize> {
        let (first, count) = self.units[path];
        first as usize..(first + count) as usize
    }

    /// The links of the [`unit`](Self::unit) of `path`.
    #[inline]
    pub(super) fn links_in_channel(&self, path: usize, routes: &[Route]) -> usize {
        step_count(&routes[self.unit(path)])
    }
}

fn units(paths: Range<usize>, rules: &Rules) -> impl Iterator<Item = (u32, u32)> + use<> {
    let (first, is_pair) = (paths.start as u32, rules.ties_channels(paths.len() as u32));
    paths.map(move |path| if is_pair { (first, 2) } else { (path as u32, 1) })
}
