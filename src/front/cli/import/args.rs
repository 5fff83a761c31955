//! The flags of `fiberplan import`, and the import that they stand for.

use std::path::{Path, PathBuf};

use crate::front::cli::failure::Failure;
use crate::front::cli::input;
use crate::reading::format::SizeLimit;
use crate::reading::format::thousands::refuse_ambiguous;
use crate::reading::import::{Import, Source};

const EXAMPLES: &str = "\
Examples:
  fiberplan import links.csv --sites sites.csv --demands demands.csv -o network.txt
  fiberplan import Kdl.gml --random-services 500 --channels 96 -o kdl.txt
  fiberplan import network.xlsx --channel-rate 400 --column \"km=Route length\" -o network.txt
  fiberplan import gnpy.json --demands demands.csv --reach 800 --split-long-links -o network.txt";
const READING: &str = "When a file leaves something open";

/// Make an instance from a topology file and a table of demands
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub(in crate::front::cli) struct Args {
    /// A table or workbook of source, target, km; GML, GraphML, node-link JSON, GNPy, SNDlib or GeoJSON
    topology: PathBuf,
    /// A list of source, target and optionally paths, count or Gb/s; a matrix; SNDlib [default: those in TOPOLOGY]
    #[arg(long, value_name = "FILE", group = "traffic")]
    demands: Option<PathBuf>,
    /// Draw N services between random sites
    #[arg(long, value_name = "N", group = "traffic")]
    random_services: Option<u32>,
    /// The instance to write; names and positions go beside it, in INSTANCE.sites.json
    #[arg(short, long, value_name = "INSTANCE")]
    pub(super) output: PathBuf,
    /// A table of name, latitude, longitude, or GeoJSON points
    #[arg(long, value_name = "FILE")]
    sites: Option<PathBuf>,
    /// Channels on each fiber
    #[arg(long, value_name = "P", default_value_t = Import::CHANNELS)]
    channels: u32,
    /// The Gb/s of one channel, which turn demands in Gb/s into services, rounding up
    #[arg(long, value_name = "GBPS", value_parser = gbps)]
    channel_rate: Option<f64>,
    /// The longest distance between amplifiers
    #[arg(long, value_name = "KM", default_value_t = Import::REACH.distance)]
    reach: u32,
    /// The most hops between amplifiers
    #[arg(long, value_name = "H", default_value_t = Import::REACH.hops)]
    max_hops: u32,
    /// Insert amplifier sites in links that are longer than the reach
    #[arg(long)]
    split_long_links: bool,
    /// Paths of each service that states no number
    #[arg(long, value_name = "K", default_value_t = 1)]
    paths: u32,
    /// The seed of --random-services
    #[arg(long, value_name = "N", default_value_t = 1)]
    seed: u64,
    /// Name a column or attribute that is not recognized, as in "source=Standort 1"; fields: source,
    /// target, km, unit, fibers, strands, hops, count, gbps, paths, name, latitude, longitude
    #[arg(long, value_name = "FIELD=TITLE", help_heading = READING)]
    column: Vec<String>,
    /// The unit of lengths that have none beside them: km, m, mi or ft
    #[arg(long, value_name = "UNIT", help_heading = READING)]
    length_unit: Option<String>,
    /// The length of each link that has neither a length nor latitudes and longitudes
    #[arg(long, value_name = "KM", value_parser = km, help_heading = READING)]
    default_length: Option<f64>,
    /// Take A,B and B,A as the two directions of one fiber, not as two fibers
    #[arg(long, help_heading = READING)]
    directed: bool,
    /// Take A,B and B,A as two fibers, even if every link is listed both ways
    #[arg(long, conflicts_with = "directed", help_heading = READING)]
    undirected: bool,
    /// The workbook's sheet of links
    #[arg(long, value_name = "NAME", help_heading = READING)]
    sheet: Option<String>,
    /// The workbook's sheet of sites
    #[arg(long, value_name = "NAME", help_heading = READING)]
    sites_sheet: Option<String>,
    /// The workbook's sheet of demands
    #[arg(long, value_name = "NAME", conflicts_with = "random_services", help_heading = READING)]
    demands_sheet: Option<String>,
    /// The decimal mark of numbers such as 1,234
    #[arg(long, value_name = "MARK", value_parser = ["point", "comma"], help_heading = READING)]
    decimal: Option<String>,
    /// The code page of files that are not Unicode, such as windows-1250 or gbk [default: detected]
    #[arg(long, value_name = "NAME", help_heading = READING)]
    encoding: Option<String>,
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
            random_services: self.random_services,
            seed: self.seed,
            channels: self.channels,
            channel_rate: self.channel_rate,
            reach: self.reach,
            max_hops: self.max_hops,
            split_long_links: self.split_long_links,
            paths: self.paths,
            column: self.column,
            length_unit: self.length_unit,
            default_length: self.default_length,
            directed: (self.directed || self.undirected).then_some(self.directed),
            sheet: self.sheet,
            sites_sheet: self.sites_sheet,
            demands_sheet: self.demands_sheet,
            decimal: self.decimal,
            encoding: self.encoding,
        })
    }
}

fn gbps(text: &str) -> Result<f64, String> {
    number(text.trim_end_matches(['G', 'g']), "expected Gb/s, such as 400")
}

fn km(text: &str) -> Result<f64, String> {
    number(text, "expected km, such as 80")
}

fn number(text: &str, expected: &str) -> Result<f64, String> {
    refuse_ambiguous(text)?;
    text.parse().map_err(|_| expected.into())
}
