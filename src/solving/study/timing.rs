//! How long the steps around a search take, and how large a study is.

use crate::model::Instance;
use crate::model::config::Config;
use crate::model::study::numbered::Model;
use crate::model::study::{Cable, Service, Study};
use crate::solving::solver::Postprocessing;

/// A search is of use if it has so many times its postprocessing. That also covers its first plan.
pub(super) const LEAST_SEARCH: f64 = 4.0;

/// What follows a search, within its time.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Finish {
    /// Its plan is made into rows, and checked.
    Check,
    /// On top, its misses are explained and all files of a result are written.
    Write,
}

impl Study {
    /// A budget that suits its size: a few seconds for a small study, and at most the default.
    pub fn default_seconds(&self) -> f64 {
        const LEAST: f64 = 3.0;
        const WORK_PER_SECOND: f64 = 700.0;
        // Routes grow with the root of the network.
        let work = self.path_count() * (self.cables.len() as f64).sqrt();
        (work / WORK_PER_SECOND).ceil().clamp(LEAST, Config::default().seconds)
    }

    /// A budget for [`Self::explain`] that suits its size: under a minute.
    pub fn default_seconds_to_explain(&self) -> f64 {
        const MOST: f64 = 55.0;
        (5.0 * self.default_seconds()).min(MOST)
    }

    /// Whether it asks for anything that a search with time enough may miss.
    fn has_limits(&self) -> bool {
        let limits_paths = |one: &Service| {
            one.longest().is_some() || !one.avoid.is_empty() || one.diverse.is_some()
        };
        let limits_room = |one: &Cable| {
            one.max_fibers.is_some() || !one.reserved.is_empty() || !one.risks.is_empty()
        };
        self.services.iter().any(limits_paths) || self.cables.iter().any(limits_room)
    }

    fn path_count(&self) -> f64 {
        let paths = self.services.iter().map(|one| f64::from(one.circuits) * f64::from(one.paths));
        paths.sum::<f64>() * self.scale.max(1.0)
    }
}

/// What it takes on one core to `finish` a plan.
pub(super) fn postprocessing(model: &Model, config: &Config, finish: Finish) -> Postprocessing {
    const LEAST: f64 = 0.04;
    const PER_ROW: f64 = 4.5e-5;
    const PER_STEP: f64 = 0.75e-6;
    /// The share of those two that the check takes.
    const CHECK: f64 = 0.2;
    let study = &model.study;
    let rows =
        study.path_count() + (study.lit.len() + study.cables.len() + model.places.len()) as f64;
    let (least, share) = match finish {
        Finish::Check => (0.0, CHECK),
        Finish::Write if study.has_limits() => (LEAST + seconds_to_diagnose(config), 1.0),
        Finish::Write => (LEAST, 1.0),
    };
    Postprocessing { seconds: least + share * PER_ROW * rows, seconds_per_step: share * PER_STEP }
}

/// For the proofs that misses cannot be met.
pub(super) fn seconds_to_diagnose(config: &Config) -> f64 {
    const SHARE: f64 = 0.02;
    const LEAST: f64 = 0.03;
    const MOST: f64 = 0.5;
    if config.iterations > 0 { MOST } else { (SHARE * config.seconds).clamp(LEAST, MOST) }
}

/// Whether a proof of its bound takes only about a millisecond.
pub(super) fn is_tiny(instance: &Instance) -> bool {
    const PATHS_TIMES_EDGES: usize = 400;
    instance.path_count() * instance.edges().len() < PATHS_TIMES_EDGES
}
