//! A study and its result as plain data, and the [`numbered::Model`] that is made of a valid one.

pub(crate) mod account;
mod changes;
mod grid;
pub(crate) mod modes;
mod moves;
pub(crate) mod name_list;
pub(crate) mod notes;
pub(crate) mod numbered;
pub(crate) mod occupancy;
mod outcome;
mod parts;
mod paths;
mod rows;
mod summary;
pub(crate) mod validate;

/// What `fiberplan::study` shows of this module.
pub(crate) mod public {
    pub use super::grid::*;
    pub use super::moves::Move;
    pub use super::name_list::NameList;
    pub use super::outcome::*;
    pub use super::parts::*;
    pub use super::rows::*;
    pub use super::summary::*;
    pub use crate::model::fault::{Choice, Fault, InputError, Setting};
}

pub(crate) use super::fault::{Faults, Origin};
pub(crate) use name_list::Numbering;
pub(crate) use notes::{Notes, Remark};
pub(crate) use public::*;
