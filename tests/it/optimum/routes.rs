//! Every way that one path may go.

use crate::common::tiny::{Circuit, Tiny};

pub struct Route {
    pub links: Vec<usize>,
    /// Of its links and its cheapest equipment, in the circuit's year.
    pub cost: f64,
}

impl AsRef<[usize]> for Route {
    fn as_ref(&self) -> &[usize] {
        &self.links
    }
}

/// Those within the circuit's limits that repeat no site, cheapest first. A plan gains nothing
/// from a loop.
pub fn all(tiny: &Tiny, circuit: &Circuit) -> Vec<Route> {
    let (mut routes, mut open) = (Vec::new(), vec![(vec![circuit.ends[0]], Vec::<usize>::new())]);
    while let Some((sites, links)) = open.pop() {
        let here = sites[sites.len() - 1];
        let distance: f64 = links.iter().map(|&link| tiny.links[link].length[0]).sum();
        if circuit.most_distance.is_some_and(|most| distance > most) {
            continue;
        }
        if here == circuit.ends[1] {
            let prices = (0..1 << links.len()).filter_map(|at| price(tiny, circuit, &links, at));
            let least = prices.reduce(f64::min);
            routes.extend(least.map(|price| Route { cost: circuit.weight * price, links }));
            continue;
        }
        for (index, link) in tiny.links.iter().enumerate() {
            let next = if link.ends[0] == here { link.ends[1] } else { link.ends[0] };
            if link.ends.contains(&here)
                && !sites.contains(&next)
                && !circuit.avoided.contains(&index)
            {
                open.push(([&sites[..], &[next]].concat(), [&links[..], &[index]].concat()));
            }
        }
    }
    routes.sort_by(|a, b| a.cost.total_cmp(&b.cost));
    routes
}

/// What a path pays in its own year, unless a span is too long. Bit `i` of `amplifiers` puts one
/// before link `i`.
pub fn price(tiny: &Tiny, circuit: &Circuit, links: &[usize], amplifiers: u32) -> Option<f64> {
    let (mut here, mut span, mut price) = (circuit.ends[0], [0.0; 2], circuit.optics.path_price);
    for (place, link) in links.iter().map(|&link| &tiny.links[link]).enumerate() {
        if amplifiers >> place & 1 == 1 {
            span = [0.0; 2];
            price += if circuit.amplified.contains(&here) {
                0.0
            } else {
                circuit.optics.amplifier_price
            };
        }
        span = [0, 1].map(|part| span[part] + link.length[part]);
        if span[0] > circuit.optics.reach || span[1] > tiny.most_hops {
            return None;
        }
        (here, price) = (link.ends[0] + link.ends[1] - here, price + link.crossing_price);
    }
    Some(price)
}
