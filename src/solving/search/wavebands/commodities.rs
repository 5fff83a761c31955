//! With one band to a fiber, each path takes a fiber of its own. The paths between two nodes are
//! then a flow, and the cheapest one is the optimum for them while the other paths stay.

use crate::model::Service;
use crate::model::network::{CheapestFlow, LinkId, Route};
use crate::solving::search::budget::Stage;
use crate::solving::search::problem::Problem;

/// Later passes hardly change anything.
const PASSES: usize = 3;
/// Units of price in a mean fiber, and what a link costs in those if it is barred.
const FIBER: f32 = 1e6;
const BARRED: u64 = 1 << 36;

/// Reroutes each run of services with the same ends and terms as one minimum-cost flow. A flow
/// knows nothing of protection or length, so it is taken only if it keeps their limits.
pub(super) fn reroute(problem: &Problem<'_>, routes: &mut [Route], stage: &Stage<'_>) {
    let network = problem.network;
    let (mut search, mut loads) = (CheapestFlow::new(&network.graph), network.loads(routes));
    let kind = |service: usize| (problem.service(service), problem.rules.service_terms(service));
    let services: Vec<_> = problem.services().collect();
    let commodities: Vec<_> = services.chunk_by(|&a, &b| kind(a) == kind(b)).collect();
    for services in
        commodities.iter().cycle().take(commodities.len() * PASSES.min(commodities.len()))
    {
        let paths =
            problem.paths(services[0]).start..problem.paths(services[services.len() - 1]).end;
        let own = &mut routes[paths];
        own.iter().flat_map(|route| &route.links).for_each(|link| loads[link.index()] -= 1);
        let avoided = problem.scope(services[0], []).barred;
        let price = |id: LinkId, count: u32| {
            let (link, fibers) = (network.link(id), loads[id.index()] + count);
            let is_barred =
                fibers > link.most_fibers() || link.reserves(0) || avoided.contains(&id);
            let slots = problem.link_price(id, f32::from(u8::from(fibers > link.floor)));
            if is_barred { BARRED } else { 1 + (FIBER * slots) as u64 }
        };
        let all = Service { paths: own.len() as u32, ..*problem.service(services[0]) };
        let Some(flow) = search.routes(&all, price, || stage.is_over()) else { return };
        // Equal routes come in runs, so a service's paths are taken from far apart.
        let width = own.len() / services.len();
        let dealt = (0..own.len()).map(|path| path / width + path % width * services.len());
        let new: Vec<_> = dealt.map(|nth| Route { channel: 0, links: flow[nth].clone() }).collect();
        if services
            .iter()
            .zip(new.chunks(width))
            .all(|(&service, routes)| problem.allows(service, routes))
        {
            own.clone_from_slice(&new);
        }
        own.iter().flat_map(|route| &route.links).for_each(|link| loads[link.index()] += 1);
    }
}
