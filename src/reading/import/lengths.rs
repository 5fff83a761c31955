//! Holds the stated lengths against the map, and finds one for each link that states none.

use super::geo::great_circle_km;
use super::topology::{Link, Topology};
use super::{Options, Refusal};
use crate::model::fault::Choice;
use crate::model::quote::quoted;
use crate::model::sites::Coordinates;
use crate::model::study::notes::{Notes, refuse};
use crate::reading::schema::units::LengthUnit;
use crate::reading::schema::{Field, Kind};

/// Lengths and coordinates are both rounded, so a link may seem a little shorter than the line.
const SLACK_SHARE: f64 = 0.05;
const SLACK_KM: f64 = 1.5;
/// No rounding explains such a share of the straight line, but degrees do.
const DEGREE_RATIO: f64 = 0.02;
/// No detour explains such a multiple of the straight line, but meters do.
const METER_RATIO: f64 = 500.0;
/// Nearer sites share a building, and the line between them says nothing.
const SAME_PLACE_KM: f64 = 0.05;
/// Half the way around the Earth.
const FARTHEST_KM: f64 = 20_000.0;

/// Asks about the lengths that the sites' coordinates rule out. Returns whether they may be meters.
pub(super) fn doubt(topology: &mut Topology, options: &Options, notes: &mut Notes) -> bool {
    let measured =
        |(index, link): (usize, &Link)| Some((index, link.km?, straight_km(topology, link)?));
    let measured: Vec<_> = topology.links.iter().enumerate().filter_map(measured).collect();
    let is_too_long = |km: f64, line: f64| line > SAME_PLACE_KM && km > METER_RATIO * line;
    let is_too_short = |km: f64, line: f64| {
        km < line * (1.0 - SLACK_SHARE) - SLACK_KM
            || line > SAME_PLACE_KM && km > 0.0 && km < DEGREE_RATIO * line
    };
    let wrong = |factor: f64| {
        measured.iter().filter(move |&&(_, km, line)| {
            is_too_long(km * factor, line) || is_too_short(km * factor, line)
        })
    };
    let lengths = &topology.lengths;
    if let Some(&(index, km, line)) = wrong(1.0).next().filter(|_| !options.answers.trust_lengths) {
        let units =
            [(LengthUnit::Meter, "m"), (LengthUnit::Mile, "mi"), (LengthUnit::Kilometer, "km")];
        let cures = |(unit, _): &(LengthUnit, _)| {
            lengths.bare_unit.is_some_and(|bare| wrong(unit.km() / bare.km()).next().is_none())
        };
        let answer = |(unit, name): (LengthUnit, &str)| {
            Choice::set("length_unit", name, format!("they are in {}", unit.name()))
        };
        let mut choices: Vec<_> = units.into_iter().filter(cures).map(answer).collect();
        choices.extend(lengths.title.iter().map(|title| Kind::Links.unread(title)));
        if km < line.max(options.reach.distance.into()) {
            choices.push(Choice::set(
                "trust_lengths",
                true,
                "they are right, and the coordinates are not",
            ));
        }
        let (title, link) = (lengths.title.as_deref().unwrap_or("length"), &topology.links[index]);
        let how = if km > line { "about a thousand times" } else { "shorter than" };
        let doubt = format!(
            "column {} has lengths {how} the straight line ({}): {} is {km:.1} km, for {line:.1} km on the map",
            quoted(title),
            wrong(1.0).count(),
            topology.describe(link)
        );
        notes.doubt(title, doubt, choices);
    }
    let too_long: Vec<_> =
        measured.iter().filter(|&&(_, km, line)| is_too_long(km, line)).collect();
    if lengths.is_unit_assumed
        && !options.answers.trust_lengths
        && !too_long.is_empty()
        && 10 * too_long.len() >= 9 * measured.len()
    {
        notes.warn("unless a unit is given, such lengths are read as metres");
        too_long.into_iter().for_each(|&(index, km, _)| topology.links[index].km = Some(km / 1e3));
        return false;
    }
    !too_long.is_empty() || topology.links.iter().any(|link| link.km > Some(FARTHEST_KM))
}

fn straight_km(topology: &Topology, link: &Link) -> Option<f64> {
    let [a, b] = link.ends.map(|end| topology.nodes[end].site.position);
    (topology.coordinates == Coordinates::Geographic).then_some(great_circle_km([a?, b?]))
}

/// Returns how many lengths are straight lines, which are shorter than any cable.
pub(super) fn fill(
    topology: &mut Topology,
    options: &Options,
    notes: &mut Notes,
) -> Result<usize, Refusal> {
    let mut straight = 0;
    let mut along_a_cable = |line: f64| {
        straight += 1;
        line * options.answers.detour.unwrap_or(1.0)
    };
    for index in 0..topology.links.len() {
        let link = &topology.links[index];
        let mut tell = |what| {
            notes.case(what, topology.describe(link));
            suggest(&topology.lengths.spare, notes);
        };
        let km = match (link.km, straight_km(topology, link), options.default_length) {
            (km, ..) if link.ends[0] == link.ends[1] => km.unwrap_or(0.0),
            (Some(km), ..) if topology.lengths.is_straight => along_a_cable(km),
            (Some(_), ..) | (None, None, None) => continue,
            (None, Some(line), _) => {
                match link.ends.iter().any(|&end| topology.nodes[end].site.placed) {
                    true => tell("links with no length, estimated from a placed site"),
                    false => tell("links with no length, given the great-circle distance"),
                }
                along_a_cable(line)
            }
            (None, None, Some(km)) => {
                tell("links with no length, given the default length");
                km
            }
        };
        topology.links[index].km = Some(km);
    }

    let unknown = topology.links.iter().filter(|link| link.km.is_none());
    let faults =
        unknown.map(|link| format!("{}: {} has no length", link.origin, topology.describe(link)));
    refuse(faults, "Each link needs a length").map(|()| straight).map_err(|why| {
        let mut choices = as_lengths(&topology.lengths.spare);
        choices.extend(choices.is_empty().then(|| Kind::Links.name_column(Field::Km)));
        choices.push(Choice::give(&["files", "sites"], "latitudes and longitudes"));
        choices.push(Choice::give(&["default_length"], "to assume one"));
        Refusal::with(why, choices)
    })
}

/// Asks about the numbers that the file has beside a length that had to be worked out.
pub(super) fn suggest(spare: &[String], notes: &mut Notes) {
    let Some(first) = spare.first() else { return };
    let mut choices = as_lengths(spare);
    choices.push(Kind::Links.all_unread(spare.iter(), "carry it along unread"));
    let titles: Vec<_> = spare.iter().map(|title| quoted(title)).collect();
    notes.doubt(
        first,
        format!("some links have no length, which may stand under {}", titles.join(" or ")),
        choices,
    );
}

fn as_lengths(titles: &[String]) -> Vec<Choice> {
    titles.iter().map(|title| Kind::Links.read_as(title, Field::Km)).collect()
}
