//! Plans a study: `lower` states it for the search, and `lift` names the plan that comes back.

mod diagnose;
mod lift;
mod lower;
pub(crate) mod planner;
