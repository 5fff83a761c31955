//! A user's plan may have paths that return to a node. The solver's own may not.

use super::place_amplifiers;
use crate::check::revisits;
use crate::model::{EdgeId, Instance, Plan};
use crate::network::{Graph, LinkId};

/// Cuts the loops out of a valid plan. It stays valid, and costs less.
pub(crate) fn remove_loops(instance: &Instance, plan: &mut Plan) {
    let originals = (0..instance.edges().len()).map(EdgeId::at).chain(plan.added.iter().copied());
    let fibers: Vec<_> = originals.map(|edge| instance.edges()[edge.index()]).collect();
    let graph = Graph::new(instance.node_count(), fibers.iter().map(|edge| edge.ends).collect());
    for revisit in revisits(instance, plan) {
        let (path, source) =
            (&mut plan.paths[revisit.path], instance.services()[revisit.service].source);
        let walk = path.edges.iter().map(|edge| LinkId(edge.0));
        path.edges = graph.without_loops(source, walk).iter().map(|link| EdgeId(link.0)).collect();
        let edges = path.edges.iter().map(|edge| &fibers[edge.index()]);
        path.amplifiers = place_amplifiers(source, edges, instance.reach()).collect();
    }
}
