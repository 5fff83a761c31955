//! Plans in a planner's own names. `docs/study.md` describes the files.

mod error;
mod model;
mod outcome;
mod rows;
mod summary;
mod wording;
#[cfg(feature = "study")]
pub(crate) mod write;

pub use error::{Fault, InputError};
pub(crate) use error::{Faults, Origin};
pub use model::{Cable, Prices, Service, Study};
pub use outcome::{Miss, Outcome, Rule, Tables, Verdict};
pub use rows::{Cell, Purchase, Role, Route, State};
pub use summary::{
    Bill, Bottleneck, CableUse, CableYear, Circuit, Failure, FailureKind, Run, SiteBill, Summary,
};
