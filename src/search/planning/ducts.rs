//! Gets one of a service's first routes out of each duct that carries them all.
//!
//! That is NP-hard, so the routes negotiate, as in PathFinder (McMurchie and Ebeling, 1995): each
//! in turn takes its cheapest way, and what they contest grows dearer until one gives it up.

use fxhash::FxHashMap;
use rand::{RngExt, SeedableRng};

use super::protection::Template;
use super::risks::Risks;
use crate::network::{Dijkstra, Graph, LinkId, Meeting};
use crate::search::Rng;

/// Nearly all services need no more reroutes than this for each path.
const FIRST_TURNS: usize = 4;
/// The others, which may have no such routes at all, get this many, and share about half a second.
const MOST_TURNS: usize = 500;
const NODE_VISITS_FOR_THE_STUBBORN: usize = 10_000_000;
/// The shares of the time after which the first turns, and the others, are given up.
const LAST_CALLS: [f64; 2] = [0.8, 0.3];
/// About 0.1 s. This much is done however short the time is.
const LEAST_NODE_VISITS: usize = 2_000_000;
/// A conflict costs more than any detour.
const CONFLICT: u64 = 1 << 24;

pub(super) fn untangle(
    graph: &Graph,
    risks: &Risks,
    templates: &mut [Template],
    is_late: &dyn Fn(f64) -> bool,
) {
    let mut negotiation = Negotiation {
        graph,
        risks,
        meeting: Meeting::new(graph),
        search: Dijkstra::new(graph),
        rng: Rng::seed_from_u64(0),
        visits: 0,
    };
    let mut tangled: Vec<_> = templates.iter_mut().collect();
    for (turns, last_call) in [FIRST_TURNS, MOST_TURNS].into_iter().zip(LAST_CALLS) {
        let share = NODE_VISITS_FOR_THE_STUBBORN / tangled.len().max(1);
        let most_visits = if turns == FIRST_TURNS { usize::MAX } else { share };
        tangled.retain_mut(|template| {
            let gives_up = negotiation.visits > LEAST_NODE_VISITS && is_late(last_call);
            gives_up || !negotiation.run(template, turns, most_visits)
        });
    }
}

struct Negotiation<'a> {
    graph: &'a Graph,
    risks: &'a Risks,
    meeting: Meeting,
    search: Dijkstra<'a>,
    rng: Rng,
    /// Nodes reached so far: a measure of work that repeats.
    visits: usize,
}

impl Negotiation<'_> {
    /// Leaves `template` with the routes that share the fewest ducts, of those that keep its
    /// limit on cables. Returns whether they share only ducts that no route avoids.
    fn run(&mut self, template: &mut Template, turns: usize, most_visits: usize) -> bool {
        let (risks, per_cable) = (self.risks, template.per_cable);
        let unavoidable = self.separating_ducts(template);
        let mut fewest = risks.common_ducts(&template.routes, &unavoidable).len();
        let (mut routes, first_visit) = (template.routes.clone(), self.visits);
        // By link: the conflicts that it has been part of.
        let mut history = FxHashMap::<LinkId, u64>::default();
        for _ in 0..turns * routes.len() {
            if fewest == 0 || self.visits - first_visit > most_visits {
                break;
            }
            routes.remove(0);
            let ducts = risks.common_ducts(&routes, &unavoidable);
            let contested = self.links_of(risks.crowded_cables(&routes, per_cable), &ducts);
            routes.push(self.cheapest(template, &contested, &history));

            let cables = risks.crowded_cables(&routes, per_cable + 1);
            let ducts = risks.common_ducts(&routes, &unavoidable);
            if cables.is_empty() && ducts.len() < fewest {
                fewest = ducts.len();
                template.routes.clone_from(&routes);
            }
            for link in self.links_of(cables, &ducts) {
                *history.entry(link).or_default() += self.rng.random_range(1..4);
            }
        }
        fewest == 0
    }

    /// Every route enters such a duct, so it is among those that the first ones have in common.
    fn separating_ducts(&mut self, Template { service, routes, .. }: &Template) -> Vec<usize> {
        let (risks, ends) = (self.risks, [service.source, service.target]);
        let mut ducts = risks.common_ducts(routes, &[]);
        ducts.retain(|&duct| {
            let is_outside = |(_, link)| !risks.holds(duct, link);
            let separates =
                self.meeting.connect(self.graph, ends, is_outside, |_, _| false).is_err();
            self.visits += self.meeting.reached_count();
            separates
        });
        ducts
    }

    /// `cables` and the links of `ducts`, sorted.
    fn links_of(&self, mut cables: Vec<LinkId>, ducts: &[usize]) -> Vec<LinkId> {
        cables.extend(ducts.iter().flat_map(|&duct| &self.risks.links_of_duct[duct]));
        cables.sort_unstable();
        cables
    }

    fn cheapest(
        &mut self,
        Template { service, .. }: &Template,
        contested: &[LinkId],
        history: &FxHashMap<LinkId, u64>,
    ) -> Vec<LinkId> {
        self.search.start(service.source);
        self.search.distance(service.target, |link| {
            let price = 1 + history.get(&link).unwrap_or(&0);
            if contested.binary_search(&link).is_ok() { CONFLICT * price } else { price }
        });
        self.visits += self.search.reached_count();
        self.search.route(service.target)
    }
}
