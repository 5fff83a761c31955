//! Maps: GeoJSON and the Open Fibre Data Standard. Points are sites, and lines are links.

mod features;
mod sites;

use serde_json::Value;

use super::records::survey;
use crate::import::Options;
use crate::import::fields::{Field, Title};
use crate::import::geo::great_circle_km;
use crate::import::lengths::METER_RATIO;
use crate::import::notes::{Notes, quoted};
use crate::import::table::ENDS;
use crate::import::topology::{Link, Node, Topology};
use crate::import::units::{LengthUnit, UnitRule};
use features::{Feature, Shape, Stretch};
use sites::Sites;

pub(in crate::import) use features::is_map;

/// A link of the map.
struct Line<'a> {
    feature: &'a Feature<'a>,
    ends: [usize; 2],
    drawn_km: Option<f64>,
}

pub(super) fn read(json: &Value, options: &Options, notes: &mut Notes) -> Result<Topology, String> {
    let features = features::read(json, notes)?;
    let mut sites = sites_of(&features, options)?;
    let mut lines = Vec::new();
    for feature in &features {
        if let Shape::Line(stretches) = &feature.shape {
            let found = lines_of(feature, stretches, &mut sites, options, notes);
            lines.extend(found.map_err(|why| feature.record.blame(why))?);
        }
    }
    survey(lines.iter().map(|line| &line.feature.record), &options.columns, notes)?;
    let rule = unit_rule(&lines, &sites.nodes, options, notes);
    let links = lines.iter().map(|line| line.link(rule, options, notes));
    Ok(Topology::new(sites.nodes, links.collect::<Result<_, _>>()?))
}

/// The points alone.
pub(in crate::import) fn points(
    json: &Value,
    options: &Options,
    notes: &mut Notes,
) -> Result<Vec<Node>, String> {
    Ok(sites_of(&features::read(json, notes)?, options)?.nodes)
}

fn sites_of(features: &[Feature], options: &Options) -> Result<Sites, String> {
    let mut sites = Sites::default();
    for Feature { record, network, shape, .. } in features {
        if let &Shape::Site(position) = shape {
            let other_name = || record.get(crate::import::fields::NAME).map(str::to_owned);
            let label = record.label(&options.columns).or_else(other_name);
            let added = sites.add_point(network, record.get(&["id"]), label, position);
            added.map_err(|why| record.blame(why))?;
        }
    }
    Ok(sites)
}

fn lines_of<'a>(
    feature: &'a Feature,
    stretches: &[Stretch],
    sites: &mut Sites,
    options: &Options,
    notes: &mut Notes,
) -> Result<Vec<Line<'a>>, String> {
    let Feature { record, network, .. } = feature;
    if let [Some(source), Some(target)] = ENDS.map(|end| named_end(feature, end, options)) {
        let ends = [sites.named(network, source)?, sites.named(network, target)?];
        if let &[only] = stretches {
            sites.place(ends, only);
        }
        let drawn_km = stretches.iter().map(|stretch| stretch.km).reduce(|a, b| a + b);
        return Ok(vec![Line { feature, ends, drawn_km }]);
    }
    match stretches.len() {
        0 => notes.warn_of_case("features with no geometry and no ends, left out", &record.origin),
        1 => {}
        _ if record.has(Field::Km, &options.columns) => {
            return Err("one length for parts that do not touch; name the ends, or split it".into());
        }
        _ => notes.case("lines whose parts do not touch, read as a link each", &record.origin),
    }
    let line = |stretch: &Stretch| {
        let ends = stretch.ends.map(|end| sites.at(end, stretch.km, &record.origin, notes));
        Line { feature, ends, drawn_km: Some(stretch.km) }
    };
    Ok(stretches.iter().map(line).collect())
}

fn named_end<'a>(feature: &Feature<'a>, end: Field, options: &Options) -> Option<&'a Value> {
    let is_set = |value: &Value| !value.is_null() && value != "";
    let members = feature.properties.as_object()?.iter().filter(|(_, value)| is_set(value));
    let (titles, values): (Vec<_>, Vec<_>) =
        members.map(|(name, value)| (Title::new(name), value)).unzip();
    // On a map, `source` often tells where the data came from: another end comes first.
    let found = options.columns.find(end, &titles);
    found.into_iter().min_by_key(|&index| titles[index].key == "source").map(|index| values[index])
}

/// Maps often give meters with no word of it, and their own geometry shows that.
fn unit_rule(lines: &[Line], nodes: &[Node], options: &Options, notes: &mut Notes) -> UnitRule {
    let as_given = UnitRule::new(options.length_unit);
    let in_meters = UnitRule { usual: LengthUnit::Meter, ..as_given };
    let ratio = |line: &Line, rule| {
        let [a, b] = line.ends.map(|end| nodes[end].site.position);
        let on_map = line.drawn_km.or(a.zip(b).map(|ends| great_circle_km(ends.into())));
        let stated = line.feature.record.km(&options.columns, rule).ok()??;
        Some(stated / on_map.filter(|&km| km > 0.0)?)
    };
    let count = |rule, fits: fn(f64) -> bool| {
        lines.iter().filter(|line| ratio(line, rule).is_some_and(fits)).count()
    };
    let too_long = |rule| count(rule, |ratio| ratio > METER_RATIO);
    let cured = too_long(as_given) - too_long(in_meters);
    if cured == 0 || count(as_given, |ratio| ratio <= METER_RATIO) > cured / 10 {
        return as_given;
    }
    notes.warn(
        "the lengths are about a thousand times those on the map, so they are read as metres; \
         --length-unit km keeps them",
    );
    in_meters
}

impl Line<'_> {
    fn link(&self, rule: UnitRule, options: &Options, notes: &mut Notes) -> Result<Link, String> {
        let record = &self.feature.record;
        let link = record.link(self.ends, &options.columns, rule, notes);
        let link = link.map_err(|why| record.blame(why))?;
        if link.km.is_none() && self.drawn_km.is_some() {
            notes.case("links with no length, given that of their line", &record.origin);
        }
        let status = record.get(&["status"]).unwrap_or_default();
        if ["proposed", "planned", "underConstruction", "decommissioned"].contains(&status) {
            let case = record.blame(quoted(status));
            notes.warn_of_case("links that are not in service, kept all the same", case);
        }
        Ok(Link { km: link.km.or(self.drawn_km), ..link })
    }
}
