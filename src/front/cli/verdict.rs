//! A plan file judged, with any fault traced to its line.

use std::path::Path;

use super::input;
use super::planning::Planning;
use crate::check::{
    Place, Revisit, Violation, check_added_count, check_kept, check_path_counts, examine,
};
use crate::model::sites::Sites;
use crate::model::{Instance, NodeId};
use crate::reading::format::{Declared, PlanFile};

/// Why a plan file is invalid. This is also the `error` of `check --json`.
#[derive(Clone, Debug, serde::Serialize)]
pub(crate) struct Rejection {
    /// The logic error, or 0 for a malformed plan.
    number: u8,
    service: Option<usize>,
    line: Option<usize>,
    message: String,
    #[serde(skip)]
    nodes: Vec<NodeId>,
}

/// Reads and checks a plan.
pub(crate) fn judge(
    bytes: &[u8],
    instance: &Instance,
    max_added: u64,
) -> Result<PlanFile, Rejection> {
    judge_with_revisits(bytes, instance, max_added).map(|(file, _)| file)
}

/// [`judge`], which also gives the paths that come back to a node.
pub(super) fn judge_with_revisits(
    bytes: &[u8],
    instance: &Instance,
    max_added: u64,
) -> Result<(PlanFile, Vec<Revisit>), Rejection> {
    let file = PlanFile::parse(bytes, instance).map_err(|malformed| {
        let error = malformed.error;
        let broken_rule = malformed.declared.and_then(|(counts, line)| {
            let violation = check_declared(counts, instance, max_added).err()?;
            Some(Rejection::of(violation, Some(line)))
        });
        broken_rule.unwrap_or_else(|| Rejection {
            number: 0,
            service: error.service,
            line: Some(error.line()),
            message: format!("malformed plan: {}", error.reason),
            nodes: Vec::new(),
        })
    })?;
    match examine(instance, &file.plan, max_added) {
        Ok((_, revisits)) => Ok((file, revisits)),
        Err(violation) => Err(Rejection::in_file(violation, &file)),
    }
}

/// Passes on a valid plan that holds all that is kept.
pub(super) fn require_kept(
    file: PlanFile,
    instance: &Instance,
    planning: &Planning,
) -> Result<PlanFile, Rejection> {
    let Some(kept) = &planning.kept else { return Ok(file) };
    check_kept(instance, &file.plan, kept).map_err(|why| Rejection::in_file(why, &file))?;
    Ok(file)
}

fn check_declared(counts: Declared, instance: &Instance, max_added: u64) -> Result<(), Violation> {
    match counts {
        Declared::Added(count) => check_added_count(count.into(), max_added),
        Declared::Path { index, service, edges, amplifiers } => {
            let place = Place::Path { index, service };
            check_path_counts(instance, place, edges as usize, amplifiers as usize)
        }
    }
}

impl Rejection {
    pub fn in_file(violation: Violation, file: &PlanFile) -> Self {
        let line = match violation.place {
            Place::Whole => None,
            Place::AddedCount => Some(file.count_line),
            Place::Added(index) => Some(file.added_lines[index]),
            Place::Path { index, .. } => Some(file.path_lines[index]),
        };
        Self::of(violation, line)
    }

    fn of(violation: Violation, line: Option<usize>) -> Self {
        let (number, service) = (violation.number(), violation.service());
        let Violation { reason, nodes, .. } = violation;
        let message = match service {
            Some(service) => format!("service {service}: {reason}"),
            None => reason,
        };
        Self { number, service, line, message, nodes }
    }

    /// Adds the names of the nodes in the message, if the instance has a site file.
    pub fn with_site_names(mut self, instance_path: &Path, instance: &Instance) -> Self {
        self.message += &input::site_legend(instance_path, instance, &self.nodes);
        self
    }

    /// [`Self::with_site_names`], with the sites at hand.
    pub fn with_names_from(mut self, sites: Option<&Sites>) -> Self {
        self.message += &input::legend(sites, &self.nodes);
        self
    }

    /// What to tell the user about the plan at `path`.
    pub fn describe(&self, path: &Path) -> String {
        let line = self.line.map_or(String::new(), |line| format!(", line {line}"));
        let advice = if self.number == 1 { "\n--max-added raises the cap" } else { "" };
        format!("{}{line}: error {}: {}{advice}", input::name(path), self.number, self.message)
    }
}
