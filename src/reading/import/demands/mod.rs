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

use std::sync::Arc;

use super::directory::Directory;
use super::document::Document;
use super::table::Grid;
use super::topology::Topology;
use super::workbook::Workbook;
use super::{Options, Refusal, formats};
use crate::model::study::error::Choice;
use crate::model::study::notes::{Notes, quoted, refuse};
use crate::model::{NodeId, Service, limits};
use crate::reading::schema::{Field, Kind};
pub(crate) use forecast::Figures;

pub(crate) struct Demands {
    /// A row with a count of 0 is kept, since it ceases the circuits of an earlier result.
    pub list: Vec<Demand>,
    /// The titles of the user's own columns.
    pub columns: Vec<String>,
}

impl From<Vec<Demand>> for Demands {
    fn from(list: Vec<Demand>) -> Self {
        Self { list, columns: Vec::new() }
    }
}

impl Demands {
    pub(crate) fn for_instance(mut self, notes: &mut Notes) -> Result<Vec<Demand>, String> {
        notes.list("columns not used", self.columns.iter().map(|title| quoted(title)).collect());
        self.list.retain(|demand| demand.count > 0);
        if self.list.is_empty() { Err("the table has no demands".into()) } else { Ok(self.list) }
    }
}

/// `count` equal services.
#[derive(Clone)]
pub(crate) struct Demand {
    pub origin: String,
    pub ends: [usize; 2],
    pub paths: u32,
    pub count: usize,
    pub terms: DemandTerms,
}

/// What a file says of a demand's service. [`Service`](crate::study::Service) has the meanings.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct DemandTerms {
    pub id: Option<String>,
    pub max_km: Option<f64>,
    pub max_ms: Option<f64>,
    pub avoid: Vec<String>,
    pub year: Option<u32>,
    pub modes: Vec<String>,
    pub gbps: Option<f64>,
    pub diverse: Option<String>,
    /// Its cells under the user's own columns.
    pub own: Arc<[String]>,
}

impl Demand {
    pub fn new(origin: String, ends: [usize; 2], paths: u32, count: usize) -> Self {
        Self { origin, ends, paths, count, terms: DemandTerms::default() }
    }

    /// The ends, whichever way it runs.
    fn pair(&self) -> [usize; 2] {
        [self.ends[0].min(self.ends[1]), self.ends[0].max(self.ends[1])]
    }
}

/// The two ways to give demands.
pub(crate) fn sources() -> [Choice; 2] {
    [Choice::give(&["files", "demands"], ""), Choice::give(&["random_services"], "")]
}

/// Whether the demands have a file to themselves.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Holder {
    OwnFile,
    Topology,
}

pub(crate) fn read(
    document: &Document,
    holder: Holder,
    topology: &Topology,
    options: &Options,
    notes: &mut Notes,
) -> Result<Demands, Refusal> {
    document.require_workbook_for(options.sheet(Kind::Demands))?;
    let none = || match holder {
        Holder::OwnFile => {
            "expected demands: a table, a matrix, a workbook, or those of SNDlib, TopoHub or GNPy"
                .into()
        }
        Holder::Topology => Refusal::with("the file has no demands", sources()),
    };
    let demands = match document {
        Document::Table(text) if holder == Holder::OwnFile => {
            from_table(Grid::readings(text), topology, options, notes)?
        }
        Document::Workbook(workbook) => {
            let grid = sheet(workbook, holder, topology, options, notes)?.ok_or_else(none)?;
            from_table(vec![grid.clone()], topology, options, notes)?
        }
        _ => {
            let requests = formats::requests_in(document, notes)?.ok_or_else(none)?;
            requested::read(requests, topology, options, notes)?
        }
    };
    require_size(&demands.list)?;
    Ok(demands)
}

fn from_table(
    readings: Vec<Grid>,
    topology: &Topology,
    options: &Options,
    notes: &mut Notes,
) -> Result<Demands, Refusal> {
    if let Some(requests) = formats::requests_in_table(&readings, options, notes)? {
        return requested::read(requests, topology, options, notes);
    }
    let directory = Directory::new(topology);
    let whole = readings.iter().filter(|grid| grid.open_quote.is_none());
    let frames = whole.filter_map(|grid| frame::find(grid, topology, &directory));
    match frames.reduce(|first, other| if first.is_ok() { first } else { other.or(first) }) {
        Some(frame) => matrix::read(&frame?, topology, options, notes).map(Into::into),
        None => list::read(readings, topology, options, notes),
    }
}

fn sheet<'a>(
    workbook: &'a Workbook,
    holder: Holder,
    topology: &Topology,
    options: &Options,
    notes: &mut Notes,
) -> Result<Option<&'a Grid>, Refusal> {
    let directory = Directory::new(topology);
    let is_matrix = |grid: &Grid| frame::find(grid, topology, &directory).is_some();
    let sheet = list::with_shape(&directory, options, |shape| {
        let has = |grid: &Grid, field| shape.has_column(grid, field, options);
        let has_amounts = |grid: &Grid| shape.own.iter().any(|&field| has(grid, field));
        let is_typical =
            |grid: &Grid| is_matrix(grid) || has_amounts(grid) && !has(grid, Field::Km);
        let fits = |grid: &Grid| is_matrix(grid) || shape.fits(grid, options);
        let is_other_sheet =
            |grid: &Grid| fits(grid) && grid.rows[0].sheet.as_deref() != topology.sheet.as_deref();
        match holder {
            Holder::OwnFile => {
                workbook.require(Kind::Demands, [&fits, &is_typical], options, notes).map(Some)
            }
            Holder::Topology => {
                workbook.find(Kind::Demands, [&is_other_sheet, &is_typical], options, notes)
            }
        }
    })?;
    Ok(sheet.map(|sheet| &sheet.grid))
}

/// Counts before anything is allocated: one short row can ask for a great many services.
fn require_size(demands: &[Demand]) -> Result<(), String> {
    let (mut services, mut paths) = (0usize, 0usize);
    for Demand { origin, paths: each, count, .. } in demands {
        services = services.saturating_add(*count);
        paths = paths.saturating_add(count.saturating_mul(*each as usize));
        if services > limits::MAX_SERVICES || paths > limits::MAX_PATHS {
            return Err(format!(
                "{origin}: {services} services with {paths} paths so far, expected at most {} and {}",
                limits::MAX_SERVICES,
                limits::MAX_PATHS
            ));
        }
    }
    Ok(())
}

pub(crate) fn require_routes(demands: &[Demand], topology: &Topology) -> Result<(), String> {
    let parts = topology.parts();
    let cut_off = demands.iter().filter(|demand| parts[demand.ends[0]] != parts[demand.ends[1]]);
    let faults = cut_off.map(|demand| {
        let [a, b] = demand.ends.map(|end| topology.name(end));
        format!("{}: no route from {a} to {b}", demand.origin)
    });
    refuse(faults, "A plan adds fibers only along existing links, so none can exist.")
}

/// By service, unless no demand has an id.
pub(crate) fn names(demands: &[Demand]) -> Vec<String> {
    let are_named = demands.iter().any(|demand| demand.terms.id.is_some());
    let names =
        |one: &Demand| std::iter::repeat_n(one.terms.id.clone().unwrap_or_default(), one.count);
    demands.iter().filter(|_| are_named).flat_map(names).collect()
}

pub(crate) fn services(demands: &[Demand]) -> Vec<Service> {
    let services = |&Demand { ends, paths, count, .. }: &Demand| {
        let [source, target] = ends.map(NodeId::at);
        std::iter::repeat_n(Service { source, target, paths }, count)
    };
    demands.iter().flat_map(services).collect()
}
