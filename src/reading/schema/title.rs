//! The name of a column or an attribute, and what its words say.

use super::fields::group;
use super::key;
use super::units::{self, LengthUnit};
use crate::model::names::fold;

/// The key of the id of a network of the Open Fibre Data Standard (OFDS). No user's title has it.
pub(crate) const NETWORK: &str = "ofdsnetwork";
/// The rank of a straight-line distance, which yields to any other length.
pub(crate) const STRAIGHT_RANK: u8 = 2;

const LENGTH: &str = "len|leng|lengt|dist|mileage|footage|longueur|longitud|lunghezza|lengte|\
    distancia|distanza|entfernung|comprimento";
/// These also end a compound, such as `Trassenlänge`.
const LENGTH_AT_END: [&str; 6] = ["length", "lengths", "distance", "distances", "lange", "laenge"];
/// Limits, rates, places along a route, other quantities, and other units. A GIS measures
/// `Shape_Length` in those of its projection.
const NOT_A_LENGTH: &str = "max|maximum|min|minimum|limit|reach|spacing|per|avg|average|mean|ratio|\
    factor|slack|spare|extra|error|from|to|start|end|post|offset|cumulative|cost|price|eur|usd|loss|\
    att|attenuation|db|dispersion|ps|pmd|delay|latency|ms|wave|wavelength|wellenlange|queue|packet|\
    name|osnr|snr|gsnr|ber|dbm|power|margin|load|utilization|availability|capacity|bandwidth|speed|\
    year|hop|hops|unit|units|count|cores|pairs|channels|priority|class|type|level|metric|number|id|\
    fid|objectid|key|row|index|no|nr|unnamed|column|lat|lon|shape|st|deg|degrees|px|nm|mm|cm|yd|\
    yards|kft";
/// In these phrases, such words speak of the whole link.
const OF_THE_WHOLE: &str = "from a to b|from a to z|a to b|a to z|end to end|site to site|\
    node to node|point to point|per link|per cable|per route|incl slack|including slack|with slack|\
    excl slack|excluding slack|without slack";
/// Such a length may be that of only a part of the cable.
const PART: &str = "aerial|overhead|buried|underground|submarine|subsea|indoor|overlap|shared|lead|\
    leadin|patch|patchcord|pigtail|jumper|drop|riser|tail";
const STRAIGHT: &str =
    "straight|air|direct|geodesic|haversine|circle|euclidean|crow|beeline|luftlinie";
/// In brackets, these tell which length it is, where any other word may be its unit.
const KINDS_OF_LENGTH: &str = "measured|estimated|calculated|computed|approx|actual|total|otdr|optical|route|fiber|fibre|cable";
/// What stands under these is for people, whatever it looks like.
const PLAIN: &str = "comment|comments|note|notes|remark|remarks|description|customer|tenant|owner|\
    provider|vendor|supplier|contact|account|url|tags|bemerkung|kommentar|kunde";

#[derive(Clone, Debug)]
pub(crate) struct Title {
    pub text: String,
    /// Its letters and digits in lower case, in one spelling.
    pub key: String,
}

impl Title {
    pub fn new(text: &str) -> Self {
        // Pivot tables and pandas title a column by how they made it.
        const AGGREGATES: [&str; 5] =
            ["sum of ", "max of ", "min of ", "average of ", "summe von "];
        let words = fold(text);
        let bare = AGGREGATES.iter().find_map(|aggregate| words.strip_prefix(aggregate));
        let whole = bare.or_else(|| words.strip_suffix(" sum")).unwrap_or(&words).replace(' ', "");
        // This spelling is that of OFDS, which counts strands, also where a GIS has converted it.
        let is_strands =
            text.rsplit('/').next().is_some_and(|own| own.eq_ignore_ascii_case("fibreCount"));
        let key = if is_strands { "strands" } else { in_ofds(&whole).unwrap_or(&whole) };
        Self { text: text.into(), key: key.replace("fibre", "fiber") }
    }

    /// The titles of a header. In a table of OFDS, the bare `id` is that of the network.
    pub fn all(texts: &[String]) -> Vec<Self> {
        let is_ofds = texts.iter().any(|text| in_ofds(&key(text)).is_some());
        let title = |text: &String| match key(text).as_str() {
            "id" | "networks0id" if is_ofds => Self { text: text.clone(), key: NETWORK.into() },
            _ => Self::new(text),
        };
        texts.iter().map(title).collect()
    }

    /// Whether it is made of one word for each slot of a pattern, in any order. Commas part the
    /// patterns, spaces the slots, and `|` a slot's words. A slot that ends in `?` may be left out.
    pub fn matches(&self, patterns: &'static str) -> bool {
        patterns.split(", ").any(|pattern| fills(&self.key, pattern, 0))
    }

    /// Whether it has one stem for each slot of a pattern, among any other words.
    pub fn mentions(&self, patterns: &str) -> bool {
        let words = self.words();
        // Shorter stems are part of too many other words.
        let has = |stem: &str| match stem.len() {
            0 => false,
            1..=2 => words.iter().any(|word| word == stem),
            3..=5 => words.iter().any(|word| word.starts_with(stem)),
            _ => self.key.contains(stem),
        };
        patterns.split(", ").any(|pattern| pattern.split(' ').all(|slot| slot.split('|').any(has)))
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
        fold(&spaced).split_whitespace().map(|word| word.replace("fibre", "fiber")).collect()
    }

    /// Such as `Customer name` and `Protection notes`.
    pub fn is_plain(&self) -> bool {
        let is_naming = |word: &&String| *word == "name" || is_in(word, group("@id"));
        self.words().iter().rfind(|word| !is_naming(word)).is_some_and(|word| is_in(word, PLAIN))
    }

