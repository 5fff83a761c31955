//! A broken rule.

use std::fmt;

use crate::model::NodeId;

/// The first rule that a plan breaks.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Violation {
    number: u8,
    pub(crate) place: Place,
    pub(crate) reason: String,
    /// The nodes that `reason` names.
    pub(crate) nodes: Vec<NodeId>,
}

/// The part of a plan that is at fault.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Place {
    Whole,
    AddedCount,
    Added(usize),
    Path { index: usize, service: usize },
}

impl Violation {
    pub(crate) fn new(number: u8, place: Place, reason: String) -> Self {
        Self { number, place, reason, nodes: Vec::new() }
    }

    pub(super) fn naming(self, nodes: &[NodeId]) -> Self {
        Self { nodes: nodes.to_vec(), ..self }
    }

    /// The contest's logic error, 1 to 14; 0 for a plan with the wrong number of paths; 15 for
    /// a service that is not protected as the [`Rules`](crate::Rules) ask; or 16 for a plan that has
    /// not [kept](crate::check_keeping) what was lit.
    pub fn number(&self) -> u8 {
        self.number
    }

    /// The service at fault, counted from 0.
    pub fn service(&self) -> Option<usize> {
        match self.place {
            Place::Path { service, .. } => Some(service),
            _ => None,
        }
    }

    /// The path at fault, as a position in [`Plan::paths`](crate::Plan::paths).
    pub fn path(&self) -> Option<usize> {
        match self.place {
            Place::Path { index, .. } => Some(index),
            _ => None,
        }
    }
}

impl fmt::Display for Violation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "error {}: ", self.number)?;
        if let Some(service) = self.service() {
            write!(f, "service {service}: ")?;
        }
        f.write_str(&self.reason)
    }
}

impl std::error::Error for Violation {}
