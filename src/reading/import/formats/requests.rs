//! Demands as the formats of networks state them: traffic between two names.

use crate::model::study::notes::Notes;

pub(crate) struct Requests {
    /// What a message calls them.
    pub holder: &'static str,
    pub list: Vec<Request>,
    /// They are the entries of a matrix, in which each direction may have its own.
    pub is_matrix: bool,
    /// The ids of those that must take disjoint routes.
    pub disjoint: Vec<Vec<String>>,
}

#[derive(Default)]
pub(crate) struct Request {
    pub origin: String,
    pub id: Option<String>,
    pub ends: [String; 2],
    pub gbps: f64,
    /// The kinds of rule that it states and no plan can hold.
    pub unheld: Vec<&'static str>,
}

impl Requests {
    pub fn new(holder: &'static str, list: Vec<Request>) -> Self {
        Self { holder, list, is_matrix: false, disjoint: Vec::new() }
    }

    /// Names each kind once, with its first place.
    pub fn note_unheld(&self, notes: &mut Notes) {
        const WHAT: &str = "rules of demands that a plan cannot hold, left out";
        let mut kinds = std::collections::BTreeMap::new();
        for request in &self.list {
            for kind in &request.unheld {
                kinds.entry(kind).or_insert((0, &request.origin)).0 += 1;
            }
        }
        for (kind, (count, first)) in kinds {
            notes.warn(WHAT);
            let more = if count > 1 { format!(" and {} more", count - 1) } else { String::new() };
            notes.list(WHAT, vec![format!("{kind} ({first}{more})")]);
        }
    }
}
