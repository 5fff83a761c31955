//! A study as the search takes it: an instance of the new circuits, and rules with terms.

use std::collections::BTreeSet;

use crate::model::study::numbered::{Model, metres, metres_within};
use crate::model::study::{Prices, Service, Study};
use crate::model::{
    self, CableId, CableTerms, Edge, EdgeId, Instance, InstanceError, LitSlot, NodeId, PriceList,
    Reach, Rules, ServiceTerms, Terms,
};

/// The finest decimal of a price that the search counts.
const MOST_DECIMALS: i32 = 5;

/// Each place is a node. Each section of a cable is a cable of the instance, with one edge for each
/// fiber. Distances are metres. Prices are rounded down, so that a bound stays true.
pub(crate) struct Lowered<'a> {
    pub instance: Instance,
    pub rules: Rules,
    /// The search's price of one unit of the currency.
    pub unit: f64,
    /// By edge.
    pub pieces: Vec<Piece>,
    /// By service of the instance: its row, and its number among the circuits of its service.
    pub circuits: Vec<(&'a Service, u32)>,
}

/// One fiber of one section.
#[derive(Clone, Copy)]
pub(crate) struct Piece {
    pub cable: usize,
    pub section: usize,
    /// From 1. A candidate has the one edge 0, which is there to be copied.
    pub fiber: u32,
}

/// The edges and terms, as they are laid out.
struct Plant {
    edges: Vec<Edge>,
    pieces: Vec<Piece>,
    terms: Terms,
    /// By cable, and then by section: its first edge.
    first_edges: Vec<Vec<usize>>,
}

impl<'a> Lowered<'a> {
    pub fn new(model: &'a Model) -> Result<Self, InstanceError> {
        let (study, unit) = (&model.study, unit(&model.study));
        let price = |amount: f64| priced(amount, unit);
        // A cable is crossed once, however many sections it has.
        let is_split = model.sections.iter().any(|sections| sections.len() > 1);
        let prices = PriceList {
            fiber: price(study.prices.fiber),
            fiber_km: price(study.prices.fiber_km / 1e3),
            amplifier: price(study.prices.amplifier),
            edge: if is_split { 0 } else { price(study.prices.edge) },
        };
        let mut plant = Plant::new(model, &prices, unit);
        let circuits = new_circuits(model);
        plant.light(model);
        plant.demand(model, &circuits);
        let Plant { edges, pieces, terms, .. } = plant;

        let service = |&(row, _): &(&Service, u32)| {
            let [source, target] = sorted_ends(model, row).map(NodeId::at);
            model::Service { source, target, paths: row.paths }
        };
        let reach = Reach { distance: metres_within(study.reach) as u32, hops: study.max_hops };
        let services = circuits.iter().map(service).collect();
        let instance =
            Instance::new(model.places.len(), study.channels as usize, reach, edges, services)?;
        let rules =
            Rules { prices, disjoint: study.disjoint, ducts: study.numbered_ducts().0, terms };
        Ok(Self { instance, rules, unit, pieces, circuits })
    }
}

impl Plant {
    fn new(model: &Model, prices: &PriceList, unit: f64) -> Self {
        let study = &model.study;
        let mut plant = Self {
            edges: Vec::new(),
            pieces: Vec::new(),
            terms: Terms {
                frees_pair_channels: !study.same_channel,
                prefers_short_routes: true,
                ..Terms::default()
            },
            first_edges: vec![Vec::new(); study.cables.len()],
        };
        for (number, ducts) in study.numbered_ducts().1.into_iter().enumerate() {
            plant.lay(model, number, &ducts, prices, unit);
        }
        if plant.terms.cables.iter().all(|terms| terms == CableTerms::NONE) {
            plant.terms.cables.clear();
        }
        plant
    }

