//! The dual simplex method on a dense tableau. It only proposes: nothing here is trusted.
//!
//! Rows come and go and bounds change between any two pivots, and the multipliers must be read,
//! which the pure-Rust crates do not offer.

use crate::solving::bound::effort::Meter;

/// A value may miss its bound by this, and a pivot is at least this large.
const TOLERANCE: f64 = 1e-7;
/// A reduced cost may have the wrong sign by this, if that gains a larger pivot.
const COST_TOLERANCE: f64 = 1e-9;
/// A miss that no pivot mends is taken for rounding errors up to this.
const DRIFT: f64 = 1e-6;
/// Smaller entries are rounding errors.
const ZERO: f64 = 1e-12;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Variable {
    Column(usize),
    /// What the row with this number has beyond its need.
    Slack(usize),
}

pub(super) enum Ending {
    /// It is optimal, unless the pivots ran out.
    Bounded,
    /// The rows with these multipliers seem to contradict the bounds.
    Infeasible(Vec<(usize, f64)>),
}

/// Minimizes the cost of columns between their bounds, where every slack is at least 0.
#[derive(Clone)]
pub(super) struct Simplex {
    bounds: Vec<[f64; 2]>,
    /// Each with its value.
    basic: Vec<(Variable, f64)>,
    /// As many as columns. Each is at one of its bounds.
    nonbasic: Vec<(Variable, f64)>,
    /// By basic and then by nonbasic variable: how the one moves with the other.
    table: Vec<f64>,
    /// By nonbasic variable.
    reduced: Vec<f64>,
    pub pivots: usize,
}

impl Simplex {
    /// No cost is negative, and all columns start fixed at 0.
    pub fn new(costs: &[f64]) -> Self {
        Self {
            bounds: vec![[0.0; 2]; costs.len()],
            basic: Vec::new(),
            nonbasic: (0..costs.len()).map(|column| (Variable::Column(column), 0.0)).collect(),
            table: Vec::new(),
            reduced: costs.to_vec(),
            pivots: 0,
        }
    }

    /// The value of each column.
    pub fn point(&self) -> Vec<f64> {
        let mut point = vec![0.0; self.bounds.len()];
        for &(variable, value) in self.basic.iter().chain(&self.nonbasic) {
            if let Variable::Column(column) = variable {
                point[column] = value;
            }
        }
        point
    }

    /// Of the rows that hold the point.
    pub fn multipliers(&self) -> Vec<(usize, f64)> {
        self.of_rows(self.reduced.iter().copied())
    }

    pub fn entries(&self) -> usize {
        self.table.len()
    }

    pub fn set_bounds(&mut self, bounds: &[[u32; 2]]) {
        self.bounds = bounds.iter().map(|bounds| bounds.map(f64::from)).collect();
        for place in 0..self.nonbasic.len() {
            let (variable, value) = self.nonbasic[place];
            let [low, high] = self.bounds_of(variable);
            let reduced = self.reduced[place];
            let is_high = reduced < -COST_TOLERANCE || reduced < COST_TOLERANCE && value == high;
            self.move_to(place, if is_high && high.is_finite() { high } else { low });
        }
    }

    /// Adds a row with a factor for each column, and its `slack` at the present point.
    pub fn add_row(&mut self, row: usize, factors: &[f64], slack: f64, meter: &Meter) {
        let factor_of = |&(variable, _): &(Variable, f64)| match variable {
            Variable::Column(column) => factors[column],
            Variable::Slack(_) => 0.0,
        };
        let mut line: Vec<f64> = self.nonbasic.iter().map(factor_of).collect();
        for (place, basic) in self.basic.iter().enumerate() {
            add_multiple(&mut line, self.line(place), factor_of(basic), meter);
        }
        self.table.extend(line);
        self.basic.push((Variable::Slack(row), slack));
    }

    /// Of the rows that have slack, drops those for which `goes` holds.
    pub fn drop_rows(&mut self, mut goes: impl FnMut(usize) -> bool) {
        let width = self.nonbasic.len();
        for place in (0..self.basic.len()).rev() {
            if matches!(self.basic[place], (Variable::Slack(row), slack) if slack > TOLERANCE && goes(row))
            {
                self.basic.swap_remove(place);
                self.table.copy_within(self.basic.len() * width.., place * width);
                self.table.truncate(self.basic.len() * width);
            }
        }
    }

    pub fn solve(&mut self, most_pivots: usize, meter: &Meter) -> Ending {
        for _ in (0..most_pivots).take_while(|_| !meter.spent()) {
            let Some((leaving, target)) = self.leaving(meter) else { break };
            let Some(entering) = self.entering(leaving, target, meter) else {
                let (variable, value) = self.basic[leaving];
                if (target - value).abs() < DRIFT {
                    self.basic[leaving].1 = target;
                    continue;
                }
                let sign = (target - value).signum();
                let mut ray = self.of_rows(self.line(leaving).iter().map(|entry| -sign * entry));
                if let Variable::Slack(row) = variable {
                    ray.push((row, 1.0));
                }
                return Ending::Infeasible(ray);
            };
            self.pivot(leaving, entering, target, meter);
        }
        Ending::Bounded
    }

