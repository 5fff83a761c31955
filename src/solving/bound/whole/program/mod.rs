//! The linear program over the levels, and the exact bound that its multipliers give.

mod simplex;

use fxhash::FxHashSet;

use super::levels::Levels;
use super::row::Row;
use crate::solving::bound::effort::Meter;
use crate::solving::bound::greatest_common_divisor;
use simplex::{Ending, Simplex};

/// Of a branch that no plan lies in.
pub(super) const IMPOSSIBLE: u64 = u64::MAX;
/// A row is violated if the point is farther from it than this.
pub(super) const LEAST_DEPTH: f64 = 1e-5;
/// A column costs so many steps at most, and a proof counts in so many parts of a step. With rows
/// of 24 bits and the highest multiplier, sums stay within 127 bits.
const MOST_STEPS: u64 = 1 << 32;
const PARTS: u64 = 1 << 48;
const HIGHEST_MULTIPLIER: f64 = 4096.0;
/// Costs differ by about this, in steps, so that the simplex method meets few ties.
const TIE_BREAK: f64 = 1e-5;
/// Rows taken into the tableau at a time, and the solves that one with slack stays.
const ROWS_AT_A_TIME: usize = 12;
const PATIENCE: u64 = 6;
/// A row that was not needed for so many solves is forgotten.
const MEMORY: u64 = 3000;
/// The tableau is made anew after so many pivots, to shed its rounding errors.
const PIVOTS_PER_TABLEAU: usize = 4000;
/// Enough to try out a branch.
const TRIAL_PIVOTS: usize = 12;

pub(super) struct Program {
    /// The price of a step. All costs are whole steps, rounded down if they must be.
    pub step: u64,
    steps: Vec<u64>,
    /// The steps that the simplex method calls 1, and its costs.
    scale: f64,
    costs: Vec<f64>,
    bounds: Vec<[u32; 2]>,
    simplex: Simplex,
    rows: Vec<Known>,
    fingerprints: FxHashSet<u64>,
    solves: u64,
}

struct Known {
    row: Row,
    norm: f64,
    is_in_tableau: bool,
    /// The last solve that needed it.
    needed: u64,
}

pub(super) struct Solution {
    /// Exact: no plan within the bounds costs fewer steps.
    pub proven: u64,
    /// What `point` costs, in steps.
    pub value: f64,
    pub point: Vec<f64>,
    /// If not, rounding errors have won, and more rows would change nothing.
    pub is_optimal: bool,
}

impl Program {
    pub fn new(levels: &Levels) -> Self {
        let common = levels.prices.iter().copied().fold(0, greatest_common_divisor);
        let highest = levels.prices.iter().copied().max().unwrap_or(0);
        let step = common.max(highest.div_ceil(MOST_STEPS));
        let steps: Vec<_> = levels.prices.iter().map(|price| price / step.max(1)).collect();
        let scale = (steps.iter().sum::<u64>() as f64 / steps.len().max(1) as f64).max(1.0);
        let cost = |(column, &steps): (usize, &u64)| {
            let level = column - levels.columns(levels.cable_of[column]).start;
            let noise = (fxhash::hash32(&column) >> 16) as f64 / 65536.0;
            (steps as f64 + TIE_BREAK * (1.0 + level as f64 + noise)) / scale
        };
        let costs: Vec<_> = steps.iter().enumerate().map(cost).collect();
        let (simplex, bounds) = (Simplex::new(&costs), Vec::new());
        let (rows, fingerprints) = Default::default();
        let mut program =
            Self { step, steps, scale, costs, bounds, simplex, rows, fingerprints, solves: 0 };
        program.add_all(Row::orders(levels));
        program
    }

    /// Returns whether any is new.
    pub fn add_all(&mut self, rows: impl IntoIterator<Item = Row>) -> bool {
        let known = self.rows.len();
        for row in rows.into_iter().filter(|row| self.fingerprints.insert(fxhash::hash64(row))) {
            let needed = if row.least == 0 { u64::MAX } else { self.solves };
            self.rows.push(Known { norm: row.norm(), row, is_in_tableau: false, needed });
        }
        self.rows.len() > known
    }

    /// The lowest and the highest value of each column.
    pub fn set_bounds(&mut self, bounds: Vec<[u32; 2]>) {
        if self.simplex.pivots > PIVOTS_PER_TABLEAU {
            self.begin_anew();
        }
        self.simplex.set_bounds(&bounds);
        self.bounds = bounds;
    }

