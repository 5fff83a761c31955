//! The load on each link in one layer, and the price that follows from it.

use super::drafter::Terms;
use super::restrictions::Restrictions;
use crate::model::network::{LinkId, Route};
use crate::solving::route::{LinkPrice, MAX_LINK_PRICE, Prices};
use crate::solving::search::planning::Layer;
use crate::solving::search::problem::Problem;

/// A link's price is updated when it is off by more than one part in this many.
const PRICE_TOLERANCE: u16 = 16;
/// In slots: what any link costs.
const IDLE_PRICE: f32 = 0.12;

pub(super) struct Loads<'a> {
    problem: &'a Problem<'a>,
    pub layer: Layer,
    /// Whether it has the services of all years.
    is_last: bool,
    /// Units of price in a slot of this layer.
    pub slot: f32,
    /// By link.
    loads: Vec<u32>,
    /// By link, if any has some.
    restrictions: Option<Vec<Restrictions>>,
    pub prices: Prices<'a>,
}

impl<'a> Loads<'a> {
    /// `routes` are those of all years.
    pub fn new(
        problem: &'a Problem<'a>,
        layer: Layer,
        routes: &[Route],
        slot: f32,
        terms: &Terms,
    ) -> Self {
        let mut loads = problem.loads_within(routes, |fibers| terms.curve.room(fibers));
        let later = routes
            .iter()
            .zip(&problem.service_of)
            .filter(|&(_, &service)| !problem.is_in(layer, service));
        for (route, &service) in later {
            route.links.iter().for_each(|link| loads[link.index()] -= problem.rules.width(service));
        }
        let prices = Prices::new(&problem.chains, loads.len(), 1);
        let is_last = problem.is_last(layer);
        let slot = slot * problem.layer_weight(layer) as f32;
        Self {
            problem,
            layer,
            is_last,
            slot,
            loads,
            restrictions: Restrictions::of_links(problem),
            prices,
        }
    }

    /// With the reserved channels of the fibers that it takes.
    #[inline]
    pub fn counted(&self, link: LinkId) -> u32 {
        match &self.restrictions {
            Some(restrictions) => {
                (self.loads[link.index()] as f32 * restrictions[link.index()].stretch) as u32
            }
            None => self.loads[link.index()],
        }
    }

    pub fn fibers(&self, link: LinkId, terms: &Terms) -> u32 {
        let filled =
            if self.counted(link) == 0 { 0.0 } else { terms.curve.fill(self.counted(link)) };
        self.capacity(link, terms)
            .max(filled.ceil() as u32)
            .min(self.problem.network.link(link).most_fibers())
    }

    /// The layout for wide services is that of the last year.
    #[inline]
    fn capacity(&self, link: LinkId, terms: &Terms) -> u32 {
        if self.is_last {
            terms.capacity[link.index()]
        } else {
            self.problem.network.link(link).edges.len() as u32
        }
    }

    #[inline]
    pub fn price(&self, link: LinkId) -> u16 {
        self.prices.link(link).base
    }

    /// What a path on `link` costs the others, in slots of that link's own fibers.
    pub fn slots(&self, link: LinkId) -> f32 {
        let crossing = self.problem.link_price(link, 0.0);
        (f32::from(self.price(link)) / self.slot - crossing).max(0.0)
            / self.problem.fiber_weight(link)
    }

    /// In slots: the cost whose slope the prices are.
    pub fn rounded_cost(&self, terms: &Terms) -> f64 {
        let problem = self.problem;
        let of_link = |link| {
            let (load, fibers) = (self.counted(link), self.fibers(link, terms));
            let (laid, capacity) =
                (problem.network.link(link).edges.len() as u32, self.capacity(link, terms));
            let levels = capacity + 1..=terms.curve.fill(load) as u32 + 2;
            let paid: f32 = levels.map(|level| terms.curve.paid(load, level as u16)).sum();
            let added = if fibers == 0 { 0.0 } else { (capacity - laid) as f32 + paid };
            let build = if laid == 0 && fibers > 0 { problem.build_weight(link) } else { 0.0 };
            let slots = problem.channels() as f32 * (added * problem.fiber_weight(link) + build);
            f64::from(slots + load as f32 * problem.link_price(link, 0.0))
        };
        problem.links().map(of_link).sum()
    }

    pub fn reprice(&mut self, terms: &Terms) {
        for link in self.problem.links() {
            self.prices.set_link(link, LinkPrice::flat(self.due_price(link, terms)));
        }
    }

    pub fn add(&mut self, links: &[LinkId], amount: i32, terms: &Terms) {
        for &link in links {
            self.loads[link.index()] = self.loads[link.index()].wrapping_add_signed(amount);
            let (due, price) = (self.due_price(link, terms), self.price(link));
            if due.abs_diff(price) > price / PRICE_TOLERANCE {
                self.prices.set_link(link, LinkPrice::flat(due));
            }
        }
    }

    #[inline(always)]
    fn due_price(&self, link: LinkId, terms: &Terms) -> u16 {
        let slope = terms.curve.slope(self.counted(link), self.capacity(link, terms));
        let mut slots = self.problem.link_price(link, IDLE_PRICE + slope);
        if let Some(restrictions) = &self.restrictions {
            let is_open = terms.open.as_ref().map(|open| open[link.index()]);
            slots +=
                restrictions[link.index()].price(terms.curve.fill(self.counted(link)), is_open);
        }
        ((self.slot * slots) as u16).clamp(1, MAX_LINK_PRICE)
    }
}
