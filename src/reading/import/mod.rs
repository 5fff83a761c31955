//! Turns a planner's topology and demands into an instance and its sites. `docs/formats.md` lists
//! the formats.
//!
//! ```
//! use fiberplan::import::{Import, Source};
//!
//! let mut import = Import::new(Source::read("instances/planner/links.csv")?);
//! import.demands = Some(Source::new("demands", "source,target,count\nLyon,Wien,3"));
//! import.channels = 40;
//! let network = import.run(|remark| eprintln!("{remark}"))?;
//!
//! let service = network.instance.services()[0];
//! assert_eq!(network.sites[service.target].name, "Wien");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

// A file is opened as a `Document`, and `formats` reads that into one `Topology`. Each later step
// changes it in one way, and records what it assumed or changed in the `Notes`.

pub(crate) mod cables;
pub(crate) mod choices;
pub(crate) mod demands;
pub(crate) mod directions;
mod directory;
pub(crate) mod document;
mod flags;
pub(crate) mod formats;
mod geo;
mod lengths;
mod names;
mod random;
mod refusal;
mod request;
pub(crate) mod site_list;
mod source;
mod spans;
pub(crate) mod table;
pub(crate) mod topology;
mod unit_rule;
mod workbook;

use crate::model::sites::Sites;
use crate::model::study::Notes;
use crate::model::{Instance, Reach};
use crate::reading::schema::channels::Spectrum;
use crate::reading::schema::number::DecimalMark;
use crate::reading::schema::units::LengthUnit;
use crate::reading::schema::{Field, Kind};
use choices::Choices;
use demands::{Demands, Figures, Holder};
use document::Document;
use topology::Topology;

pub use crate::model::study::notes::Remark;
pub(crate) use refusal::Refusal;
pub use request::Import;
pub use source::Source;

/// What the files leave open. `docs/tables.md` describes the keys that set each.
#[derive(Clone, Debug)]
pub(crate) struct Options {
    pub spectrum: Spectrum,
    /// The distance is in km.
    pub reach: Reach,
    pub split_long_links: bool,
    /// K of a service that states none.
    pub paths: u32,
    /// The km of a link that has neither a length nor ends on the globe.
    pub default_length: Option<f64>,
    /// The unit of bare lengths, whatever their title says.
    pub length_unit: Option<LengthUnit>,
    /// The Gb/s of one channel, which turn traffic into services.
    pub channel_rate: Option<f64>,
    /// By kind of table.
    pub columns: [Choices; 4],
    /// By kind of table. Where none is named, names and headers decide.
    pub sheets: [Option<String>; 4],
    /// Whether `A,B` beside `B,A` is one fiber. With `None`, the file tells.
    pub directed: Option<bool>,
    pub decimal: Option<DecimalMark>,
    /// The code page of files that are not Unicode.
    pub encoding: Option<&'static encoding_rs::Encoding>,
    pub answers: Answers,
}

/// The answers that only a study can give.
#[derive(Clone, Debug, Default)]
pub(crate) struct Answers {
    pub forecast: Option<Figures>,
    pub directed_demands: Option<bool>,
    pub directed_lit: Option<bool>,
    pub shortest_lit_routes: bool,
    pub shortest_lit_cables: bool,
    pub duct_separator: Option<String>,
    pub trust_lengths: bool,
    /// The factor on straight lines that stand in for lengths.
    pub detour: Option<f64>,
    /// Whether the links of a site share its status.
    pub site_status: Option<bool>,
}

impl Options {
    pub fn columns(&self, kind: Kind) -> &Choices {
        &self.columns[kind as usize]
    }

    pub fn sheet(&self, kind: Kind) -> Option<&String> {
        self.sheets[kind as usize].as_ref()
    }

    pub fn reads_traffic(&self) -> bool {
        self.channel_rate.is_some() || !self.spectrum.modes.is_empty()
    }

    /// Without modes, a column `mode` is the user's own.
    pub fn unwanted(&self) -> &'static [Field] {
        if self.spectrum.modes.is_empty() { &[Field::Mode] } else { &[] }
    }
}

/// Where the services come from.
pub(crate) enum Traffic {
    /// The demands that the topology's own file holds.
    Included,
    Demands(Source),
    Random {
        services: usize,
        seed: u64,
    },
}

/// All that an import reads.
pub(crate) struct Inputs {
    pub topology: Source,
    /// A table of coordinates.
    pub site_list: Option<Source>,
    pub traffic: Traffic,
}

impl Inputs {
    pub fn demands_file(&self) -> &Source {
        if let Traffic::Demands(file) = &self.traffic { file } else { &self.topology }
    }
}

/// What the files say. It becomes an instance or a study.
pub(crate) struct Network {
    pub topology: Topology,
    pub demands: Demands,
    /// How many lengths are straight lines.
    pub straight_lines: usize,
    /// The sites' positions suggest that the lengths are metres.
    may_be_meters: bool,
}

