//! The placemarks of KML, as Google Earth, QGIS and ArcGIS write them.
//!
//! The document is walked as the other XML formats are, which gives it their limits and their line
//! numbers. The `kml` crate's own reader has neither, and panics at a point with no coordinates.

use fxhash::FxHashMap;

use super::layer::Feature;
use super::shape::{Position, Shape};
use crate::model::quote::relayed;
use crate::model::study::notes::Notes;
use crate::reading::import::formats::record::Record;
use crate::reading::import::formats::xml::{self, Element, Xml, attribute, child, is_named};
use crate::reading::import::names;
use crate::reading::schema::number;
use crate::reading::schema::units::LengthUnit;
use crate::reading::schema::{Field, Title};

const CELL_END: char = '\u{1}';
/// In bytes. Every placemark gets a copy of its schema's titles.
const LONGEST_TITLE: usize = 100;

/// The titles that schemas show for their fields.
type Titles<'a> = FxHashMap<&'a str, String>;

pub(crate) fn read(xml: &Xml, notes: &mut Notes) -> Result<Vec<Feature>, String> {
    let (mut features, mut titles) = (Vec::new(), Titles::default());
    for element in xml.root().descendants() {
        if is_named(element, "NetworkLink") {
            notes.warn_of_case("references to other files, not followed", xml.origin(element));
        } else if is_named(element, "SimpleField") {
            titles.extend(attribute(element, "name").zip(displayed_title(element)));
        } else if is_named(element, "Placemark") {
            let (mut record, mut shape) = (Record::new(xml.origin(element)), Shape::default());
            fill(&mut record, &mut shape, element, &titles).map_err(|why| record.blame(why))?;
            features.push((record, shape));
        }
    }
    Ok(features)
}

fn fill(
    record: &mut Record,
    shape: &mut Shape,
    placemark: Element,
    titles: &Titles,
) -> Result<(), String> {
    let text_of = |parent, name| child(parent, name).map(xml::text).unwrap_or_default();
    record.add("name", &text_of(placemark, "name"));
    for part in placemark.descendants().skip(1) {
        let name = attribute(part, "name").unwrap_or_default();
        let is_outline =
            || part.parent().is_some_and(|parent| parent.tag_name().name().contains("oundary"));
        match part.tag_name().name().to_lowercase().as_str() {
            "placemark" => return Err("a placemark inside another".into()),
            "data" => record
                .add(displayed_title(part).as_deref().unwrap_or(name), &text_of(part, "value")),
            "simpledata" => {
                record.add(titles.get(name).map_or(name, String::as_str), &xml::text(part))
            }
            "point" => positions(part)?.into_iter().try_for_each(|at| shape.add_point(at))?,
            "linearring" if is_outline() => shape.has_area = true,
            "linestring" | "linearring" => shape.add_line(positions(part)?)?,
            _ => {}
        }
    }
    let description = plain_text(&text_of(placemark, "description"));
    // Beside data, a description mostly repeats them.
    let has_data = child(placemark, "ExtendedData").is_some();
    let lacks_length = |record: &Record| !shape.lines.is_empty() && record.length_title().is_none();
    for (name, value) in description.lines().flat_map(stated) {
        if !has_data || lacks_length(record) && Field::Km.rank(&Title::new(name)).is_some() {
            record.add(&names::tidy(name), value);
        }
    }
    if lacks_length(record) {
        let mut lengths = description.lines().flat_map(clauses).filter(|text| is_distance(text));
        match (lengths.next(), lengths.next()) {
            (Some(only), None) => record.add("length", only),
            // So that a note names it as not used.
            _ => record.add("description", &description),
        }
    }
    Ok(())
}

/// The `displayName` of a field, unless only its own name is a usual title.
fn displayed_title(field: Element) -> Option<String> {
    let shown = names::tidy(&plain_text(&xml::text(child(field, "displayName")?)));
    let is_usual = |title: &str| Field::named(title).is_some();
    let is_better = is_usual(&shown) || !attribute(field, "name").is_some_and(is_usual);
    (is_better && (1..=LONGEST_TITLE).contains(&shown.len())).then_some(shown)
}

fn positions(geometry: Element) -> Result<Vec<Position>, String> {
    let text = child(geometry, "coordinates").map(xml::text).unwrap_or_default();
    // Google Earth accepts the blanks that people type after a comma.
    let text = text.split(',').map(str::trim).collect::<Vec<_>>().join(",");
    let list = ::kml::types::coords_from_str(&text)
        .map_err(|why| format!("coordinates: {}", relayed(why)))?;
    Ok(list.into_iter().map(|at| [at.x, at.y]).collect())
}

/// With a line for each row of a table, in which `CELL_END` follows each cell.
fn plain_text(html: &str) -> String {
    let mut text = String::new();
    for (index, piece) in html.split('<').enumerate() {
        let (tag, after) = piece.split_once('>').filter(|_| index > 0).unwrap_or(("", piece));
        match tag.to_lowercase().trim_end_matches(['/', ' ']) {
            "/td" | "/th" => text.push(CELL_END),
            "/tr" | "br" | "/p" | "/div" | "/li" => text.push('\n'),
            _ => {}
        }
        text += &if html.contains("</t") { after.replace('\n', " ") } else { after.into() };
    }
    html_escape::decode_html_entities(&text).into_owned()
}

/// ArcGIS keeps attributes in a table, and people write lines such as `Length: 80 km, buried`.
fn stated(line: &str) -> Vec<(&str, &str)> {
    match line.split(CELL_END).collect::<Vec<_>>()[..] {
        [name, value, _] if value.trim() != "<Null>" => vec![(name, value)],
        [_] => {
            let pairs = clauses(line).filter_map(|clause| clause.split_once([':', '=']));
            pairs.filter(|(_, value)| number::is_length(value.trim())).collect()
        }
        _ => Vec::new(),
    }
}

fn clauses(line: &str) -> impl Iterator<Item = &str> {
    line.split(", ").flat_map(|part| part.split(';')).map(|part| part.trim().trim_end_matches('.'))
}

/// Such as `80 km`. Metres and feet alone may just as well be a depth.
fn is_distance(text: &str) -> bool {
    let unit = LengthUnit::named(text.trim_start_matches(|c: char| !c.is_alphabetic()));
    number::is_length(text) && matches!(unit, Some(LengthUnit::Kilometer | LengthUnit::Mile))
}
