//! The names under which files keep each kind of value, as `names::key` spells them.

use super::{names, number};

pub(super) const LATITUDE: &[&str] = &["latitude", "lat"];
pub(super) const LONGITUDE: &[&str] = &["longitude", "lon", "long", "lng"];
pub(super) const HOPS: &[&str] = &["hops", "hopcount"];
pub(super) const FIBERS: &[&str] = &["fibers", "fibres", "fiberpairs", "fibrepairs"];

const LENGTH: &[&str] = &["length", "distance", "dist", "len", "lange", "longueur"];
const OF_WHAT: &[&str] = &["", "link", "fiber", "fibre", "cable", "route", "span"];
/// For each end of a link or a demand.
const ENDS: [&[&str]; 2] = [
    &["source", "src", "from", "origin", "start", "a", "1", "von"],
    &["target", "dst", "dest", "destination", "to", "end", "b", "z", "2", "nach"],
];
const KINDS_OF_END: &[&str] = &["", "site", "node", "city", "end", "name", "id"];

/// Whether `key` names end 0 or end 1: `from`, `sitea`, `zend`, `targetnode`.
pub(super) fn is_end(key: &str, end: usize) -> bool {
    let cores =
        KINDS_OF_END.iter().flat_map(|kind| [key.strip_prefix(kind), key.strip_suffix(kind)]);
    key == ["s", "t"][end] || cores.flatten().any(|core| ENDS[end].contains(&core))
}

/// The km in one unit of the field `key`, if it holds lengths: `length`, `distancemi`, `km`.
/// With a `chosen` name, only that field does.
pub(super) fn length_unit(key: &str, chosen: Option<&str>) -> Option<f64> {
    let mut quantities = OF_WHAT.iter().filter_map(|what| key.strip_prefix(what));
    let usual = quantities.find_map(|quantity| {
        let mut units = LENGTH.iter().filter_map(|name| quantity.strip_prefix(name));
        let named = units.find_map(|unit| match unit {
            "" => Some(1.0),
            _ => number::unit(unit.trim_start_matches("in")),
        });
        named.or_else(|| number::unit(quantity).filter(|_| quantity != "m"))
    });
    let Some(chosen) = chosen else { return usual };
    let last_word = || number::unit(names::fold(chosen).rsplit(' ').next()?);
    (names::key(chosen) == key).then(|| usual.or_else(last_word).unwrap_or(1.0))
}
