//! Tries to route all services, which may split, on the fibers of a point.
//!
//! It lowers the sum of the squares of all overuse. What stays overused gives weights under which
//! the services must pay more than the point supplies: a row that the point violates.

mod commodity;
mod pricing;
mod resources;

use super::levels::Levels;
use super::needs::Need;
use super::program::LEAST_DEPTH;
use super::row::Row;
use crate::solving::bound::effort::Meter;
use crate::solving::bound::plant::Plant;
use crate::solving::bound::routes::Router;
use commodity::{Balancer, Commodity};
use pricing::{Pricer, Room};
use resources::Resources;

/// The units of a path where fibers are not whole.
const GRAIN: u32 = 4;
/// Between two passes of cheapest routings.
const SWEEPS: usize = 8;
/// Less overuse than this, in paths, is none.
const LEAST_EXCESS: f32 = 0.01;
const HIGHEST_WEIGHT: f32 = (1 << 24) as f32;
/// A row is good enough if it shows this share of the overuse.
const GOOD_SHARE: f64 = 0.5;
/// Services that have no routing at all get a row each, up to so many at a time.
const MOST_UNROUTABLE: usize = 10;

pub(super) struct Oracle<'a> {
    levels: &'a Levels,
    pricer: Pricer<'a>,
    balancer: Balancer,
    /// With pooled channels, which see pairs and protection, and then channel by channel.
    models: Vec<(Resources, Vec<Commodity<'a>>)>,
}

impl<'a> Oracle<'a> {
    pub fn new(
        (plant, router): (&'a Plant, Router<'a>),
        levels: &'a Levels,
        needs: &'a [Need],
    ) -> Self {
        let model = |resources: Resources| {
            let commodities = needs.iter().map(|need| {
                let keep_together = resources.is_pooled || need.demand.traffic.pairs > 0;
                let paths = if keep_together { need.widest() } else { 1 };
                Commodity {
                    need,
                    paths,
                    services: need.demand.traffic.paths / paths,
                    routings: Vec::new(),
                }
            });
            let commodities = commodities.collect();
            (resources, commodities)
        };
        let all = [Some(Resources::pooled(plant, levels)), Resources::by_channel(plant, levels)];
        let (pricer, balancer) = (Pricer::new(plant, levels, router), Balancer::default());
        Self { levels, pricer, balancer, models: all.into_iter().flatten().map(model).collect() }
    }

    /// Rows that every plan meets and `point` does not, found in so many `passes`.
    pub fn separate(&mut self, point: &[f64], passes: usize, meter: &Meter) -> Vec<Row> {
        let rounded_up: Vec<_> = point.iter().map(|value| (value - LEAST_DEPTH).ceil()).collect();
        let is_whole = point.iter().zip(&rounded_up).all(|(value, up)| up - value < LEAST_DEPTH);
        for model in 0..self.models.len() {
            let grain = if is_whole || model > 0 { 1 } else { GRAIN };
            let mut rows = self.place(model, point, &self.room(point, grain), meter);
            if rows.is_empty() {
                rows.extend(self.balance(model, point, (&self.room(point, grain), passes), meter));
            }
            rows.retain(|row| row.violation(point) > LEAST_DEPTH * row.norm());
            if !rows.is_empty() {
                return rows;
            }
        }
        Vec::new()
    }

    fn room(&self, point: &[f64], grain: u32) -> Room {
        let units = |cable: usize| {
            let counted = &point[self.levels.counted(cable)];
            let units =
                (counted.iter().sum::<f64>() * f64::from(grain) - LEAST_DEPTH).ceil() as u32;
            let is_open_ended =
                self.levels.tail(cable).is_some() && units == counted.len() as u32 * grain;
            if is_open_ended { u32::MAX / 2 } else { units }
        };
        Room { grain, added: self.levels.cables().map(units).collect() }
    }

