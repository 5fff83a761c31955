//! The proof itself, in integers. Floating point only suggests its weights.
//!
//! Let each link have a weight and each row a price, so that on every link the weight and the
//! prices of the rows through it total at most its length. Then the added fibers are at least
//!
//! ```text
//! Σ paths: shortest distance / P  −  Σ links: floor × weight  +  Σ rows: lacking × price
//! ```

use super::backbone::Backbone;
use super::pool::Row;
use super::prices::FiberPrices;
use crate::bound::effort::Meter;

pub(super) struct Certificate {
    /// Never zero, so that shortest routes can be traced.
    pub weights: Vec<u32>,
    /// The last two terms of the bound.
    constant: i128,
    channels: i128,
}

impl Certificate {
    /// Rounds the suggested prices of links and `rows`, and lowers those that do not fit.
    pub fn new(
        backbone: &Backbone,
        prices: &FiberPrices,
        link_prices: &[f64],
        rows: &[Row],
        meter: &Meter,
    ) -> Self {
        meter.charge(15 * link_prices.len() + 200 * rows.len());
        let unit = prices.units_per_fiber();
        let scaled = |price: f64| (price * unit) as u32;
        // One unit on each link is held back for its weight. A free link has none to give, so the
        // bound gives back the most that its weight can add: a unit for every path.
        let mut room = prices.in_units();
        let free_links = room.iter().filter(|&&room| room == 0).count();
        let paths: u32 = backbone.demands.all.iter().map(|demand| demand.traffic.paths).sum();
        let mut constant =
            -(free_links as i128) * i128::from(paths.div_ceil(backbone.channels as u32));
        room.iter_mut().for_each(|room| *room = room.saturating_sub(1));

        let mut asked = link_prices.to_vec();
        for row in rows {
            row.links.iter().for_each(|link| asked[link.index()] += row.price);
        }
        let fit: Vec<f64> =
            prices.relative().iter().zip(asked).map(|(cost, asked)| cost / asked).collect();
        for row in rows {
            let fit = row.links.iter().map(|link| fit[link.index()]).fold(1.0, f64::min);
            constant += buy(row, scaled(row.price * fit), &mut room);
        }
        let mut weights = Vec::with_capacity(room.len());
        for (room, &price) in room.iter_mut().zip(link_prices) {
            let weight = scaled(price).min(*room);
            *room -= weight;
            weights.push(weight + 1);
        }
        // The room that is left goes first to the rows that gain the most from a unit of it.
        let mut by_yield: Vec<&Row> = rows.iter().collect();
        by_yield.sort_by_key(|row| (row.links.len() << 16) / row.lacking as usize);
        for row in by_yield {
            constant += buy(row, u32::MAX, &mut room);
        }
        for (&weight, &floor) in weights.iter().zip(&backbone.floors) {
            constant -= i128::from(weight) * i128::from(floor);
        }
        Self { weights, constant, channels: backbone.channels as i128 }
    }

    /// The bound in steps, given the shortest distances of some or all paths under `weights`, summed.
    pub fn steps(&self, prices: &FiberPrices, volume: u64) -> u128 {
        let numerator = (i128::from(volume) + self.constant * self.channels).max(0) as u128;
        prices.steps_for(numerator, self.channels as u128)
    }
}

/// Gives `row` as much of `price` as its links have room for. Returns what the bound gains.
fn buy(row: &Row, price: u32, room: &mut [u32]) -> i128 {
    let affordable = row.terms().map(|(link, times)| room[link.index()] / times);
    let price = affordable.fold(price, u32::min);
    row.links.iter().for_each(|link| room[link.index()] -= price);
    i128::from(price) * i128::from(row.lacking)
}
