//! Demands, from a list, a matrix or the file of a network.

mod bare;
mod forecast;
mod frame;
mod list;
mod matrix;
mod protection;
mod requested;
mod terms;
mod volume;

use fxhash::FxHashMap;

use super::directory::Directory;
use super::document::Document;
use super::fields::Field;
use super::table::Grid;
use super::topology::Topology;
use super::workbook::{Role, Workbook};
use super::{Options, formats};
use crate::model::study::notes::{Notes, refuse};
use crate::model::{NodeId, Service, limits};
pub(crate) use forecast::Figures;
pub(crate) use terms::YEARS;

/// `count` equal services.
pub(super) struct Demand {
    pub origin: String,
    pub ends: [usize; 2],
    pub paths: u32,
    pub count: usize,
    pub terms: DemandTerms,
}

/// What a file says of a demand's service. [`Service`](crate::study::Service) has the meanings.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct DemandTerms {
    pub id: Option<String>,
    pub max_km: Option<f64>,
    pub max_ms: Option<f64>,
    pub avoid: Vec<String>,
    pub year: Option<u32>,
    pub modes: Vec<String>,
    pub gbps: Option<f64>,
    pub diverse: Option<String>,
    /// The user's own cells, each after the title of its column.
    pub own: Vec<(String, String)>,
}

impl Demand {
    pub fn new(origin: String, ends: [usize; 2], paths: u32, count: usize) -> Self {
        Self { origin, ends, paths, count, terms: DemandTerms::default() }
    }
}

/// Whether the demands have a file to themselves.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Holder {
    OwnFile,
    Topology,
}

pub(super) fn read(
    document: &Document,
    holder: Holder,
    topology: &Topology,
    options: &Options,
    notes: &mut Notes,
) -> Result<Vec<Demand>, String> {
    document.require_workbook_for(options.sheets.demands.as_ref())?;
    let none = || match holder {
        Holder::OwnFile => {
            "expected demands: a table, a matrix, a workbook, or those of SNDlib, TopoHub or GNPy"
        }
        Holder::Topology => "the file has no demands; give --demands or --random-services",
    };
    let mut demands = match document {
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
    // A row with a count of 0 ceases the circuits of an earlier result.
    demands.retain(|demand| {
        demand.count > 0 || options.is_for_study && demand.ends[0] != demand.ends[1]
    });
    require_size(&demands)?;
    // A study may have ceased them all.
    if demands.is_empty() && !options.is_for_study {
        return Err("the table has no demands".into());
    }
    Ok(demands)
}

fn from_table(
    readings: Vec<Grid>,
    topology: &Topology,
    options: &Options,
    notes: &mut Notes,
) -> Result<Vec<Demand>, String> {
    if let Some(requests) = formats::requests_in_table(&readings, options, notes)? {
        return requested::read(requests, topology, options, notes);
    }
    let directory = Directory::new(topology);
    let whole = readings.iter().filter(|grid| grid.open_quote.is_none());
    let frames = whole.filter_map(|grid| frame::find(grid, topology, &directory));
    match frames.reduce(|first, other| if first.is_ok() { first } else { other.or(first) }) {
        Some(frame) => matrix::read(&frame?, topology, options, notes),
        None => list::read(readings, topology, options, notes),
    }
}

fn sheet<'a>(
    workbook: &'a Workbook,
    holder: Holder,
    topology: &Topology,
    options: &Options,
    notes: &mut Notes,
) -> Result<Option<&'a Grid>, String> {
    let directory = Directory::new(topology);
    let is_matrix = |grid: &Grid| frame::find(grid, topology, &directory).is_some();
    let sheet = list::with_shape(&directory, options, |shape| {
        let has = |grid: &Grid, field| shape.has_column(grid, field, &options.columns);
        let has_amounts = |grid: &Grid| shape.own.iter().any(|&field| has(grid, field));
        let is_typical =
            |grid: &Grid| is_matrix(grid) || has_amounts(grid) && !has(grid, Field::Km);
        let fits = |grid: &Grid| is_matrix(grid) || shape.fits(grid, &options.columns);
        let is_other_sheet =
            |grid: &Grid| fits(grid) && grid.rows[0].sheet.as_deref() != topology.sheet.as_deref();
        match holder {
            Holder::OwnFile => {
                workbook.require(Role::Demands, [&fits, &is_typical], options, notes).map(Some)
            }
            Holder::Topology => {
                workbook.find(Role::Demands, [&is_other_sheet, &is_typical], options, notes)
            }
        }
    })?;
    Ok(sheet.map(|sheet| &sheet.grid))
}

/// A service runs both ways, so of the two directions between sites only the larger counts.
fn larger_sides(demands: Vec<Demand>, topology: &Topology, notes: &mut Notes) -> Vec<Demand> {
    let mut totals = FxHashMap::<[usize; 2], usize>::default();
    for demand in &demands {
        let total = totals.entry(demand.ends).or_default();
        *total = total.saturating_add(demand.count);
    }
    let mut kept = Vec::new();
    for demand in demands {
        let [a, b] = demand.ends;
        let Some(there) = totals.remove(&[a, b]) else { continue };
        let back = totals.remove(&[b, a]).unwrap_or(0);
        let name = || format!("{} and {}", topology.name(a), topology.name(b));
        if a == b {
            notes.case("demands from a site to itself, ignored", topology.name(a));
            continue;
        } else if there == back {
            notes.case("pairs with the same demand both ways, counted once", name());
        } else if there.min(back) > 0 {
            notes.case("pairs with unequal directions, counted by the larger", name());
        }
        kept.push(Demand { count: there.max(back), ..demand });
    }
    kept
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

pub(super) fn require_routes(demands: &[Demand], topology: &Topology) -> Result<(), String> {
    let parts = topology.parts();
    let cut_off = demands.iter().filter(|demand| parts[demand.ends[0]] != parts[demand.ends[1]]);
    let faults = cut_off.map(|demand| {
        let [a, b] = demand.ends.map(|end| topology.name(end));
        format!("{}: no route from {a} to {b}", demand.origin)
    });
    refuse(faults, "A plan adds fibers only along existing links, so none can exist.")
}

/// Names what an instance cannot hold.
pub(super) fn note_terms(demands: &[Demand], notes: &mut Notes) {
    for Demand { origin, terms, .. } in demands {
        let bare =
            DemandTerms { id: terms.id.clone(), own: terms.own.clone(), ..Default::default() };
        if *terms != bare {
            notes.case("limits and years of demands, left out; a study keeps them", origin);
        }
    }
}

/// By service, unless no demand has an id.
pub(super) fn names(demands: &[Demand]) -> Vec<String> {
    let are_named = demands.iter().any(|demand| demand.terms.id.is_some());
    let names =
        |one: &Demand| std::iter::repeat_n(one.terms.id.clone().unwrap_or_default(), one.count);
    demands.iter().filter(|_| are_named).flat_map(names).collect()
}

pub(super) fn services(demands: &[Demand]) -> Vec<Service> {
    let services = |&Demand { ends, paths, count, .. }: &Demand| {
        let [source, target] = ends.map(NodeId::at);
        std::iter::repeat_n(Service { source, target, paths }, count)
    };
    demands.iter().flat_map(services).collect()
}
