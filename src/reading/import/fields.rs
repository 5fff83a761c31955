//! The kinds of value that files hold, and the titles under which they keep them.

use super::names::{fold, key};
use super::units::{self, LengthUnit};

/// What a column or an attribute holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Field {
    Source,
    Target,
    Km,
    /// The unit of the length or the traffic beside it.
    Unit,
    Fibers,
    /// Single strands, of which a two-way fiber takes two.
    Strands,
    Hops,
    Count,
    Gbps,
    Paths,
    Name,
    Latitude,
    Longitude,
    Protection,
    Cable,
    Price,
    BuildPrice,
    MaxFibers,
    Reserved,
    Risks,
    /// The name of a service.
    Service,
    MaxKm,
    MaxMs,
    Avoid,
    Year,
    Retire,
    Mode,
    Diverse,
    /// The sites of a lit path.
    Route,
    Channel,
    /// Whether a link is in service.
    Status,
    Medium,
    Directed,
    /// A point or a line, in well-known text.
    Geometry,
    /// The id of a network of the Open Fibre Data Standard (OFDS). No user's column is one.
    Network,
}

// All names are spelled as `names::key` does.
pub(super) const LATITUDE: &[&str] = &["latitude", "lat"];
pub(super) const LONGITUDE: &[&str] = &["longitude", "lon", "long", "lng"];
/// Best first.
pub(super) const NAME: &[&str] =
    &["name", "site", "sitename", "node", "nodename", "city", "label", "id", "siteid", "nodeid"];
pub(super) const NETWORK: &str = "ofdsnetwork";
const PATHS: &[&str] = &["paths", "k", "pathsk", "disjointpaths", "pathcount", "numberofpaths"];
const FIBERS: &[&str] = &["fiber", "fibre", "fiberpair", "fibrepair"];
const CHANNELS: &[&str] = &["channel", "wavelength", "lambda", "wave", "lightpath", "carrier"];
const SERVICES: &[&str] = &["service", "circuit", "connection", "request"];
const TRAFFIC: &[&str] = &["bandwidth", "bw", "bitrate", "datarate", "throughput", "traffic"];
const LENGTH: &[&str] = &["length", "distance", "dist", "len", "lange", "longueur"];
const OF_WHAT: &[&str] = &["", "link", "fiber", "fibre", "cable", "route", "span"];
pub(super) const SOURCE: &[&str] = &["source", "src", "from", "origin", "start", "a", "1", "von"];
pub(super) const TARGET: &[&str] =
    &["target", "dst", "dest", "destination", "to", "end", "b", "z", "2", "nach"];
const KINDS_OF_END: &[&str] = &["", "site", "node", "city", "end", "name", "id"];

impl Field {
    /// Each field with its name on the command line.
    pub const ALL: [(&str, Self); 34] = [
        ("source", Self::Source),
        ("target", Self::Target),
        ("km", Self::Km),
        ("unit", Self::Unit),
        ("fibers", Self::Fibers),
        ("strands", Self::Strands),
        ("hops", Self::Hops),
        ("count", Self::Count),
        ("gbps", Self::Gbps),
        ("paths", Self::Paths),
        ("name", Self::Name),
        ("latitude", Self::Latitude),
        ("longitude", Self::Longitude),
        ("protection", Self::Protection),
        ("cable", Self::Cable),
        ("price", Self::Price),
        ("build_price", Self::BuildPrice),
        ("max_fibers", Self::MaxFibers),
        ("reserved", Self::Reserved),
        ("risks", Self::Risks),
        ("service", Self::Service),
        ("max_km", Self::MaxKm),
        ("max_ms", Self::MaxMs),
        ("avoid", Self::Avoid),
        ("year", Self::Year),
        ("retire", Self::Retire),
        ("mode", Self::Mode),
        ("diverse", Self::Diverse),
        ("sites", Self::Route),
        ("channel", Self::Channel),
        ("status", Self::Status),
        ("medium", Self::Medium),
        ("directed", Self::Directed),
        ("geometry", Self::Geometry),
    ];

