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
mod instance;
mod lengths;
mod names;
mod random;
mod refusal;
pub(crate) mod request;
pub(crate) mod site_list;
pub(crate) mod source;
mod spans;
pub(crate) mod table;
pub(crate) mod topology;
mod workbook;

use crate::model::sites::Sites;
use crate::model::study::{Notes, Study};
use crate::model::{Instance, Reach};
use crate::reading::schema::channels::Spectrum;
use crate::reading::schema::number::DecimalMark;
use crate::reading::schema::units::LengthUnit;
use crate::reading::schema::{Field, Kind};
use choices::Choices;
use demands::{Demands, Figures};
use document::{Document, Holder};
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
    /// So many services between random sites, in place of any demands.
    pub random_services: Option<u32>,
    pub seed: u64,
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

impl Default for Options {
    fn default() -> Self {
        Self {
            spectrum: Spectrum::numbered(Study::CHANNELS),
            reach: Study::REACH,
            split_long_links: false,
            paths: 1,
            random_services: None,
            seed: 1,
            default_length: None,
            length_unit: None,
            channel_rate: None,
            columns: Kind::ALL.map(Choices::new),
            sheets: Default::default(),
            directed: None,
            decimal: None,
            encoding: None,
            answers: Answers::default(),
        }
    }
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

/// All that an import reads.
pub(crate) struct Files {
    pub topology: Source,
    pub sites: Option<Source>,
    pub demands: Option<Source>,
}

impl Files {
    /// The file that holds the demands.
    pub fn of_demands(&self) -> &Source {
        self.demands.as_ref().unwrap_or(&self.topology)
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

/// `None` if the `notes` have a fault that ends the reading. `sift` may leave out links.
pub(crate) fn read(
    files: &Files,
    options: &Options,
    sift: fn(&mut Topology, &mut Notes),
    notes: &mut Notes,
) -> Option<Network> {
    let file = &files.topology;
    let document = notes.on(file, |notes| Document::open(file, options, notes))?;
    let mut topology = site_list::read_network(files, &document, options, notes)?;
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
    let demands = notes.on(files.of_demands(), |notes| {
        read_demands(files, &document, &topology, options, notes)
    })?;
    let (may_be_meters, straight_lines) = measured?;
    Some(Network { topology, demands, straight_lines, may_be_meters })
}

/// `document` is that of the topology.
fn read_demands(
    files: &Files,
    document: &Document,
    topology: &Topology,
    options: &Options,
    notes: &mut Notes,
) -> Result<Demands, Refusal> {
    match (&files.demands, options.random_services) {
        (Some(_), Some(_)) => Err(Refusal::with("the demands are given twice", demands::sources())),
        (None, Some(count)) => Ok(random::demands(topology, count, options, notes)?.into()),
        (None, None) => demands::read(document, Holder::Topology, topology, options, notes),
        (Some(file), None)
            if file.bytes == files.topology.bytes && matches!(document, Document::Workbook(_)) =>
        {
            demands::read(document, Holder::Topology, topology, options, notes)
        }
        (Some(file), None) => {
            let document = Document::open(file, options, notes)?;
            demands::read(&document, Holder::OwnFile, topology, options, notes)
        }
    }
}
