//! `fiberplan generate`.

use std::path::PathBuf;

use clap::builder::RangedU64ValueParser;

use super::failure::Failure;
use super::output;
use crate::front::generate::{PathMix, Recipe, Shape, Traffic, generate};
use crate::model::sites::Sites;
use crate::model::{Reach, limits};

const EXAMPLES: &str = "\
Examples:
  fiberplan generate mesh --nodes 300 --seed 7 -o mesh.txt
  fiberplan generate rings --nodes 2000 --services 5000 --local 0.5 -o metro.txt
  fiberplan generate random --mix 1:50,4:30,10:20 --repeats 0.4 | fiberplan --seconds 5";

/// Make a seeded, connected instance of any size
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// The kind of network
    #[arg(default_value = "mesh")]
    shape: Shape,
    /// Write the instance here, and its nodes' positions beside it; - is standard output
    #[arg(short, long, value_name = "INSTANCE", default_value = "-")]
    output: PathBuf,
    /// Nodes
    #[arg(long, value_name = "N", default_value_t = 100, value_parser = count(2, limits::MAX_NODES))]
    nodes: usize,
    /// Edges, at least N - 1 [default: 1.5 N; for rings 1.2 N]
    #[arg(long, value_name = "M", value_parser = count(1, limits::MAX_EDGES))]
    edges: Option<usize>,
    /// Services [default: 2.5 N]
    #[arg(long, value_name = "T", value_parser = count(1, limits::MAX_SERVICES))]
    services: Option<usize>,
    /// Channels on each edge
    #[arg(long, value_name = "P", default_value_t = 40, value_parser = count(1, limits::MAX_CHANNELS))]
    channels: usize,
    /// The longest distance between amplifiers; the average edge is a quarter of it
    #[arg(long, value_name = "D", default_value_t = 1000, value_parser = count(1, limits::MAX_REACH as usize))]
    reach: usize,
    /// The most hops between amplifiers; an edge has up to a third of them
    #[arg(long, value_name = "H", default_value_t = 12, value_parser = count(1, limits::MAX_REACH as usize))]
    max_hops: usize,
    /// How the services divide among values of K, their number of paths
    #[arg(long, value_name = "K:WEIGHT,...", default_value = "1:60,2:30,4:10")]
    mix: PathMix,
    /// Share of the services that repeat another's pair of nodes
    #[arg(long, value_name = "SHARE", default_value_t = 0.2, value_parser = share)]
    repeats: f64,
    /// Share of the services whose ends are a few links apart
    #[arg(long, value_name = "SHARE", default_value_t = 0.0, value_parser = share)]
    local: f64,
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

impl Args {
    fn recipe(&self) -> Recipe {
        let Self { shape, nodes, channels, seed, .. } = *self;
        let usual_edges = nodes + nodes / if shape == Shape::Rings { 5 } else { 2 };
        Recipe {
            shape,
            nodes,
            edges: self.edges.unwrap_or(usual_edges.min(limits::MAX_EDGES)),
            parallel_share: self.parallel,
            channels,
            reach: Reach { distance: self.reach as u32, hops: self.max_hops as u32 },
            traffic: Traffic {
                services: self.services.unwrap_or(nodes * 5 / 2),
                paths: self.mix.clone(),
                repeat_share: self.repeats,
                local_share: self.local,
            },
            seed,
        }
    }
}

pub(super) fn run(args: Args) -> Result<(), Failure> {
    let (instance, sites) = generate(&args.recipe()).map_err(Failure::usage)?;
    let path = &args.output;
    let sites_path = output::is_replaceable(path).then(|| Sites::path_beside(path));
    sites_path.as_deref().map(output::probe).transpose()?;
    output::write_file(path, |out| instance.write(out))?;
    sites_path.map_or(Ok(()), |path| output::write_file(&path, |out| sites.write(&instance, out)))
}
