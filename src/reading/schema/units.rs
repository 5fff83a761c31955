//! Units of length and of traffic, as files name them.

use super::key;

/// A unit in which lengths are given.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum LengthUnit {
    Kilometer,
    Meter,
    Mile,
    Foot,
    NauticalMile,
    Centimeter,
    Millimeter,
    Inch,
}

impl LengthUnit {
    /// What a message offers.
    pub const USUAL: &str = "km, m, mi or ft";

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
            "cm" | "centimeter" | "centimetre" => Some(Self::Centimeter),
            "mm" => Some(Self::Millimeter),
            "in" | "inch" | "inche" => Some(Self::Inch),
            _ => None,
        }
    }

    pub(crate) fn km(self) -> f64 {
        match self {
            Self::Kilometer => 1.0,
            Self::Meter => 0.001,
            Self::Mile => 1.609_344,
            Self::Foot => 0.000_304_8,
            Self::NauticalMile => 1.852,
            Self::Centimeter => 1e-5,
            Self::Millimeter => 1e-6,
            Self::Inch => 0.000_025_4,
        }
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Kilometer => "km",
            Self::Meter => "metres",
            Self::Mile => "miles",
            Self::Foot => "feet",
            Self::NauticalMile => "nautical miles",
            Self::Centimeter => "cm",
            Self::Millimeter => "mm",
            Self::Inch => "inches",
        }
    }
}

const PREFIXES: [(&str, f64); 4] = [("t", 1e3), ("g", 1.0), ("m", 1e-3), ("k", 1e-6)];
const PER_SECOND: [&str; 8] =
    ["bitspersec", "bitpersec", "bitsec", "bitps", "bits", "bps", "bit", "bs"];

/// The Gb/s in one of the unit that `text` ends with: `Mbit/s`, `Traffic (Gbps)`, `MBITPERSEC`.
pub(crate) fn rate_at_end(text: &str) -> Option<f64> {
    let text = key(text);
    let rest = PER_SECOND.iter().find_map(|unit| text.strip_suffix(unit))?;
    let prefixed = PREFIXES.iter().find(|(prefix, _)| rest.ends_with(prefix));
    let is_plain = text.ends_with("bps") || text.ends_with("persec") || text == "bits";
    prefixed.map(|&(_, gbps)| gbps).or(is_plain.then_some(1e-9))
}

/// The Gb/s in one of the unit with this name, which may be short, as in `400G`.
pub(crate) fn rate(name: &str) -> Option<f64> {
    match key(name).as_str() {
        "g" | "gb" | "gbe" | "ge" | "gig" | "gige" => Some(1.0),
        "mb" => Some(1e-3),
        "t" | "tb" => Some(1e3),
        _ => rate_at_end(name),
    }
}

/// The Gb/s of a client signal that is known by name: `OTU4`, `ODUC2`, `STM-64`, `400ZR`, `100GBASE-LR4`.
pub(crate) fn signal(name: &str) -> Option<f64> {
    let name = key(name);
    let order = ["otu", "odu"].iter().find_map(|family| name.strip_prefix(family));
    let number =
        |prefix: &str, text: &str| text.strip_prefix(prefix)?.parse::<u16>().ok().map(f64::from);
    match order {
        Some("0") => Some(1.25),
        Some("1") => Some(2.5),
        Some("2" | "2e" | "1e") => Some(10.0),
        Some("3" | "3e1" | "3e2") => Some(40.0),
        Some("4") => Some(100.0),
        Some(order) => number("c", order).map(|count| 100.0 * count),
        None => {
            let before = ["zr", "gbase", "gelan", "gewan", "gbelan"]
                .iter()
                .find_map(|end| name.split_once(end));
            let sdh = number("stm", &name).or(number("oc", &name).map(|order| order / 3.0));
            sdh.map(|order| order * 10.0 / 64.0)
                .or_else(|| number("", before?.0.trim_end_matches('g')))
        }
    }
}

/// The ms in one of the unit with this name.
pub(crate) fn delay(name: &str) -> Option<f64> {
    match key(name).as_str() {
        "ms" | "msec" => Some(1.0),
        "us" | "μs" | "usec" => Some(1e-3),
        _ => None,
    }
}

/// Whether `name` is a unit of length or of traffic, and nothing more.
pub(crate) fn is_unit(name: &str) -> bool {
    let name = key(name);
    let prefix = PER_SECOND.iter().find_map(|unit| name.strip_suffix(unit));
    // `in` is more often a word.
    LengthUnit::named(&name).is_some() && name != "in"
        || rate(&name).is_some() && prefix.is_some_and(|p| p.len() <= 1)
}
