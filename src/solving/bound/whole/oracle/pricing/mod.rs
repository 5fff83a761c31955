//! A service's cheapest routing under weights, and an exact bound on its price for any fibers.

mod checked;

use super::commodity::{Commodity, Routing};
use super::resources::{Layer, Resources};
use crate::model::Disjoint;
use crate::model::network::{CheapestFlow, LinkId};
use crate::solving::bound::effort::Meter;
use crate::solving::bound::family::{Family, overstated};
use crate::solving::bound::plant::Plant;
use crate::solving::bound::routes::Router;
use crate::solving::bound::whole::levels::Levels;
use checked::Weights;

/// Above the price of any routing.
const UNROUTABLE: u64 = 1 << 44;
/// What a search adds to each weight, so that a route does not wander where all is free.
const TIE_BREAK: u64 = 1;

/// A point's added fibers, for the paths of one service.
pub(super) struct Room {
    /// The units that a path is divided into: 1 if the point is whole.
    pub grain: u32,
    /// By cable, in those units.
    pub added: Vec<u32>,
}

impl Room {
    /// The units that fit on `cable`.
    #[inline]
    pub fn on(&self, layer: &Layer, cable: usize) -> u32 {
        layer.free[cable].map_or(0, |free| self.added[cable].saturating_add(free * self.grain))
    }
}

/// In any plan a service pays at least `price`, less the `savings` of the levels that it has.
pub(super) struct Quote {
    pub price: i64,
    /// By column.
    pub savings: Vec<u64>,
}

pub(super) struct Pricer<'a> {
    plant: &'a Plant<'a>,
    levels: &'a Levels,
    search: CheapestFlow<'a>,
    router: Router<'a>,
    /// Of the last call.
    pub quote: Quote,
}

impl<'a> Pricer<'a> {
    pub fn new(plant: &'a Plant, levels: &'a Levels, router: Router<'a>) -> Self {
        let quote = Quote { price: 0, savings: vec![0; levels.count()] };
        Self { plant, levels, search: CheapestFlow::new(&plant.graph), router, quote }
    }

    /// Whether `commodity` has rules that a flow does not see.
    pub fn needs_checking(&self, Commodity { need, .. }: &Commodity) -> bool {
        let rules = self.plant.rules;
        let has_risks = rules.disjoint == Disjoint::Site || !rules.ducts.is_empty();
        need.owed.is_some() && has_risks || self.router.most_distance(&need.demand).is_some()
    }

    /// The cheapest routing that `room` allows, if there is any. `weights` are by resource. It
    /// also makes the [quote](Self::quote).
    pub fn cheapest(
        &mut self,
        commodity: &Commodity,
        (resources, weights): (&Resources, &[u64]),
        room: &Room,
        meter: &Meter,
    ) -> Option<Routing> {
        let (graph, cables) = (&self.plant.graph, self.plant.cables.len());
        let ends = [commodity.need.demand.source, commodity.need.demand.target];
        let counts_pairs = resources.is_pooled && commodity.need.demand.traffic.pairs > 0;
        self.quote.price = i64::MAX;
        self.quote.savings.fill(0);
        let (mut least, mut best) = (UNROUTABLE * u64::from(room.grain), None);
        for (number, layer) in resources.layers.iter().enumerate() {
            let first = number * cables;
            let weight = |cable: usize, is_second: bool| {
                let for_pair = if counts_pairs && is_second { weights[cables + cable] } else { 0 };
                weights[first + cable] + for_pair
            };
            let price = |cable: LinkId, unit: u32| {
                let most = u32::from(commodity.need.most[cable.index()]) * room.grain;
                let fits = unit <= most.min(room.on(layer, cable.index()));
                fits.then(|| weight(cable.index(), unit > room.grain) + TIE_BREAK)
            };
            let (mut missing, mut paid) = (commodity.paths * room.grain, 0);
            self.search.clear();
            while missing > 0 {
                let limit = least.saturating_sub(paid).div_ceil(missing.into());
                let sent = self.search.send(ends, missing, limit, price);
                meter.charge(100 + 70 * self.search.reached_count());
                let Some(sent) = sent else { break };
                missing -= sent;
                paid += u64::from(sent) * self.search.potential(ends[0]);
            }
            self.lower_quote(commodity, layer, weight, (!resources.is_pooled).then_some(room));
            meter.charge(100 + 5 * cables);
            if missing == 0 {
                let units = graph.links().map(|cable| self.search.flow.on(cable));
                (least, best) = (paid, Some(routing(units, first, room.grain, counts_pairs)));
            }
        }
        if resources.is_pooled && room.grain == 1 && self.needs_checking(commodity) {
            let tariff = Weights { weights, layer: &resources.layers[0], room };
            best = best.and_then(|by_flow| self.checked(commodity, by_flow, &tariff, meter));
        }
        // No service pays less than nothing.
        for cable in self.levels.cables() {
            let mut left = self.quote.price.max(0) as u64;
            for saving in &mut self.quote.savings[self.levels.counted(cable)] {
                *saving = left.min(*saving);
                left -= *saving;
            }
        }
        meter.charge(4 * self.levels.count());
        best
    }

