//! The placemarks of KML, as Google Earth, QGIS and ArcGIS write them.
//!
//! The document is walked as the other XML formats are, which gives it their limits and their line
//! numbers. The `kml` crate's own reader has neither, and panics at a point with no coordinates.

use super::layer::Feature;
use super::shape::{Position, Shape};
use crate::import::formats::record::Record;
use crate::import::formats::xml::{self, Element, Xml, attribute, child, is_named};
use crate::import::notes::Notes;
use crate::import::{names, number};

pub(super) fn read(xml: &Xml, notes: &mut Notes) -> Result<Vec<Feature>, String> {
    let mut features = Vec::new();
    for element in xml.root().descendants() {
        if is_named(element, "NetworkLink") {
            notes.warn_of_case("references to other files, not followed", xml.origin(element));
        } else if is_named(element, "Placemark") {
            let (mut record, mut shape) = (Record::new(xml.origin(element)), Shape::default());
            fill(&mut record, &mut shape, element).map_err(|why| record.blame(why))?;
            features.push((record, shape));
        }
    }
    Ok(features)
}

fn fill(record: &mut Record, shape: &mut Shape, placemark: Element) -> Result<(), String> {
    let text_of = |parent, name| child(parent, name).map(xml::text).unwrap_or_default();
    record.add("name", &text_of(placemark, "name"));
    for part in placemark.descendants().skip(1) {
        let name = attribute(part, "name").unwrap_or_default();
        let is_outline =
            || part.parent().is_some_and(|parent| parent.tag_name().name().contains("oundary"));
        match part.tag_name().name().to_lowercase().as_str() {
            "placemark" => return Err("a placemark inside another".into()),
            "data" => record.add(name, &text_of(part, "value")),
            "simpledata" => record.add(name, &xml::text(part)),
            "point" => positions(part)?.into_iter().try_for_each(|at| shape.add_point(at))?,
            "linearring" if is_outline() => shape.has_area = true,
            "linestring" | "linearring" => shape.add_line(positions(part)?)?,
            _ => {}
        }
    }
    if child(placemark, "ExtendedData").is_none() {
        add_description(record, &text_of(placemark, "description"));
    }
    Ok(())
}

fn positions(geometry: Element) -> Result<Vec<Position>, String> {
    let text = child(geometry, "coordinates").map(xml::text).unwrap_or_default();
    // Google Earth accepts the blanks that people type after a comma.
    let text = text.split(',').map(str::trim).collect::<Vec<_>>().join(",");
    let list = ::kml::types::coords_from_str(&text).map_err(|why| format!("coordinates: {why}"))?;
    Ok(list.into_iter().map(|at| [at.x, at.y]).collect())
}

/// ArcGIS keeps attributes in a table of HTML, and people write lines such as `Length: 80 km`.
fn add_description(record: &mut Record, html: &str) {
    let mut text = String::new();
    for (index, piece) in html.split('<').enumerate() {
        let (tag, after) = piece.split_once('>').filter(|_| index > 0).unwrap_or(("", piece));
        match tag.to_lowercase().trim_end_matches(['/', ' ']) {
            "/td" | "/th" => text.push('\u{1}'),
            "/tr" | "br" | "/p" | "/div" | "/li" => text.push('\n'),
            _ => {}
        }
        text += &if html.contains("</t") { after.replace('\n', " ") } else { after.into() };
    }
    for line in html_escape::decode_html_entities(&text).lines() {
        match (&line.split('\u{1}').collect::<Vec<_>>()[..], line.split_once([':', '='])) {
            ([name, value, _], _) if value.trim() != "<Null>" => {
                record.add(&names::tidy(name), value)
            }
            ([_], Some((name, value))) if number::is_length(value.trim()) => {
                record.add(name.trim(), value)
            }
            _ => {}
        }
    }
}
