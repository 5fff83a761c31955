//! The years as layers. A layer is the network as it stands at the end of some year, with the
//! services up to then.
//!
//! Whatever is bought stays, so the present value is a weighted mean of what the layers would cost
//! if each were bought at once. A layer's share is the drop in weight from its year to the next.

use crate::model::{Rules, Terms};
use crate::solving::route::MOST_EXTRA_LAYERS;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::solving::search) struct Layer {
    pub last_year: usize,
    /// Of the present value.
    pub share: f64,
}

/// In order; the last has all services. Each layer takes memory and time, so where there are many
/// years, the one whose loss matters least joins the next.
pub(super) fn layers(rules: &Rules, services: usize) -> Vec<Layer> {
    let (terms, years) = (&rules.terms, rules.terms.years());
    let mut counts = vec![0; years];
    (0..services).for_each(|service| counts[rules.service_terms(service).year] += 1);
    let weight = |year| {
        if year < years { terms.weight(year) as f64 / Terms::FULL_WEIGHT as f64 } else { 0.0 }
    };
    let mut layers: Vec<(Layer, usize)> = Vec::new();
    for (year, count) in counts.into_iter().enumerate() {
        let layer = Layer { last_year: year, share: weight(year) - weight(year + 1) };
        match layers.last_mut() {
            Some((last, _)) if count == 0 => last.share += layer.share,
            None if count == 0 && year + 1 < years => {}
            _ => layers.push((layer, count)),
        }
    }
    let loss = |pair: &[(Layer, usize)]| pair[0].0.share * pair[1].1 as f64;
    while let Some((first, least)) =
        layers.windows(2).map(loss).enumerate().min_by(|a, b| a.1.total_cmp(&b.1))
        && (least == 0.0 || layers.len() > 1 + MOST_EXTRA_LAYERS)
    {
        let (layer, count) = layers.remove(first);
        layers[first].0.share += layer.share;
        layers[first].1 += count;
    }
    layers.into_iter().map(|(layer, _)| layer).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::ServiceTerms;

    /// Last years and shares in eighths, where the weights are so many eighths.
    fn layered(eighths: &[u64], years: &[usize]) -> Vec<(usize, f64)> {
        let mut rules = Rules::default();
        rules.terms.year_weights =
            eighths.iter().map(|eighths| eighths * Terms::FULL_WEIGHT / 8).collect();
        rules.terms.services =
            years.iter().map(|&year| ServiceTerms { year, ..ServiceTerms::default() }).collect();
        layers(&rules, years.len())
            .iter()
            .map(|layer| (layer.last_year, 8.0 * layer.share))
            .collect()
    }

    #[test]
    fn a_year_is_a_layer_if_it_has_services_and_money_is_cheaper_after_it() {
        assert_eq!(layered(&[], &[0, 0]), [(0, 8.0)]);
        assert_eq!(layered(&[8, 7, 5], &[0, 1, 2]), [(0, 1.0), (1, 2.0), (2, 5.0)]);
        assert_eq!(layered(&[8, 7, 5], &[0, 2]), [(0, 3.0), (2, 5.0)]);
        assert_eq!(layered(&[8, 8, 8], &[0, 1, 2]), [(2, 8.0)]);
    }

    #[test]
    fn of_many_years_those_before_the_least_growth_are_joined() {
        let layers = layered(&[8, 7, 6, 5, 4], &[0, 1, 1, 2, 3, 3, 4, 4]);
        assert_eq!(layers, [(0, 1.0), (2, 2.0), (3, 1.0), (4, 4.0)]);
    }
}
