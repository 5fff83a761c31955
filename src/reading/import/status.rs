//! What a file says of whether a link or a site is in service.

use super::fields::Title;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Status {
    InService,
    /// It may carry traffic one day.
    NotYet,
    Gone,
}

/// Spelled as `names::key` does.
#[rustfmt::skip]
const PHRASES: [(Status, &[&str]); 3] = [
    (Status::InService, &[
        "operational", "active", "inservice", "inuse", "inoperation", "live", "lit", "existing",
        "built", "installed", "deployed", "connected", "working", "up", "ok", "aktiv", "inbetrieb",
    ]),
    (Status::NotYet, &[
        "proposed", "planned", "planning", "inplanning", "underconstruction", "inconstruction",
        "inactive", "future", "candidate", "ordered", "geplant", "imbau",
    ]),
    (Status::Gone, &[
        "decommissioned", "outofservice", "notinservice", "retired", "abandoned", "removed",
        "dismantled", "disused", "ceased", "cancelled", "canceled", "stillgelegt", "außerbetrieb",
    ]),
];

impl Status {
    /// The first words decide, as in `Planned (2028)` and `active, upgrade planned`.
    pub fn of(text: &str) -> Option<Self> {
        if text.is_empty() {
            return Some(Self::InService);
        }
        let mut start = String::new();
        Title::new(text).words().iter().find_map(|word| {
            start += word;
            PHRASES
                .iter()
                .find(|(_, phrases)| phrases.contains(&&*start))
                .map(|&(status, _)| status)
        })
    }
}
