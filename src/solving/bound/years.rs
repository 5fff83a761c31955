//! The years for which the fibers are bounded.
//!
//! What is bought by the end of a year carries the services of that year and of all before it.
//! Weights never rise, so a plan is worth least if it buys no more by each year than it must.

use crate::model::{Instance, Rules};

/// The years with new services whose weight is above that of the next such year, and the last.
/// Each comes with its share of the effort that the years before it have left.
pub(super) fn worth_bounding(instance: &Instance, rules: &Rules) -> Vec<(usize, f64)> {
    let mut new_paths = vec![0; rules.terms.years()];
    for (number, service) in instance.services().iter().enumerate() {
        new_paths[rules.service_terms(number).year] += service.paths;
    }
    let (mut years, mut paths) = (Vec::new(), instance.path_count() as f64);
    let (mut next_weight, mut at_stake) = (0, 0.0);
    for year in (0..new_paths.len()).rev().filter(|&year| new_paths[year] > 0) {
        let stake = paths * rules.terms.weight(year).saturating_sub(next_weight) as f64;
        at_stake += stake;
        if years.is_empty() {
            years.push((year, 1.0));
        } else if stake > 0.0 {
            years.push((year, stake / at_stake));
        }
        (next_weight, paths) = (rules.terms.weight(year), paths - f64::from(new_paths[year]));
    }
    years.reverse();
    years
}
