//! A study as the search takes it: an instance of the circuits to place, and rules with terms.

mod circuits;
mod places;
mod seating;

use std::collections::BTreeSet;

use fxhash::FxHashMap;

use crate::model::study::numbered::{Model, metres, metres_within};
use crate::model::study::{Prices, Study};
use crate::model::{
    CableId, CableTerms, Edge, Instance, InstanceError, ModeTerms, NodeId, PriceList, Reach, Rules,
    Service, ServiceTerms, Terms,
};
pub(crate) use circuits::{Circuit, circuits};

/// The finest decimal of a price that the search counts.
const MOST_DECIMALS: i32 = 5;

/// Each place is a node. Each section of a cable is a cable of the instance, with one edge for each
/// fiber. A retired cable has none. Distances are metres. Prices are rounded down, so that a bound stays true.
pub(crate) struct Lowered<'a> {
    pub model: &'a Model,
    pub instance: Instance,
    pub rules: Rules,
    /// The search's price of one unit of the currency.
    pub unit: f64,
    /// By edge.
    pub pieces: Vec<Piece>,
    /// By service of the instance.
    pub circuits: Vec<Circuit<'a>>,
    /// By cable, and then by section: its first edge.
    first_edges: Vec<Vec<usize>>,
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
struct Layout {
    edges: Vec<Edge>,
    pieces: Vec<Piece>,
    terms: Terms,
    /// By cable, and then by section: its first edge.
    first_edges: Vec<Vec<usize>>,
}

impl<'a> Lowered<'a> {
    /// Edges and `unit` do not depend on the `circuits`.
    pub fn new(model: &'a Model, circuits: Vec<Circuit<'a>>) -> Result<Self, InstanceError> {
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
        let Layout { edges, pieces, terms, first_edges } = Layout::new(model, &prices, unit);
        let service = |circuit: &Circuit| {
            let [source, target] = circuit.ends.map(NodeId::at);
            Service { source, target, paths: circuit.paths }
        };
        let distance = metres_within(study.longest_reach()) as u32;
        let (reach, channels) = (Reach { distance, hops: study.max_hops }, study.channels as usize);
        let services = circuits.iter().map(service).collect();
        let instance = Instance::new(model.places.len(), channels, reach, edges, services)?;
        let rules =
            Rules { prices, disjoint: study.disjoint, ducts: study.numbered_ducts().0, terms };
        let mut lowered = Self { model, instance, rules, unit, pieces, circuits, first_edges };
        lowered.rules.terms.lit = lowered.lit_slots();
        lowered.rules.terms.places = lowered.places();
        lowered.demand();
        Ok(lowered)
    }

    /// Whether `cable` is there in the year of `circuit`, and within the reach of its mode.
    pub fn is_open_to(&self, circuit: &Circuit, cable: usize) -> bool {
        let model = self.model;
        !model.is_retired(cable)
            && model.is_ready(cable, circuit.year)
            && model.spans(&circuit.optics, cable)
    }

    fn demand(&mut self) {
        let (model, study) = (self.model, &self.model.study);
        let years = self.circuits.iter().map(|circuit| circuit.year).chain([model.first_year]);
        let mut years = Vec::from_iter(years.collect::<BTreeSet<_>>());
        if years.len() == 1 || study.discount == 0.0 {
            years.clear();
        }
        // By year and reach, which few circuits differ in.
        let mut closed = FxHashMap::<_, Vec<usize>>::default();
        let terms = |circuit: &Circuit| {
            let Circuit { row, optics, year, .. } = *circuit;
            let closed = closed.entry((year, optics.reach.to_bits())).or_insert_with(|| {
                (0..study.cables.len()).filter(|&cable| !self.is_open_to(circuit, cable)).collect()
            });
            let avoided = row.map(|row| model.avoided_by(row)).unwrap_or_default();
            let cables = BTreeSet::from_iter(avoided.cables.iter().chain(&*closed));
            let edges = cables.into_iter().flat_map(|&cable| &self.first_edges[cable]);
            let mode = ModeTerms {
                width: optics.steps,
                reach: metres_within(optics.reach) as u32,
                amplifier_price: priced(optics.regenerator, self.unit),
                path_price: priced(2.0 * optics.transponder, self.unit),
            };
            ServiceTerms {
                most_distance: row.and_then(|row| row.longest()).map(metres_within),
                avoided_nodes: avoided.sites.into_iter().map(NodeId::at).collect(),
                avoided_cables: edges.map(|&edge| self.rules.terms.cable_of[edge]).collect(),
                year: years.binary_search(&year).unwrap_or(0),
                mode: (!study.modes.is_empty() || optics.steps > 1).then_some(mode),
                diverse: circuit.member,
            }
        };
        let services: Vec<_> = self.circuits.iter().map(terms).collect();
        if services.iter().any(|terms| terms != ServiceTerms::NONE) {
            self.rules.terms.services = services;
        }
        let weight = |&year| (model.worth(year) * Terms::FULL_WEIGHT as f64) as u64;
        self.rules.terms.year_weights = years.iter().map(weight).collect();
    }
}

impl Layout {
    fn new(model: &Model, prices: &PriceList, unit: f64) -> Self {
        let study = &model.study;
        let mut layout = Self {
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
            if !model.is_retired(number) {
                layout.lay(model, number, &ducts, prices, unit);
            }
        }
        if layout.terms.cables.iter().all(|terms| terms == CableTerms::NONE) {
            layout.terms.cables.clear();
        }
        layout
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
        let (mut from, first_channel) = (model.ends[number][0], model.study.grid.first);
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
                reserved: cable.reserved.iter().map(|channel| channel - first_channel).collect(),
                ducts: ducts.to_vec(),
            });
            from = section.end;
        }
    }
}

/// Fine enough to price a metre exactly.
fn unit(study: &Study) -> f64 {
    let Prices { fiber, fiber_km, amplifier, edge, route_km, path_move } = study.prices;
    let own = study.cables.iter().flat_map(|cable| [cable.price.unwrap_or(0.0), cable.build_price]);
    let equipment = study.modes.iter().flat_map(|mode| [Some(mode.transponder), mode.regenerator]);
    let own = own.chain(equipment.chain([path_move]).flatten());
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
