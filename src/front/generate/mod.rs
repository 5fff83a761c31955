//! Seeded instances of any size. The same recipe gives the same instance on every machine.

mod mesh;
mod mix;
mod rings;
mod skeleton;
mod traffic;

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;

use crate::model::sites::{Coordinates, Site, Sites};
use crate::model::{Edge, Instance, InstanceError, Reach};
pub(crate) use mix::PathMix;
use skeleton::Skeleton;
pub(crate) use traffic::Traffic;

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Shape {
    /// A planar backbone whose links join near neighbors
    Mesh,
    /// Access rings that hang from a small meshed core
    Rings,
    /// Links between any two nodes, however far apart
    Random,
}

/// Everything that decides a generated instance.
#[derive(Clone, Debug)]
pub(crate) struct Recipe {
    pub shape: Shape,
    /// At least 2.
    pub nodes: usize,
    pub edges: usize,
    /// Share of the edges that double another one.
    pub parallel_share: f64,
    pub channels: usize,
    pub reach: Reach,
    pub traffic: Traffic,
    pub seed: u64,
}

/// A connected instance with exactly the counts of `recipe`, and where its nodes lie.
pub(crate) fn generate(recipe: &Recipe) -> Result<(Instance, Sites), InstanceError> {
    let Recipe { nodes, edges, .. } = *recipe;
    let tree = nodes - 1;
    if edges < tree {
        let why =
            format!("M (edges) is {edges}, expected at least {tree} to connect {nodes} nodes");
        return Err(InstanceError::Size(why));
    }
    let random = &mut Random::seed_from_u64(recipe.seed);
    let links = (edges - portion(edges, recipe.parallel_share)).max(tree);
    let skeleton = match recipe.shape {
        Shape::Mesh => mesh::skeleton(nodes, links, random),
        Shape::Rings => rings::skeleton(nodes, links, random),
        Shape::Random => Skeleton::random(nodes, links, random),
    };
    let edges = lay_fibers(&skeleton, recipe, random);
    let services = recipe.traffic.services(&skeleton.graph(), random);
    let instance = Instance::new(nodes, recipe.channels, recipe.reach, edges, services)?;
    Ok((instance, sites(&skeleton)))
}

fn portion(whole: usize, share: f64) -> usize {
    (whole as f64 * share).round() as usize
}

/// One edge a link, a quarter of the reach long on average. The remaining edges double random
/// links, as if along another road.
fn lay_fibers(skeleton: &Skeleton, recipe: &Recipe, random: &mut Random) -> Vec<Edge> {
    let Reach { distance: reach, hops: max_hops } = recipe.reach;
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
    (0..recipe.edges).map(lay).collect()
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
