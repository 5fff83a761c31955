//! What the figures of demands stand for: circuits, or traffic in Gb/s.

use crate::model::fault::Choice;
use crate::model::study::{Notes, Service};
use crate::reading::import::{Options, Refusal};
use crate::reading::schema::{Field, Grammar, Kind};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Measure {
    Circuits,
    /// Traffic, in channels of so many Gb/s.
    Channels(f64),
    /// Traffic, which takes as many circuits as its mode needs.
    Modes,
}

impl Measure {
    /// That of the traffic in `holder`, which cannot be read without modes or a channel's rate.
    pub fn of_traffic(options: &Options, holder: &str, notes: &mut Notes) -> Result<Self, Refusal> {
        if !options.spectrum.modes.is_empty() {
            return Ok(Self::Modes);
        }
        let why = || format!("{holder} holds traffic, and nothing tells the Gb/s of one channel");
        let answer =
            |gbps: u32| Choice::set("channel_rate", gbps, format!("a channel carries {gbps} Gb/s"));
        let rate =
            options.channel_rate.ok_or_else(|| Refusal::with(why(), [400, 100].map(answer)))?;
        notes.say(&format!("{holder} is read as traffic, rounded up to channels of {rate} Gb/s"));
        Ok(Self::Channels(rate))
    }

    pub fn grammar(self) -> Grammar {
        if self == Self::Circuits { Field::Count } else { Field::Gbps }.of(Kind::Demands).grammar
    }

    /// In whole channels, where their rate is known.
    pub fn rounded(self, figure: f64) -> f64 {
        // Unit conversions leave dust, which must not cost a channel.
        if let Self::Channels(rate) = self {
            (figure / rate * (1.0 - 1e-12)).ceil()
        } else {
            figure
        }
    }

    /// Gives `demand` an amount that is [`Self::rounded`].
    pub fn applied(self, amount: f64, demand: Service) -> Service {
        let gbps = Some(amount).filter(|&gbps| self == Self::Modes && gbps > 0.0);
        Service { gbps, circuits: if gbps.is_some() { 1 } else { amount as u32 }, ..demand }
    }
}
