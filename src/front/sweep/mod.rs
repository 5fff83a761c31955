//! Runs many configurations on many instances and seeds, and ranks them.
//!
//! A [`Spec`] gives a [`Manifest`], which lists every [`Run`]. Each run gives a [`Record`], and the
//! records give a [`Ranking`]. Nothing here touches a file.

mod axis;
mod execute;
mod manifest;
mod plot;
mod ranking;
mod record;
mod shard;
mod spec;
mod statistics;
mod tables;

use crate::model::{Instance, Rules};

pub(crate) use execute::Executor;
pub(crate) use manifest::{Manifest, Run};
pub(crate) use plot::Plot;
pub(crate) use ranking::Ranking;
pub(crate) use record::{Outcome, Record, Records};
pub(crate) use shard::Shard;
pub(crate) use spec::Spec;
pub(crate) use tables::{write_ranking_csv, write_runs_csv};

/// An instance to run on.
pub(crate) struct Subject {
    /// As the sweep file names it, which is the same on every machine.
    pub name: String,
    pub instance: Instance,
    pub rules: Rules,
}

/// Of the three stored formats: the sweep file, the manifest and the record.
const FORMAT_VERSION: u32 = 1;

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
