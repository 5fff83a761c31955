//! Odd cuts: small regions whose border has an odd number of fibers, and too much load for that.
//!
//! In one channel, a path that passes through a region takes two fibers of its border, and so does
//! a pair that ends inside. Only a lone path with one end inside can fill the odd fiber.

use rand::RngExt;

use super::{Context, LEAST_VIOLATION};
use crate::model::NodeId;
use crate::model::network::LinkId;
use crate::solving::bound::fibers::pool::Family;

/// A wider border is seldom full on all its links.
const MOST_LINKS: usize = 12;
/// A larger region nearly always has lone paths for all its channels.
const MOST_NODES: usize = 24;
/// An added fiber in the border weighs this much against an unused one, when a region grows.
const PER_ADDED: f64 = 0.5;
/// Noise on the choice of the next node, in fibers, so that one node starts many regions.
const NOISE: f64 = 0.5;

/// Grows a region from a random node, each time across the link that is least full, and keeps the
/// most violated odd cut on the way.
pub(super) fn from_random_node(context: &mut Context) {
    let Context { region, fibers, load, meter, rng, pool, .. } = context;
    let (backbone, graph) = (region.backbone, &region.backbone.graph);
    let channels = backbone.channels as u32;
    let unused = |link: &LinkId| fibers[link.index()] - load[link.index()];
    let mut node = NodeId::at(rng.random_range(0..graph.node_count()));
    let (mut border, mut best) = (Vec::new(), None);
    let mut deepest = LEAST_VIOLATION;
    region.clear();
    meter.charge(50);
    for _ in 0..MOST_NODES {
        if graph.arcs(node).len() + border.len() > 2 * MOST_LINKS {
            break;
        }
        region.toggle_with_border(node, &mut border, fibers, meter);
        meter.charge(50 + 20 * border.len());
        let traffic = region.load();
        let unusable = channels.saturating_sub(traffic.paths - 2 * traffic.pairs);
        if unusable == 0 || border.len() > MOST_LINKS {
            break;
        }
        let least = region.needed().max(backbone.floor_of(&border));
        let beyond = border.iter().map(|link| fibers[link.index()]).sum::<f64>() - f64::from(least);
        let violation = f64::from(unusable) / f64::from(channels) * (1.0 - beyond)
            - border.iter().map(unused).sum::<f64>();
        if least % 2 == 1 && violation > deepest {
            (deepest, best) = (violation, Some((border.clone(), least + 1, unusable)));
        }
        let added = |link: &LinkId| fibers[link.index()] - f64::from(backbone.floors[link.index()]);
        let scored = border
            .iter()
            .map(|l| (unused(l) + added(l).min(1.0) * PER_ADDED + NOISE * rng.random::<f64>(), l));
        let Some((_, &link)) = scored.max_by(|a, b| a.0.total_cmp(&b.0)) else { break };
        let [a, b] = graph.ends(link);
        node = if region.contains(a) { b } else { a };
    }
    if let Some((border, needed, unusable)) = best {
        pool.add(border, needed, Family::OddCut { unusable });
    }
}
