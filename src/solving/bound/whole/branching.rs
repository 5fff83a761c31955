//! The choice of the column to branch on, by what earlier branches on each have gained.

use super::program::{Program, Solution};
use crate::solving::bound::effort::Meter;

/// A value this close to a whole number is one.
const WHOLE: f64 = 1e-5;
/// A column is tried out until each side has been seen so often, and at most so many at a node.
const RELIABLE: f64 = 2.0;
const MOST_TRIALS: usize = 8;

/// One side of a branch.
#[derive(Clone, Copy)]
pub(super) struct Split {
    pub column: usize,
    /// Its value before, which is not whole.
    pub value: f64,
    pub is_up: bool,
}

impl Split {
    pub fn narrow(self, bounds: &mut [[u32; 2]]) {
        match self.is_up {
            true => bounds[self.column][0] = self.value.ceil() as u32,
            false => bounds[self.column][1] = self.value.floor() as u32,
        }
    }

    fn distance(self) -> f64 {
        if self.is_up { self.value.ceil() - self.value } else { self.value.fract() }
    }
}

pub(super) fn is_whole(value: f64) -> bool {
    (value - value.round()).abs() < WHOLE
}

/// Pseudocosts (Achterberg, Koch and Martin's reliability branching).
pub(super) struct Gains {
    /// By column and side: the gains for a whole unit, summed, and their number.
    seen: Vec<[(f64, f64); 2]>,
}

impl Gains {
    pub fn new(columns: usize) -> Self {
        Self { seen: vec![[(0.0, 0.0); 2]; columns] }
    }

    pub fn note(&mut self, split: Split, gain: f64) {
        if gain.is_finite() {
            let (sum, count) = &mut self.seen[split.column][usize::from(split.is_up)];
            (*sum, *count) = (*sum + gain.max(0.0) / split.distance().max(0.1), *count + 1.0);
        }
    }

    /// Both sides of the most promising branch, unless the solution is whole within `bounds`.
    pub fn choose(
        &mut self,
        (program, bounds): (&Program, &[[u32; 2]]),
        solution: &Solution,
        meter: &Meter,
    ) -> Option<[Split; 2]> {
        let is_inside = |&(column, value): &(usize, f64)| {
            let [low, high] = bounds[column].map(f64::from);
            !is_whole(value) && low < value && value < high
        };
        let open = solution.point.iter().copied().enumerate().filter(is_inside);
        let sides = |(column, value)| [false, true].map(|is_up| Split { column, value, is_up });
        let all = self.seen.iter().flatten().fold((0.0, 0.0), |a, b| (a.0 + b.0, a.1 + b.1));
        let usual = (all.0 + 1.0) / (all.1 + 1.0);
        let score =
            |gains: [f64; 2]| gains.map(|gain| gain.max(usual / 100.0)).iter().product::<f64>();
        let expected = |split: Split| {
            let (sum, count) = self.seen[split.column][usize::from(split.is_up)];
            split.distance() * if count > 0.0 { sum / count } else { usual }
        };
        let mut ranked: Vec<_> =
            open.map(sides).map(|two| (score(two.map(expected)), two)).collect();
        ranked.sort_by(|a, b| b.0.total_cmp(&a.0));
        for (merit, two) in ranked.iter_mut().take(MOST_TRIALS) {
            if self.seen[two[0].column].iter().any(|&(_, count)| count < RELIABLE) {
                *merit = score(two.map(|split| {
                    let mut narrowed = bounds.to_vec();
                    split.narrow(&mut narrowed);
                    let gain = program.try_out(&narrowed, meter) - solution.value;
                    self.note(split, gain);
                    gain
                }));
            }
        }
        ranked.into_iter().max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, two)| two)
    }
}
