//! A path cut at its regenerators. The signal crosses each section without being regenerated.

use super::sheet::Sheet;
use crate::model::study::name_list::JOINT;
use crate::model::study::numbered::{Model, tidy_number};
use crate::model::study::{Cell, InputError, Route, Study, Tables};

const COLUMNS: [&str; 17] = [
    "service", "circuit", "role", "path", "section", "state", "year", "source", "target", "km",
    "mode", "channel", "thz", "ghz", "sites", "cables", "fibers",
];

/// One fiber of a cable, between two sites or regenerator sites inside it.
#[derive(Clone, Copy)]
pub(super) struct Hop {
    /// Places of the model, in the direction of the path.
    pub ends: [usize; 2],
    pub cable: usize,
    pub fiber: u32,
    pub km: f64,
}

/// The hops of each section of `route`, in order.
pub(super) fn sections(model: &Model, route: &Route) -> Result<Vec<Vec<Hop>>, InputError> {
    let route = &model.follow(route).map_err(|why| misfit(route, why))?;
    let fibers = model.cables_of(route).zip(&route.fibers);
    let fibers = fibers.flat_map(|one| std::iter::repeat_n(one, model.sections[one.0].len()));
    let starts = model.stretches(route).map(|(start, _)| start);
    let ends = starts.skip(1).chain(model.sites_of(route).next_back());
    let hops = model.stretches(route).zip(ends).zip(fibers);
    let hops = hops.map(|(((start, stretch), end), (cable, &fiber))| Hop {
        ends: [start, end],
        cable,
        fiber,
        km: stretch.km,
    });
    let regenerators = model.places_of(route);
    let hops: Vec<_> = hops.collect();
    let sections = hops.split_inclusive(|hop| regenerators.contains(&(hop.ends[1] as u32)));
    Ok(sections.map(<[Hop]>::to_vec).collect())
}

/// A row of the route sheet does not fit the study.
pub(super) fn misfit(route: &Route, why: impl std::fmt::Display) -> InputError {
    let (place, label) = (route.origin.prefix(), route.label());
    InputError::told(&route.origin.table, format!("{place}{label}: {why}"))
}

/// The paths that stand at the end of `year`, by circuit, however their sheet was sorted.
pub(super) fn by_circuit(tables: &Tables, year: Option<u32>) -> Vec<&Route> {
    let mut routes = tables.routes_in(year);
    routes.sort_by_key(|route| (&route.service, route.circuit, route.role));
    routes
}

/// Each path with its number within its circuit, from 1. A circuit's paths must be adjacent.
pub(super) fn numbered_paths<'a>(
    routes: impl IntoIterator<Item = &'a Route>,
) -> impl Iterator<Item = (u32, &'a Route)> {
    routes.into_iter().scan((None, 0), |(last, number), route| {
        let circuit = Some((&route.service, route.circuit));
        *number = if std::mem::replace(last, circuit) == circuit { *number + 1 } else { 1 };
        Some((*number, route))
    })
}

/// One row for each section of `routes`, which are a checked result of the valid `study`.
pub(super) fn sheet<'a>(study: &'a Study, routes: &'a [Route]) -> Sheet<'a> {
    // The model is made only if the rows are read.
    let rows = std::iter::once_with(|| Model::new(study.clone())).flat_map(move |model| {
        numbered_paths(routes).flat_map(move |(path, route)| {
            let sections = sections(&model, route).unwrap_or_default();
            let row = |(number, hops): (u32, &Vec<Hop>)| row(&model, route, [path, number], hops);
            (1..).zip(&sections).map(row).collect::<Vec<_>>()
        })
    });
    Sheet::new("sections", COLUMNS, rows)
}

fn row(model: &Model, route: &Route, [path, section]: [u32; 2], hops: &[Hop]) -> Vec<Cell> {
    let places = [hops[0].ends[0]].into_iter().chain(hops.iter().map(|hop| hop.ends[1]));
    let places: Vec<_> = places.map(|place| &model.places[place]).collect();
    let cables = hops.iter().map(|hop| model.study.cables[hop.cable].name.as_str());
    let fibers = hops.iter().map(|hop| hop.fiber.to_string());
    vec![
        Cell::text(&route.service),
        Cell::Whole(route.circuit),
        Cell::text(route.role.name()),
        Cell::Whole(path),
        Cell::Whole(section),
        Cell::text(route.state.name()),
        route.year.map_or(Cell::Empty, Cell::Whole),
        Cell::text(places[0]),
        Cell::text(places[hops.len()]),
        Cell::Number(tidy_number(hops.iter().map(|hop| hop.km).sum())),
        route.mode.as_deref().map_or(Cell::Empty, Cell::text),
        Cell::channel(route.channel, &model.study.grid),
        route.thz.map_or(Cell::Empty, Cell::Number),
        route.ghz.map_or(Cell::Empty, Cell::Number),
        Cell::text(places.join(JOINT)),
        Cell::text(cables.collect::<Vec<_>>().join(JOINT)),
        Cell::text(fibers.collect::<Vec<_>>().join(JOINT)),
    ]
}
