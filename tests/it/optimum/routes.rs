//! Every way that one path may go.

use crate::common::tiny::{Circuit, Tiny};

pub struct Route {
    pub links: Vec<usize>,
    /// Of its links and the fewest amplifiers, in the circuit's year.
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
            let places = (0..1 << links.len()).filter(|&places| is_in_reach(tiny, &links, places));
            let fewest = places.map(u32::count_ones).min().unwrap();
            routes.push(Route { cost: circuit.weight * price(tiny, &links, fewest), links });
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

/// Bit `i` of `amplifiers` puts one before link `i`.
pub fn is_in_reach(tiny: &Tiny, links: &[usize], amplifiers: u32) -> bool {
    let mut span = [0.0; 2];
    links.iter().enumerate().all(|(place, &link)| {
        let before = if amplifiers >> place & 1 == 1 { [0.0; 2] } else { span };
        span = [0, 1].map(|part| before[part] + tiny.links[link].length[part]);
        span[0] <= tiny.reach[0] && span[1] <= tiny.reach[1]
    })
}

pub fn price(tiny: &Tiny, links: &[usize], amplifiers: u32) -> f64 {
    let crossings: f64 = links.iter().map(|&link| tiny.links[link].crossing_price).sum();
    crossings + tiny.amplifier_price * f64::from(amplifiers)
}
