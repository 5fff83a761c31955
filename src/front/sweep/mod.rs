//! Runs many configurations on many instances and seeds, and ranks them.
//!
//! A [`Spec`] gives a [`Manifest`], which lists every [`Run`]; a [`race`] adds to that list as it
//! goes. Each run gives a [`Record`], and the records give a [`Ranking`]. A *round* is one instance
//! with one seed, and configurations are compared round by round. Nothing here touches a file.

mod axis;
mod candidate;
mod costs;
mod manifest;
mod paired;
mod plot;
mod race;
mod ranking;
mod record;
mod shard;
mod space;
mod spec;
mod subject;
mod tables;

pub(crate) use manifest::{Manifest, Run};
pub(crate) use plot::Plot;
pub(crate) use race::race;
pub(crate) use ranking::Ranking;
pub(crate) use record::{Outcome, Record, Records};
pub(crate) use shard::{Shard, describe_missing};
pub(crate) use spec::Spec;
pub(crate) use subject::{Input, Subject};
pub(crate) use tables::{write_ranking_csv, write_runs_csv};

/// Of the three stored formats: the sweep file, the manifest and the record.
const FORMAT_VERSION: u32 = 1;

const MAX_CANDIDATES: usize = 10_000;
const MAX_RUNS: usize = 1_000_000;

/// Read first, so that a later format is refused for its version and not for its fields.
#[derive(serde::Deserialize)]
struct Versioned {
    #[serde(default)]
    version: u32,
}

impl Versioned {
    fn admit(self) -> Result<(), String> {
        match self.version {
            ..=FORMAT_VERSION => Ok(()),
            later => Err(format!("version {later} needs a newer fiberplan")),
        }
    }
}

#[cfg(test)]
mod testing;
