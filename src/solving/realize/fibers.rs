//! Which fiber of a link each of its paths takes.

use fxhash::FxHashMap;

use crate::model::network::{Coloring, Interval, LinkId, LitFibers, Network, Route, assign_fibers};
use crate::model::{Instance, Rules};

/// One path on a link.
#[derive(Clone, Copy, Debug)]
pub(crate) struct User {
    pub path: u32,
    pub service: u32,
    pub channel: u32,
    /// Whether it has the route and the channel of its present place, and so keeps its fibers.
    pub stays: bool,
}

pub(crate) struct FiberChoice<'a> {
    network: &'a Network,
    rules: &'a Rules,
    channels: usize,
    coloring: Coloring,
    /// Whether paths are more than a service and a channel, which is all that a coloring knows.
    needs_intervals: bool,
}

impl User {
    pub fn new(
        network: &Network,
        rules: &Rules,
        [path, service]: [usize; 2],
        route: &Route,
    ) -> Self {
        let stays = rules.place(path).is_some_and(|place| network.follows(route, place));
        Self { path: path as u32, service: service as u32, channel: route.channel as u32, stays }
    }
}

impl<'a> FiberChoice<'a> {
    pub fn new(instance: &Instance, network: &'a Network, rules: &'a Rules) -> Self {
        let (channels, terms) = (instance.channels(), &rules.terms);
        let needs_intervals = terms.has_wide_paths() || terms.has_places() || terms.has_groups();
        Self { network, rules, channels, coloring: Coloring::new(channels), needs_intervals }
    }

    pub fn needs_intervals(&self) -> bool {
        self.needs_intervals
    }

    /// How many fibers `link` needs, and which of them each of its `users` takes. Its own come
    /// first, in the order of its edges. The users of one service must follow each other.
    pub fn choose(
        &mut self,
        link: LinkId,
        users: impl Iterator<Item = User>,
        fibers: &mut Vec<u32>,
    ) -> usize {
        let (network, own) = (self.network, self.network.link(link));
        let pair = |user: User| (user.service, user.channel);
        let count;
        if self.needs_intervals {
            let lit = Vec::from_iter(own.edges.iter().map(|&edge| network.lit_channels(edge)));
            let paths = self.intervals(link, &Vec::from_iter(users));
            (count, *fibers) = assign_fibers(&lit, self.channels, &paths);
        } else if own.lit.is_empty() {
            let colors;
            (count, colors) = self.coloring.color(users.map(pair));
            colors.clone_into(fibers);
        } else {
            let pairs = Vec::from_iter(users.map(pair));
            (count, *fibers) = LitFibers::new(network, link, self.channels, 0).color(&pairs);
        }
        count
    }

    fn intervals(&self, link: LinkId, users: &[User]) -> Vec<Interval> {
        let terms = |user: &User| self.rules.service_terms(user.service as usize);
        let interval = |user: &User| Interval {
            channels: self.rules.channels(user.service as usize, user.channel as usize),
            fiber: user.stays.then(|| self.present_fiber(user, link)).flatten(),
            year: terms(user).year,
            apart: Vec::new(),
        };
        let mut paths: Vec<_> = users.iter().map(interval).collect();
        let mut groups = FxHashMap::<_, Vec<usize>>::default();
        for (number, user) in users.iter().enumerate() {
            let is_sibling = |&other: &usize| users[other].service == user.service;
            let mut apart: Vec<_> = (0..number).rev().take_while(is_sibling).collect();
            if let Some(member) = terms(user).diverse {
                let group = groups.entry(member.group).or_default();
                apart.extend(
                    group.iter().filter(|&&one| terms(&users[one]).diverse != Some(member)),
                );
                group.push(number);
            }
            for other in apart {
                paths[other].apart.push(number as u32);
                paths[number].apart.push(other as u32);
            }
        }
        // Only lit paths may go on sharing a fiber that they should not. Any other gives way.
        for (number, user) in users.iter().enumerate() {
            let Interval { fiber, apart, .. } = &paths[number];
            let is_shared = apart.iter().any(|&other| paths[other as usize].fiber == *fiber);
            if is_shared && self.rules.place(user.path as usize).is_some_and(|place| !place.is_lit)
            {
                paths[number].fiber = None;
            }
        }
        paths
    }

    fn present_fiber(&self, user: &User, link: LinkId) -> Option<u32> {
        let (network, edges) = (self.network, &self.network.link(link).edges);
        let mut fibers = self.rules.place(user.path as usize)?.fibers.iter();
        let fiber = fibers.find(|fiber| network.link_of(fiber.edge) == Some(link))?;
        match fiber.copy {
            0 => edges.iter().position(|&edge| edge == fiber.edge).map(|number| number as u32),
            copy => Some(edges.len() as u32 + copy - 1),
        }
    }
}
