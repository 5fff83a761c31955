//! What one run gave, as it is stored.

use std::collections::HashMap;

use serde_json::Number;

use super::{FORMAT_VERSION, Manifest, Run, Versioned};

/// The finished runs of a sweep, by id.
pub(crate) type Records = HashMap<String, Record>;

#[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub(crate) struct Record {
    version: u32,
    pub id: String,
    /// For people who read the file; the manifest has the whole configuration.
    pub run: String,
    /// Of the executable that did the run. After a merge, it may not be the manifest's.
    pub build: String,
    pub seconds: f64,
    #[serde(flatten)]
    pub outcome: Outcome,
}

#[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
#[serde(tag = "status", rename_all = "lowercase")]
pub(crate) enum Outcome {
    /// The plan passed the checker.
    Ok(Figures),
    Failed {
        error: String,
    },
}

#[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub(crate) struct Figures {
    /// Whole for an instance. A study's may have a fraction, as may its bound.
    pub cost: Number,
    pub fibers: u64,
    pub amplifiers: u64,
    pub edges: u64,
    pub bound: Number,
    pub iterations: u64,
    pub routes: u64,
    pub stop: String,
}

impl Record {
    pub(super) fn new(manifest: &Manifest, run: &Run, seconds: f64, outcome: Outcome) -> Self {
        Self {
            version: FORMAT_VERSION,
            id: run.id.clone(),
            run: format!("{} on {}", manifest.label(run.candidate), manifest.round_name(run.round)),
            build: manifest.build.clone(),
            seconds: (seconds * 1000.0).round() / 1000.0,
            outcome,
        }
    }

    /// `None` for a file that was cut short or damaged; an error for one of a later format.
    pub fn parse(bytes: &[u8]) -> Result<Option<Self>, String> {
        if let Ok(versioned) = serde_json::from_slice::<Versioned>(bytes) {
            versioned.admit()?;
        }
        Ok(serde_json::from_slice(bytes).ok())
    }

    pub fn to_json(&self) -> String {
        serde_json::to_string(self).expect("a record holds only what JSON can") + "\n"
    }

    pub fn cost(&self) -> Option<f64> {
        match &self.outcome {
            Outcome::Ok(figures) => figures.cost.as_f64(),
            Outcome::Failed { .. } => None,
        }
    }
}
