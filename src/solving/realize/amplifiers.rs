//! Amplifiers along a fixed sequence of edges.

use crate::model::{Edge, Instance, NodeId, Reach, Rules};

/// Each amplifier as late as possible, which needs the fewest. Those that the path `has` stay.
pub(crate) fn place_amplifiers<'a>(
    source: NodeId,
    edges: impl Iterator<Item = &'a Edge>,
    limit: Reach,
    has: &[NodeId],
) -> impl Iterator<Item = NodeId> {
    let (mut node, mut span) = (source, Reach::default());
    edges.filter_map(move |edge| {
        let from = node;
        node = edge.ends[usize::from(edge.ends[0] == from)];
        let amplified;
        (span, amplified) = match has.contains(&from) {
            true => (edge.length, true),
            false => span.extended(edge.length, limit),
        };
        amplified.then_some(from)
    })
}

/// Leaves in `amplifiers` those of a `path` of `service` along `edges`. A lit path that `stays`
/// keeps its own.
#[inline]
pub(crate) fn amplify<'a>(
    (instance, rules): (&Instance, &Rules),
    [path, service]: [usize; 2],
    edges: impl Iterator<Item = &'a Edge>,
    stays: bool,
    amplifiers: &mut Vec<NodeId>,
) {
    let lit = rules.place(path).filter(|place| place.is_lit).map(|place| &place.amplifiers[..]);
    amplifiers.clear();
    match lit {
        Some(own) if stays => amplifiers.extend(own),
        _ => {
            let (source, reach) =
                (instance.services()[service].source, rules.reach(instance, service));
            amplifiers.extend(place_amplifiers(source, edges, reach, lit.unwrap_or_default()));
        }
    }
}
