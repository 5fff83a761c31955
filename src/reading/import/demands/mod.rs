//! Demands, from a list, a matrix or the file of a network.

mod amounts;
mod bare;
mod both_ways;
mod forecast;
mod frame;
mod list;
mod matrix;
mod requested;
mod volume;

use super::directory::Directory;
use super::document::{Document, Holder};
use super::formats::{self, gnpy};
use super::table::Grid;
use super::topology::Topology;
use super::{Options, Refusal};
use crate::model::fault::Choice;
use crate::model::limits;
use crate::model::study::{Notes, Service};
use crate::reading::schema::{Field, Kind};
pub(crate) use forecast::Figures;

pub(crate) struct Demands {
    /// Their ends are sites of the topology, and one with no id has an empty name.
    /// A row with a count of 0 is kept, since it ceases the circuits of an earlier result.
    pub list: Vec<Service>,
    /// The titles of the user's own columns.
    pub columns: Vec<String>,
}

impl From<Vec<Service>> for Demands {
    fn from(list: Vec<Service>) -> Self {
        Self { list, columns: Vec::new() }
    }
}

/// The two ways to give demands.
pub(crate) fn sources() -> [Choice; 2] {
    [Choice::give(&["files", "demands"], ""), Choice::give(&["random_services"], "")]
}

pub(crate) fn read(
    document: &Document,
    holder: Holder,
    topology: &Topology,
    options: &Options,
    notes: &mut Notes,
) -> Result<Demands, Refusal> {
    const EXPECTED: &str =
        "expected demands: a table, a matrix, a workbook, or those of SNDlib, TopoHub or GNPy";
    let directory = &Directory::new(topology);
    let demands = if let Some(readings) = table(document, holder, directory, options, notes)? {
        from_table(readings, directory, options, notes)?
    } else if let Some(requests) = formats::requests_in(document, notes)? {
        requested::read(requests, directory, options, notes)?
    } else if holder == Holder::OwnFile {
        return Err(EXPECTED.into());
    } else {
        return Err(Refusal::with("the file has no demands", sources()));
    };
    require_size(&demands.list)?;
    Ok(demands)
}

fn table(
    document: &Document,
    holder: Holder,
    directory: &Directory,
    options: &Options,
    notes: &mut Notes,
) -> Result<Option<Vec<Grid>>, Refusal> {
    let shape = list::shape(directory, options);
    let is_matrix = |grid: &Grid| frame::find(grid, directory).is_some();
    let has = |grid: &Grid, field| shape.has_column(grid, field, options);
    let has_amounts = |grid: &Grid| shape.own.iter().any(|&field| has(grid, field));
    let is_typical = |grid: &Grid| is_matrix(grid) || has_amounts(grid) && !has(grid, Field::Km);
    let has_the_links =
        |grid: &Grid| holder == Holder::Topology && grid.rows[0].sheet == directory.topology.sheet;
    let fits = |grid: &Grid| (is_matrix(grid) || shape.fits(grid, options)) && !has_the_links(grid);
    document.table(Kind::Demands, holder, [&fits, &is_typical], options, notes)
}

fn from_table(
    readings: Vec<Grid>,
    directory: &Directory,
    options: &Options,
    notes: &mut Notes,
) -> Result<Demands, Refusal> {
    if let Some(requests) = gnpy::requests::in_table(&readings, options, notes)? {
        return requested::read(requests, directory, options, notes);
    }
    let whole = readings.iter().filter(|grid| grid.open_quote.is_none());
    let frames = whole.filter_map(|grid| frame::find(grid, directory));
    match frames.min_by_key(Result::is_err) {
        Some(frame) => matrix::read(&frame?, directory, options, notes).map(Into::into),
        None => list::read(readings, directory, options, notes),
    }
}

/// Counts before anything is allocated: one short row can ask for a great many services.
fn require_size(demands: &[Service]) -> Result<(), String> {
    let (mut services, mut paths) = (0, 0);
    for demand in demands {
        services += u64::from(demand.circuits);
        paths += u64::from(demand.circuits) * u64::from(demand.paths);
        if services > limits::MAX_SERVICES as u64 || paths > limits::MAX_PATHS as u64 {
            return Err(format!(
                "{}: {services} services with {paths} paths so far, expected at most {} and {}",
                demand.origin.place,
                limits::MAX_SERVICES,
                limits::MAX_PATHS
            ));
        }
    }
    Ok(())
}

/// The ends, whichever way it runs.
fn pair(Service { ends: [a, b], .. }: &Service) -> [&String; 2] {
    [a.min(b), a.max(b)]
}
