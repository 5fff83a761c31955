//! Titles that no list foresees, but whose words say what they are: `Computed Length (km)`.

use super::fields::{Field, LATITUDE, LONGITUDE, SOURCE, TARGET, Title};
use super::names::fold;
use super::units::LengthUnit;

#[rustfmt::skip]
const LENGTH: &[&str] = &[
    "len", "leng", "lengt", "dist", "mileage", "longueur", "longitud", "lunghezza", "lengte",
    "footage", "distancia", "distanza", "entfernung", "comprimento",
];
/// These also end a compound, such as `Trassenlänge`.
const LENGTH_AT_END: &[&str] = &["length", "lengths", "distance", "distances", "lange", "laenge"];
/// With one of these, a number is not the length of the link.
#[rustfmt::skip]
const NOT_A_LENGTH: &[&str] = &[
    // Limits, rates, and places along the route.
    "max", "maximum", "min", "minimum", "limit", "reach", "spacing", "per", "avg", "average", "mean",
    "ratio", "factor", "slack", "spare", "extra", "error", "from", "to", "start", "end", "post",
    "offset", "cumulative",
    // Other quantities.
    "cost", "price", "eur", "usd", "loss", "att", "attenuation", "db", "dispersion", "ps", "pmd",
    "delay", "latency", "ms", "wave", "wavelength", "wellenlange", "queue", "packet", "name",
    "osnr", "snr", "gsnr", "ber", "dbm", "power", "margin", "load", "utilization", "availability",
    "capacity", "bandwidth", "speed", "year", "hop", "hops", "unit", "units",
    "count", "cores", "pairs", "priority", "class", "type", "level", "metric", "number",
    "id", "fid", "objectid", "key", "row", "index", "no", "nr", "unnamed", "lat", "lon",
    // Other units. A GIS measures `Shape_Length` in those of its projection.
    "shape", "st", "deg", "degrees", "px", "nm", "mm", "cm", "yd", "yards", "kft",
];
/// In these phrases, such words speak of the whole link.
#[rustfmt::skip]
const OF_THE_WHOLE: &[&str] = &[
    "from a to b", "from a to z", "a to b", "a to z", "end to end", "site to site", "node to node",
    "point to point", "per link", "per cable", "per route", "incl slack", "including slack",
    "with slack", "excl slack", "excluding slack", "without slack",
];
/// Such a length may be that of only a part of the cable, so it is read only if chosen.
#[rustfmt::skip]
const PART: &[&str] = &[
    "aerial", "overhead", "buried", "underground", "submarine", "subsea", "indoor", "overlap",
    "shared", "lead", "leadin", "patch", "patchcord", "pigtail", "jumper", "drop", "riser", "tail",
];
/// Such a length yields to any other.
#[rustfmt::skip]
const STRAIGHT: &[&str] = &[
    "straight", "air", "direct", "geodesic", "haversine", "circle", "euclidean", "crow", "beeline",
    "luftlinie",
];
/// In brackets, these tell which length it is, where any other word may be its unit.
#[rustfmt::skip]
const KINDS_OF_LENGTH: &[&str] = &[
    "measured", "estimated", "calculated", "computed", "approx", "actual", "total", "otdr",
    "optical", "route", "fiber", "fibre", "cable",
];
const PLACE: &[&str] = &["site", "node", "location", "pop", "city", "station", "place", "facility"];
#[rustfmt::skip]
const CURRENCIES: &[&str] = &[
    "eur", "usd", "gbp", "chf", "jpy", "cny", "inr", "cad", "aud", "brl", "sek", "nok", "dkk", "pln",
];
const NAMING: &[&str] = &["name", "id", "code"];

/// The rank of a straight-line distance.
pub(super) const STRAIGHT_RANK: u8 = 2;

const GUESSED: [Field; 6] =
    [Field::Km, Field::Source, Field::Target, Field::Name, Field::Latitude, Field::Longitude];

impl Field {
    /// How surely `title` stands for this field, from 0. Of several titles, the surest is read.
    pub(super) fn rank(self, title: &Title) -> Option<u8> {
        if self.is_usual(title) {
            return Some(0);
        } else if self.is_variant(title) {
            return Some(1);
        } else if !GUESSED.contains(&self) {
            return None;
        }
        let words = title.words();
        let has = |list: &[&str]| words.iter().any(|word| list.contains(&&**word));
        let has_only = |lists: &[&[&str]]| {
            words.iter().all(|word| lists.iter().any(|list| list.contains(&&**word)))
        };
        let is_axis =
            |names| has(names) && has_only(&[names, PLACE, &["deg", "dd", "wgs84", "n", "e"]]);
        let is_end = |names: &[&str]| {
            has(names) && words.len() > 1 && has_only(&[names, PLACE, NAMING, &["end"]])
                // `A end` is a source, though `end` alone is a target.
                && !(self == Self::Target && has(SOURCE))
        };
        let fits = match self {
            Self::Km => {
                title.may_be_length() && !has(PART) && words.iter().any(|word| names_a_length(word))
            }
            Self::Source => is_end(SOURCE),
            Self::Target => is_end(TARGET),
            Self::Name => (has(PLACE) || has(&["code"])) && has_only(&[PLACE, NAMING]),
            Self::Latitude => is_axis(LATITUDE),
            Self::Longitude => is_axis(LONGITUDE),
            _ => false,
        };
        fits.then(|| if has(STRAIGHT) { STRAIGHT_RANK } else { 1 })
    }

