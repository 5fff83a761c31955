//! Plans in a planner's own names. `docs/study.md` describes the files.
//!
//! A [`Study`] is read from files by [`Study::read`], from tables in memory by [`Inputs`], or built
//! in code. Its [`Outcome`] has typed rows.
//!
//! ```
//! use fiberplan::Config;
//! use fiberplan::study::{Cable, Route, Service, Study};
//!
//! let cables = vec![
//!     Cable::new("K1", ["Lyon", "Paris"], 465.2),
//!     Cable::new("K2", ["Lyon", "Milano"], 445.0),
//! ];
//! let mut study = Study::new(cables, vec![Service::new("bank", ["Paris", "Milano"], 2)]);
//! study.channels = 2;
//! study.lit = vec![Route::lit("old", 1, ["Lyon", "Paris"], 1)];
//!
//! let outcome = study.plan(&Config::from_toml("iterations = 2000")?)?;
//! assert!(outcome.tables.summary.is_met());
//! assert_eq!(outcome.tables.build[0].cable, "K1");
//! assert_eq!(outcome.tables.routes[0].sites, ["Paris", "Lyon", "Milano"]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

pub use crate::check::study::Judgement;
pub use crate::model::study::public::*;
pub use crate::reading::study::Inputs;
pub use crate::results::compare::{CableChange, Comparison, YearChange};
#[cfg(feature = "study")]
pub use crate::results::{
    cut::{HitCircuit, Outage},
    gnpy::GnpyExport,
};
pub use crate::solving::study::public::*;
