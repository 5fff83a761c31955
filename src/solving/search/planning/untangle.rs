//! Parts a service's first routes where a flow cannot: in ducts, within a length, and on channels
//! that are not reserved.
//!
//! That is NP-hard, so the routes negotiate, as in PathFinder (McMurchie and Ebeling, 1995): each
//! in turn takes its cheapest way, and what they contest grows dearer until one gives it up.

use fxhash::FxHashMap;
use rand::{RngExt, SeedableRng};

use super::Planning;
use super::fences::Fence;
use super::risks::Sharing;
use crate::model::limits::MAX_CHANNELS;
use crate::model::network::{LinkId, Network};
use crate::model::{Channels, Instance, Service};
use crate::solving::route::{Passage, ReachSearch, Tariff, TripRequest};
use crate::solving::search::Rng;

const WORDS: usize = MAX_CHANNELS / 64;
/// A conflict costs more than any detour.
const CONFLICT: u128 = 1 << 24;

/// The first routes for all services with the same ends, K and terms.
pub(super) struct Template {
    pub service: Service,
    pub fence: Fence,
    pub sharing: Option<Sharing>,
    /// Whether its paths take one channel.
    pub is_tied: bool,
    pub bandwidth: usize,
    pub routes: Vec<Vec<LinkId>>,
}

/// What routes miss, the gravest first: channels, protection by cable and site, by duct, length.
pub(super) type Faults = [usize; 4];

pub(super) struct Untangler<'a> {
    instance: &'a Instance,
    network: &'a Network,
    planning: &'a Planning,
    /// Its tables take a while, and most services never need it.
    search: Option<ReachSearch<'a, WORDS>>,
    rng: Rng,
    /// Labels made so far: a measure of work that repeats.
    labels: usize,
    /// All that it has done, as [`ReachSearch::effort`] counts.
    pub effort: usize,
}

impl<'a> Untangler<'a> {
    pub fn new(instance: &'a Instance, network: &'a Network, planning: &'a Planning) -> Self {
        Self {
            instance,
            network,
            planning,
            search: None,
            rng: Rng::seed_from_u64(0),
            labels: 0,
            effort: 0,
        }
    }

    pub fn faults(&self, template: &Template, routes: &[Vec<LinkId>]) -> Faults {
        let Planning { risks, distances, .. } = self.planning;
        let units = routes.chunks(if template.is_tied { 2 } else { 1 });
        let closed = units
            .filter(|unit| self.open_channels(unit).starts(template.bandwidth).is_empty())
            .count();
        let overrun = template.sharing.iter().flat_map(|sharing| risks.overrun(sharing, routes));
        let (ducts, others): (Vec<_>, Vec<_>) = overrun.partition(|&risk| risks.is_duct(risk));
        [closed, others.len(), ducts.len(), template.fence.excesses(distances, routes).count()]
    }

    /// Leaves `template` with the routes that had the fewest faults in so many `turns` for each.
    /// Returns whether they have none. It ends early if it `gives_up` at its effort so far.
    pub fn run(
        &mut self,
        template: &mut Template,
        turns: usize,
        most_labels: usize,
        mut gives_up: impl FnMut(usize) -> bool,
    ) -> bool {
        let risks = &self.planning.risks;
        let mut fewest = self.faults(template, &template.routes);
        let (mut routes, first_labels) = (template.routes.clone(), self.labels);
        // By link: the conflicts that it has been part of.
        let mut history = FxHashMap::<LinkId, u128>::default();
        for _ in 0..turns * routes.len() {
            if fewest == Faults::default()
                || self.labels - first_labels > most_labels
                || gives_up(self.effort)
            {
                break;
            }
            let old = routes.remove(0);
            let new = self.cheapest(template, &routes, &history);
            let is_hopeless = new.is_none() && routes.is_empty();
            routes.push(new.unwrap_or(old));
            let faults = self.faults(template, &routes);
            if faults < fewest {
                fewest = faults;
                template.routes.clone_from(&routes);
            }
            if is_hopeless {
                break;
            }
            let overrun: Vec<_> =
                template.sharing.iter().flat_map(|one| risks.overrun(one, &routes)).collect();
            let stuck = routes
                .last()
                .filter(|_| faults[0] > 0 || faults[3] > 0)
                .map_or(&[][..], Vec::as_slice);
            for link in risks.links_of(&overrun, stuck) {
                *history.entry(link).or_default() += self.rng.random_range(1..4);
            }
        }
        fewest == Faults::default()
    }

    /// The channels that no link of `routes` reserves.
    fn open_channels(&self, routes: &[Vec<LinkId>]) -> Channels<WORDS> {
        let links = routes.iter().flatten().filter(|_| self.planning.has_reserved);
        Channels::of(0..self.instance.channels()) - self.reserved(links.copied())
    }

    fn reserved(&self, links: impl Iterator<Item = LinkId>) -> Channels<WORDS> {
        Channels::of(
            links.flat_map(|link| &self.network.link(link).reserved).map(|&channel| channel.into()),
        )
    }

    /// A route inside the fence, beside `siblings`. Half of the time it ignores a partner's
    /// channels, or the two might never leave a dead end.
    fn cheapest(
        &mut self,
        Template { service, fence, sharing, is_tied, bandwidth, .. }: &Template,
        siblings: &[Vec<LinkId>],
        history: &FxHashMap<LinkId, u128>,
    ) -> Option<Vec<LinkId>> {
        let (risks, network) = (&self.planning.risks, self.network);
        let crowded: Vec<_> =
            sharing.iter().flat_map(|sharing| risks.crowded(sharing, siblings)).collect();
        let mut is_contested = vec![false; network.links.len()];
        risks
            .links_of(&crowded, &[])
            .into_iter()
            .for_each(|link| is_contested[link.index()] = true);
        let follows = *is_tied && self.rng.random_bool(0.5);
        let (all, salt) = (self.open_channels(&[]), self.rng.random());
        let channels = if follows { self.open_channels(siblings) } else { all }.starts(*bandwidth);
        let request = TripRequest {
            service,
            channels,
            most_distance: fence.limit,
            budget: u128::MAX,
            salt,
            reach: self.instance.reach(),
            amplifier: 0,
        };
        let tariff = Tariff { edge: 1, ..Tariff::default() };
        let mut search =
            self.search.take().unwrap_or_else(|| ReachSearch::new(self.instance, tariff));
        let trip = search.cheapest(request, |edge| {
            let link = network.link_of(edge).filter(|&link| network.link(link).copied == edge)?;
            let past = history.get(&link).copied().unwrap_or(0);
            let surcharge = if is_contested[link.index()] { CONFLICT * (1 + past) } else { past };
            (!fence.avoids(link)).then(|| {
                Passage::in_channels(
                    (all - self.reserved([link].into_iter())).starts(*bandwidth),
                    surcharge,
                )
            })
        });
        self.labels += search.label_count();
        self.effort += search.effort();
        self.search = Some(search);
        Some(trip?.edges.into_iter().filter_map(|edge| network.link_of(edge)).collect())
    }
}
