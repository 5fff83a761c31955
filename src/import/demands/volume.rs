//! Traffic in Gb/s, and the services that carry it.

use super::{Demand, larger_sides};
use crate::import::directory::Directory;
use crate::import::formats::sndlib::Network;
use crate::import::notes::{Notes, quoted, refuse};
use crate::import::number::{self, DecimalMark};
use crate::import::topology::Topology;
use crate::import::{Options, names, units};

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

pub(super) fn from_sndlib(
    network: &Network,
    topology: &Topology,
    options: &Options,
    notes: &mut Notes,
) -> Result<Vec<Demand>, String> {
    let rate = rate(options, "each SNDlib demand", notes)?;
    let scale = match &network.unit {
        Some(unit) => units::rate(unit).ok_or_else(|| {
            format!("the demands have the unit {}, expected one such as MBITPERSEC", quoted(unit))
        })?,
        None => 1.0,
    };
    notes.say(&format!(
        "the demands' unit is {}",
        network.unit.as_deref().unwrap_or("taken as Gb/s")
    ));

    let mut directory = Directory::new(topology);
    let (mut demands, mut faults) = (Vec::new(), Vec::new());
    for (pair, value) in &network.demands {
        let names = pair.ends.each_ref().map(|name| names::tidy(name));
        let ends = directory.find_ends([&names[0], &names[1]], notes);
        match ends
            .and_then(|ends| Ok((ends, number::gbps(value, Some(DecimalMark::Point), scale)?)))
        {
            Ok((ends, gbps)) => {
                let (origin, count) = (pair.origin.clone(), services(gbps, rate));
                demands.push(Demand::new(origin, ends, options.paths, count));
            }
            Err(why) => faults.push(format!("{}: {why}", pair.origin)),
        }
    }
    refuse(faults.into_iter(), "Correct each demand, or start its line with # to leave it out.")?;
    Ok(larger_sides(demands, topology, notes))
}
