//! All paths in about a byte for each traversed edge. `page/routes.js` reads them back.
//!
//! Three runs of LEB128 numbers, kept apart because like numbers compress better together:
//! - for each path: its channel, its edge count, its amplifier count, and the edges from the
//!   source or the last amplifier to each amplifier;
//! - for each traversed edge: which of the current node's links it is, in link order;
//! - for each traversed edge: which of that link's fibers it is.

use super::Analysis;
use crate::model::NodeId;

pub(super) fn encode(report: &Analysis) -> Vec<u8> {
    let links = &report.links;
    let (mut heads, mut turns, mut fibers) = (Vec::new(), Vec::new(), Vec::new());
    for (service, paths) in report.services() {
        for path in paths {
            let nodes: Vec<NodeId> = links.walk(service.source, path).collect();
            for number in [path.channel as usize, path.edges.len(), path.amplifiers.len()] {
                push(&mut heads, number);
            }
            let (mut amplifiers, mut last) = (path.amplifiers.iter().peekable(), 0);
            for (step, node) in nodes.iter().enumerate() {
                if amplifiers.next_if_eq(&node).is_some() {
                    push(&mut heads, step - std::mem::replace(&mut last, step));
                }
            }
            for (&node, &edge) in nodes.iter().zip(&path.edges) {
                let link = links.of(edge);
                push(&mut turns, links.graph.arcs(node).partition_point(|arc| arc.link < link));
                push(&mut fibers, links.fiber_number(edge));
            }
        }
    }
    [heads, turns, fibers].concat()
}

fn push(bytes: &mut Vec<u8>, mut number: usize) {
    while number >= 0x80 {
        bytes.push(number as u8 | 0x80);
        number >>= 7;
    }
    bytes.push(number as u8);
}
