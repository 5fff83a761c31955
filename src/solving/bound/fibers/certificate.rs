//! The proof itself, in integers. Floating point only suggests its multipliers.
//!
//! Each link's price is shared out among its weight, the surcharges on it, and the multipliers of
//! the rows through it. `docs/bound.md` shows that the added fibers then cost at least
//!
//! ```text
//! Σ paths: shortest distance / P − Σ services: cap × surcharge / P
//!   − Σ links: floor × (weight + Σ services: surcharge / P) − taken channels × weight / P
//!   + Σ rows: lacking × multiplier
//! ```
//!
//! Any suggestion gives a valid bound: each `take_*` method takes only what there is room for.

use super::backbone::Backbone;
use super::pool::Row;
use super::prices::FiberPrices;
use crate::model::network::LinkId;
use crate::solving::bound::demands::Demand;
use crate::solving::bound::distances::FAR;
use crate::solving::bound::effort::Meter;

/// Keeps rounding errors from lifting the surcharges on a link above its price.
const SURCHARGE_MARGIN: f64 = 0.9999;

pub(super) struct Certificate<'a> {
    backbone: &'a Backbone,
    prices: &'a FiberPrices,
    /// Never zero, so that no shortest route has a loop.
    pub weights: Vec<u32>,
    /// For each link, the units that a suggested surcharge of 1 stands for.
    surcharge_units: Vec<f32>,
    /// On each link, summed over the services.
    surcharges: Vec<u64>,
    /// The part of each link's price that is not shared out yet.
    room: Vec<u32>,
    /// The terms of the bound that depend neither on distances nor on floors.
    constant: i128,
}

impl<'a> Certificate<'a> {
    /// Has no multipliers yet, but for a weight of one unit on each link.
    pub fn new(backbone: &'a Backbone, prices: &'a FiberPrices, meter: &Meter) -> Self {
        let units = prices.in_units();
        meter.charge(40 * units.len());
        // A free link has no unit to give, so the bound gives back the most that it can add.
        let free_links = units.iter().filter(|&&units| units == 0).count();
        let most_load = backbone.paths.div_ceil(backbone.channels as u32);
        Self {
            backbone,
            prices,
            weights: vec![1; units.len()],
            surcharge_units: vec![0.0; units.len()],
            surcharges: vec![0; units.len()],
            room: units.iter().map(|units| units.saturating_sub(1)).collect(),
            constant: -(free_links as i128) * i128::from(most_load),
        }
    }

    /// An amount in average fibers, in units and rounded down.
    pub fn units(&self, amount: f64) -> u32 {
        (amount * self.prices.units_per_fiber()) as u32
    }

    /// Takes each surcharge, with its link and the number of services that pay it, times the
    /// link's `fit`. Call it once at most.
    pub fn take_surcharges(
        &mut self,
        surcharges: impl Iterator<Item = (LinkId, f32, u32)>,
        fit: &[f64],
        meter: &Meter,
    ) {
        let units = SURCHARGE_MARGIN * self.prices.units_per_fiber();
        self.surcharge_units = fit.iter().map(|fit| (fit * units) as f32).collect();
        surcharges.for_each(|(link, suggested, services)| {
            self.surcharges[link.index()] +=
                u64::from(self.surcharge(link, suggested)) * u64::from(services);
            meter.charge(5);
        });
        for link in 0..self.room.len() {
            match u64::from(self.room[link]).checked_sub(self.surcharge_share(link)) {
                Some(room) => self.room[link] = room as u32,
                None => (self.surcharges[link], self.surcharge_units[link]) = (0, 0.0),
            }
        }
    }

    /// Gives back surcharges that were taken, summed for each link, but that no distance counts.
    pub fn refund(&mut self, refunds: &[u64]) {
        for (link, refund) in refunds.iter().enumerate() {
            let share = self.surcharge_share(link);
            self.surcharges[link] -= refund;
            self.room[link] += (share - self.surcharge_share(link)) as u32;
        }
    }

