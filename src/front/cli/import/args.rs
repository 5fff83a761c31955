//! The flags of `fiberplan import`, and the import that they stand for.

use std::path::{Path, PathBuf};

use crate::front::cli::failure::Failure;
use crate::front::cli::input;
use crate::reading::format::SizeLimit;
use crate::reading::import::request::OPEN;
use crate::reading::import::{Import, Source};

const EXAMPLES: &str = "\
Examples:
  fiberplan import links.csv --sites sites.csv --demands demands.csv -o network.txt
  fiberplan import Kdl.gml --random-services 500 --channels 96 -o kdl.txt
  fiberplan import network.xlsx --channel-rate 400 --column \"km=Route length\" -o network.txt
  fiberplan import gnpy.json --demands demands.csv --reach 800 --split-long-links -o network.txt";

/// Make an instance from a topology file and a table of demands
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
#[command(mut_arg("demands_sheet", |flag| flag.conflicts_with("random_services")))]
pub(in crate::front::cli) struct Args {
    /// A table or workbook of source, target, km; GML, GraphML, node-link JSON, GNPy, SNDlib or GeoJSON
    topology: PathBuf,
    /// A list of source, target and optionally paths, count or Gb/s; a matrix; SNDlib [default: those in TOPOLOGY]
    #[arg(long, value_name = "FILE", conflicts_with = "random_services")]
    demands: Option<PathBuf>,
    /// The instance to write; names and positions go beside it, in INSTANCE.sites.json
    #[arg(short, long, value_name = "INSTANCE")]
    pub(super) output: PathBuf,
    /// A table of name, latitude, longitude, or GeoJSON points
    #[arg(long, value_name = "FILE")]
    sites: Option<PathBuf>,
    #[command(flatten)]
    import: Import,
    /// Take A,B and B,A as the two directions of one fiber, not as two fibers
    #[arg(long, help_heading = OPEN)]
    directed: bool,
    /// Take A,B and B,A as two fibers, even if every link is listed both ways
    #[arg(long, conflicts_with = "directed", help_heading = OPEN)]
    undirected: bool,
}

impl Args {
    pub(super) fn input_paths(&self) -> impl Iterator<Item = &PathBuf> {
        [&self.topology].into_iter().chain(&self.demands).chain(&self.sites)
    }

    pub(super) fn into_import(self) -> Result<Import, Failure> {
        input::refuse_stdin_twice(&[
            ("the topology", Some(&self.topology)),
            ("--demands", self.demands.as_deref()),
            ("--sites", self.sites.as_deref()),
        ])?;
        let read = |path: &Path| -> Result<_, Failure> {
            Ok(Source::new(input::name(path), input::read_bytes(path, SizeLimit::TABLE)?))
        };
        Ok(Import {
            topology: read(&self.topology)?,
            sites: self.sites.as_deref().map(read).transpose()?,
            demands: self.demands.as_deref().map(read).transpose()?,
            directed: (self.directed || self.undirected).then_some(self.directed),
            ..self.import
        })
    }
}
