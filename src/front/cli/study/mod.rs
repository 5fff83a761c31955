//! The commands of a study.

pub(super) mod check;
pub(super) mod compare;
pub(super) mod init;
pub(super) mod plan;

use super::failure::Failure;
use super::output;
use crate::model::quote::quoted;
use crate::model::study::{Bill, Miss, Summary, Verdict};
use crate::results::compare::amount;

/// The most misses that one message names.
const MOST_NAMED: usize = 20;

/// What is bought and lit, in all and by year.
fn describe_cost(summary: &Summary) -> String {
    let items = |bill: &Bill| {
        let built = Some(bill.new_cables).filter(|&count| count > 0);
        format!(
            "fibers {} ({} km), {}amplifiers {}, new circuits {}",
            bill.fibers,
            amount(bill.fiber_km),
            built.map(|count| format!("new cables {count}, ")).unwrap_or_default(),
            bill.amplifiers,
            bill.circuits,
        )
    };
    let mut text = format!("cost {}: {}", amount(summary.cost), items(&summary.bill));
    if summary.kept_circuits > 0 {
        text += &format!(", kept circuits {}", summary.kept_circuits);
    }
    for (year, bill) in summary.years.iter().filter_map(|bill| Some((bill.year?, bill))) {
        text += &format!("\n  {year}: spent {}: {}", amount(bill.spent), items(bill));
    }
    text
}

fn describe_failure(summary: &Summary) -> Option<String> {
    let worst = summary.worst_failure.as_ref()?;
    Some(format!(
        "the worst single failure, {} {}, takes down {} circuits, {} of them protected",
        worst.kind.name(),
        quoted(&worst.name),
        worst.circuits,
        worst.protected_circuits
    ))
}

/// Warns of what is exposed, or was lit and misses a rule. Fails with `heading` and the other
/// misses.
fn require_met(summary: &Summary, heading: &str, all_are_in: &str) -> Result<(), Failure> {
    let list = |misses: Vec<&Miss>| {
        let mut lines = Vec::<String>::new();
        // Equal circuits miss a rule in the same way, and one line tells of them all.
        let alike = misses.chunk_by(|a, b| {
            a.service.is_some() && (a.rule, &a.service, &a.cable) == (b.rule, &b.service, &b.cable)
        });
        let mut named = 0;
        for group in alike.take(MOST_NAMED) {
            let others = Some(group.len() - 1).filter(|&others| others > 0);
            let others = others.map(|count| format!(" ({count} more like it)")).unwrap_or_default();
            lines.push(format!("\n  {}{others}", group[0].message));
            named += group.len();
        }
        if named < misses.len() {
            lines.push(format!("\n  and {} more, which {all_are_in} lists", misses.len() - named));
        }
        lines.concat()
    };
    if let Some(warning) = summary.exposure_warning(MOST_NAMED, all_are_in) {
        output::warn(format_args!("{warning}"));
    }
    let (lit, others): (Vec<_>, _) =
        summary.misses.iter().partition(|miss| miss.verdict == Verdict::Lit);
    if !lit.is_empty() {
        output::warn(format_args!(
            "lit circuits miss rules of the study, and stay as they are:{}",
            list(lit)
        ));
    }
    if others.is_empty() {
        Ok(())
    } else {
        Err(Failure::rejected(format!("{heading}{}", list(others))))
    }
}
