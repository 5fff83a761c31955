//! A plan file judged, with any fault traced to its line.

use std::path::Path;

use super::failure::Failure;
use super::input;
use super::problem::Problem;
use crate::check::{
    Place, Revisit, Violation, check_added_count, check_kept, check_path_counts, examine,
};
use crate::model::{Instance, Plan};
use crate::reading::format::{Declared, PlanFile, SizeLimit};

/// Why a plan file is invalid. This is also the `error` of `check --json`.
#[derive(Clone, Debug, serde::Serialize)]
pub(crate) struct Rejection {
    /// The logic error, or 0 for a malformed plan.
    number: u8,
    service: Option<usize>,
    line: Option<usize>,
    message: String,
}

impl Problem {
    /// Reads a plan that must be valid, though it may lack the rules' protection.
    pub(super) fn read_plan(&self, path: &Path, max_added: u64) -> Result<Plan, Failure> {
        let judged = self.judge(&input::read_bytes(path, SizeLimit::PLAN)?, max_added);
        let (file, _) = judged.map_err(|why| Failure::rejected(why.describe(path)))?;
        self.bill(&file.plan).map(|_| file.plan)
    }

    /// Passes a plan that is valid and holds all that is kept. It comes with the paths that come
    /// back to a node.
    pub fn judge(
        &self,
        bytes: &[u8],
        max_added: u64,
    ) -> Result<(PlanFile, Vec<Revisit>), Rejection> {
        let instance = &self.instance;
        let file = PlanFile::parse(bytes, instance).map_err(|malformed| {
            let error = malformed.error;
            let broken_rule = malformed.declared.and_then(|(counts, line)| {
                let violation = check_declared(counts, instance, max_added).err()?;
                Some(self.rejection_at(Some(line), violation))
            });
            broken_rule.unwrap_or_else(|| Rejection {
                number: 0,
                service: error.service,
                line: Some(error.line()),
                message: format!("malformed plan: {}", error.reason),
            })
        })?;
        let reject = |violation| self.rejection(&file, violation);
        let (_, revisits) = examine(instance, &file.plan, max_added).map_err(reject)?;
        self.kept
            .iter()
            .try_for_each(|kept| check_kept(instance, &file.plan, kept))
            .map_err(reject)?;
        Ok((file, revisits))
    }

    pub(super) fn rejection(&self, file: &PlanFile, violation: Violation) -> Rejection {
        let line = match violation.place {
            Place::Whole => None,
            Place::AddedCount => Some(file.count_line),
            Place::Added(index) => Some(file.added_lines[index]),
            Place::Path { index, .. } => Some(file.path_lines[index]),
        };
        self.rejection_at(line, violation)
    }

    fn rejection_at(&self, line: Option<usize>, violation: Violation) -> Rejection {
        let (number, service) = (violation.number(), violation.service());
        let subject = service.map(|service| format!("service {service}: ")).unwrap_or_default();
        let message = subject + &violation.reason + &self.legend(&violation.nodes);
        Rejection { number, service, line, message }
    }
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
    /// What to tell the user about the plan at `path`.
    pub fn describe(&self, path: &Path) -> String {
        let line = self.line.map_or(String::new(), |line| format!(", line {line}"));
        let advice = if self.number == 1 { "\n--max-added raises the cap" } else { "" };
        format!("{}{line}: error {}: {}{advice}", input::name(path), self.number, self.message)
    }
}
