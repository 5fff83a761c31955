//! A valid plan as people read it: a page, a map, a table of what to build, or JSON with names.
//!
//! The page and the map show a [`Network`]. [`instance`] makes one of an instance and its plan, and
//! `study` makes one of a study's result.

mod grades;
mod html;
mod instance;
mod layout;
mod lengths;
mod network;
mod page_data;
mod request;
mod routes;
#[cfg(feature = "study")]
mod study;
mod svg;

pub(crate) use instance::{Analysis, Run, Subject};
use network::Network;
pub use request::{Report, ReportError};