    /// Whether it is `name` with a unit after it.
    pub fn adds_unit_to(&self, name: &Title) -> bool {
        self.key.strip_prefix(&name.key).is_some_and(units::is_unit)
            && fold(&self.text).starts_with(&format!("{} ", fold(&name.text)))
    }

    /// `No. of 100Gbps` and `2027 (Gb/s)` have a figure of their own, and are no traffic.
    pub(super) fn traffic_rank(&self) -> Option<u8> {
        const NAMES: [&str; 6] =
            ["bandwidth", "bw", "bitrate", "datarate", "throughput", "traffic"];
        let is_named = NAMES.iter().any(|name| self.key.ends_with(name));
        let rank = units::rate_at_end(&self.key).map(|_| 0).or(is_named.then_some(1));
        rank.filter(|_| !self.key.contains(|c: char| c.is_ascii_digit()))
    }

    /// 0 for `length`, `distance_mi` or `km`, and more for `Computed Length (km)` and the like.
    pub(super) fn length_rank(&self) -> Option<u8> {
        if self.usual_length().is_some() {
            return Some(0);
        }
        let words = self.words();
        let has = |list| words.iter().any(|word| is_in(word, list));
        // Metres and feet alone may just as well be a depth or a height.
        let is_length = |word: &String| {
            LENGTH_AT_END.iter().any(|end| word.ends_with(end))
                || unit_in_compound(word).is_some()
                || matches!(LengthUnit::named(word), Some(LengthUnit::Kilometer | LengthUnit::Mile))
        };
        let fits =
            (has(LENGTH) || words.iter().any(is_length)) && !has(PART) && self.may_be_length();
        fits.then(|| if has(STRAIGHT) { STRAIGHT_RANK } else { 1 })
    }

    /// Whether nothing in it speaks against a length.
    pub fn may_be_length(&self) -> bool {
        let is_rate = self.text.to_lowercase().replace(' ', "").contains("/km");
        let without = |words: String, phrase| words.replace(&format!(" {phrase} "), " ");
        let words = OF_THE_WHOLE.split('|').fold(format!(" {} ", self.words().join(" ")), without);
        !is_rate
            && self.traffic_rank().is_none()
            && !words.split(' ').any(|word| is_in(word, NOT_A_LENGTH))
    }

    /// The unit that it names or implies: `Length (m)`, `distance_mi`, `Sheath footage`.
    pub fn length_unit(&self) -> Option<LengthUnit> {
        self.usual_length().unwrap_or_else(|| {
            let words = self.words();
            let has = |wanted: &str| words.iter().any(|word| word == wanted);
            let named = |word: &String| LengthUnit::named(word).or_else(|| unit_in_compound(word));
            match words.iter().rev().filter(|&word| word != "in").find_map(named) {
                Some(LengthUnit::Mile) if has("nautical") => Some(LengthUnit::NauticalMile),
                None if has("mileage") => Some(LengthUnit::Mile),
                None if has("footage") => Some(LengthUnit::Foot),
                unit => unit,
            }
        })
    }

    /// What its brackets hold, if that may be a unit of length that is not known, such as `1000 ft`.
    pub fn unknown_unit(&self) -> Option<&str> {
        let (_, inside) = self.text.strip_suffix([')', ']'])?.rsplit_once(['(', '['])?;
        let word = fold(inside);
        let is_word = !word.is_empty() && word.chars().all(char::is_alphabetic);
        match self.length_unit() {
            None => is_word && !is_in(&word, KINDS_OF_LENGTH),
            Some(_) => word.contains("00"),
        }
        .then_some(inside)
    }

    /// For a key such as `length`, `distancemi` or `km`, the unit that it names, if any.
    fn usual_length(&self) -> Option<Option<LengthUnit>> {
        let of_what = ["", "link", "fiber", "cable", "route", "span"].into_iter();
        of_what.filter_map(|what| self.key.strip_prefix(what)).find_map(|quantity| {
            let names = ["length", "distance", "dist", "len", "lange", "longueur"].into_iter();
            let named =
                names.filter_map(|name| quantity.strip_prefix(name)).find_map(|unit| match unit {
                    "" => Some(None),
                    _ => LengthUnit::named(unit.trim_start_matches("in")).map(Some),
                });
            named.or_else(|| {
                LengthUnit::named(quantity).filter(|_| !is_in(quantity, "m|mm|cm|in|ins")).map(Some)
            })
        })
    }
}

fn is_in(word: &str, list: &str) -> bool {
    list.split('|').any(|listed| listed == word)
}

/// Whether `key` fills the slots of `pattern` that are not among the bits of `filled`.
fn fills(key: &str, pattern: &'static str, filled: u32) -> bool {
    let mut open = pattern.split(' ').zip(0..).filter(|(_, at)| filled >> at & 1 == 0);
    if key.is_empty() {
        return open.all(|(slot, _)| slot.ends_with('?'));
    }
    open.any(|(slot, at)| {
        let words = slot.trim_end_matches('?').split('|').flat_map(|word| group(word).split('|'));
        words
            .filter_map(|word| key.strip_prefix(word))
            .any(|rest| fills(rest, pattern, filled | 1 << at))
    })
}

/// `start` for the key of `spans/0/start`, as the tables of OFDS title it.
fn in_ofds(key: &str) -> Option<&str> {
    let key = key.strip_prefix("networks0").unwrap_or(key);
    key.strip_prefix("spans0").or(key.strip_prefix("nodes0"))
}

/// Metres for `otdrlengthm`.
fn unit_in_compound(word: &str) -> Option<LengthUnit> {
    LENGTH_AT_END.iter().find_map(|length| LengthUnit::named(word.rsplit_once(length)?.1))
}