    /// Under all known rows.
    pub fn solve(&mut self, meter: &Meter) -> Solution {
        self.solves += 1;
        let mut is_new = false;
        let (point, is_optimal) = loop {
            let ending = self.simplex.solve(PIVOTS_PER_TABLEAU, meter);
            let point = self.simplex.point();
            match ending {
                Ending::Infeasible(ray) if self.certify(&ray, 0, meter) > 0 => {
                    return Solution {
                        proven: IMPOSSIBLE,
                        value: f64::INFINITY,
                        point,
                        is_optimal: false,
                    };
                }
                Ending::Infeasible(_) if !is_new => {
                    self.begin_anew();
                    is_new = true;
                }
                Ending::Infeasible(_) => break (point, false),
                Ending::Bounded if !meter.spent() && self.take_violated(&point, meter) => {}
                Ending::Bounded => break (point, true),
            }
        };
        let (multipliers, solves) = (self.simplex.multipliers(), self.solves);
        let rows = &mut self.rows;
        multipliers.iter().for_each(|&(row, _)| rows[row].needed = rows[row].needed.max(solves));
        self.simplex.drop_rows(|row| {
            let Known { needed, is_in_tableau, .. } = &mut rows[row];
            *is_in_tableau = (solves.saturating_sub(PATIENCE)..=solves).contains(needed);
            !*is_in_tableau
        });
        Solution {
            proven: self.certify(&multipliers, PARTS, meter),
            value: self.value(&point),
            point,
            is_optimal,
        }
    }

    /// About what the program would cost, in steps, under other `bounds`.
    pub fn try_out(&self, bounds: &[[u32; 2]], meter: &Meter) -> f64 {
        let mut simplex = self.simplex.clone();
        meter.charge(simplex.entries() / 2);
        simplex.set_bounds(bounds);
        match simplex.solve(TRIAL_PIVOTS, meter) {
            Ending::Bounded => self.value(&simplex.point()),
            Ending::Infeasible(_) => f64::INFINITY,
        }
    }

    fn value(&self, point: &[f64]) -> f64 {
        self.scale * self.costs.iter().zip(point).map(|(cost, value)| cost * value).sum::<f64>()
    }

    /// Adds the rows that `point` violates most to the tableau. Returns whether there were any.
    fn take_violated(&mut self, point: &[f64], meter: &Meter) -> bool {
        let outside = self.rows.iter().enumerate().filter(|(_, known)| !known.is_in_tableau);
        let depths = outside.map(|(number, known)| {
            meter.charge(5 + known.row.terms.len());
            (known.row.violation(point) / known.norm, number)
        });
        let mut violated: Vec<_> = depths.filter(|&(depth, _)| depth > LEAST_DEPTH).collect();
        violated.sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
        for &(depth, number) in violated.iter().take(ROWS_AT_A_TIME) {
            let (known, mut factors) = (&mut self.rows[number], vec![0.0; point.len()]);
            for &(column, factor) in &known.row.terms {
                factors[column as usize] = f64::from(factor) / known.norm;
            }
            self.simplex.add_row(number, &factors, -depth, meter);
            (known.is_in_tableau, known.needed) = (true, known.needed.max(self.solves));
        }
        !violated.is_empty()
    }

    fn begin_anew(&mut self) {
        self.simplex = Simplex::new(&self.costs);
        self.simplex.set_bounds(&self.bounds);
        self.rows.retain(|known| known.needed >= self.solves.saturating_sub(MEMORY));
        self.rows.iter_mut().for_each(|known| known.is_in_tableau = false);
        self.fingerprints = self.rows.iter().map(|known| fxhash::hash64(&known.row)).collect();
    }

    /// The steps that the columns cost at least, by weak duality, where each step has so many
    /// `parts`. With none, all is free, and a positive result shows that nothing meets the rows.
    fn certify(&self, multipliers: &[(usize, f64)], parts: u64, meter: &Meter) -> u64 {
        let mut reduced: Vec<i128> =
            self.steps.iter().map(|&steps| i128::from(steps) * i128::from(parts)).collect();
        let largest = multipliers.iter().map(|one| one.1).fold(f64::MIN_POSITIVE, f64::max);
        let unit = PARTS as f64 * if parts == 0 { 1.0 / largest } else { self.scale };
        let mut total = 0;
        for &(number, multiplier) in multipliers {
            let Known { row, norm, .. } = &self.rows[number];
            let highest = HIGHEST_MULTIPLIER * MOST_STEPS as f64 * PARTS as f64;
            let multiplier = ((multiplier * unit).clamp(0.0, highest) / norm) as i128;
            total += multiplier * i128::from(row.least);
            for &(column, factor) in &row.terms {
                reduced[column as usize] -= multiplier * i128::from(factor);
            }
            meter.charge(20 + 3 * row.terms.len());
        }
        for (reduced, &[low, high]) in reduced.into_iter().zip(&self.bounds) {
            total += reduced * i128::from(if reduced < 0 { high } else { low });
        }
        let steps = (total.max(0) as u128).div_ceil(parts.max(1).into());
        steps.min((IMPOSSIBLE - 1).into()) as u64
    }
}
