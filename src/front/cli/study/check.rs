//! `fiberplan check`, for a study and its result.

use std::path::Path;

use serde_json::json;

use super::summary::{describe_cost, require_met};
use crate::check::study::Judgement;
use crate::front::cli::failure::Failure;
use crate::front::cli::output;
use crate::model::study::Tables;
use crate::results::stored::read_summary;
use crate::results::words::amount;

/// Whether the arguments of `check` are a study and a folder, and not an instance and a plan.
pub(in crate::front::cli) fn is_meant(first: &Path, second: &Path) -> bool {
    super::is_study(first) && !second.is_file() || first.join("study.toml").is_file()
}

pub(in crate::front::cli) fn run(
    study: &Path,
    folder: &Path,
    as_json: bool,
) -> Result<(), Failure> {
    let study = super::read(study)?;
    let tables = Tables::read_rows(folder)?;
    let Judgement { summary, remarks, .. } = study.check(&tables)?;
    remarks.iter().for_each(output::note);
    if as_json {
        let (valid, misses) = (summary.is_met(), &summary.misses);
        output::print(json!({
            "valid": valid,
            "cost": summary.cost,
            "fibers": summary.fibers,
            "misses": misses,
            "exposed": summary.exposed,
        }))?;
    } else if summary.is_met() {
        output::print(format_args!("valid: {}", describe_cost(&summary)))?;
    }
    require_met(&summary, &format!("{} does not meet the study:", folder.display()), "--json")?;
    let stated = read_summary(folder).map(|(stated, _)| amount(stated.cost));
    if let Some(stated) = stated.ok().filter(|stated| *stated != amount(summary.cost)) {
        output::warn(format_args!(
            "summary.json has the cost {stated}, which is not that of the tables"
        ));
    }
    Ok(())
}
