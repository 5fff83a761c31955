//! The bill of a plan under edit, kept exact at each step.

use crate::model::{Bill, EdgeId, Path};
use crate::solving::search::problem::Problem;

#[derive(Debug)]
pub(super) struct Ledger<'a> {
    problem: &'a Problem<'a>,
    /// All but the prices.
    counts: Bill,
    /// By year, as is `for_routes`.
    for_fibers: Vec<u128>,
    for_routes: Vec<u128>,
    /// By link: the added fibers in use.
    added: Vec<u32>,
}

impl<'a> Ledger<'a> {
    pub fn new(problem: &'a Problem<'a>) -> Self {
        let by_year = || vec![0; problem.rules.terms.years()];
        let added = vec![0; problem.network.links.len()];
        Self {
            problem,
            counts: Bill::default(),
            for_fibers: by_year(),
            for_routes: by_year(),
            added,
        }
    }

    pub fn bill(&self) -> Bill {
        let narrow = |sum: u128| sum.try_into().unwrap_or(u64::MAX);
        let both = self
            .for_fibers
            .iter()
            .zip(&self.for_routes)
            .map(|(fibers, routes)| narrow(fibers + routes));
        let (rules, fibers) = (self.problem.rules, self.for_fibers.iter().copied().map(narrow));
        Bill {
            total: rules.present_value(both),
            fiber_cost: rules.present_value(fibers),
            ..self.counts
        }
    }

    /// Enters path `number` along copies of `originals`, or with a `sign` of -1 strikes it out.
    pub fn enter_path(
        &mut self,
        (number, path): (usize, &Path),
        stays: bool,
        originals: impl Iterator<Item = EdgeId>,
        sign: i64,
    ) {
        let (&Problem { instance, rules, .. }, service) =
            (self.problem, self.problem.service_of[number]);
        let (amplifiers, year) = (path.amplifiers.len() as u64, rules.service_terms(service).year);
        let (mut crossings, mut distance) = (0u64, 0);
        for edge in originals {
            crossings = crossings.saturating_add(rules.crossing_price(edge));
            distance += u64::from(instance.edges()[edge.index()].length.distance);
        }
        let price = rules.path_price([number, service], path, crossings, stays);
        shift(&mut self.counts.moves, (!stays && rules.place(number).is_some()).into(), sign);
        self.for_routes[year] =
            self.for_routes[year].wrapping_add_signed(i128::from(price) * i128::from(sign));
        shift(&mut self.counts.amounts.amplifiers, amplifiers, sign);
        shift(&mut self.counts.amounts.edges, path.edges.len() as u64, sign);
        shift(
            &mut self.counts.route_distance,
            distance * u64::from(rules.terms.prefers_short_routes),
            sign,
        );
    }

    /// Moves a payment for fibers between years. `None` is never.
    pub fn redate(&mut self, price: u64, [from, to]: [Option<usize>; 2]) {
        from.into_iter().for_each(|year| self.for_fibers[year] -= u128::from(price));
        to.into_iter().for_each(|year| self.for_fibers[year] += u128::from(price));
    }

    /// Counts one more copy of `original`, or with a `sign` of -1 one fewer.
    pub fn count_copy(&mut self, original: EdgeId, sign: i64) {
        let length = self.problem.instance.edges()[original.index()].length;
        shift(&mut self.counts.amounts.fibers, 1, sign);
        shift(&mut self.counts.km, length.distance.into(), sign);
        let Some(link) = self.problem.network.link_of(original) else { return };
        let was_full = self.is_full(original);
        self.added[link.index()] = self.added[link.index()].wrapping_add_signed(sign as i32);
        let is_beyond = was_full && self.is_full(original);
        shift(&mut self.counts.overfull, is_beyond.into(), sign);
    }

    /// Whether the cable of `original` has no room for one more fiber.
    #[inline]
    pub fn is_full(&self, original: EdgeId) -> bool {
        let most = self.problem.rules.cable_terms(original).most_added;
        most.zip(self.problem.network.link_of(original))
            .is_some_and(|(most, link)| self.added[link.index()] >= most)
    }
}

fn shift(count: &mut u64, by: u64, sign: i64) {
    *count = count.wrapping_add_signed(by as i64 * sign);
}
