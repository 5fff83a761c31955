//! Amplifiers along a fixed sequence of edges.

use crate::model::{Edge, NodeId, Reach};

/// Each amplifier as late as possible, which needs the fewest.
pub(crate) fn place_amplifiers<'a>(
    source: NodeId,
    edges: impl Iterator<Item = &'a Edge>,
    limit: Reach,
) -> impl Iterator<Item = NodeId> {
    let (mut node, mut span) = (source, Reach::default());
    edges.filter_map(move |edge| {
        let from = node;
        node = edge.ends[usize::from(edge.ends[0] == from)];
        let amplified;
        (span, amplified) = span.extended(edge.length, limit);
        amplified.then_some(from)
    })
}
