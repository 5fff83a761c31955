//! What a plan, or a part of one, buys. Every price that the product compares or prints is a bill's.

use fxhash::FxHashMap;

use super::{Cost, EdgeId, Fiber, Instance, Path, Place, Plan, Rules};

/// The amounts that a plan pays for, and their present value under some rules.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Bill {
    pub total: u64,
    /// The part of `total` that is for added fibers, and for the candidates that they build.
    pub fiber_cost: u64,
    pub amounts: Cost,
    /// The distances of the added fibers, summed.
    pub km: u64,
    /// The added fibers that their cables have no room for.
    pub overfull: u64,
    /// The paths that have left their present place.
    pub moves: u64,
    /// The distances of all paths, summed, if the rules prefer short routes. Else 0.
    pub route_distance: u64,
}

impl Rules {
    /// What a valid plan costs. Every sum saturates.
    pub(crate) fn bill(&self, instance: &Instance, plan: &Plan) -> Bill {
        let mut routes = vec![0u64; self.terms.years()];
        let mut first_years = vec![routes.len() - 1; plan.added.len()];
        let (copies, mut moves) = (self.copy_numbers(plan), 0);
        for (number, (path, service)) in plan.paths.iter().zip(instance.path_services()).enumerate()
        {
            let year = self.service_terms(service).year;
            let fiber = |&edge: &EdgeId| match edge.index().checked_sub(instance.edges().len()) {
                Some(added) => Fiber { edge: plan.added[added], copy: copies[added] },
                None => Fiber { edge, copy: 0 },
            };
            let stays = self
                .place(number)
                .map(|place| self.is_at(place, path.channel, path.edges.iter().map(fiber)));
            moves += u64::from(stays == Some(false));
            let mut crossings = self.prices.edge.saturating_mul(path.edges.len() as u64);
            for &edge in path.edges.iter().filter(|_| self.terms.tell_paths_apart()) {
                let cable = self.cable_terms(plan.original_of(edge, instance));
                crossings = crossings.saturating_add(cable.crossing_price);
                if let Some(copy) = edge.index().checked_sub(instance.edges().len()) {
                    first_years[copy] = year.min(first_years[copy]);
                }
            }
            let price = self.path_price([number, service], path, crossings, stays == Some(true));
            routes[year] = routes[year].saturating_add(price);
        }
        let steps = plan
            .paths
            .iter()
            .filter(|_| self.terms.prefers_short_routes)
            .flat_map(|path| &path.edges);
        let distance =
            |&edge| instance.edges()[plan.original_of(edge, instance).index()].length.distance;
        let route_distance = steps.map(distance).map(u64::from).sum();
        let mut bill = Bill { amounts: plan.cost(), route_distance, moves, ..Bill::default() };
        let mut purchases: Vec<(usize, EdgeId)> =
            first_years.into_iter().zip(plan.added.iter().copied()).collect();
        purchases.sort_unstable();
        let (mut fibers, mut counts) = (vec![0u64; routes.len()], FxHashMap::default());
        for (year, edge) in purchases {
            let count = counts.entry(self.terms.cable_of.get(edge.index())).or_insert(0);
            *count += 1;
            fibers[year] = fibers[year].saturating_add(self.price_of_added(instance, edge, *count));
            bill.km += u64::from(instance.edges()[edge.index()].length.distance);
            bill.overfull +=
                u64::from(self.cable_terms(edge).most_added.is_some_and(|most| *count > most));
        }
        let both =
            fibers.iter().zip(&routes).map(|(fibers, &routes)| fibers.saturating_add(routes));
        Bill { total: self.present_value(both), fiber_cost: self.present_value(fibers), ..bill }
    }

    /// What path `number` of `service` costs, if its edges cost `crossings` in all.
    #[inline]
    pub(crate) fn path_price(
        &self,
        [number, service]: [usize; 2],
        path: &Path,
        crossings: u64,
        stays: bool,
    ) -> u64 {
        let place = self.place(number);
        let (amplifiers, transponders) = match place.filter(|place| place.is_lit) {
            Some(_) if stays => return 0,
            Some(lit) => {
                (path.amplifiers.iter().filter(|one| !lit.amplifiers.contains(one)).count(), 0)
            }
            None => (
                path.amplifiers.len(),
                self.service_terms(service).mode.map_or(0, |mode| mode.path_price),
            ),
        };
        let moving = place.filter(|_| !stays).and_then(|place| place.move_price).unwrap_or(0);
        let amplifiers = self.amplifier_price(service).saturating_mul(amplifiers as u64);
        [amplifiers, transponders, moving].into_iter().fold(crossings, u64::saturating_add)
    }

