//! A valid plan as people read it: a page, a map, a table of what to build, or JSON with names.
//!
//! The page and the map show a [`Network`]. [`plan`] makes one of an instance and its plan, and
//! `write::page` makes one of a study's result.

mod grades;
mod html;
mod layout;
mod lengths;
pub(crate) mod network;
mod page_data;
mod plan;
mod request;
mod routes;
mod svg;

use network::Network;
pub(crate) use page_data::Convergence;
pub(crate) use plan::{Analysis, LowerBound};
pub(crate) use request::prove_bound;
pub use request::{Report, ReportError};
