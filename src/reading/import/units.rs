//! Units of length and of traffic, as files name them.

use super::names::key;
use crate::model::study::notes::quoted;

/// A unit in which lengths are given.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum LengthUnit {
    Kilometer,
    Meter,
    Mile,
    Foot,
    NauticalMile,
}

impl LengthUnit {
    /// The unit with this name. YANG puts a module before it: `gnpy-network-topology:km`.
    pub fn named(name: &str) -> Option<Self> {
        let word = key(name.rsplit(':').next()?);
        match word.trim_end_matches('s') {
            "km" | "kilometer" | "kilometre" | "kilometro" | "chilometri" => Some(Self::Kilometer),
            "m" if !name.to_lowercase().ends_with('s') => Some(Self::Meter),
            "meter" | "metre" | "metri" | "mtr" => Some(Self::Meter),
            // The singulars name a kind of network, and a mountain.
            "metro" | "mt" if word.ends_with('s') => Some(Self::Meter),
            "nmi" | "nauticalmile" | "seemeilen" => Some(Self::NauticalMile),
            "mi" | "mile" | "meilen" | "milla" | "milha" | "miglia" => Some(Self::Mile),
            "ft" | "feet" | "foot" => Some(Self::Foot),
            _ => None,
        }
    }

    pub(super) fn km(self) -> f64 {
        match self {
            Self::Kilometer => 1.0,
            Self::Meter => 0.001,
            Self::Mile => 1.609_344,
            Self::Foot => 0.000_304_8,
            Self::NauticalMile => 1.852,
        }
    }

    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Kilometer => "km",
            Self::Meter => "metres",
            Self::Mile => "miles",
            Self::Foot => "feet",
            Self::NauticalMile => "nautical miles",
        }
    }
}

/// What decides the unit of a bare number, when no unit stands beside it.
#[derive(Clone, Copy)]
pub(super) struct UnitRule {
    /// The user's word, which corrects a title.
    pub forced: Option<LengthUnit>,
    /// For a title that names no unit.
    pub usual: LengthUnit,
}

impl UnitRule {
    pub fn new(forced: Option<LengthUnit>) -> Self {
        Self { forced, usual: LengthUnit::Kilometer }
    }

    /// The unit of a length, from its field's title and the field that holds its unit.
    pub fn unit(
        self,
        in_title: Option<LengthUnit>,
        beside: Option<&str>,
    ) -> Result<LengthUnit, String> {
        // A field named `unit` may belong to a capacity.
        let Some(name) = beside.filter(|name| !name.is_empty() && !is_rate(name)) else {
            return Ok(self.forced.or(in_title).unwrap_or(self.usual));
        };
        match LengthUnit::named(name) {
            Some(unit) if in_title.is_none_or(|titled| titled == unit) => Ok(unit),
            Some(_) => Err(format!("the unit {} contradicts the field's name", quoted(name))),
            None => self.forced.ok_or_else(|| {
                let name = quoted(name);
                format!("the unit {name}, expected km, m, mi or ft; --length-unit overrules it")
            }),
        }
    }
}

const PREFIXES: [(&str, f64); 4] = [("t", 1e3), ("g", 1.0), ("m", 1e-3), ("k", 1e-6)];
const PER_SECOND: [&str; 8] =
    ["bitspersec", "bitpersec", "bitsec", "bitps", "bits", "bps", "bit", "bs"];

/// The Gb/s in one of the unit that `text` ends with: `Mbit/s`, `Traffic (Gbps)`, `MBITPERSEC`.
pub(super) fn rate_at_end(text: &str) -> Option<f64> {
    let text = key(text);
    let rest = PER_SECOND.iter().find_map(|unit| text.strip_suffix(unit))?;
    let prefixed = PREFIXES.iter().find(|(prefix, _)| rest.ends_with(prefix));
    let is_plain = text.ends_with("bps") || text.ends_with("persec") || text == "bits";
    prefixed.map(|&(_, gbps)| gbps).or(is_plain.then_some(1e-9))
}

/// The Gb/s in one of the unit with this name, which may be short, as in `400G`.
pub(super) fn rate(name: &str) -> Option<f64> {
    match key(name).as_str() {
        "g" | "gb" | "gbe" | "ge" => Some(1.0),
        "t" | "tb" => Some(1e3),
        _ => rate_at_end(name),
    }
}

fn is_rate(name: &str) -> bool {
    rate(name).is_some()
}

/// Whether `name` is a unit of length or of traffic, and nothing more.
pub(super) fn is_unit(name: &str) -> bool {
    let name = key(name);
    let prefix = PER_SECOND.iter().find_map(|unit| name.strip_suffix(unit));
    LengthUnit::named(&name).is_some() || is_rate(&name) && prefix.is_some_and(|p| p.len() <= 1)
}
