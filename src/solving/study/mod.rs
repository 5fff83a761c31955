//! Plans a study: `lower` states it for the search, and `lift` names the plan that comes back.

mod budget;
mod diagnose;
mod explain;
mod lift;
mod lower;
mod lower_bound;
mod modes;
pub(crate) mod planner;
mod restriction;
pub(crate) mod saving;
mod searches;
mod timing;

/// What `fiberplan::study` shows of this module.
pub(crate) mod public {
    pub use super::explain::{Alternative, Explanation, FiberChange, Finding};
    pub use super::lower_bound::LowerBound;
    pub use super::planner::{PlanError, Planner, Progress, SearchRecord};
}
