//! Seeded services between random sites, for trying a network that has no demands.

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::Options;
use super::topology::Topology;
use crate::model::limits;
use crate::model::study::{Notes, Service};

pub(super) fn demands(
    topology: &Topology,
    count: u32,
    options: &Options,
    notes: &Notes,
) -> Result<Vec<Service>, String> {
    let Options { paths, seed, .. } = *options;
    if (count * paths) as usize > limits::MAX_PATHS {
        let most = limits::MAX_PATHS;
        return Err(format!("{count} services of {paths} paths, expected at most {most} paths"));
    }
    // A node with no label among labeled ones is a junction, where no traffic starts.
    let mut groups = joined_groups(topology, |node| topology.nodes[node].label.is_some());
    if groups.is_empty() {
        groups = joined_groups(topology, |_| true);
    }
    let sources: Vec<_> =
        groups.iter().flat_map(|group| (0..group.len()).map(move |at| (group, at))).collect();
    if sources.is_empty() {
        return Err("no link joins two different sites".into());
    }

    let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
    let draw = |_| {
        let (group, source) = sources[rng.random_range(0..sources.len())];
        let target = (source + rng.random_range(1..group.len())) % group.len();
        let ends = [source, target].map(|end| &topology.nodes[group[end]].site.name);
        Service {
            paths,
            origin: notes.origin("a random service".into()),
            ..Service::new("", ends, 1)
        }
    };
    Ok((0..count).map(draw).collect())
}

/// The chosen nodes of each connected part that has at least two.
fn joined_groups(topology: &Topology, is_chosen: impl Fn(usize) -> bool) -> Vec<Vec<usize>> {
    let mut groups = vec![Vec::new(); topology.nodes.len()];
    for (node, part) in topology.parts().into_iter().enumerate() {
        if is_chosen(node) {
            groups[part].push(node);
        }
    }
    groups.retain(|group| group.len() > 1);
    groups
}