    fn lay(
        &mut self,
        model: &Model,
        number: usize,
        ducts: &[usize],
        prices: &PriceList,
        unit: f64,
    ) {
        let (cable, sections) = (&model.study.cables[number], &model.sections[number]);
        let Prices { edge, route_km, .. } = model.study.prices;
        let share = |amount: f64| priced(amount / sections.len() as f64, unit);
        let mut from = model.ends[number][0];
        for (index, section) in sections.iter().enumerate() {
            let length = Reach { distance: metres(section.km) as u32, hops: section.hops };
            let fiber = Edge { ends: [from, section.end].map(NodeId::at), length };
            self.first_edges[number].push(self.edges.len());
            for count in cable.fibers.min(1)..=cable.fibers {
                self.edges.push(fiber);
                self.pieces.push(Piece { cable: number, section: index, fiber: count });
                self.terms.cable_of.push(CableId::at(self.terms.cables.len()));
            }
            let fiber_price = share(cable.fiber_price(&model.study.prices));
            self.terms.cables.push(CableTerms {
                fiber_price: Some(fiber_price).filter(|&own| own != prices.of_copy(&fiber)),
                crossing_price: share(edge + route_km * cable.km).saturating_sub(prices.edge),
                build_price: (cable.fibers == 0).then(|| share(cable.build_price)),
                most_added: cable.max_fibers.map(|most| most.saturating_sub(cable.fibers)),
                reserved: cable.reserved.iter().map(|channel| channel - 1).collect(),
                ducts: ducts.to_vec(),
            });
            from = section.end;
        }
    }

    fn light(&mut self, model: &Model) {
        for route in &model.study.lit {
            for (cable, &fiber) in model.cables_of(route).zip(&route.fibers) {
                let slot = |first: &usize| LitSlot {
                    edge: EdgeId::at(first + fiber as usize - 1),
                    channel: route.channel - 1,
                };
                self.terms.lit.extend(self.first_edges[cable].iter().map(slot));
            }
        }
    }

    fn demand(&mut self, model: &Model, circuits: &[(&Service, u32)]) {
        let years = circuits.iter().map(|(row, _)| row.year).chain([model.first_year]);
        let mut years = Vec::from_iter(years.collect::<BTreeSet<_>>());
        if years.len() == 1 || model.study.discount == 0.0 {
            years.clear();
        }
        let weight = |&year| (model.worth(year) * Terms::FULL_WEIGHT as f64) as u64;
        self.terms.year_weights = years.iter().map(weight).collect();
        let terms = |&(row, _): &(&Service, u32)| {
            let avoided = model.avoided_by(row);
            let edges = avoided.cables.iter().flat_map(|&cable| &self.first_edges[cable]);
            ServiceTerms {
                most_distance: row.longest().map(metres_within),
                avoided_nodes: avoided.sites.into_iter().map(NodeId::at).collect(),
                avoided_cables: edges.map(|&edge| self.terms.cable_of[edge]).collect(),
                year: years.binary_search(&row.year).unwrap_or(0),
                ..ServiceTerms::default()
            }
        };
        let services: Vec<_> = circuits.iter().map(terms).collect();
        if services.iter().any(|terms| terms != ServiceTerms::NONE) {
            self.terms.services = services;
        }
    }
}

/// They get the lowest numbers that no lit circuit has.
fn new_circuits(model: &Model) -> Vec<(&Service, u32)> {
    let mut circuits = Vec::new();
    for rows in model.study.services.chunk_by(|a, b| a.name == b.name) {
        let (lit, new) = model.account(&rows[0].name);
        let taken: BTreeSet<_> = lit.into_iter().map(|(circuit, _)| circuit).collect();
        circuits.extend(new.into_iter().zip((1..).filter(|number| !taken.contains(number))));
    }
    circuits.sort_by_cached_key(|&(row, _)| (sorted_ends(model, row), row.paths, row.year));
    circuits
}

fn sorted_ends(model: &Model, service: &Service) -> [usize; 2] {
    let [a, b] = model.ends_of(service);
    [a.min(b), a.max(b)]
}

/// Fine enough to price a metre exactly.
fn unit(study: &Study) -> f64 {
    let Prices { fiber, fiber_km, amplifier, edge, route_km, .. } = study.prices;
    let own = study.cables.iter().flat_map(|cable| [cable.price.unwrap_or(0.0), cable.build_price]);
    let decimals = |price: f64| {
        let is_whole = |scaled: f64| (scaled - scaled.round()).abs() < 1e-6;
        (0..MOST_DECIMALS).find(|&decimals| is_whole(price * 10f64.powi(decimals)))
    };
    let prices: Vec<_> = own.chain([fiber, fiber_km, amplifier, edge, route_km]).collect();
    let needed = prices.iter().map(|&price| decimals(price).unwrap_or(MOST_DECIMALS)).max();
    // The sum of a million of the dearest must fit in 64 bits.
    let room = (1e13 / prices.into_iter().fold(1.0, f64::max)).log10().floor() as i32;
    10f64.powi((3 + needed.unwrap_or(0)).min(room))
}

fn priced(amount: f64, unit: f64) -> u64 {
    // A product that is a whole number may come out just below it.
    (amount * unit * (1.0 + 1e-14)) as u64
}