    pub(super) fn name(self) -> &'static str {
        Self::ALL.iter().find(|(_, field)| *field == self).map_or("", |(name, _)| name)
    }

    /// The field with this name, or with this usual title.
    pub fn named(name: &str) -> Option<Self> {
        let title = Title::new(name);
        Self::ALL.iter().map(|&(_, field)| field).find(|field| field.is_usual(&title))
    }

    pub(super) fn is_usual(self, title: &Title) -> bool {
        let key = title.key.as_str();
        match self {
            Self::Source => key == "s" || is_end(key, SOURCE),
            Self::Target => key == "t" || is_end(key, TARGET),
            Self::Km => usual_length(key).is_some(),
            Self::Unit => {
                let of = ["unit", "units", "uom"].iter().find_map(|unit| key.strip_suffix(unit));
                of.is_some_and(|of| of.is_empty() || usual_length(of) == Some(None))
            }
            Self::Fibers => counts(key, FIBERS),
            Self::Strands => counts(key, &["strand", "fiberstrand", "fibrestrand"]),
            Self::Hops => counts(key, &["hop"]),
            Self::Count => {
                // pandas titles the sizes of groups `0`.
                ["count", "quantity", "qty", "anzahl", "0"].contains(&key)
                    || counts(key, SERVICES)
                    || title.counts_channels()
            }
            Self::Gbps => {
                units::rate_at_end(key).is_some() || TRAFFIC.iter().any(|name| key.ends_with(name))
            }
            Self::Paths => PATHS.contains(&key) || counts(key, &["path"]),
            Self::Name => NAME.contains(&key),
            Self::Latitude => LATITUDE.contains(&key),
            Self::Longitude => LONGITUDE.contains(&key),
            _ => self.keys().contains(&key.replace("fibre", "fiber").as_str()),
        }
    }

    /// The usual titles of a study's fields, best first.
    #[rustfmt::skip]
    pub(super) fn keys(self) -> &'static [&'static str] {
        match self {
            Self::Protection => &[
                "protection", "protected", "isprotected", "protectiontype", "protectionscheme",
                "protectionmode", "prot", "schutz",
            ],
            Self::Cable => &["cable", "cablename", "cableid", "kabel"],
            Self::Price => &["price", "fiberprice", "priceperfiber"],
            Self::BuildPrice => &["buildprice", "buildcost"],
            Self::MaxFibers => &["maxfibers", "maximumfibers", "fibersmax", "fiberlimit"],
            Self::Reserved => &["reserved", "reservedchannels"],
            Self::Risks => &["risks", "ducts", "duct", "srlg", "srlgs"],
            Self::Service => &[
                "id", "serviceid", "demandid", "circuitid", "servicename", "service", "name",
            ],
            Self::MaxKm => &["maxkm", "maxlengthkm", "maxdistancekm", "maximumkm"],
            Self::MaxMs => &["maxms", "maxlatencyms", "maxdelayms", "maximumms"],
            Self::Avoid => &["avoid", "exclude"],
            Self::Year => &["year", "jahr"],
            Self::Retire => &["retire"],
            Self::Mode => &["mode", "modes"],
            Self::Diverse => &["diverse"],
            Self::Route => &["sites", "route", "path", "nodes"],
            Self::Channel => &["channel", "ch", "channelnumber", "kanal", "thz", "nm", "frequencythz", "wavelengthnm"],
            Self::Status => &["status"],
            Self::Medium => &["transmissionmedium", "medium"],
            Self::Directed => &["directed"],
            Self::Geometry => &["geometry", "wkt", "geom", "thegeom", "wktgeom", "route", "location"],
            Self::Network => &[NETWORK],
            _ => &[],
        }
    }
}

/// The name of a column or an attribute.
#[derive(Clone, Debug)]
pub(super) struct Title {
    pub text: String,
    pub key: String,
}

impl Title {
    pub fn new(text: &str) -> Self {
        let whole = without_aggregate(&fold(text)).replace(' ', "");
        let key = match in_ofds(&whole) {
            Some("fibrecount") => "strands".into(),
            Some(own) => own.into(),
            None => whole,
        };
        Self { text: text.into(), key }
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

    /// The unit that it names: `Length (m)`, `distance_mi`, `Trasse [km]`.
    pub fn length_unit(&self) -> Option<LengthUnit> {
        usual_length(&self.key).unwrap_or_else(|| self.unit_among_words())
    }

    /// Whether it is `name` with a unit after it.
    pub fn adds_unit_to(&self, name: &Title) -> bool {
        self.key.strip_prefix(&name.key).is_some_and(units::is_unit)
            && fold(&self.text).starts_with(&format!("{} ", fold(&name.text)))
    }

    pub fn counts_channels(&self) -> bool {
        counts(&self.key, CHANNELS) || ["λ", "λs", "kanale", "wellenlangen"].contains(&&*self.key)
    }
}

/// `count` for `sum of count` and `count sum`, as pivot tables and pandas title it.
fn without_aggregate(words: &str) -> &str {
    const BEFORE: [&str; 5] = ["sum of ", "max of ", "min of ", "average of ", "summe von "];
    let before = BEFORE.iter().find_map(|aggregate| words.strip_prefix(aggregate));
    before.or_else(|| words.strip_suffix(" sum")).unwrap_or(words)
}

/// `start` for the key of `spans/0/start`, as the tables of OFDS title it.
fn in_ofds(key: &str) -> Option<&str> {
    let key = key.strip_prefix("networks0").unwrap_or(key);
    key.strip_prefix("spans0").or(key.strip_prefix("nodes0"))
}

/// `from`, `sitea`, `zend`, `targetnode`.
fn is_end(key: &str, names: &[&str]) -> bool {
    let cores =
        KINDS_OF_END.iter().flat_map(|kind| [key.strip_prefix(kind), key.strip_suffix(kind)]);
    cores.flatten().any(|core| names.contains(&core))
}

/// Whether `key` is a number of one of `things`: `fibers`, `numfibers`, `fibercount`. The singular
/// alone names one, as `channel` does.
fn counts(key: &str, things: &[&str]) -> bool {
    #[rustfmt::skip]
    const BEFORE: [&str; 17] = [
        "", "n", "nb", "no", "nr", "num", "number", "nbof", "noof", "nrof", "numof", "numberof",
        "total", "required", "requested", "existing", "demand",
    ];
    const AFTER: [&str; 7] = ["s", "count", "scount", "qty", "srequired", "srequested", "sneeded"];
    BEFORE.iter().filter_map(|word| key.strip_prefix(word)).any(|rest| {
        let mut endings = things.iter().filter_map(|thing| rest.strip_prefix(thing));
        endings.any(|ending| AFTER.contains(&ending) || ending.is_empty() && key.starts_with("num"))
    })
}

/// For a key such as `length`, `distancemi` or `km`, the unit that it names, if any.
fn usual_length(key: &str) -> Option<Option<LengthUnit>> {
    OF_WHAT.iter().filter_map(|what| key.strip_prefix(what)).find_map(|quantity| {
        let mut units = LENGTH.iter().filter_map(|name| quantity.strip_prefix(name));
        let named = units.find_map(|unit| match unit {
            "" => Some(None),
            _ => LengthUnit::named(unit.trim_start_matches("in")).map(Some),
        });
        named.or_else(|| LengthUnit::named(quantity).filter(|_| quantity != "m").map(Some))
    })
}
