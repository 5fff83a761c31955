//! A plan seen on links: what the search works on.

use std::ops::Range;

use super::{LinkId, Network};
use crate::model::{Instance, Place, Plan};

/// A path whose fibers are not chosen yet.
#[derive(Debug, Default, PartialEq, Eq)]
pub(crate) struct Route {
    pub channel: usize,
    /// From the service's source to its target.
    pub links: Vec<LinkId>,
}

impl Clone for Route {
    fn clone(&self) -> Self {
        Self { channel: self.channel, links: self.links.clone() }
    }

    // The derived one would allocate, and the search copies many routes.
    fn clone_from(&mut self, source: &Self) {
        self.channel = source.channel;
        self.links.clear();
        // Growth by doubling would waste up to half of a search's memory.
        self.links.reserve_exact(source.links.len());
        self.links.extend_from_slice(&source.links);
    }
}

impl Network {
    /// By link: how many of `routes` cross it, and the lit paths.
    pub fn loads(&self, routes: &[Route]) -> Vec<u32> {
        let mut loads: Vec<_> = self.links.iter().map(|link| link.lit.len() as u32).collect();
        routes.iter().flat_map(|route| &route.links).for_each(|link| loads[link.index()] += 1);
        loads
    }

    /// Whether no link of `links` reserves any of `channels`.
    pub fn is_open(&self, links: &[LinkId], channels: Range<usize>) -> bool {
        links.iter().all(|&link| {
            let reserved = &self.link(link).reserved;
            let next = reserved.partition_point(|&channel| usize::from(channel) < channels.start);
            reserved.get(next).is_none_or(|&channel| usize::from(channel) >= channels.end)
        })
    }

    /// `None` if no path can lie there any more.
    pub fn route_at(&self, place: &Place) -> Option<Route> {
        let links = place.fibers.iter().filter_map(|fiber| self.link_of(fiber.edge));
        (!place.fibers.is_empty())
            .then(|| Route { channel: place.channel as usize, links: links.collect() })
    }

    /// Whether `route` has the links and the channel of `place`.
    pub fn follows(&self, route: &Route, place: &Place) -> bool {
        let links = place.fibers.iter().filter_map(|fiber| self.link_of(fiber.edge));
        route.channel == place.channel as usize && links.eq(route.links.iter().copied())
    }

    /// The routes of a valid plan, less any loops.
    pub fn routes_of(&self, instance: &Instance, plan: &Plan) -> Vec<Route> {
        let sources = instance.path_services().map(|service| instance.services()[service].source);
        let routes = plan.paths.iter().zip(sources).map(|(path, source)| {
            let originals = path.edges.iter().map(|&edge| plan.original_of(edge, instance));
            let walk = originals.filter_map(|edge| self.link_of(edge));
            Route { channel: path.channel as usize, links: self.graph.without_loops(source, walk) }
        });
        routes.collect()
    }
}

/// How many links `routes` cross, all told.
pub(crate) fn step_count(routes: &[Route]) -> usize {
    routes.iter().map(|route| route.links.len()).sum()
}

/// The stretches in which two routes differ.
pub(crate) fn without_common_ends<'l>(a: &'l [LinkId], b: &'l [LinkId]) -> [&'l [LinkId]; 2] {
    let head = a.iter().zip(b).take_while(|(a, b)| a == b).count();
    let (a, b) = (&a[head..], &b[head..]);
    let tail = a.iter().rev().zip(b.iter().rev()).take_while(|(a, b)| a == b).count();
    [&a[..a.len() - tail], &b[..b.len() - tail]]
}
