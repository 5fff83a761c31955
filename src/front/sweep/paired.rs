//! The statistics of two configurations that ran in the same rounds.

use std::collections::BTreeMap;

use statrs::distribution::{ContinuousCDF, StudentsT};

use super::costs::Score;

/// The chance that a 95% interval lies wholly above the truth.
pub(super) const RISK: f64 = 0.025;

/// How much more one configuration cost than another, round by round.
pub(super) struct Paired {
    pub score: Score,
    /// By instance. Each is a share, on the scale of the score.
    pub differences: BTreeMap<usize, Vec<f64>>,
}

/// A difference of cost, in percent.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Estimate {
    pub percent: f64,
    /// At 95%. It takes two rounds.
    pub interval: Option<[f64; 2]>,
}

impl Paired {
    pub fn values(&self) -> impl Iterator<Item = f64> + Clone {
        self.differences.values().flatten().copied()
    }

    pub fn estimate(&self) -> Option<Estimate> {
        let (mean, percent) = (mean(self.values())?, |share| self.score.percent(share));
        let interval = self.margin(RISK, 0.0).map(|margin| [mean - margin, mean + margin]);
        Some(Estimate { percent: percent(mean), interval: interval.map(|ends| ends.map(percent)) })
    }

    /// Whether the first is dearer, with this `risk` of saying so by luck. Either a t-test shows it,
    /// or it has lost too many rounds without winning one. The t-test takes the deviation to be at
    /// least `noise`: a few rounds that each differ by one fiber would look free of noise.
    pub fn shows_loss(&self, risk: f64, noise: f64) -> bool {
        let losses = self.values().filter(|&difference| difference > 0.0).count();
        let never_won = self.values().all(|difference| difference >= 0.0);
        let beyond_margin = mean(self.values()).zip(self.margin(risk, noise));
        (never_won && 0.5f64.powf(losses as f64) <= risk)
            || beyond_margin.is_some_and(|(mean, margin)| mean > margin)
    }

    /// The standard deviation of one round's difference, and its degrees of freedom. With two seeds
    /// for each instance it is that from seed to seed: a gap that is wider on one instance than on
    /// another is no noise.
    pub fn deviation(&self) -> Option<(f64, usize)> {
        let (count, instances) = (self.values().count(), self.differences.len());
        let (squares, freedom) = if count >= 2 * instances {
            let of_instance = |values: &Vec<f64>| squares(values.iter().copied());
            (self.differences.values().map(of_instance).sum(), count - instances)
        } else {
            (squares(self.values()), count - 1)
        };
        (freedom > 0).then(|| ((squares / freedom as f64).sqrt(), freedom))
    }

    /// By how much luck raises the mean, with a chance of `risk`.
    fn margin(&self, risk: f64, noise: f64) -> Option<f64> {
        let (deviation, freedom) = self.deviation()?;
        let t = StudentsT::new(0.0, 1.0, freedom as f64).ok()?.inverse_cdf(1.0 - risk);
        Some(t * deviation.max(noise) / (self.values().count() as f64).sqrt())
    }
}

pub(super) fn mean(values: impl Iterator<Item = f64>) -> Option<f64> {
    let (sum, count) = values.fold((0.0, 0.0), |(sum, count), value| (sum + value, count + 1.0));
    (count > 0.0).then(|| sum / count)
}

/// The lower of two middle values.
pub(super) fn median(values: impl Iterator<Item = f64>) -> Option<f64> {
    let mut values: Vec<_> = values.collect();
    values.sort_by(f64::total_cmp);
    values.get(values.len().checked_sub(1)? / 2).copied()
}

/// The sum of the squared distances from the mean.
pub(super) fn squares(values: impl Iterator<Item = f64> + Clone) -> f64 {
    let mean = mean(values.clone()).unwrap_or_default();
    values.map(|value| (value - mean).powi(2)).sum()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn paired(instances: &[&[f64]]) -> Paired {
        let differences = instances.iter().map(|values| values.to_vec()).enumerate().collect();
        Paired { score: Score::Mean, differences }
    }

    #[test]
    fn the_interval_is_that_of_the_tables() {
        // Student's t for two degrees of freedom is 4.303, and the standard error 1% over √3.
        let Estimate { percent, interval } = paired(&[&[0.01, 0.02, 0.03]]).estimate().unwrap();
        let [low, high] = interval.unwrap();
        assert!((percent - 2.0).abs() < 1e-9);
        assert!((low + 0.484).abs() < 1e-3 && (high - 4.484).abs() < 1e-3);
        assert_eq!(paired(&[&[0.01]]).estimate().unwrap().interval, None);
        assert_eq!(paired(&[]).estimate(), None);
    }

    #[test]
    fn a_loss_takes_evidence() {
        let shows_loss = |instances: &[&[f64]]| paired(instances).shows_loss(RISK, 0.0);
        assert!(!shows_loss(&[]) && !shows_loss(&[&[5.0]]) && !shows_loss(&[&[0.0; 9]]));
        assert!(!shows_loss(&[&[1.0, -1.0, 2.0]]));
        assert!(shows_loss(&[&[0.01, 0.01, 0.01, 0.01, 0.01, 9.0]]), "six losses of six");
        assert!(shows_loss(&[&[0.20, 0.21], &[0.80, 0.82]]), "steady on each instance");
        assert!(!paired(&[&[0.01, 0.01]]).shows_loss(RISK, 0.01));
    }
}
