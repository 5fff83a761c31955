//! All paths in about a byte for each step. `page/routes.js` reads them back.
//!
//! Three runs of LEB128 numbers, kept apart because like numbers compress better together:
//! - for each path: its channel, its width, its step count, its amplifier count, and the steps
//!   from the source or the last amplifier to each amplifier;
//! - for each step: which of the current node's links it takes, in link order;
//! - for each step: which of that link's fibers it takes.

use super::Network;
use super::network::Path;

pub(super) fn encode(Network { graph, circuits, .. }: &Network) -> Vec<u8> {
    let (mut heads, mut turns, mut fibers) = (Vec::new(), Vec::new(), Vec::new());
    for circuit in circuits {
        for Path { channel, width, steps, amplifiers, .. } in &circuit.paths {
            let sizes = [*channel, *width, steps.len() as u32, amplifiers.len() as u32];
            let spans = amplifiers.iter().zip([0].iter().chain(amplifiers)).map(|(to, at)| to - at);
            sizes.into_iter().chain(spans).for_each(|number| push(&mut heads, number));
            let mut node = circuit.ends[0];
            for &(link, fiber) in steps {
                push(&mut turns, graph.arcs(node).partition_point(|arc| arc.link < link) as u32);
                push(&mut fibers, fiber);
                node = graph.across(link, node);
            }
        }
    }
    [heads, turns, fibers].concat()
}

fn push(bytes: &mut Vec<u8>, mut number: u32) {
    while number >= 0x80 {
        bytes.push(number as u8 | 0x80);
        number >>= 7;
    }
    bytes.push(number as u8);
}