    /// Whether `title` is that of a price or a limit, but for a currency or a plural.
    fn is_variant(self, title: &Title) -> bool {
        let key = match self {
            Self::Price | Self::BuildPrice => CURRENCIES
                .iter()
                .find_map(|code| title.key.strip_suffix(code))
                .unwrap_or(&title.key),
            Self::MaxFibers | Self::Reserved | Self::Risks | Self::MaxKm => &title.key,
            _ => return false,
        };
        let key = key.replace("fibre", "fiber");
        self.keys().iter().any(|usual| singular(usual) == singular(&key))
    }

    /// Whether `title` holds one of its usual titles, starts one, or misspells one.
    pub(super) fn is_near(self, title: &Title) -> bool {
        // Shorter ones are part of too many other words.
        const TELLING: usize = 5;
        let (key, words) = (singular(&title.key), title.words());
        let is_rate = title.text.contains('/') || words.iter().any(|word| word == "per");
        let is_near = |usual: &str| {
            words.iter().any(|word| singular(word) == usual)
                || usual.len() >= TELLING
                    && (key.contains(usual)
                        || key.len() > TELLING && usual.starts_with(key)
                        || strsim::osa_distance(key, usual) == 1)
        };
        !is_rate && self.keys().iter().map(|usual| singular(usual)).any(is_near)
    }
}

impl Title {
    /// Whether nothing in it speaks against a length.
    pub fn may_be_length(&self) -> bool {
        let is_rate = self.text.to_lowercase().replace(' ', "").contains("/km");
        let mut words = format!(" {} ", self.words().join(" "));
        for phrase in OF_THE_WHOLE {
            if words.contains(phrase) {
                words = words.replace(&format!(" {phrase} "), " ");
            }
        }
        !is_rate
            && !Field::Gbps.is_usual(self)
            && !words.split(' ').any(|word| NOT_A_LENGTH.contains(&word))
    }

    /// The last unit of length that its words name or imply.
    pub fn unit_among_words(&self) -> Option<LengthUnit> {
        let words = self.words();
        let unit = words
            .iter()
            .rev()
            .find_map(|word| LengthUnit::named(word).or_else(|| unit_in_compound(word)));
        let has = |wanted: &str| words.iter().any(|word| word == wanted);
        match unit {
            Some(LengthUnit::Mile) if has("nautical") => Some(LengthUnit::NauticalMile),
            None if has("mileage") => Some(LengthUnit::Mile),
            None if has("footage") => Some(LengthUnit::Foot),
            unit => unit,
        }
    }

    /// What its brackets hold, if that may be a unit of length that is not known, such as `1000 ft`.
    pub fn unknown_unit(&self) -> Option<&str> {
        let (_, inside) = self.text.strip_suffix([')', ']'])?.rsplit_once(['(', '['])?;
        let word = fold(inside);
        let is_unknown = !word.is_empty()
            && word.chars().all(char::is_alphabetic)
            && !KINDS_OF_LENGTH.contains(&&*word)
            && self.length_unit().is_none();
        let is_multiple = word.contains("00") && self.length_unit().is_some();
        (is_unknown || is_multiple).then_some(inside)
    }

    /// `otdr`, `length` and `km` for `otdrLength_km`.
    pub fn words(&self) -> Vec<String> {
        let mut spaced = String::new();
        for c in self.text.chars().take(200) {
            if c.is_uppercase() && spaced.ends_with(char::is_lowercase) {
                spaced.push(' ');
            }
            spaced.push(c);
        }
        fold(&spaced).split_whitespace().map(str::to_owned).collect()
    }
}

fn singular(word: &str) -> &str {
    word.strip_suffix('s').unwrap_or(word)
}

/// Metres and feet alone may just as well be a depth or a height.
fn names_a_length(word: &str) -> bool {
    LENGTH.contains(&word)
        || LENGTH_AT_END.iter().any(|end| word.ends_with(end))
        || unit_in_compound(word).is_some()
        || matches!(LengthUnit::named(word), Some(LengthUnit::Kilometer | LengthUnit::Mile))
}

/// Metres for `otdrlengthm`.
fn unit_in_compound(word: &str) -> Option<LengthUnit> {
    LENGTH_AT_END.iter().find_map(|length| LengthUnit::named(word.rsplit_once(length)?.1))
}
