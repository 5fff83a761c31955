//! An inequality over the levels, in integers.

use super::levels::Levels;
use crate::solving::bound::greatest_common_divisor;

/// A row's numbers are scaled to this at most, which leaves room for its multiplier.
const LARGEST: u64 = 1 << 24;
/// A level that gives less than one part in so many of what is needed is taken to be there.
const FINEST_PART: u64 = 100_000;

/// The sum of its terms, each a column and a factor, is at least `least`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Row {
    pub terms: Vec<(u32, i32)>,
    pub least: i32,
}

impl Row {
    /// The columns, times their `factors`, give at least `least`. `None` if that is always so.
    pub fn covering(levels: &Levels, mut factors: Vec<u64>, least: i64) -> Option<Self> {
        let mut least = u64::try_from(least).ok()?;
        let negligible = least / FINEST_PART;
        for (factor, &most) in factors.iter_mut().zip(&levels.most) {
            if most == 1 && *factor <= negligible {
                least = least.checked_sub(std::mem::take(factor))?;
            }
        }
        // A cable's levels come in order, and together they need give no more than everything.
        for cable in levels.cables() {
            let mut missing = least;
            for column in levels.columns(cable) {
                factors[column] = factors[column].min(missing);
                missing -= factors[column];
            }
        }
        let common = factors.iter().copied().fold(0, greatest_common_divisor);
        let divisor = common.max(least.div_ceil(LARGEST)).max(1);
        let terms = (0..).zip(factors).filter(|&(_, factor)| factor > 0);
        let terms = terms.map(|(column, factor)| (column, factor.div_ceil(divisor) as i32));
        (least > 0).then(|| Self { terms: terms.collect(), least: least.div_ceil(divisor) as i32 })
    }

    /// `cables` get at least so many fibers together. One that is named twice counts twice.
    pub fn adding(
        levels: &Levels,
        cables: impl Iterator<Item = usize>,
        least: u32,
    ) -> Option<Self> {
        let mut factors = vec![0; levels.count()];
        cables.flat_map(|cable| levels.columns(cable)).for_each(|column| factors[column] += 1);
        Self::covering(levels, factors, least.into())
    }

    /// For each column but a cable's first: it is 0 unless the one before it is 1.
    pub fn orders(levels: &Levels) -> impl Iterator<Item = Self> {
        let later = levels.cables().flat_map(|cable| levels.columns(cable).skip(1));
        later.map(|column| {
            let (most, column) = (levels.most[column] as i32, column as u32);
            Self { terms: vec![(column - 1, most), (column, -1)], least: 0 }
        })
    }

    /// The length of its factors as a vector, at least 1.
    pub fn norm(&self) -> f64 {
        self.terms.iter().map(|&(_, factor)| f64::from(factor).powi(2)).sum::<f64>().sqrt().max(1.0)
    }

    /// What it lacks at `point`.
    pub fn violation(&self, point: &[f64]) -> f64 {
        let terms = self.terms.iter().map(|&(at, factor)| f64::from(factor) * point[at as usize]);
        f64::from(self.least) - terms.sum::<f64>()
    }
}
