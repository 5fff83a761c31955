//! The plain plan: shortest routes on the least used channels. It is poor, but it is there at once.

use crate::model::Instance;
use crate::network::{Meeting, Network, Route};

pub(crate) fn plain_routes(instance: &Instance, network: &Network) -> Vec<Route> {
    let channels = instance.channels();
    let mut meeting = Meeting::new(&network.graph);
    let mut uses = vec![0f32; network.links.len() * channels];
    // By channel: the squared counts along a route. Positive floats sort as their bits do.
    let mut crowding = vec![0f32; channels];
    let mut routes = Vec::with_capacity(instance.path_count());
    for service in instance.services() {
        let steps = meeting
            .connect(&network.graph, [service.source, service.target], |_| true, |_, _| false)
            .expect("the ends of every service are connected");
        let links: Vec<_> = steps.iter().map(|&(_, link)| link).collect();
        crowding.fill(0.0);
        for link in &links {
            for (sum, &count) in crowding.iter_mut().zip(&uses[link.index() * channels..]) {
                *sum += count * count;
            }
        }
        let mut channel = 0;
        for path in 0..service.paths {
            if service.paths != 2 || path == 0 {
                channel =
                    (0..channels).min_by_key(|&channel| crowding[channel].to_bits()).unwrap_or(0);
            }
            for link in &links {
                let count = &mut uses[link.index() * channels + channel];
                crowding[channel] += 2.0 * *count + 1.0;
                *count += 1.0;
            }
            routes.push(Route { channel, links: links.clone() });
        }
    }
    routes
}