    /// Whether a path on this `channel` and these `fibers` lies at `place`.
    pub(crate) fn is_at(
        &self,
        place: &Place,
        channel: u32,
        fibers: impl ExactSizeIterator<Item = Fiber>,
    ) -> bool {
        let cable = |fiber: Fiber| self.terms.cable_of.get(fiber.edge.index());
        let is_same = |(a, &b): (Fiber, &Fiber)| {
            a == b || a.copy > 0 && (a.copy, cable(a)) == (b.copy, cable(b))
        };
        (channel, fibers.len()) == (place.channel, place.fibers.len())
            && fibers.zip(&place.fibers).all(is_same)
    }

    /// By added fiber: its number among those of its cable, from 1. Empty if no path has a place.
    fn copy_numbers(&self, plan: &Plan) -> Vec<u32> {
        let mut counts = FxHashMap::default();
        let number = |edge: &EdgeId| {
            *counts
                .entry(self.terms.cable_of.get(edge.index()))
                .and_modify(|n| *n += 1)
                .or_insert(1)
        };
        plan.added.iter().filter(|_| !self.terms.places.is_empty()).map(number).collect()
    }
}

impl Bill {
    /// What is left without a `part` of it.
    pub fn without(self, part: Self) -> Self {
        let amounts = Cost {
            fibers: self.amounts.fibers - part.amounts.fibers,
            amplifiers: self.amounts.amplifiers - part.amounts.amplifiers,
            edges: self.amounts.edges - part.amounts.edges,
        };
        Self {
            total: self.total - part.total,
            fiber_cost: self.fiber_cost - part.fiber_cost,
            amounts,
            km: self.km - part.km,
            overfull: self.overfull - part.overfull,
            moves: self.moves - part.moves,
            route_distance: self.route_distance - part.route_distance,
        }
    }

    /// The share of the total that a plan as cheap as `bound` would save.
    pub fn gap(self, bound: u64) -> f64 {
        self.total.saturating_sub(bound) as f64 / self.total.max(1) as f64
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::{CableId, CableTerms, NodeId, Path, PriceList, ServiceTerms, Terms};

    /// Two copies of an edge of length 7. The first path takes the second copy and one amplifier.
    fn billed(prices: PriceList, terms: Terms) -> Bill {
        let instance = Instance::parse(b"2 1 2 2 1 7 1  0 1 7 1  0 1 1  0 1 1").unwrap();
        let path = |edge, amplifiers| Path { channel: 0, edges: vec![EdgeId(edge)], amplifiers };
        let paths = vec![path(2, vec![NodeId(1)]), path(1, Vec::new())];
        let plan = Plan { added: vec![EdgeId(0); 2], paths };
        Rules { prices, terms, ..Rules::default() }.bill(&instance, &plan)
    }

    const PRICES: PriceList = PriceList { fiber: 1000, fiber_km: 10, amplifier: 5, edge: 2 };

    #[test]
    fn a_total_counts_every_part_and_saturates() {
        let contest = billed(PriceList::default(), Terms::default());
        assert_eq!(contest.total, contest.amounts.total());
        let bill = billed(PRICES, Terms::default());
        assert_eq!((bill.total, bill.fiber_cost, bill.km), (2 * 1070 + 5 + 4, 2 * 1070, 14));
        let dear = PriceList { fiber_km: u64::MAX / 10, ..PRICES };
        assert_eq!(billed(dear, Terms::default()).total, u64::MAX);
    }

    #[test]
    fn a_candidate_is_built_with_the_fiber_that_is_needed_first() {
        let cable = CableTerms {
            fiber_price: Some(600),
            crossing_price: 30,
            build_price: Some(10_000),
            most_added: Some(1),
            ..CableTerms::default()
        };
        let terms = Terms {
            cable_of: vec![CableId(0)],
            cables: vec![cable],
            services: [0, 1].map(|year| ServiceTerms { year, ..ServiceTerms::default() }).to_vec(),
            year_weights: vec![Terms::FULL_WEIGHT, Terms::FULL_WEIGHT / 2],
            ..Terms::default()
        };
        let bill = billed(PRICES, terms);
        assert_eq!((bill.fiber_cost, bill.overfull), (10_600 + 600 / 2, 1));
        assert_eq!(bill.total - bill.fiber_cost, 5 + 32 + 32 / 2);
    }
}
