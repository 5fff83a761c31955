//! How a study numbers its channels, and where they lie in the spectrum.

use serde::{Deserialize, Serialize};

/// The names and frequencies of the channels. The default counts from 1, and knows no frequency.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Grid {
    /// The number of the lowest channel.
    pub first: u32,
    /// Whether channel 21 is written as the ITU label `C21`.
    pub has_labels: bool,
    /// The frequencies, where they are known.
    pub band: Option<Band>,
}

/// A band that is cut into equal steps. Each step is one channel.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Band {
    /// The lower edge of the lowest step.
    pub from_thz: f64,
    /// The width of each step.
    pub step_ghz: f64,
}

/// A kind of transponder: its rate, width, reach and prices.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Mode {
    /// What demands and the route sheet call it.
    pub name: String,
    /// What one circuit carries.
    pub gbps: f64,
    /// Its width, a whole number of steps.
    pub ghz: f64,
    /// The most km between regenerators. `None` is the study's reach.
    pub reach: Option<f64>,
    /// The price of one. Each path has two.
    pub transponder: f64,
    /// The price of one. `None` is the study's price of an amplifier.
    pub regenerator: Option<f64>,
}

impl Default for Grid {
    fn default() -> Self {
        Self::numbered_from(1)
    }
}

impl Grid {
    /// The planner's own numbers, without frequencies.
    pub fn numbered_from(first: u32) -> Self {
        Self { first, has_labels: false, band: None }
    }

    /// ITU labels on the 100 GHz grid, from `C{first}` on. Cn is centred on 190 + n / 10 THz.
    pub fn itu_from(first: u32) -> Self {
        let from_thz = (18_995.0 + 10.0 * f64::from(first)) / 100.0;
        Self { first, has_labels: true, band: Some(Band { from_thz, step_ghz: 100.0 }) }
    }

    /// Equal steps from the lower edge of a band, numbered from 1.
    pub fn stepped(from_thz: f64, step_ghz: f64) -> Self {
        Self { band: Some(Band { from_thz, step_ghz }), ..Self::default() }
    }

    /// The centre of a path that takes so many `steps`, from `channel` up.
    pub fn thz(&self, channel: u32, steps: u32) -> Option<f64> {
        let Band { from_thz, step_ghz } = self.band?;
        let middle = f64::from(channel) - f64::from(self.first) + f64::from(steps) / 2.0;
        // To the MHz, which drops the dust of the sum.
        Some(((from_thz * 1e3 + middle * step_ghz) * 1e3).round() / 1e6)
    }

    /// The lowest channel of a path of so many `steps` whose centre is within `slack_ghz` of `thz`.
    /// It may lie above the band.
    pub fn channel_at(&self, thz: f64, steps: u32, slack_ghz: f64) -> Option<u32> {
        let Band { from_thz, step_ghz } = self.band?;
        let place = (thz - from_thz) * 1e3 / step_ghz - f64::from(steps) / 2.0;
        let fits = (place - place.round()).abs() * step_ghz <= slack_ghz && place.round() >= 0.0;
        fits.then(|| self.first.saturating_add(place.round() as u32))
    }

    /// The same for a centre as people round it: in THz with three decimals, or in nm with two.
    pub(crate) fn channel_near(&self, thz: f64, steps: u32) -> Option<u32> {
        self.channel_at(thz, steps, (self.band?.step_ghz / 50.0).max(1.0))
    }

    /// The steps that make up `ghz`, if that is a whole number of them.
    pub fn steps(&self, ghz: f64) -> Option<u32> {
        let steps = ghz / self.band?.step_ghz;
        ((steps - steps.round()).abs() < 1e-6 && steps > 0.5).then(|| steps.round() as u32)
    }

    /// A channel as the planner writes it: `21` or `C21`.
    pub fn label(&self, channel: u32) -> String {
        format!("{}{channel}", if self.has_labels { "C" } else { "" })
    }
}

impl Mode {
    /// A mode with the study's reach and price of a regenerator, and free transponders.
    pub fn new(name: impl Into<String>, gbps: f64, ghz: f64) -> Self {
        Self { name: name.into(), gbps, ghz, reach: None, transponder: 0.0, regenerator: None }
    }
}

#[cfg(test)]
mod tests {
    use super::Grid;

    #[test]
    fn channels_and_frequencies_agree() {
        let (itu, flexible) = (Grid::itu_from(21), Grid::stepped(191.3, 25.0));
        assert_eq!((itu.thz(31, 1), itu.channel_at(193.1, 1, 1.0)), (Some(193.1), Some(31)));
        assert_eq!(flexible.thz(2, 3), Some(191.3625));
        assert_eq!(flexible.channel_at(191.3625, 3, 1.0), Some(2));
        assert_eq!(flexible.channel_at(191.3625, 2, 1.0), None);
        assert_eq!([75.0, 80.0].map(|ghz| flexible.steps(ghz)), [Some(3), None]);
    }
}
