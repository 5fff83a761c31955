//! Turns a planner's topology and demands into an instance and its sites.
//!
//! `formats` reads any file into one `Topology`. Each later step changes it in one way, and
//! records what it assumed or changed in the `Notes`.

mod demands;
mod directions;
mod directory;
mod fields;
mod formats;
mod geo;
mod lengths;
mod names;
mod notes;
mod number;
mod random;
mod site_list;
mod source;
mod spans;
mod table;
mod topology;

#[cfg(test)]
mod tests;

use crate::model::{Instance, Reach};
use crate::sites::Sites;
use topology::Topology;

pub(crate) use notes::Notes;
pub(crate) use number::DecimalMark;
pub(crate) use source::Source;

/// What the files leave open.
#[derive(Clone, Debug)]
pub(crate) struct Options {
    pub channels: usize,
    /// The distance is in km.
    pub reach: Reach,
    pub split_long_links: bool,
    /// K of a service that states none.
    pub paths: u32,
    /// The km of a link that has neither a length nor ends on the globe.
    pub default_length: Option<f64>,
    /// The attribute or column that holds lengths, in place of the usual names.
    pub length_field: Option<String>,
    /// Links are listed once for each direction, whatever the file says.
    pub directed: bool,
    pub decimal: Option<DecimalMark>,
    /// The code page of files that are not Unicode.
    pub encoding: Option<&'static encoding_rs::Encoding>,
}

/// Where the services come from.
pub(crate) enum Traffic {
    Demands(Source),
    Random { services: usize, seed: u64 },
}

/// All that an import reads.
pub(crate) struct Inputs {
    pub topology: Source,
    /// A table of coordinates.
    pub site_list: Option<Source>,
    pub traffic: Traffic,
}

#[derive(Debug)]
pub(crate) struct Imported {
    pub instance: Instance,
    pub sites: Sites,
}

#[derive(Debug, thiserror::Error)]
pub(crate) enum ImportError {
    /// A file is broken, ambiguous, or at odds with the options.
    #[error("{0}")]
    Input(String),
    /// The files are sound, but a demand has no route.
    #[error("{0}")]
    NoRoute(String),
}

/// The notes outlive an error, which they may explain.
pub(crate) fn import(
    inputs: &Inputs,
    options: &Options,
    notes: &mut Notes,
) -> Result<Imported, ImportError> {
    let file = &inputs.topology;

    let mut topology = notes.on(file, |notes| read_topology(file, options, notes))?;
    if let Some(list) = &inputs.site_list {
        notes.on(list, |notes| site_list::apply(list, &mut topology, options, notes))?;
    }
    notes.on(file, |notes| complete(&mut topology, options, notes))?;

    let services = match &inputs.traffic {
        Traffic::Demands(file) => {
            let demands = notes.on(file, |notes| demands::read(file, &topology, options, notes))?;
            demands::require_routes(&demands, &topology)
                .map_err(|why| ImportError::NoRoute(file.blame(&why)))?;
            demands::services(&demands)
        }
        &Traffic::Random { services, seed } => {
            notes.on(file, |_| random::services(&topology, services, options.paths, seed))?
        }
    };

    let edges = notes.on(file, |notes| spans::edges(&mut topology, options, notes))?;
    let sites = topology.into_sites();
    let instance =
        Instance::new(sites.sites.len(), options.channels, options.reach, edges, services)
            .map_err(|error| ImportError::Input(file.blame(&error.to_string())))?;
    Ok(Imported { instance, sites })
}

fn read_topology(file: &Source, options: &Options, notes: &mut Notes) -> Result<Topology, String> {
    let mut topology = formats::read(&file.text(options.encoding, notes)?, options, notes)?;
    if topology.links.is_empty() {
        return Err("the network has no links".into());
    }
    names::assign(&mut topology.nodes, notes);
    Ok(topology)
}

/// Gives each link a length and no direction, and as many nodes as it can a position.
fn complete(topology: &mut Topology, options: &Options, notes: &mut Notes) -> Result<(), String> {
    topology.links.iter_mut().for_each(|link| link.directed |= options.directed);
    directions::merge(topology, notes);
    geo::settle_coordinates(topology, notes)?;
    geo::place_from_neighbors(topology, notes);
    lengths::fill(topology, options.default_length, notes)?;
    topology.note_oddities(notes);
    Ok(())
}
