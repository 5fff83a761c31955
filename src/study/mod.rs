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

// Every study is settled into an `Atlas`, lowered for the search, lifted to rows, and checked.

mod atlas;
mod check;
mod compare;
mod diagnose;
mod error;
#[cfg(feature = "study")]
mod folder;
mod lift;
mod lower;
mod model;
mod name_list;
mod outcome;
mod planner;
mod read;
mod rows;
mod settle;
mod slots;
mod stored;
mod summary;
mod trace;
mod wording;
#[cfg(feature = "study")]
pub(crate) mod write;

pub use check::Judgement;
pub(crate) use compare::amount;
pub use compare::{CableChange, Comparison, YearChange};
pub(crate) use error::{CellFaults, Faults, Origin};
pub use error::{Fault, InputError};
pub use model::{Cable, Prices, Service, Study};
pub use name_list::NameList;
pub(crate) use name_list::Numbering;
pub use outcome::{Miss, Outcome, Rule, Tables, Verdict};
pub use planner::{PlanError, Planner, Progress};
pub use read::Inputs;
pub use rows::{Cell, Purchase, Role, Route, State};
pub use summary::{
    Bill, Bottleneck, CableUse, CableYear, Circuit, Exposed, Failure, FailureKind, Run, SiteBill,
    Summary,
};
