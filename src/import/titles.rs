//! Titles that no list foresees, but whose words say what they are: `Computed Length (km)`.

use super::fields::{Field, LATITUDE, LONGITUDE, SOURCE, TARGET, Title};
use super::names::fold;
use super::units::LengthUnit;

#[rustfmt::skip]
const LENGTH: &[&str] = &[
    "len", "leng", "lengt", "dist", "mileage", "longueur", "longitud", "lunghezza", "lengte",
    "distancia", "distanza", "entfernung", "comprimento",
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
    "capacity", "bandwidth", "speed", "year", "hop", "hops", "unit", "units",
    "count", "cores", "pairs", "priority", "class", "type", "level", "metric", "number",
    "id", "fid", "objectid", "key", "row", "index", "no", "nr", "unnamed", "lat", "lon",
    // Other units. A GIS measures `Shape_Length` in those of its projection.
    "shape", "st", "deg", "degrees", "px", "nm", "nmi", "mm", "cm", "yd", "yards", "kft",
];
/// Such a length yields to any other.
const STRAIGHT: &[&str] =
    &["straight", "air", "direct", "geodesic", "haversine", "circle", "euclidean", "crow"];
const PLACE: &[&str] = &["site", "node", "location", "pop", "city", "station", "place", "facility"];
const NAMING: &[&str] = &["name", "id", "code"];

const GUESSED: [Field; 6] =
    [Field::Km, Field::Source, Field::Target, Field::Name, Field::Latitude, Field::Longitude];

impl Field {
    /// How surely `title` stands for this field, from 0. Of several titles, the surest is read.
    pub(super) fn rank(self, title: &Title) -> Option<u8> {
        if self.is_usual(title) {
            return Some(0);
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
            Self::Km => title.may_be_length() && words.iter().any(|word| names_a_length(word)),
            Self::Source => is_end(SOURCE),
            Self::Target => is_end(TARGET),
            Self::Name => (has(PLACE) || has(&["code"])) && has_only(&[PLACE, NAMING]),
            Self::Latitude => is_axis(LATITUDE),
            Self::Longitude => is_axis(LONGITUDE),
            _ => false,
        };
        fits.then_some(1 + u8::from(has(STRAIGHT)))
    }
}

impl Title {
    /// Whether nothing in it speaks against a length.
    pub fn may_be_length(&self) -> bool {
        let is_rate = self.text.to_lowercase().replace(' ', "").contains("/km");
        !is_rate
            && !Field::Gbps.is_usual(self)
            && !self.words().iter().any(|word| NOT_A_LENGTH.contains(&&**word))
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

/// Metres and feet alone may just as well be a depth or a height.
fn names_a_length(word: &str) -> bool {
    LENGTH.contains(&word)
        || LENGTH_AT_END.iter().any(|end| word.ends_with(end))
        || matches!(LengthUnit::named(word), Some(LengthUnit::Kilometer | LengthUnit::Mile))
}
