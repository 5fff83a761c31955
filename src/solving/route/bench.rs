//! What `benches/routing.rs` needs of the router. Not part of the library's stable face.

use std::time::{Duration, Instant};

use super::{Estimates, LONGEST_CHAIN, LinkPrice, Prices, Request, Router, instruction_sets};
use crate::model::network::{Chains, Network, Route};
use crate::model::{Instance, Plan};

/// The price of a link, and the extra for a full channel: the search's own, late in a run.
const BASE: u16 = 24;
const CONFLICT: u16 = 6 * BASE;

/// One way to search, timed.
#[derive(Clone, Debug)]
pub struct Timing {
    /// `scalar`, or the kernel's instruction set.
    pub name: &'static str,
    /// Spent in the searches alone.
    pub time: Duration,
    /// The sum of the prices found. It must be the same for all ways.
    pub total_price: u64,
}

/// Rips up every `stride`-th path of a valid plan, and finds the cheapest route for it again: with
/// the scalar search, then with the kernel on each instruction set of this machine. If `bounded`,
/// only a route cheaper than the old one is wanted.
pub fn time_searches(
    instance: &Instance,
    plan: &Plan,
    stride: usize,
    bounded: bool,
) -> Vec<Timing> {
    let network = Network::new(instance).expect("the instance has a plan");
    let (graph, routes) = (&network.graph, network.routes_of(instance, plan));
    let chains = Chains::new(graph, LONGEST_CHAIN, |_| false);
    let mut prices = Prices::new(&chains, graph.link_count(), instance.channels());
    for route in &routes {
        route.links.iter().for_each(|&link| _ = prices.add_use(link, route.channel));
    }
    for link in graph.links() {
        let full =
            prices.uses(link).iter().copied().fold(network.link(link).floor as u16, u16::max);
        prices.set_link(link, LinkPrice { base: BASE, full, conflict: CONFLICT, last: 0 });
    }
    let mut estimates = Estimates::new(&chains, graph);
    estimates.measure(|_| BASE, 1);
    let mut router = Router::new(&chains, graph, instance.channels());
    let (start, mut found) = (vec![0; instance.channels()], Route::default());

    let kernels = instruction_sets().into_iter().map(|(name, level)| (name, Some(level)));
    let ways = [("scalar", None)].into_iter().chain(kernels);
    let timings = ways.map(|(name, level)| {
        router.scalar_only = level.is_none();
        prices.simd = level.unwrap_or(prices.simd);
        let mut timing = Timing { name, time: Duration::ZERO, total_price: 0 };
        for (old, service) in routes.iter().zip(instance.path_services()).step_by(stride) {
            old.links.iter().for_each(|&link| _ = prices.remove_use(link, old.channel));
            let ends = instance.services()[service];
            let bound = if bounded { router.price(prices.alone(), old) } else { u32::MAX };
            let request =
                Request { ends: [ends.source, ends.target], start: &start, bound, greed: 256 };
            let began = Instant::now();
            let price = router.find(prices.alone(), &estimates, &request, &mut found);
            timing.time += began.elapsed();
            timing.total_price += u64::from(price.unwrap_or(bound));
            old.links.iter().for_each(|&link| _ = prices.add_use(link, old.channel));
        }
        timing
    });
    timings.collect()
}
