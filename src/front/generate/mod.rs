//! Seeded instances of any size. The same recipe gives the same instance on every machine.

mod mesh;
mod mix;
mod rings;
mod skeleton;
mod traffic;

use clap::builder::RangedU64ValueParser;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;

use crate::model::sites::{Coordinates, Site, Sites};
use crate::model::{Edge, Instance, InstanceError, Reach, limits};
use skeleton::Skeleton;
use traffic::Traffic;

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
enum Shape {
    /// A planar backbone whose links join near neighbors
    Mesh,
    /// Access rings that hang from a small meshed core
    Rings,
    /// Links between any two nodes, however far apart
    Random,
}

// Everything that decides a generated instance.
#[derive(Clone, Debug, clap::Parser)]
pub(crate) struct Recipe {
    /// The kind of network
    #[arg(default_value = "mesh")]
    shape: Shape,
    /// Nodes
    #[arg(long, value_name = "N", default_value_t = 100, value_parser = count(2, limits::MAX_NODES))]
    nodes: usize,
    /// Edges, at least N - 1 [default: 1.5 N; for rings 1.2 N]
    #[arg(long, value_name = "M", value_parser = count(1, limits::MAX_EDGES))]
    edges: Option<usize>,
    /// Channels on each edge
    #[arg(long, value_name = "P", default_value_t = 40, value_parser = count(1, limits::MAX_CHANNELS))]
    channels: usize,
    /// The longest distance between amplifiers; the average edge is a quarter of it
    #[arg(long, value_name = "D", default_value_t = 1000, value_parser = count(1, limits::MAX_REACH as usize))]
    reach: usize,
    /// The most hops between amplifiers; an edge has up to a third of them
    #[arg(long, value_name = "H", default_value_t = 12, value_parser = count(1, limits::MAX_REACH as usize))]
    max_hops: usize,
    #[command(flatten)]
    traffic: Traffic,
    /// Share of the edges that double another, with their own distance and hops
    #[arg(long, value_name = "SHARE", default_value_t = 0.05, value_parser = share)]
    parallel: f64,
    /// The same seed and flags give the same bytes
    #[arg(long, value_name = "N", default_value_t = 1)]
    seed: u64,
}

fn count(least: u64, most: usize) -> RangedU64ValueParser<usize> {
    (least..=most as u64).into()
}

fn share(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|share| (0.0..=1.0).contains(share)).ok_or("expected 0 to 1")
}

/// A connected instance with exactly the counts of `recipe`, and where its nodes lie.
pub(crate) fn generate(recipe: &Recipe) -> Result<(Instance, Sites), InstanceError> {
    let Recipe { shape, nodes, channels, .. } = *recipe;
    let usual_edges = nodes + nodes / if shape == Shape::Rings { 5 } else { 2 };
    let edges = recipe.edges.unwrap_or(usual_edges.min(limits::MAX_EDGES));
    let reach = Reach { distance: recipe.reach as u32, hops: recipe.max_hops as u32 };
    let tree = nodes - 1;
    if edges < tree {
        let why =
            format!("M (edges) is {edges}, expected at least {tree} to connect {nodes} nodes");
        return Err(InstanceError::Size(why));
    }
    let random = &mut Random::seed_from_u64(recipe.seed);
    let links = (edges - portion(edges, recipe.parallel)).max(tree);
    let skeleton = match shape {
        Shape::Mesh => mesh::skeleton(nodes, links, random),
        Shape::Rings => rings::skeleton(nodes, links, random),
        Shape::Random => Skeleton::random(nodes, links, random),
    };
    let edges = lay_fibers(&skeleton, edges, reach, random);
    let services = recipe.traffic.services(&skeleton.graph(), random);
    let instance = Instance::new(nodes, channels, reach, edges, services)?;
    Ok((instance, sites(&skeleton)))
}

fn portion(whole: usize, share: f64) -> usize {
    (whole as f64 * share).round() as usize
}

/// One edge a link, a quarter of the reach long on average. The remaining edges double random
/// links, as if along another road.
fn lay_fibers(skeleton: &Skeleton, count: usize, limits: Reach, random: &mut Random) -> Vec<Edge> {
    let Reach { distance: reach, hops: max_hops } = limits;
    let links = &skeleton.links;
    let mean = links.iter().map(|&ends| skeleton.length(ends)).sum::<f64>() / links.len() as f64;
    let scale = f64::from(reach) / 4.0 / mean;
    let lay = |index: usize| {
        let (ends, detour) = match links.get(index) {
            Some(&ends) => (ends, 1.0),
            None => (links[random.random_range(0..links.len())], random.random_range(1.1..1.6)),
        };
        let distance = ((skeleton.length(ends) * scale * detour).round() as u32).clamp(1, reach);
        let hops = random.random_range(1..=max_hops.div_ceil(3));
        Edge { ends, length: Reach { distance, hops } }
    };
    (0..count).map(lay).collect()
}

fn sites(skeleton: &Skeleton) -> Sites {
    let site = |(node, position): (usize, &[f64; 2])| Site {
        name: format!("n{node}"),
        position: Some(position.map(f64::round)),
        ..Site::default()
    };
    let sites = skeleton.positions.iter().enumerate().map(site).collect();
    Sites::new(Coordinates::Planar, sites)
}

#[cfg(test)]
mod tests;
