//! A user's plan may have paths that return to a node. The solver's own may not.

use super::place_amplifiers;
use crate::model::network::{Graph, LinkId};
use crate::model::{EdgeId, Instance, Plan};

/// Cuts the loops out of a valid plan. It stays valid, and costs less.
pub(crate) fn remove_loops(instance: &Instance, plan: &mut Plan) {
    let originals = (0..instance.edges().len()).map(EdgeId::at).chain(plan.added.iter().copied());
    let fibers: Vec<_> = originals.map(|edge| instance.edges()[edge.index()]).collect();
    let graph = Graph::new(instance.node_count(), fibers.iter().map(|edge| edge.ends).collect());
    for (service, paths) in instance.services().iter().zip(instance.path_ranges()) {
        for path in &mut plan.paths[paths] {
            let links =
                graph.without_loops(service.source, path.edges.iter().map(|edge| LinkId(edge.0)));
            if links.len() < path.edges.len() {
                path.edges = links.iter().map(|link| EdgeId(link.0)).collect();
                let edges = path.edges.iter().map(|edge| &fibers[edge.index()]);
                path.amplifiers =
                    place_amplifiers(service.source, edges, instance.reach(), &[]).collect();
            }
        }
    }
}
