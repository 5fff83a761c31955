//! The flags of `fiberplan import`, and the inputs and options that they stand for.

use std::path::{Path, PathBuf};

use encoding_rs::Encoding;

use super::values::{self, up_to};
use crate::cli::failure::Failure;
use crate::cli::input;
use crate::import::{
    Choices, DecimalMark, Field, Inputs, LengthUnit, Opposites, Options, Sheets, Source, Traffic,
};
use crate::model::{Reach, limits};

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
pub(in crate::cli) struct Args {
    /// A table or workbook of source, target, km; GML, GraphML, node-link JSON, GNPy, SNDlib or GeoJSON
    topology: PathBuf,
    /// A list of source, target and optionally paths, count or Gb/s; a matrix; SNDlib [default: those in TOPOLOGY]
    #[arg(long, value_name = "FILE", group = "traffic")]
    demands: Option<PathBuf>,
    /// Draw N services between random sites
    #[arg(long, value_name = "N", group = "traffic", value_parser = up_to(limits::MAX_SERVICES as u32))]
    random_services: Option<u32>,
    /// The instance to write; names and positions go beside it, in INSTANCE.sites.json
    #[arg(short, long, value_name = "INSTANCE")]
    pub(super) output: PathBuf,
    /// A table of name, latitude, longitude, or GeoJSON points
    #[arg(long, value_name = "FILE")]
    sites: Option<PathBuf>,
    /// Channels on each fiber
    #[arg(long, value_name = "P", default_value_t = 80, value_parser = up_to(limits::MAX_CHANNELS as u32))]
    channels: u32,
    /// The Gb/s of one channel, which turn demands in Gb/s into services, rounding up
    #[arg(long, value_name = "GBPS", value_parser = values::gbps)]
    channel_rate: Option<f64>,
    /// The longest distance between amplifiers
    #[arg(long, value_name = "KM", default_value_t = 1000, value_parser = up_to(limits::MAX_REACH))]
    reach: u32,
    /// The most hops between amplifiers
    #[arg(long, value_name = "H", default_value_t = 15, value_parser = up_to(limits::MAX_REACH))]
    max_hops: u32,
    /// Insert amplifier sites in links that are longer than the reach
    #[arg(long)]
    split_long_links: bool,
    /// Paths of each service that states no number
    #[arg(long, value_name = "K", default_value_t = 1, value_parser = up_to(limits::MAX_PATHS_PER_SERVICE))]
    paths: u32,
    /// The seed of --random-services
    #[arg(long, value_name = "N", default_value_t = 1)]
    seed: u64,
    /// Name a column or attribute that is not recognized, as in "source=Standort 1"; fields: source,
    /// target, km, unit, fibers, strands, hops, count, gbps, paths, name, latitude, longitude
    #[arg(long, value_name = "FIELD=TITLE", value_parser = values::column, help_heading = READING)]
    column: Vec<(Field, String)>,
    /// The same as --column km=NAME
    #[arg(long, value_name = "NAME", help_heading = READING)]
    length_field: Option<String>,
    /// The unit of lengths that have none beside them: km, m, mi or ft
    #[arg(long, value_name = "UNIT", value_parser = values::length_unit, help_heading = READING)]
    length_unit: Option<LengthUnit>,
    /// The length of each link that has neither a length nor latitudes and longitudes
    #[arg(long, value_name = "KM", value_parser = values::kilometers, help_heading = READING)]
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
    #[arg(long, value_name = "MARK", value_parser = values::decimal_mark(), help_heading = READING)]
    decimal: Option<DecimalMark>,
    /// The code page of files that are not Unicode, such as windows-1250 or gbk [default: windows-1252]
    #[arg(long, value_name = "NAME", value_parser = values::encoding, help_heading = READING)]
    encoding: Option<&'static Encoding>,
}

impl Args {
    pub(super) fn input_paths(&self) -> impl Iterator<Item = &PathBuf> {
        [&self.topology].into_iter().chain(&self.demands).chain(&self.sites)
    }

    pub(super) fn read_inputs(&self) -> Result<Inputs, Failure> {
        input::refuse_stdin_twice(&[
            ("the topology", Some(&self.topology)),
            ("--demands", self.demands.as_deref()),
            ("--sites", self.sites.as_deref()),
        ])?;
        let read = |path: &Path| -> Result<_, Failure> {
            Ok(Source { name: input::name(path).into(), bytes: input::read_bytes(path)? })
        };
        Ok(Inputs {
            topology: read(&self.topology)?,
            site_list: self.sites.as_deref().map(read).transpose()?,
            traffic: match (&self.demands, self.random_services) {
                (Some(path), _) => Traffic::Demands(read(path)?),
                (_, Some(count)) => Traffic::Random { services: count as usize, seed: self.seed },
                (None, None) => Traffic::Included,
            },
        })
    }

    pub(super) fn options(&self) -> Options {
        let mut columns = Choices::default();
        self.column.iter().for_each(|(field, title)| columns.add(*field, title));
        self.length_field.iter().for_each(|title| columns.add(Field::Km, title));
        Options {
            channels: self.channels as usize,
            reach: Reach { distance: self.reach, hops: self.max_hops },
            split_long_links: self.split_long_links,
            paths: self.paths,
            default_length: self.default_length,
            length_unit: self.length_unit,
            channel_rate: self.channel_rate,
            columns,
            sheets: Sheets {
                links: self.sheet.clone(),
                sites: self.sites_sheet.clone(),
                demands: self.demands_sheet.clone(),
            },
            opposites: match (self.directed, self.undirected) {
                (true, _) => Opposites::OneFiber,
                (_, true) => Opposites::TwoFibers,
                _ => Opposites::AsFound,
            },
            decimal: self.decimal,
            encoding: self.encoding,
        }
    }
}
