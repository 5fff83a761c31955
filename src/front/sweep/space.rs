//! All values that the varied parameters may take together, and ways to choose among them.

use std::collections::HashSet;
use std::f64::consts::TAU;

use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;

use super::MAX_CANDIDATES;
use super::axis::Axis;
use super::candidate::Candidate;
use super::paired::mean;
use crate::model::config::ConfigError;
use crate::reading::config::Setting;

/// Draws for each configuration wanted; a space that gives no more by then has run out.
pub(super) const DRAWS_PER_SAMPLE: usize = 50;

/// A value for each axis.
type Point = Vec<Setting>;

#[derive(Debug)]
pub(super) struct Space {
    pub axes: Vec<Axis>,
    pub seed: u64,
}

impl Space {
    pub fn has_range(&self) -> bool {
        self.axes.iter().any(|axis| matches!(axis, Axis::Range(_)))
    }

    /// Every combination of the listed values.
    pub fn grid(&self) -> Result<Vec<Point>, ConfigError> {
        self.axes.iter().try_fold(vec![Vec::new()], |points, axis| {
            let Axis::List(values) = axis else {
                let why =
                    format!("`{}` has a range: list its values, or set `samples`", axis.key());
                return Err(ConfigError(why));
            };
            if points.len() * values.len() > MAX_CANDIDATES {
                let why =
                    format!("the grid has over {MAX_CANDIDATES} points: set `samples` to try some");
                return Err(ConfigError(why));
            }
            let extend = |point: Point| {
                values.iter().map(move |value| point.iter().chain([value]).cloned().collect())
            };
            Ok(points.into_iter().flat_map(extend).collect())
        })
    }

    /// Different points that cover each axis evenly. A larger `count` only adds to those of a
    /// smaller one.
    pub fn sample(&self, count: usize) -> Vec<Point> {
        let random = &mut Random::seed_from_u64(self.seed);
        let mut columns: Vec<_> =
            self.axes.iter().map(|axis| (axis, stratified(random.random()))).collect();
        let draw = |_| -> Option<Point> {
            columns.iter_mut().map(|(axis, shares)| Some(axis.at(shares.next()?))).collect()
        };
        let mut seen = HashSet::new();
        let draws = (0..count * DRAWS_PER_SAMPLE).filter_map(draw);
        draws.filter(|point| seen.insert(format!("{point:?}"))).take(count).collect()
    }

    /// A point from a normal distribution around the mean of `parents`. Its deviation is
    /// `spread`, as a share of each axis.
    pub fn near(&self, parents: &[&Candidate], spread: f64, random: &mut Random) -> Point {
        let value = |axis: &Axis| {
            let values = parents.iter().filter_map(|parent| parent.number(axis.key()));
            let centre = mean(values.map(|value| axis.share_of(value))).unwrap_or(0.5);
            // What falls beyond an end is mirrored there.
            let share = (centre + spread * standard_normal(random)).rem_euclid(2.0);
            axis.at(share.min(2.0 - share))
        };
        self.axes.iter().map(value).collect()
    }
}

/// Numbers from 0 to 1, of which the first 2, 4, 8 and so on are evenly spaced. Each doubling fills
/// the middles of the gaps in a random order, so several such sequences form a Latin hypercube.
fn stratified(seed: u64) -> impl Iterator<Item = f64> {
    let mut random = Random::seed_from_u64(seed);
    let shift: f64 = random.random();
    let middles = (0..u32::BITS).flat_map(move |doubling| {
        let gaps = 1u32 << doubling;
        let mut order: Vec<_> = (0..gaps).collect();
        order.shuffle(&mut random);
        order.into_iter().map(move |gap| (f64::from(gap) + 0.5) / f64::from(gaps))
    });
    [0.0].into_iter().chain(middles).map(move |share| (share + shift).fract())
}

/// By the method of Box and Muller.
fn standard_normal(random: &mut Random) -> f64 {
    let [radius, angle]: [f64; 2] = random.random();
    (-2.0 * (1.0 - radius).ln()).sqrt() * (TAU * angle).cos()
}

#[cfg(test)]
mod tests {
    use super::super::testing::manifest_of;
    use super::*;

    #[test]
    fn twelve_draws_reach_every_eighth_of_every_range() {
        for seed in 0..20 {
            let (_, manifest) = manifest_of(
                &format!(
                    "samples = 12\nsample_seed = {seed}\n[vary]\n\
                     seconds = {{ min = 0.01, max = 1e6, log = true }}\n\
                     iterations = {{ min = 0, max = 799 }}"
                ),
                1,
            );
            let eighths = |key, eighth: fn(f64) -> f64| {
                let numbers = manifest.candidates.iter().filter_map(|one| one.number(key));
                numbers.map(|number| eighth(number).floor() as i64).collect::<HashSet<_>>().len()
            };
            assert_eq!(eighths("seconds", f64::log10), 8);
            assert_eq!(eighths("iterations", |number| number / 100.0), 8);
        }
    }

    #[test]
    fn axes_are_not_tied_to_each_other() {
        let halves = stratified(1).zip(stratified(2)).take(256).map(|(a, b)| (a < 0.5, b < 0.5));
        assert!((48..=80).contains(&halves.filter(|&both| both == (true, true)).count()));
    }
}
