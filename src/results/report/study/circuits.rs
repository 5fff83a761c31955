//! What the page says of each circuit and path of a study, as `study-types.js` describes it.

use fxhash::FxHashMap;
use serde::Serialize;
use serde_json::{Value, json};

use super::network::{Numbered, Place, ends};
use crate::model::quote::quoted;
use crate::model::study::numbered::amplifier_site;
use crate::model::study::{Miss, Numbering, Outcome, Route, Rule, State};

/// The parts of a study that may have very many rows.
#[derive(Default, Serialize)]
pub(super) struct Rows<'a> {
    circuits: Vec<CircuitRow>,
    paths: Vec<PathRow<'a>>,
    cells: Vec<&'a [String]>,
    moves: Vec<MoveRow>,
    misses: Vec<Value>,
}

#[derive(Serialize)]
struct CircuitRow {
    service: usize,
    number: u32,
    cells: usize,
}

#[derive(Serialize)]
struct PathRow<'a> {
    role: &'static str,
    state: &'static str,
    year: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    until: Option<usize>,
    ms: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    mode: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    thz: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    ghz: Option<f64>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    inside: Vec<[usize; 2]>,
}

#[derive(Serialize)]
struct MoveRow {
    step: u32,
    year: usize,
    circuit: usize,
    before: usize,
    after: usize,
    hitless: bool,
}

/// The amplifier sites inside cables.
pub(super) struct InnerSites {
    names: Numbering,
    /// The cable of each, and which of its sites it is.
    places: Vec<[usize; 2]>,
}

impl InnerSites {
    pub fn cable_of(&self, name: &str) -> Option<usize> {
        self.names.get(name).map(|site| self.places[site][0])
    }
}

impl<'a> Numbered<'a> {
    pub fn inner_sites(&self) -> InnerSites {
        let cables = self.outcome.tables.summary.cables.iter().enumerate();
        let sites = cables.flat_map(|(number, cable)| {
            let sites = cable.amplifier_sites.iter().enumerate();
            sites.map(move |(site, &km)| (amplifier_site(&cable.cable, km), [number, site]))
        });
        let (names, places): (Vec<_>, _) = sites.unzip();
        InnerSites { names: Numbering::new(names), places }
    }

    pub fn rows(&self, inner: &InnerSites) -> Rows<'a> {
        let (mut rows, mut distinct_cells) = (Rows::default(), FxHashMap::default());
        for (circuit, places) in self.circuits.iter().enumerate() {
            // The row of a moved path has the cells, and comes after its former place.
            let Route { service, circuit: number, own, .. } = places[places.len() - 1].route;
            let cells = *distinct_cells.entry(&own[..]).or_insert_with(|| {
                rows.cells.push(own);
                rows.cells.len() - 1
            });
            let service = self.services.get(service).unwrap_or_default();
            rows.circuits.push(CircuitRow { service, number: *number, cells });
            for &place in places {
                let before = rows.paths.len();
                rows.moves.extend(place.left_by.map(|one| MoveRow {
                    step: one.step,
                    year: self.year_number(one.after.year),
                    circuit,
                    before,
                    after: before + 1,
                    hitless: one.is_hitless,
                }));
                rows.paths.push(self.path_row(place, places[0].route, inner));
            }
        }
        rows.moves.sort_by_key(|one| one.step);
        rows.misses = self.outcome.tables.summary.misses.iter().map(|one| self.miss(one)).collect();
        rows
    }

    /// It runs the same way as the `first` path of its circuit.
    fn path_row(&self, place: Place<'a>, first: &Route, inner: &InnerSites) -> PathRow<'a> {
        let Place { route, left_by } = place;
        let inside = inner.names.numbers_of(&route.amplifiers).into_iter();
        let mut inside: Vec<_> = inside.map(|site| inner.places[site as usize]).collect();
        if ends(route) != ends(first) {
            inside.reverse();
        }
        PathRow {
            role: route.role.name(),
            state: left_by.map_or(route.state, |_| State::Moved).name(),
            year: self.year_number(route.year),
            until: left_by.map(|one| self.year_number(one.after.year)),
            ms: route.ms,
            mode: route.mode.as_deref(),
            thz: route.thz,
            ghz: route.ghz,
            inside,
        }
    }

    /// A circuit misses a limit from the year in which it is lit, and a cable from its purchase.
    fn miss(&self, miss: &Miss) -> Value {
        let Outcome { study, tables, .. } = self.outcome;
        let cable = miss.cable.as_deref().filter(|_| miss.service.is_none());
        let link = cable.and_then(|name| self.cables.get(name));
        let circuits = match (&miss.service, cable) {
            (Some(service), _) => self.circuits_of(service, miss.circuit),
            (None, Some(cable)) => self.marked_on(cable),
            (None, None) => Vec::new(),
        };
        let bought = link.and_then(|link| {
            let (cable, years) = (&study.cables[link], &tables.summary.cables.get(link)?.years);
            let most = cable.max_fibers.filter(|_| miss.rule == Rule::MaxFibers);
            years.iter().position(|year| year.fibers > most.unwrap_or(cable.fibers))
        });
        let places = circuits.iter().flat_map(|&circuit| &self.circuits[circuit]);
        let lit = places.map(|place| self.year_number(place.route.year)).min();
        let year = bought.or(lit).unwrap_or(0);
        json!({ "message": miss.message, "year": year, "link": link, "circuits": circuits })
    }

    /// All those of `service`, or the one with that `number`.
    fn circuits_of(&self, service: &str, number: Option<u32>) -> Vec<usize> {
        let service_of = |places: &Vec<Place>| self.services.get(&places[0].route.service);
        let service = self.services.get(service);
        let first = self.circuits.partition_point(|places| service_of(places) < service);
        let last = self.circuits.partition_point(|places| service_of(places) <= service);
        let is_meant = |&at: &usize| number.is_none_or(|n| n == self.circuits[at][0].route.circuit);
        (first..last).filter(is_meant).collect()
    }

    /// The circuits whose rows name `cable` among what they miss.
    fn marked_on(&self, cable: &str) -> Vec<usize> {
        let name = quoted(cable);
        let is_marked = |place: &Place| place.route.misses.iter().any(|why| why.contains(&name));
        (0..self.circuits.len()).filter(|&at| self.circuits[at].iter().any(is_marked)).collect()
    }
}
