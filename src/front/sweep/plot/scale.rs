//! An axis that starts, ends and is marked at round numbers.

/// The values span this many steps at most, before the ends are rounded outward.
const STEPS: f64 = 4.0;
/// Values closer than this count as one: a step between them could round to 0.
const LEAST_SPAN: f64 = 1e-12;

pub(super) struct Scale {
    step: f64,
    /// The two ends, counted in steps.
    ends: [f64; 2],
    pixels: [f64; 2],
    /// Whether the steps are those of the exponent of 10.
    is_logarithmic: bool,
}

impl Scale {
    pub fn new(values: impl Iterator<Item = f64> + Clone, pixels: [f64; 2]) -> Self {
        let low = values.clone().reduce(f64::min).unwrap_or_default();
        let high = values
            .reduce(f64::max)
            .filter(|&high| high - low > LEAST_SPAN)
            .unwrap_or(low + low.abs().max(1.0));
        let least = (high - low) / STEPS;
        let power = 10f64.powf(least.log10().floor());
        let steps = [1.0, 2.0, 5.0].map(|factor| factor * power);
        let step = steps.into_iter().find(|&step| step >= least).unwrap_or(10.0 * power);
        // A value on a mark must not, by a rounding error, add a step beyond it.
        let ends = [(low / step + 1e-9).floor(), (high / step - 1e-9).ceil()];
        Self { step, ends, pixels, is_logarithmic: false }
    }

    /// Marked at powers of 10. The values are above 0.
    pub fn logarithmic(values: impl Iterator<Item = f64> + Clone, pixels: [f64; 2]) -> Self {
        let exponents = values.map(f64::log10);
        let low = exponents.clone().reduce(f64::min).unwrap_or_default();
        let high = exponents.fold(low, f64::max);
        let step = ((high - low) / STEPS).ceil().max(1.0);
        let first = (low / step + 1e-9).floor();
        let ends = [first, (high / step - 1e-9).ceil().max(first + 1.0)];
        Self { step, ends, pixels, is_logarithmic: true }
    }

    pub fn place(&self, value: f64) -> f64 {
        let ([first, last], [from, to]) = (self.ends, self.pixels);
        let value = if self.is_logarithmic { value.log10() } else { value };
        from + (to - from) * (value / self.step - first) / (last - first)
    }

    /// The place and the text of each mark.
    pub fn ticks(&self) -> impl Iterator<Item = (f64, String)> {
        let decimals = -self.step.log10().floor() as usize;
        (self.ends[0] as i64..=self.ends[1] as i64).map(move |index| {
            let value = index as f64 * self.step;
            if self.is_logarithmic {
                let text = if value.abs() < 4.0 {
                    format!("{:.*}", -value as usize, 10f64.powf(value))
                } else {
                    format!("1e{value}")
                };
                return (self.place(10f64.powf(value)), text);
            }
            let brief = self.step >= 1e4 && index != 0;
            (
                self.place(value),
                if brief { format!("{value:e}") } else { format!("{value:.decimals$}") },
            )
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn marks_are_round_and_enclose_the_values() {
        let marks = |values: &[f64]| {
            let scale = Scale::new(values.iter().copied(), [0.0, 100.0]);
            assert!(values.iter().all(|&value| (-0.01..100.01).contains(&scale.place(value))));
            scale.ticks().map(|(_, text)| text).collect::<Vec<_>>().join(" ")
        };
        assert_eq!(marks(&[1.0, 1.15, 1.6]), "1.0 1.2 1.4 1.6");
        assert_eq!(marks(&[0.0, 0.03]), "0.00 0.01 0.02 0.03");
        assert_eq!(marks(&[0.0, 0.0]), "0.0 0.5 1.0");
        assert_eq!(marks(&[0.0, 5e-324]), "0.0 0.5 1.0");
        assert_eq!(marks(&[5e4, 2e6]), "0 5e5 1e6 1.5e6 2e6");
    }

    #[test]
    fn a_logarithmic_scale_gives_each_power_of_ten_the_same_room() {
        let scale = Scale::logarithmic([0.002, 0.03, 0.9].into_iter(), [0.0, 90.0]);
        let marks: Vec<_> = scale.ticks().map(|(x, text)| format!("{text} at {x:.0}")).collect();
        assert_eq!(marks, ["0.001 at 0", "0.01 at 30", "0.1 at 60", "1 at 90"]);
    }
}