    /// Keeps the routings that still fit, and finds one for each commodity that is left without.
    /// Returns rows for those that have none.
    fn place(&mut self, model: usize, point: &[f64], room: &Room, meter: &Meter) -> Vec<Row> {
        let ((resources, commodities), cables) = (&mut self.models[model], room.added.len());
        resources.move_to(point);
        meter.charge(20 * resources.all.len());
        let fits = |resources: &Resources, &(resource, paths): &(u32, f32)| {
            let (layer, cable) =
                (resources.layers.get(resource as usize / cables), resource as usize % cables);
            layer.is_none_or(|layer| paths * room.grain as f32 <= room.on(layer, cable) as f32)
        };
        for commodity in commodities.iter_mut() {
            let must_be_checked =
                resources.is_pooled && room.grain == 1 && self.pricer.needs_checking(commodity);
            commodity.routings.retain(|routing| {
                meter.charge(20 + 8 * routing.uses.len());
                (routing.is_checked || !must_be_checked)
                    && routing.services > 0.0
                    && routing.uses.iter().all(|one| fits(resources, one))
            });
            let kept: f32 = commodity.routings.iter().map(|routing| routing.services).sum();
            for routing in &mut commodity.routings {
                routing.services = routing.services / kept * commodity.services as f32;
                routing.load(resources);
            }
        }
        let (mut rows, nothing) = (Vec::new(), vec![0; resources.all.len()]);
        let weights = weights_of(resources);
        for commodity in commodities.iter_mut().filter(|one| one.routings.is_empty()) {
            if rows.len() == MOST_UNROUTABLE || meter.spent() {
                break;
            }
            if let Some(mut routing) =
                self.pricer.cheapest(commodity, (resources, &weights), room, meter)
            {
                routing.services = commodity.services as f32;
                routing.load(resources);
                commodity.routings.push(routing);
            } else {
                self.pricer.cheapest(commodity, (resources, &nothing), room, meter);
                let quote = &self.pricer.quote;
                rows.extend(Row::covering(self.levels, quote.savings.clone(), quote.price));
            }
        }
        rows
    }

    /// The deepest row that the passes find.
    fn balance(
        &mut self,
        model: usize,
        point: &[f64],
        (room, passes): (&Room, usize),
        meter: &Meter,
    ) -> Option<Row> {
        let mut best = (0.0, None);
        for _ in (0..passes).take_while(|_| !meter.spent()) {
            let (resources, commodities) = &mut self.models[model];
            for _ in 0..SWEEPS {
                for commodity in commodities.iter_mut() {
                    self.balancer.balance(&mut commodity.routings, resources, meter);
                }
            }
            if resources.excess.iter().all(|&excess| excess < LEAST_EXCESS) {
                break;
            }
            let (row, share) = self.reroute(model, point, room, meter);
            if let Some(row) = row.filter(|row| row.violation(point) / row.norm() > best.0) {
                best = (row.violation(point) / row.norm(), Some(row));
            }
            if share > GOOD_SHARE {
                break;
            }
        }
        best.1
    }

    /// Gives each commodity its cheapest routing. Returns the row of the weights, and the share of
    /// the weighted overuse that it shows.
    fn reroute(
        &mut self,
        model: usize,
        point: &[f64],
        room: &Room,
        meter: &Meter,
    ) -> (Option<Row>, f64) {
        let (resources, commodities) = &mut self.models[model];
        let weights = weights_of(resources);
        let (mut factors, mut least, mut overuse) = (vec![0; point.len()], 0, 0.0);
        for ((resource, &weight), &excess) in
            resources.all.iter().zip(&weights).zip(&resources.excess)
        {
            resource
                .terms
                .iter()
                .for_each(|&(at, factor)| factors[at] += weight * u64::from(factor));
            least -= weight as i64 * resource.base;
            overuse += weight as f64 * f64::from(excess);
        }
        meter.charge(20 * weights.len());
        for commodity in commodities.iter_mut().take_while(|_| !meter.spent()) {
            let is_free =
                |uses: &[(u32, f32)]| uses.iter().all(|&(at, _)| weights[at as usize] == 0);
            if commodity.routings.iter().any(|routing| is_free(&routing.uses)) {
                continue;
            }
            let Some(routing) = self.pricer.cheapest(commodity, (resources, &weights), room, meter)
            else {
                continue;
            };
            let (quote, services) = (&self.pricer.quote, u64::from(commodity.services));
            factors
                .iter_mut()
                .zip(&quote.savings)
                .for_each(|(sum, saving)| *sum += services * saving);
            least += services as i64 * quote.price.max(0);
            commodity.routings.retain(|known| known.services > 0.0);
            if commodity.routings.iter().all(|known| known.uses != routing.uses) {
                commodity.routings.push(routing);
            }
        }
        let supplied: f64 =
            factors.iter().zip(point).map(|(&factor, value)| factor as f64 * value).sum();
        (Row::covering(self.levels, factors, least), (least as f64 - supplied) / overuse)
    }
}

/// By resource: whole weights in proportion to the overuse.
fn weights_of(resources: &Resources) -> Vec<u64> {
    let scale = HIGHEST_WEIGHT / resources.excess.iter().copied().fold(LEAST_EXCESS, f32::max);
    resources.excess.iter().map(|excess| (excess * scale) as u64).collect()
}
