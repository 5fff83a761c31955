//! Demands as the formats of networks state them: traffic between two names.

use crate::model::study::{Notes, Service};

pub(crate) struct Requests {
    /// What a message calls them.
    pub holder: &'static str,
    /// Each has its traffic, and its ends as they are written.
    pub list: Vec<Service>,
    /// They are the entries of a matrix, in which each direction may have its own.
    pub is_matrix: bool,
    /// The ids of those that must take disjoint routes.
    pub disjoint: Vec<Vec<String>>,
}

impl Requests {
    pub fn new(holder: &'static str, is_matrix: bool) -> Self {
        Self { holder, list: Vec::new(), is_matrix, disjoint: Vec::new() }
    }

    /// Adds the request at `place`, or else keeps its fault.
    pub fn add(&mut self, place: String, request: Result<Service, String>, notes: &mut Notes) {
        match request {
            Ok(request) => self.list.push(Service { origin: notes.origin(place), ..request }),
            Err(why) => notes.refuse(place, why.into()),
        }
    }
}

pub(super) fn traffic(id: &str, ends: [impl Into<String>; 2], gbps: f64) -> Service {
    Service { gbps: Some(gbps), ..Service::new(id, ends, 0) }
}

/// Warns that the request at `place` states a `rule` that is not kept.
pub(crate) fn leave_out(rule: &str, place: &str, notes: &mut Notes) {
    notes.warn_of_case(
        &format!("rules of demands that a plan cannot hold, left out: {rule}"),
        place,
    );
}
