//! The little statistics that a ranking needs.

use statrs::distribution::{ContinuousCDF, StudentsT};

pub(super) fn mean(values: &[f64]) -> Option<f64> {
    (!values.is_empty()).then(|| values.iter().sum::<f64>() / values.len() as f64)
}

/// The sample standard deviation, which takes two values.
pub(super) fn deviation(values: &[f64]) -> Option<f64> {
    let mean = mean(values).filter(|_| values.len() > 1)?;
    let squares: f64 = values.iter().map(|value| (value - mean).powi(2)).sum();
    Some((squares / (values.len() - 1) as f64).sqrt())
}

/// The chance of a mean this far from 0 if the true mean is 0: a two-sided t-test.
pub(super) fn p_value(differences: &[f64]) -> f64 {
    match (mean(differences), deviation(differences)) {
        (Some(mean), Some(deviation)) if mean != 0.0 => {
            let t = mean.abs() / deviation * (differences.len() as f64).sqrt();
            student_beyond(t, differences.len() - 1)
        }
        _ => 1.0,
    }
}

/// The mass of Student's distribution outside `-t` to `t`.
fn student_beyond(t: f64, freedom: usize) -> f64 {
    StudentsT::new(0.0, 1.0, freedom as f64).map_or(1.0, |student| 2.0 * student.sf(t))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_distribution_meets_its_known_quantiles() {
        for (freedom, t) in
            [(1, 12.706), (2, 4.303), (3, 3.182), (4, 2.776), (9, 2.262), (120, 1.980)]
        {
            assert!((student_beyond(t, freedom) - 0.05).abs() < 1e-4, "{freedom}");
        }
    }

    #[test]
    fn too_few_or_equal_values_prove_nothing() {
        assert_eq!([&[][..], &[5.0], &[0.0, 0.0], &[1.0, -1.0]].map(p_value), [1.0; 4]);
        assert!(p_value(&[2.0, 2.0, 2.0]) < 1e-9);
    }
}
