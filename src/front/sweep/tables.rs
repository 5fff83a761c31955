//! The results as text for people and as CSV for spreadsheets.

use std::fmt;
use std::io::{self, Write};

use super::manifest::Candidate;
use super::ranking::Row;
use super::{Manifest, Outcome, Ranking, Records};
use crate::reading::format::spreadsheet::text_cell;

const FIGURES: [&str; 8] =
    ["cost", "fibers", "amplifiers", "edges", "bound", "iterations_done", "routes", "stop"];

/// One row for each finished run, failed ones included.
pub(crate) fn write_runs_csv(
    manifest: &Manifest,
    records: &Records,
    out: impl Write,
) -> io::Result<()> {
    let mut csv = csv::Writer::from_writer(out);
    let head = ["instance", "seed", "status", "wall_seconds"]
        .into_iter()
        .chain(FIGURES)
        .chain(["error", "id"]);
    csv.write_record(header(manifest, head))?;
    let mut runs = manifest.runs();
    runs.sort_by_key(|run| (run.candidate, run.instance, run.seed));
    for (run, record) in runs.iter().filter_map(|run| Some((run, records.get(&run.id)?))) {
        let mut row = config_cells(manifest, run.candidate);
        row.push(text_cell(&manifest.instances[run.instance].name).into());
        row.push(manifest.seeds[run.seed].to_string());
        match &record.outcome {
            Outcome::Ok(f) => {
                row.extend(["ok".into(), record.seconds.to_string()]);
                let numbers =
                    [f.cost, f.fibers, f.amplifiers, f.edges, f.bound, f.iterations, f.routes];
                row.extend(numbers.map(|number| number.to_string()));
                row.extend([text_cell(&f.stop).into(), String::new()]);
            }
            Outcome::Failed { error } => {
                row.extend(["failed".into(), record.seconds.to_string()]);
                row.extend(FIGURES.map(|_| String::new()));
                row.push(text_cell(error).into());
            }
        }
        row.push(run.id.clone());
        csv.write_record(row)?;
    }
    csv.flush()
}

/// One row for each configuration, best first.
pub(crate) fn write_ranking_csv(ranking: &Ranking, out: impl Write) -> io::Result<()> {
    let mut csv = csv::Writer::from_writer(out);
    let head = ["rank", "percent_above_best", "spread", "failed", "leading"];
    csv.write_record(header(ranking.manifest, head))?;
    let number = |value: Option<f64>| value.map(|value| format!("{value:.6}")).unwrap_or_default();
    for (rank, row) in (1..).zip(&ranking.rows) {
        let mut cells = config_cells(ranking.manifest, row.candidate);
        cells.extend([rank.to_string(), number(row.score), number(row.spread())]);
        cells.extend([row.failed.to_string(), row.leading.to_string()]);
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
    let value = |key: &String| Candidate::text(&manifest.candidates[candidate], key);
    [(candidate + 1).to_string()].into_iter().chain(manifest.varied.iter().map(value)).collect()
}

impl Ranking<'_> {
    /// Enough decimals to show scores that differ only in amplifiers.
    pub(super) fn decimals(&self) -> usize {
        let worst = self.rows.iter().filter_map(|row| row.score).fold(0.0, f64::max);
        if worst == 0.0 { 2 } else { (2.0 - worst.log10().floor()).clamp(2.0, 7.0) as usize }
    }
}

impl fmt::Display for Ranking<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { manifest, finished, failed, .. } = self;
        let sizes = [manifest.candidates.len(), manifest.instances.len(), manifest.seeds.len()];
        let [configs, instances, seeds] = sizes;
        writeln!(f, "configurations: {configs}, instances: {instances}, seeds: {seeds}")?;
        writeln!(f, "runs finished: {finished} of {}, failed: {failed}\n", manifest.run_count())?;

        let decimals = self.decimals();
        let percent =
            |value: Option<f64>| value.map_or("-".into(), |value| format!("{value:.decimals$}%"));
        writeln!(f, "rank   above best      spread  failed  configuration")?;
        for (rank, row @ Row { failed, .. }) in (1..).zip(&self.rows) {
            let mark = if row.leading { '*' } else { ' ' };
            let (score, spread) = (percent(row.score), percent(row.spread()));
            let label = manifest.label(row.candidate);
            writeln!(f, "{rank:>4}{mark} {score:>11} {spread:>11} {failed:>7}  {label}")?;
        }
        writeln!(f, "\n{}", self.verdict())?;
        if self.rows[1..].iter().any(|row| row.leading) {
            writeln!(f, "They are marked *. More seeds or instances may separate them.")?;
        }
        if *finished < manifest.run_count() {
            writeln!(f, "The sweep is incomplete, so this ranking is provisional.")?;
        }
        Ok(())
    }
}
