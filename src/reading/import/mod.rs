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

mod cable_columns;
mod cables;
mod channels;
mod choices;
mod demands;
mod directions;
mod directory;
mod document;
mod fields;
mod formats;
mod geo;
mod inventory;
mod lengths;
mod names;
mod number;
mod random;
mod request;
mod site_list;
mod source;
mod spans;
mod status;
mod study;
mod table;
mod titles;
mod topology;
mod units;
mod workbook;

#[cfg(test)]
mod tests;

use crate::model::sites::Sites;
use crate::model::study::Notes;
use crate::model::{Instance, Reach};
use choices::Choices;
use demands::{Demand, Holder};
use directions::Opposites;
use document::Document;
use fields::Field;
use number::DecimalMark;
use topology::Topology;
use units::LengthUnit;

pub use crate::model::study::notes::Remark;
pub(crate) use channels::Spectrum;
pub(crate) use demands::{Figures, YEARS};
pub(crate) use inventory::Inventory;
pub use request::Import;
pub use source::Source;
pub(crate) use study::StudyImport;

/// What the files leave open.
#[derive(Clone, Debug)]
struct Options {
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
    /// The columns and attributes to read, in place of those with the usual names.
    pub columns: Choices,
    pub sheets: Sheets,
    pub opposites: Opposites,
    pub decimal: Option<DecimalMark>,
    /// The code page of files that are not Unicode.
    pub encoding: Option<&'static encoding_rs::Encoding>,
    /// Whether to read the columns that an instance cannot hold.
    pub is_for_study: bool,
    pub forecast: Option<Figures>,
}

/// The sheets to read in workbooks. Where none is named, names and headers decide.
#[derive(Clone, Debug, Default)]
struct Sheets {
    pub links: Option<String>,
    pub sites: Option<String>,
    pub demands: Option<String>,
    pub lit: Option<String>,
}

/// Where the services come from.
enum Traffic {
    /// The demands that the topology's own file holds.
    Included,
    Demands(Source),
    Random {
        services: usize,
        seed: u64,
    },
}

/// All that an import reads.
struct Inputs {
    pub topology: Source,
    /// A table of coordinates.
    pub site_list: Option<Source>,
    pub traffic: Traffic,
}

impl Inputs {
    fn demands_file(&self) -> &Source {
        if let Traffic::Demands(file) = &self.traffic { file } else { &self.topology }
    }
}

/// What the files say. It becomes an instance or a study.
struct Network {
    topology: Topology,
    demands: Vec<Demand>,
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

impl Notes {
    /// Runs a step whose notes and error are about `file`.
    pub(crate) fn on<T>(
        &mut self,
        file: &Source,
        step: impl FnOnce(&mut Self) -> Result<T, String>,
    ) -> Result<T, ImportError> {
        self.about(&file.name);
        step(self).map_err(|why| ImportError::Input(file.blame(&why)))
    }
}

/// The notes outlive an error, which they may explain.
fn import(inputs: &Inputs, options: &Options, notes: &mut Notes) -> Result<Imported, ImportError> {
    let Network { mut topology, demands, may_be_meters } = read(inputs, options, notes)?;
    demands::note_terms(&demands, notes);
    demands::require_routes(&demands, &topology)
        .map_err(|why| ImportError::NoRoute(inputs.demands_file().blame(&why)))?;
    let (file, services) = (&inputs.topology, demands::services(&demands));
    notes.about(&file.name);
    cables::group(&mut topology, notes);
    if !options.split_long_links {
        spans::refuse_long_links(&topology, options.reach).map_err(|why| {
            let needed = spans::needed_reach(&topology, options.reach);
            ImportError::BeyondReach { why: file.blame(&why), needed, may_be_meters }
        })?;
    }
    let own_sites = topology.nodes.len();
    let edges = notes.on(file, |notes| spans::edges(&mut topology, options.reach, notes))?;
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
    .map_err(|error| ImportError::Input(file.blame(&error.to_string())))?;
    Ok(Imported { instance, sites })
}

fn read(inputs: &Inputs, options: &Options, notes: &mut Notes) -> Result<Network, ImportError> {
    let file = &inputs.topology;
    let document = notes.on(file, |notes| Document::open(file, options, notes))?;
    let list = inputs.site_list.as_ref();
    let mut topology = site_list::read_network(file, &document, list, options, notes)?;
    let may_be_meters = notes.on(file, |notes| {
        directions::settle(&mut topology, options.opposites, notes);
        if !options.is_for_study {
            cables::drop_terms(&mut topology, notes);
        }
        geo::settle_coordinates(&mut topology, notes)?;
        let may_be_meters = lengths::doubt(&topology, notes);
        geo::place_from_neighbors(&mut topology, notes);
        lengths::fill(&mut topology, options.default_length, notes)?;
        topology.note_oddities(notes);
        Ok(may_be_meters)
    })?;
    let demands = read_demands(inputs, &document, &topology, options, notes)?;
    Ok(Network { topology, demands, may_be_meters })
}

fn read_demands(
    inputs: &Inputs,
    document: &Document,
    topology: &Topology,
    options: &Options,
    notes: &mut Notes,
) -> Result<Vec<Demand>, ImportError> {
    let own = &inputs.topology;
    let (file, opened) = match &inputs.traffic {
        &Traffic::Random { services, seed } => {
            return notes.on(own, |_| random::demands(topology, services, options.paths, seed));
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
