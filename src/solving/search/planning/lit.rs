//! What lit paths leave to the new ones.
//!
//! Counts say too little here. A path whose channel is lit on all of a link's old fibers must lie
//! on a new one, and no two paths of a service may lie on the same.

use crate::model::network::{Link, LinkId, LitFibers, Route};
use crate::solving::search::problem::Problem;
use crate::solving::search::state::State;

/// To wide services, a link's free slots are worth the share of its channels that are open, to
/// this power. On Kdl with K = 3, it saves a twelfth of the new fibers; pairs gain nothing.
const SCARCITY_FOR_WIDE: f32 = 6.0;

impl Link {
    fn is_lit_throughout(&self, channel: usize) -> bool {
        let first = self.lit.partition_point(|&lit| usize::from(lit) < channel);
        let last = self.edges.len().checked_sub(1).and_then(|others| self.lit.get(first + others));
        last.is_some_and(|&lit| usize::from(lit) == channel)
    }
}

impl Problem<'_> {
    /// By link: the slots that `routes` and the lit paths take.
    pub(in crate::solving::search) fn loads(&self, routes: &[Route]) -> Vec<u32> {
        let mut loads = self.network.loads(&[]);
        for (route, &service) in routes.iter().zip(&self.service_of) {
            let bandwidth = self.rules.width(service);
            route.links.iter().for_each(|link| loads[link.index()] += bandwidth);
        }
        loads
    }

    /// By link: the load of `routes` and of the lit paths, for a stage that ignores channels and
    /// fills so many fibers with no more than `room` paths. Lit paths fit already, so alone they
    /// never exceed that.
    pub(in crate::solving::search) fn loads_within(
        &self,
        routes: &[Route],
        room: impl Fn(usize) -> u32,
    ) -> Vec<u32> {
        let (mut loads, channels) = (self.loads(routes), self.channels());
        let wide = self.service_of.iter().filter(|&&service| self.service(service).paths > 2);
        let scarcity = SCARCITY_FOR_WIDE * wide.count() as f32 / routes.len() as f32;
        let links = self.network.links.iter().zip(&mut loads);
        for (link, load) in links.filter(|(link, _)| !link.lit.is_empty()) {
            let open = (0..channels).filter(|&channel| !link.is_lit_throughout(channel)).count();
            let slots = link.edges.len() * channels;
            let usable =
                (slots - link.lit.len()) as f32 * (open as f32 / channels as f32).powf(scarcity);
            let taken = (slots as u32 - usable as u32).min(room(link.edges.len()));
            *load = *load - link.lit.len() as u32 + taken;
        }
        loads
    }
}

impl State<'_> {
    /// A link for each new fiber that a laid path of `service` has to take. Its siblings cannot
    /// have that fiber in any channel, which is what [`Self::holding`] expresses.
    pub(in crate::solving::search) fn claimed_by(&self, service: usize) -> Vec<LinkId> {
        let network = self.problem.network;
        let routes = self.routes_of(service).iter().filter(|_| network.is_lit());
        let mut claimed: Vec<LinkId> = Vec::new();
        for Route { channel, links } in routes {
            let channels = self.problem.rules.channels(service, *channel);
            let is_lit = |link: LinkId| {
                channels.clone().any(|one| network.link(link).is_lit_throughout(one))
            };
            claimed.extend(links.iter().filter(|&&link| is_lit(link)));
        }
        claimed.sort_unstable();
        let capacity = |same: &[LinkId]| usize::from(self.capacity(same[0]));
        let links = claimed.chunk_by(|a, b| a == b);
        links.flat_map(|same| same.iter().take(capacity(same))).copied().collect()
    }

    /// The slots that have room by the counts, but only on fibers that the laid paths of `service`
    /// cannot do without.
    pub(in crate::solving::search) fn shut_by(&self, service: usize) -> Vec<(LinkId, usize)> {
        let (network, channels) = (self.problem.network, self.problem.channels());
        let mut taken = Vec::new();
        for Route { channel, links } in self.routes_of(service).iter().filter(|_| network.is_lit())
        {
            let lit = links.iter().filter(|&&link| !network.link(link).lit.is_empty());
            taken.extend(lit.map(|&link| (link, *channel)));
        }
        taken.sort_unstable();
        let mut shut = Vec::new();
        for siblings in taken.chunk_by(|a, b| a.0 == b.0) {
            let (link, capacity) = (siblings[0].0, usize::from(self.capacity(siblings[0].0)));
            // With a dark fiber to spare, any channel will do. With none at all, the width tells.
            if (capacity - network.link(link).edges.len()..capacity).contains(&siblings.len()) {
                let fibers = LitFibers::new(network, link, channels, capacity);
                let siblings: Vec<_> = siblings.iter().map(|&(_, channel)| channel).collect();
                shut.extend(fibers.shut_beside(&siblings).map(|channel| (link, channel)));
            }
        }
        shut
    }
}
