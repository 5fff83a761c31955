//! One demand, split over the few routes found for it.

use super::links::Links;
use crate::network::LinkId;

struct Route {
    /// The first `own` are those that some other route of the bundle avoids.
    links: Box<[LinkId]>,
    own: usize,
    flow: f64,
}

impl Route {
    fn own(&self) -> impl Iterator<Item = usize> {
        self.links[..self.own].iter().map(|link| link.index())
    }

    fn price(&self, pressures: &[f64]) -> f64 {
        self.own().map(|link| pressures[link].max(0.0)).sum()
    }
}

#[derive(Default)]
pub(super) struct Bundle {
    routes: Vec<Route>,
}

/// The methods take `marks`, a zero for each link, and leave it so.
impl Bundle {
    pub fn is_split(&self) -> bool {
        self.routes.len() > 1
    }

    /// The links of all its routes together.
    pub fn size(&self) -> usize {
        self.routes.iter().map(|route| route.links.len()).sum()
    }

    /// The weight of its lightest route.
    pub fn lightest(&self, weights: &[u32]) -> Option<u32> {
        let weight = |route: &Route| route.links.iter().map(|link| weights[link.index()]).sum();
        self.routes.iter().map(weight).min()
    }

    pub fn drop_unused(&mut self, marks: &mut [u32]) {
        let before = self.routes.len();
        self.routes.retain(|route| route.flow > 0.0);
        if self.routes.len() < before {
            self.set_shared_links_aside(marks);
        }
    }

    pub fn add(&mut self, links: &[LinkId], flow: f64, marks: &mut [u32]) {
        self.routes.reserve_exact(1);
        self.routes.push(Route { links: links.into(), own: 0, flow });
        self.set_shared_links_aside(marks);
    }

    fn set_shared_links_aside(&mut self, marks: &mut [u32]) {
        if !self.is_split() {
            return;
        }
        let route_count = self.routes.len() as u32;
        self.routes.iter().flat_map(|r| &r.links).for_each(|link| marks[link.index()] += 1);
        for route in &mut self.routes {
            route.own = 0;
            for place in 0..route.links.len() {
                if marks[route.links[place].index()] < route_count {
                    route.links.swap(place, route.own);
                    route.own += 1;
                }
            }
        }
        self.routes.iter().flat_map(|r| &r.links).for_each(|link| marks[link.index()] = 0);
    }

    /// Shifts flow from the dearest used route to the cheapest route, until their prices would
    /// meet. Returns the number of links it looked at.
    pub fn balance(
        &mut self,
        links: &mut Links,
        pressures: &mut [f64],
        marks: &mut [u32],
    ) -> usize {
        let (mut cheap, mut dear, mut looked_at) = ((f64::INFINITY, 0), (0.0, 0), 0);
        for (index, route) in self.routes.iter().enumerate() {
            let price = route.price(pressures);
            if price < cheap.0 {
                cheap = (price, index);
            }
            if price > dear.0 && route.flow > 0.0 {
                dear = (price, index);
            }
            looked_at += route.own;
        }
        let gap = dear.0 - cheap.0;
        let Ok([to, from]) = self.routes.get_disjoint_mut([cheap.1, dear.1]) else {
            return looked_at;
        };
        if gap <= 0.0 {
            return looked_at;
        }
        // The gap closes at most this fast: links on both routes, and free ones, do not count.
        let mut slope = f64::MIN_POSITIVE;
        to.own().for_each(|link| marks[link] = 1);
        for link in from.own() {
            let counts = (marks[link] == 0) & (pressures[link] > 0.0);
            slope += links.stiffness[link] * f64::from(counts);
            marks[link] = 0;
        }
        for link in to.own() {
            let may_fill = pressures[link] + links.stiffness[link] * from.flow > 0.0;
            slope += links.stiffness[link] * f64::from((marks[link] == 1) & may_fill);
            marks[link] = 0;
        }
        let shift = from.flow.min(gap / slope);
        for (route, change) in [(from, -shift), (to, shift)] {
            route.flow += change;
            for link in route.own() {
                links.load[link] += change;
                pressures[link] += change * links.stiffness[link];
            }
            looked_at += 2 * route.own;
        }
        looked_at
    }
}
