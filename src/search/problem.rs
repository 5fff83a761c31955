//! What stays fixed during a search.

use std::ops::Range;

use super::planning::Planning;
use crate::config::Config;
use crate::model::{Instance, Service};
use crate::network::{Chains, LinkId, Network, Route};
use crate::route::LONGEST_CHAIN;

#[derive(Clone, Debug)]
pub(crate) struct Problem<'a> {
    pub instance: &'a Instance,
    pub network: &'a Network,
    pub config: &'a Config,
    pub(super) planning: &'a Planning,
    /// Whether the stages before the polish ignore prices, to get under the cap on added fibers.
    pub(super) seeks_fewest_fibers: bool,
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
    /// Under the contest's rules alone.
    pub fn new(instance: &'a Instance, network: &'a Network, config: &'a Config) -> Self {
        Self {
            instance,
            network,
            config,
            planning: Planning::CONTEST,
            seeks_fewest_fibers: false,
            chains: Chains::new(&network.graph, LONGEST_CHAIN, |_| false),
            service_of: instance.path_services().collect(),
            odd_loss: super::parity::odd_losses(instance, config.parity_weight as f32),
            units: instance.path_ranges().flat_map(units).collect(),
            paths: instance.path_ranges().collect(),
        }
    }

    pub fn under(self, planning: &'a Planning) -> Self {
        Self { planning, ..self }
    }

    pub fn seeking_fewest_fibers(&self) -> Self {
        Self { seeks_fewest_fibers: true, ..self.clone() }
    }

    pub(super) fn channels(&self) -> usize {
        self.instance.channels()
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

    /// The paths that must share a channel with `path`: itself, and its partner if K = 2.
    #[inline]
    pub(super) fn unit(&self, path: usize) -> Range<usize> {
        let (first, count) = self.units[path];
        first as usize..(first + count) as usize
    }

    /// The links of the [`unit`](Self::unit) of `path`.
    #[inline]
    pub(super) fn links_in_channel(&self, path: usize, routes: &[Route]) -> usize {
        routes[self.unit(path)].iter().map(|route| route.links.len()).sum()
    }
}

fn units(paths: Range<usize>) -> impl Iterator<Item = (u32, u32)> {
    let (first, is_pair) = (paths.start as u32, paths.len() == 2);
    paths.map(move |path| if is_pair { (first, 2) } else { (path as u32, 1) })
}