    /// Makes the quote hold for `layer` too, by the potentials of the last flow. The levels that
    /// are `assumed` save whether a plan has them or not.
    fn lower_quote(
        &mut self,
        commodity: &Commodity,
        layer: &Layer,
        weight: impl Fn(usize, bool) -> u64,
        assumed: Option<&Room>,
    ) {
        let potential = |node| self.search.potential(node);
        let demand = &commodity.need.demand;
        let drop = potential(demand.source) as i64 - potential(demand.target) as i64;
        let mut price = i64::from(commodity.paths) * drop;
        for (cable, free) in layer.free.iter().enumerate() {
            let [a, b] = self.plant.graph.ends(LinkId::at(cable)).map(potential);
            let Some(free) = free.filter(|_| a.abs_diff(b) > weight(cable, false)) else {
                continue;
            };
            let free = free.saturating_sub(overstated(Family::Linking));
            let free = free.saturating_add(assumed.map_or(0, |room| room.added[cable]));
            let skipped = assumed.map_or(0, |room| room.added[cable] as usize);
            let mut columns = self.levels.counted(cable).skip(skipped);
            let (mut column, mut saved) = (None, 0);
            for path in 1..=commodity.paths.min(commodity.need.most[cable].into()) {
                let saving = a.abs_diff(b).saturating_sub(weight(cable, path > 1));
                if path <= free {
                    price -= saving as i64;
                    continue;
                }
                match columns.next() {
                    Some(next) => (column, saved) = (Some(next), saving),
                    // The last level stands for the tail too.
                    None if self.levels.tail(cable).is_some() => saved += saving,
                    None => break,
                }
                match column {
                    Some(at) => self.quote.savings[at] = self.quote.savings[at].max(saved),
                    None => price -= saving as i64,
                }
            }
        }
        self.quote.price = self.quote.price.min(price);
    }
}

/// For the `units` on each cable, in the layer whose slots start at `first`.
fn routing(
    units: impl Iterator<Item = u32>,
    first: usize,
    grain: u32,
    counts_pairs: bool,
) -> Routing {
    let (mut uses, mut doubled, mut cables) = (Vec::new(), Vec::new(), 0);
    for units in units {
        let paths = units as f32 / grain as f32;
        uses.extend((units > 0).then_some((first as u32 + cables, paths)));
        doubled.extend((counts_pairs && units > grain).then_some((cables, paths - 1.0)));
        cables += 1;
    }
    uses.extend(doubled.into_iter().map(|(cable, pairs)| (cables + cable, pairs)));
    Routing { uses, services: 0.0, is_checked: false }
}
