//! How many services need one path, two paths, and so on.

use std::str::FromStr;

use crate::model::limits::MAX_PATHS_PER_SERVICE;

/// Values of K with their weights, written `1:70,2:20,4:10`. The weights have a positive sum.
#[derive(Clone, Debug)]
pub(super) struct PathMix(Vec<(u32, f64)>);

impl PathMix {
    /// K for each of `services` services, as near to the weights as whole numbers allow.
    pub(super) fn deal(&self, services: usize) -> Vec<u32> {
        let total = self.total();
        let mut paths = Vec::with_capacity(services);
        let mut dealt = 0.0;
        for &(k, weight) in &self.0 {
            dealt += weight;
            paths.resize(super::portion(services, dealt / total), k);
        }
        paths
    }

    fn total(&self) -> f64 {
        self.0.iter().map(|(_, weight)| weight).sum()
    }
}

impl FromStr for PathMix {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let mix = Self(text.split(',').map(part).collect::<Result<_, _>>()?);
        if !mix.total().is_normal() {
            return Err("the weights must add up to a positive number".into());
        }
        Ok(mix)
    }
}

/// `K:WEIGHT`, or `K` alone for a weight of 1.
fn part(text: &str) -> Result<(u32, f64), String> {
    let (k, weight) = text.split_once(':').unwrap_or((text, "1"));
    let paths = k.trim().parse().ok().filter(|k| (1..=MAX_PATHS_PER_SERVICE).contains(k));
    let share = weight.trim().trim_end_matches('%').parse().ok().filter(|&share| share >= 0.0);
    Ok((
        paths.ok_or_else(|| format!("K is `{k}`, expected 1 to {MAX_PATHS_PER_SERVICE}"))?,
        share.ok_or_else(|| format!("the weight of K = {k} is `{weight}`, expected 0 or more"))?,
    ))
}
