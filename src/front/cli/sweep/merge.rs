//! `fiberplan sweep --merge`.

use super::folder::Folder;
use super::{Args, conclude};
use crate::front::cli::failure::Failure;
use crate::front::cli::output;
use crate::front::sweep::{Manifest, Records, describe_missing};

/// Gathers the runs of the `named` sweep, or else of the one that all slices are part of.
pub(super) fn merge(named: Option<Manifest>, args: &Args) -> Result<(), Failure> {
    let slices: Vec<_> =
        args.merge.iter().map(|path| Folder::open(path)).collect::<Result<_, _>>()?;
    let first = &slices[0].1;
    let other = slices.iter().position(|(_, own)| own.done_like(first) != *first);
    if let (None, Some(other)) = (&named, other) {
        return Err(Failure::usage(format!(
            "{} and {} differ in their sweep file, instances or version of fiberplan; \
             name a sweep file to gather only the runs that belong to it",
            args.merge[0].display(),
            args.merge[other].display()
        )));
    }
    // The executable that merges need not be one that did runs.
    let manifest = &named.as_ref().unwrap_or(first).done_like(first);
    let runs = manifest.runs();
    let mut gathered = Records::new();
    for (slice, own_manifest) in &slices {
        let own_runs = manifest.done_like(own_manifest).runs();
        let mut own = slice.records(&own_runs)?;
        for (own_run, run) in own_runs.iter().zip(&runs) {
            if let Some(mut record) = own.remove(&own_run.id) {
                record.id.clone_from(&run.id);
                gathered.insert(run.id.clone(), record);
            }
        }
    }
    if gathered.is_empty() {
        return Err(Failure::usage("the folders hold no finished run of this sweep"));
    }
    let folder = Folder::create(&args.output, &mut manifest.clone())?;
    let mut records = folder.records(&runs)?;
    gathered.retain(|id, _| !records.contains_key(id));
    gathered.values().try_for_each(|record| folder.save(record))?;
    records.extend(gathered);
    if let Some(missing) = describe_missing(manifest, &records) {
        let folder = args.output.display();
        output::warn(format_args!("{missing}. Running the sweep into {folder} does them"));
    }
    conclude(folder.write_reports(manifest, &records)?, &args.output)
}
