//! The results as CSV. New columns go at the end, since scripts may count them.

use std::io::{self, Write};

use serde_json::{Value, json};

use super::paired::Estimate;
use super::{Manifest, Ranking, Records};
use crate::reading::format::spreadsheet::text_cell;

/// The fields of a record that `runs.csv` shows.
const RECORDED: [&str; 11] = [
    "status",
    "seconds",
    "cost",
    "fibers",
    "amplifiers",
    "edges",
    "bound",
    "iterations",
    "routes",
    "stop",
    "error",
];

/// One row for each finished run, failed ones included.
pub(crate) fn write_runs_csv(
    manifest: &Manifest,
    records: &Records,
    out: impl Write,
) -> io::Result<()> {
    let mut csv = csv::Writer::from_writer(out);
    // Two fields are parameters too, and a varied one has a column of its own.
    let titles = RECORDED.map(|field| match field {
        "seconds" => "wall_seconds",
        "iterations" => "iterations_done",
        _ => field,
    });
    let head = ["instance", "seed"].into_iter().chain(titles).chain(["id", "stage"]);
    csv.write_record(header(manifest, head))?;
    let mut runs = manifest.runs();
    runs.sort_by_key(|run| (run.candidate, manifest.instance_of(run.round), run.round));
    for (run, record) in runs.iter().filter_map(|run| Some((run, records.get(&run.id)?))) {
        let mut row = config_cells(manifest, run.candidate);
        row.push(text_cell(&manifest.instances[manifest.instance_of(run.round)].name).into());
        row.push(manifest.seed_of(run.round).to_string());
        let stored = json!(record);
        row.extend(RECORDED.map(|field| match &stored[field] {
            Value::Null => String::new(),
            Value::String(text) => text_cell(text).into(),
            number => number.to_string(),
        }));
        let stage = match manifest.race {
            Some(_) if manifest.is_final(run.round) => "final",
            Some(_) => "race",
            None => "sweep",
        };
        row.extend([run.id.clone(), stage.into()]);
        csv.write_record(row)?;
    }
    csv.flush()
}

/// One row for each configuration, best first.
pub(crate) fn write_ranking_csv(ranking: &Ranking, out: impl Write) -> io::Result<()> {
    let mut csv = csv::Writer::from_writer(out);
    let manifest = ranking.manifest;
    let by_instance: Vec<_> =
        manifest.instances.iter().map(|case| format!("vs_baseline {}", case.name)).collect();
    let head = ["rank", "percent_above_best", "spread", "failed", "leading"]
        .into_iter()
        .chain(["runs", "mean_cost", "baseline"])
        .chain(["vs_baseline", "vs_baseline_low", "vs_baseline_high"])
        .chain(["final_vs_baseline", "final_vs_baseline_low", "final_vs_baseline_high"])
        .chain(by_instance.iter().map(String::as_str));
    csv.write_record(header(manifest, head))?;
    let number = |value: Option<f64>| value.map(|value| format!("{value:.6}")).unwrap_or_default();
    let estimate = |estimate: Option<Estimate>| {
        let end = |end: usize| Some(estimate?.interval?[end]);
        [estimate.map(|estimate| estimate.percent), end(0), end(1)].map(number)
    };
    for (rank, row) in (1..).zip(&ranking.rows) {
        let mut cells = config_cells(manifest, row.candidate);
        cells.extend([rank.to_string(), number(row.score), number(row.spread())]);
        cells.extend([row.failed.to_string(), row.leading.to_string(), row.runs.to_string()]);
        cells.extend([number(row.mean_cost), ranking.is_baseline(row).to_string()]);
        cells.extend(estimate(row.versus.all));
        let test = ranking.final_test.as_ref().filter(|_| rank == 1);
        cells.extend(estimate(test.and_then(|test| test.versus.all)));
        cells.extend(row.versus.by_instance.iter().copied().map(number));
        csv.write_record(cells)?;
    }
    csv.flush()
}

fn header<'a>(manifest: &'a Manifest, rest: impl IntoIterator<Item = &'a str>) -> Vec<String> {
    let varied = manifest.varied.iter().map(String::as_str);
    ["config"].into_iter().chain(varied).chain(rest).map(|name| text_cell(name).into()).collect()
}

/// The configuration's number, which joins the two files, and its varied values.
fn config_cells(manifest: &Manifest, candidate: usize) -> Vec<String> {
    let value = |key: &String| manifest.candidates[candidate].text(key);
    [(candidate + 1).to_string()].into_iter().chain(manifest.varied.iter().map(value)).collect()
}