/// A network, ready to solve.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Imported {
    /// Its distances are km.
    pub instance: Instance,
    /// The names and positions of its nodes.
    pub sites: Sites,
}

/// Why there is no instance. The message names the file, and the line, row or element.
#[derive(Clone, Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ImportError {
    /// A file is broken, ambiguous, or at odds with the options.
    #[error("{0}")]
    Input(String),
    /// The files are sound, but a demand has no route.
    #[error("{0}")]
    NoRoute(String),
    /// Some links are longer than the reach, and may not be split.
    #[error("{why}")]
    #[non_exhaustive]
    BeyondReach {
        /// Those links, the longest first.
        why: String,
        /// The reach that would do, if any does.
        needed: Option<Reach>,
        /// The sites' positions suggest that the lengths are metres.
        may_be_meters: bool,
    },
}

/// `None` if the `notes` have faults. They outlive an error, which they may explain.
fn import(
    inputs: &Inputs,
    options: &Options,
    notes: &mut Notes,
) -> Option<Result<Imported, ImportError>> {
    let network = read(inputs, options, cables::drop_candidates, notes)
        .filter(|_| notes.faults.is_sound())?;
    Some(instance(network, inputs, options, notes))
}

fn instance(
    network: Network,
    inputs: &Inputs,
    options: &Options,
    notes: &mut Notes,
) -> Result<Imported, ImportError> {
    let Network { mut topology, demands, may_be_meters, .. } = network;
    let blame = |file: &Source, why: String| format!("{}: {why}", file.name);
    let demands = demands
        .for_instance(notes)
        .map_err(|why| ImportError::Input(blame(inputs.demands_file(), why)))?;
    demands::require_routes(&demands, &topology)
        .map_err(|why| ImportError::NoRoute(blame(inputs.demands_file(), why)))?;
    let (file, services) = (&inputs.topology, demands::services(&demands));
    notes.about(&file.name);
    cables::group(&mut topology, notes);
    if !options.split_long_links {
        spans::refuse_long_links(&topology, options.reach).map_err(|why| {
            let needed = spans::needed_reach(&topology, options.reach);
            ImportError::BeyondReach { why: blame(file, why), needed, may_be_meters }
        })?;
    }
    let own_sites = topology.nodes.len();
    let edges = spans::edges(&mut topology, options.reach, notes);
    let edges = edges.map_err(|why| ImportError::Input(blame(file, why)))?;
    let (edges, cables) = cables::tell_apart(edges);
    let amplifier_sites = topology.nodes.len() - own_sites;
    let sites = Sites {
        amplifier_sites,
        cables,
        services: demands::names(&demands),
        ..topology.into_sites()
    };
    let instance = Instance::new(
        sites.sites.len(),
        options.spectrum.channels as usize,
        options.reach,
        edges,
        services,
    )
    .map_err(|error| ImportError::Input(blame(file, error.to_string())))?;
    Ok(Imported { instance: instance.with_sites(&sites), sites })
}

/// `None` if the `notes` have a fault that ends the reading. `sift` may leave out links.
pub(crate) fn read(
    inputs: &Inputs,
    options: &Options,
    sift: fn(&mut Topology, &mut Notes),
    notes: &mut Notes,
) -> Option<Network> {
    let file = &inputs.topology;
    let document = notes.on(file, |notes| Document::open(file, options, notes))?;
    let list = inputs.site_list.as_ref();
    let mut topology = site_list::read_network(file, &document, list, options, notes)?;
    let measured = notes.on(file, |notes| {
        directions::pair_up(&mut topology, options.directed, notes);
        sift(&mut topology, notes);
        geo::admit_coordinates(&mut topology, notes)?;
        let may_be_meters = lengths::doubt(&mut topology, options, notes);
        geo::place_from_neighbors(&mut topology, notes);
        let straight_lines = lengths::fill(&mut topology, options, notes)?;
        topology.note_oddities(notes);
        Ok((may_be_meters, straight_lines))
    });
    let demands = read_demands(inputs, &document, &topology, options, notes)?;
    let (may_be_meters, straight_lines) = measured?;
    Some(Network { topology, demands, straight_lines, may_be_meters })
}

fn read_demands(
    inputs: &Inputs,
    document: &Document,
    topology: &Topology,
    options: &Options,
    notes: &mut Notes,
) -> Option<Demands> {
    let own = &inputs.topology;
    let (file, opened) = match &inputs.traffic {
        &Traffic::Random { services, seed } => {
            return notes
                .on(own, |_| Ok(random::demands(topology, services, options.paths, seed)?.into()));
        }
        Traffic::Included => (own, None),
        Traffic::Demands(file) => {
            (file, Some(notes.on(file, |notes| Document::open(file, options, notes))?))
        }
    };
    let is_shared = file.bytes == own.bytes && matches!(document, Document::Workbook(_));
    let holder = if opened.is_none() || is_shared { Holder::Topology } else { Holder::OwnFile };
    let document = opened.as_ref().unwrap_or(document);
    notes.on(file, |notes| demands::read(document, holder, topology, options, notes))
}
