//! Plans the cheapest fiber expansion of an optical network.

mod bound;
mod check;
#[doc(hidden)]
pub mod cli;
mod config;
mod format;
mod generate;
mod import;
mod model;
mod network;
mod realize;
mod report;
mod route;
mod search;
mod sites;
mod solver;
mod sweep;

pub use bound::public::*;
pub use check::public::*;
pub use config::{Config, ConfigError};
pub use format::public::*;
pub use model::{Cost, Edge, EdgeId, Instance, InstanceError, NodeId, Path, Plan, Reach, Service};
#[doc(hidden)]
pub use route::bench;
pub use solver::{Event, Improvement, MoveStats, Solution, SolveError, Solver, StopReason, solve};
