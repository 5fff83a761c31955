//! Traffic in Gb/s, and the services that carry it.

use crate::model::study::notes::Notes;
use crate::reading::import::Options;

/// The Gb/s of a channel, without which the traffic in `holder` cannot be read.
pub(super) fn rate(options: &Options, holder: &str, notes: &mut Notes) -> Result<f64, String> {
    let rate = options.channel_rate.ok_or_else(|| {
        format!(
            "{holder} holds traffic, not services: give the Gb/s of one channel, \
             as in --channel-rate 400"
        )
    })?;
    notes.say(&format!("{holder} is read as traffic, rounded up to channels of {rate} Gb/s"));
    Ok(rate)
}

pub(super) fn services(gbps: f64, rate: f64) -> usize {
    // Unit conversions leave dust, which must not cost a channel.
    (gbps / rate * (1.0 - 1e-12)).ceil() as usize
}
