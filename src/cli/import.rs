//! `fiberplan import`.

use std::path::{Path, PathBuf};

use clap::value_parser;
use encoding_rs::Encoding;

use super::failure::Failure;
use super::{input, output};
use crate::import::{
    DecimalMark, ImportError, Imported, Inputs, Notes, Options, Source, Traffic, import,
};
use crate::model::{Reach, limits};
use crate::sites::Sites;

const EXAMPLES: &str = "\
Examples:
  fiberplan import links.csv --sites sites.csv --demands demands.csv -o network.txt
  fiberplan import Kdl.gml --random-services 500 --channels 96 -o kdl.txt
  fiberplan import gnpy.json --demands demands.csv --reach 800 --split-long-links -o network.txt";
const READING: &str = "When a file leaves something open";

/// Make an instance from a topology file and a table of demands
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
#[command(group = clap::ArgGroup::new("traffic").required(true))]
pub(super) struct Args {
    /// GML, GraphML, node-link JSON, GNPy JSON, or CSV with the columns source, target, km
    topology: PathBuf,
    /// CSV with the columns source and target, and optionally paths and count
    #[arg(long, value_name = "FILE.csv", group = "traffic")]
    demands: Option<PathBuf>,
    /// Draw N services between random sites
    #[arg(long, value_name = "N", group = "traffic", value_parser = up_to(limits::MAX_SERVICES as u32))]
    random_services: Option<u32>,
    /// The instance to write; names and positions go beside it, in INSTANCE.sites.json
    #[arg(short, long, value_name = "INSTANCE")]
    output: PathBuf,
    /// CSV with the columns name, latitude, longitude
    #[arg(long, value_name = "FILE.csv")]
    sites: Option<PathBuf>,
    /// Channels on each fiber
    #[arg(long, value_name = "P", default_value_t = 80, value_parser = up_to(limits::MAX_CHANNELS as u32))]
    channels: u32,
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
    /// The attribute or column that holds lengths, such as weight
    #[arg(long, value_name = "NAME", help_heading = READING)]
    length_field: Option<String>,
    /// The length of each link that has neither a length nor latitudes and longitudes
    #[arg(long, value_name = "KM", value_parser = kilometers, help_heading = READING)]
    default_length: Option<f64>,
    /// Take A,B and B,A as the two directions of one fiber, not as two fibers
    #[arg(long, help_heading = READING)]
    directed: bool,
    /// The decimal mark of CSV numbers such as 1,234
    #[arg(long, value_name = "MARK", help_heading = READING)]
    decimal: Option<DecimalMark>,
    /// The code page of files that are not Unicode, such as windows-1250 or gbk [default: windows-1252]
    #[arg(long, value_name = "NAME", value_parser = encoding, help_heading = READING)]
    encoding: Option<&'static Encoding>,
}

fn up_to(most: u32) -> clap::builder::RangedI64ValueParser<u32> {
    value_parser!(u32).range(1..=i64::from(most))
}

fn kilometers(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|km: &f64| km.is_finite() && *km >= 0.0).ok_or("expected 0 or more km")
}

fn encoding(label: &str) -> Result<&'static Encoding, &'static str> {
    Encoding::for_label_no_replacement(label.as_bytes())
        .ok_or("expected a name such as windows-1250, macintosh, shift_jis or gbk")
}

pub(super) fn run(args: Args) -> Result<(), Failure> {
    // Nothing lies beside a pipe.
    let sites_path = output::is_replaceable(&args.output).then(|| Sites::path_beside(&args.output));
    for path in sites_path.iter().chain([&args.output]) {
        for input in args.input_paths() {
            output::refuse_overwriting(path, input, "an input")?;
        }
        output::probe(path)?;
    }

    let mut notes = Notes::default();
    let result = import(&args.read_inputs()?, &args.options(), &mut notes);
    for note in notes.into_lines() {
        output::note(format_args!("note: {note}"));
    }
    let Imported { instance, sites } = result.map_err(|error| match error {
        ImportError::Input(why) => Failure::usage(why),
        ImportError::NoRoute(why) => Failure::rejected(why),
    })?;

    output::write_file(&args.output, |out| instance.write(out))?;
    match &sites_path {
        Some(path) => output::write_file(path, |out| sites.write(&instance, out))?,
        None => output::warn("site names are not saved, because the output is not a file"),
    }
    output::note(format_args!(
        "wrote {}{}: sites {}, fibers {}, services {}, paths {}, \
         channels {}, reach {} km or {} hops",
        args.output.display(),
        sites_path.map(|path| format!(" and {}", path.display())).unwrap_or_default(),
        instance.node_count(),
        instance.edges().len(),
        instance.services().len(),
        instance.path_count(),
        args.channels,
        args.reach,
        args.max_hops,
    ));
    Ok(())
}

impl Args {
    fn input_paths(&self) -> impl Iterator<Item = &PathBuf> {
        [&self.topology].into_iter().chain(&self.demands).chain(&self.sites)
    }

    fn read_inputs(&self) -> Result<Inputs, Failure> {
        if self.input_paths().filter(|path| input::is_stdin(path)).count() > 1 {
            return Err(Failure::usage("standard input is named twice: name a file instead"));
        }
        let read = |path: &Path| -> Result<_, Failure> {
            Ok(Source { name: input::name(path).into(), bytes: input::read_bytes(path)? })
        };
        Ok(Inputs {
            topology: read(&self.topology)?,
            site_list: self.sites.as_deref().map(read).transpose()?,
            traffic: match &self.demands {
                Some(path) => Traffic::Demands(read(path)?),
                None => Traffic::Random {
                    services: self.random_services.unwrap_or_default() as usize,
                    seed: self.seed,
                },
            },
        })
    }

    fn options(&self) -> Options {
        Options {
            channels: self.channels as usize,
            reach: Reach { distance: self.reach, hops: self.max_hops },
            split_long_links: self.split_long_links,
            paths: self.paths,
            default_length: self.default_length,
            length_field: self.length_field.clone(),
            directed: self.directed,
            decimal: self.decimal,
            encoding: self.encoding,
        }
    }
}