    /// The basic variable that is farthest out, by dual steepest edge, and the bound that it misses.
    fn leaving(&self, meter: &Meter) -> Option<(usize, f64)> {
        let mut best = (0.0, None);
        for (place, &(variable, value)) in self.basic.iter().enumerate() {
            let [low, high] = self.bounds_of(variable);
            let target = value.clamp(low, high);
            if (target - value).abs() > TOLERANCE {
                let merit = (target - value).powi(2) / (1.0 + squared_length(self.line(place)));
                meter.charge(self.nonbasic.len() / 3);
                if merit > best.0 {
                    best = (merit, Some((place, target)));
                }
            }
        }
        best.1
    }

    /// The ratio test. Columns that it passes flip to their other bounds.
    fn entering(&mut self, leaving: usize, target: f64, meter: &Meter) -> Option<usize> {
        let mut missing = target - self.basic[leaving].1;
        let mut ratios = Vec::new();
        for (place, &entry) in self.line(leaving).iter().enumerate() {
            let (variable, value) = self.nonbasic[place];
            let [low, high] = self.bounds_of(variable);
            let direction = if value == low { 1.0 } else { -1.0 };
            let gain = entry * direction * missing.signum();
            if gain > TOLERANCE && low < high {
                let far = if value == low { high } else { low };
                ratios.push(((self.reduced[place] * direction).max(0.0) / gain, gain, place, far));
            }
        }
        meter.charge(4 * self.nonbasic.len() + 30 * ratios.len());
        ratios.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        missing = missing.abs();
        let passed = ratios.iter().position(|&(_, gain, place, far)| {
            missing -= gain * (far - self.nonbasic[place].1).abs();
            missing <= TOLERANCE
        })?;
        let (flipped, rest) = ratios.split_at(passed);
        flipped.iter().for_each(|&(.., place, far)| self.move_to(place, far));
        let most = rest.iter().map(|one| one.0 + COST_TOLERANCE / one.1).fold(f64::MAX, f64::min);
        let tied = rest.iter().take_while(|one| one.0 <= most);
        tied.max_by(|a, b| a.1.total_cmp(&b.1)).map(|one| one.2)
    }

    fn pivot(&mut self, leaving: usize, entering: usize, target: f64, meter: &Meter) {
        let (width, pivot) = (self.nonbasic.len(), self.line(leaving)[entering]);
        let step = (target - self.basic[leaving].1) / pivot;
        self.move_to(entering, self.nonbasic[entering].1 + step);
        self.basic[leaving].1 = target;
        std::mem::swap(&mut self.basic[leaving], &mut self.nonbasic[entering]);

        let mut solved: Vec<f64> = self.line(leaving).iter().map(|entry| -entry / pivot).collect();
        solved[entering] = 1.0 / pivot;
        self.table[leaving * width + entering] = 0.0;
        for line in self.table.chunks_exact_mut(width).chain([&mut self.reduced[..]]) {
            let factor = std::mem::take(&mut line[entering]);
            add_multiple(line, &solved, factor, meter);
        }
        self.table[leaving * width..][..width].copy_from_slice(&solved);
        self.pivots += 1;
    }

    /// Moves a nonbasic variable, and the basic ones with it.
    fn move_to(&mut self, place: usize, value: f64) {
        let step = value - std::mem::replace(&mut self.nonbasic[place].1, value);
        if step != 0.0 {
            let entries = self.table.iter().skip(place).step_by(self.nonbasic.len());
            self.basic.iter_mut().zip(entries).for_each(|(basic, entry)| basic.1 += entry * step);
        }
    }

    fn line(&self, place: usize) -> &[f64] {
        &self.table[place * self.nonbasic.len()..][..self.nonbasic.len()]
    }

    fn bounds_of(&self, variable: Variable) -> [f64; 2] {
        match variable {
            Variable::Column(column) => self.bounds[column],
            Variable::Slack(_) => [0.0, f64::INFINITY],
        }
    }

    /// Of `values`, one for each nonbasic variable, those of slacks with their rows.
    fn of_rows(&self, values: impl Iterator<Item = f64>) -> Vec<(usize, f64)> {
        let of_row = |(&(variable, _), value)| match variable {
            Variable::Slack(row) => Some((row, value)),
            Variable::Column(_) => None,
        };
        self.nonbasic.iter().zip(values).filter_map(of_row).collect()
    }
}

fn add_multiple(line: &mut [f64], other: &[f64], factor: f64, meter: &Meter) {
    if factor.abs() > ZERO {
        line.iter_mut().zip(other).for_each(|(entry, other)| *entry += factor * other);
        meter.charge(10 + line.len() / 3);
    }
}

/// In several sums, which the compiler puts in vector lanes.
fn squared_length(line: &[f64]) -> f64 {
    let (mut sums, (chunks, rest)) = ([0.0; 8], line.as_chunks::<8>());
    for chunk in chunks {
        sums.iter_mut().zip(chunk).for_each(|(sum, entry)| *sum += entry * entry);
    }
    sums.into_iter().chain(rest.iter().map(|entry| entry * entry)).sum()
}