    /// The surcharge that a service of `demand` pays. That of a cap takes nothing from a price.
    #[inline]
    pub fn surcharge_of(&self, demand: &Demand, link: LinkId, suggested: f32) -> u32 {
        match self.backbone.cap(demand, link) {
            Some(_) => self.units(suggested.into()).min(FAR),
            None => self.surcharge(link, suggested),
        }
    }

    /// What was taken of a suggested surcharge.
    #[inline]
    fn surcharge(&self, link: LinkId, suggested: f32) -> u32 {
        ((suggested * self.surcharge_units[link.index()]) as u32).min(FAR)
    }

    /// Takes each row's multiplier, times the least `fit` of its links.
    pub fn take_rows<'r>(
        &mut self,
        rows: impl Iterator<Item = &'r Row>,
        fit: &[f64],
        meter: &Meter,
    ) {
        for row in rows {
            let fit = row.links.iter().map(|link| fit[link.index()]).fold(1.0, f64::min);
            self.take_row(row, self.units(row.multiplier * fit));
            meter.charge(100 + 15 * row.links.len());
        }
    }

    /// Raises each weight to the suggested one.
    pub fn take_weights(&mut self, weights: &[f64]) {
        for (link, &weight) in weights.iter().enumerate() {
            self.raise_weight(link, self.units(weight).saturating_sub(self.weights[link]));
        }
    }

    /// Gives the room that is left to `rows`, first to those that gain the most from a unit of it.
    pub fn fill_with(&mut self, rows: &[Row]) {
        let mut by_yield: Vec<&Row> = rows.iter().filter(|row| !row.is_odd_cut()).collect();
        // Positive floats are in the order of their bits.
        by_yield.sort_by_cached_key(|row| (row.links.len() as f32 / row.lacking as f32).to_bits());
        by_yield.into_iter().for_each(|row| self.take_row(row, u32::MAX));
    }

    /// The bound in steps. `volume` is at most the shortest distances of all paths, summed.
    pub fn steps(&self, volume: u64) -> u128 {
        let on_floor = |(link, &floor): (usize, &u32)| {
            i128::from(u64::from(self.weights[link]) + self.surcharge_share(link))
                * i128::from(floor)
        };
        let on_floors: i128 = self.backbone.floors.iter().enumerate().map(on_floor).sum();
        let channels = self.backbone.channels;
        let taken = self.backbone.taken.iter().zip(&self.weights);
        let fixed: i128 =
            taken.map(|(&taken, &weight)| i128::from(taken) * i128::from(weight)).sum();
        let times_channels =
            i128::from(volume) + fixed + (self.constant - on_floors) * channels as i128;
        self.prices.steps_for(times_channels.max(0) as u128, channels as u128)
    }

    /// The part of a link's price that its surcharges take.
    fn surcharge_share(&self, link: usize) -> u64 {
        self.surcharges[link].div_ceil(self.backbone.channels as u64)
    }

    fn raise_weight(&mut self, link: usize, by: u32) {
        let by = by.min(self.room[link]);
        self.room[link] -= by;
        self.weights[link] += by;
    }

    fn take_row(&mut self, row: &Row, suggested: u32) {
        let room = row.terms().map(|(link, times)| self.room[link.index()] / times).min();
        let (room, suggested) = (u64::from(room.unwrap_or(0)), u64::from(suggested));
        let (multiplier, weight) = match row.family.unusable().map(u64::from) {
            None => (suggested.min(room), 0),
            // An odd cut also needs a weight of P / unusable times its multiplier on each link.
            Some(unusable) => {
                let channels = self.backbone.channels as u64;
                let multiplier = suggested.min(room * unusable / (unusable + channels));
                (multiplier, (multiplier * channels).div_ceil(unusable))
            }
        };
        for link in &row.links {
            self.room[link.index()] -= multiplier as u32;
            self.raise_weight(link.index(), weight as u32);
        }
        self.constant += i128::from(multiplier) * i128::from(row.lacking);
    }
}
