//! Plans a study: `lower` states it for the search, and `lift` names the plan that comes back.

mod diagnose;
mod explain;
mod lift;
mod lower;
mod lower_bound;
pub(crate) mod planner;
pub(crate) mod saving;

/// What `fiberplan::study` shows of this module.
pub(crate) mod public {
    pub use super::explain::{Alternative, Explainer, Explanation, FiberChange, Finding};
    pub use super::lower_bound::LowerBound;
    pub use super::planner::{PlanError, Planner, Progress, SearchRecord};
}
