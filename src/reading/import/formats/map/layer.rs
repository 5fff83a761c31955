//! A layer of a map: a table of attributes, and a shape for each of its rows.

use fxhash::FxHashMap;
use serde_json::Value;

use super::shape::{Position, Shape};
use super::{geojson, kml};
use crate::model::study::notes::Notes;
use crate::reading::import::Options;
use crate::reading::import::formats::link::LINK_FIELDS;
use crate::reading::import::formats::record::Record;
use crate::reading::import::formats::xml::Xml;
use crate::reading::import::names::plain_number;
use crate::reading::import::table::{Column, Row, Table};
use crate::reading::schema::{Field, Kind, NETWORK, Notation, Value as Cell, Word};

pub(super) type Feature = (Record, Shape);

pub(crate) struct Layer<'a> {
    pub(super) table: Table<'a>,
    /// By the number of the row.
    pub(super) shapes: FxHashMap<usize, Result<Shape, String>>,
}

/// A site, as a layer or a list gives it.
#[derive(Clone, Default)]
pub(crate) struct Point {
    pub origin: String,
    /// The id of its OFDS network, within which names are unique.
    pub network: String,
    /// One for each column of names, and empty if it has none there. Those for people come first.
    pub names: Vec<String>,
    pub id: Option<String>,
    pub position: Option<Position>,
    /// What is wrong with its position, which matters only if the network has this site.
    pub fault: Option<String>,
    pub status: Option<Word>,
}

/// The columns that tell which site a row is.
pub(crate) struct NameColumns {
    names: Vec<Column>,
    network: Option<Column>,
    status: Option<Column>,
}

impl<'a> Layer<'a> {
    pub fn of_json(json: &Value, kind: Kind, options: &'a Options) -> Result<Self, String> {
        Self::of_features(geojson::read(json)?, kind, options)
    }

    pub(in crate::reading::import::formats) fn of_kml(
        xml: &Xml,
        kind: Kind,
        options: &'a Options,
        notes: &mut Notes,
    ) -> Result<Self, String> {
        Self::of_features(kml::read(xml, notes)?, kind, options)
    }

    pub fn of_table(mut table: Table<'a>) -> Self {
        let column = geometry(&table).map(|column| table.take(column, "geometry"));
        let shape = |row: &Row| Some((row.number, Shape::of_wkt(column.as_ref()?.text(row))?));
        Self { shapes: table.rows().filter_map(shape).collect(), table }
    }

    fn of_features(
        features: Vec<Feature>,
        kind: Kind,
        options: &'a Options,
    ) -> Result<Self, String> {
        let (records, shapes): (Vec<_>, Vec<_>) = features.into_iter().unzip();
        let has_lines = shapes.iter().any(|shape: &Shape| !shape.is_site());
        let table =
            Table::of_records(&records, kind, if has_lines { &LINK_FIELDS } else { &[] }, options)?;
        Ok(Self { table, shapes: shapes.into_iter().map(Ok).enumerate().collect() })
    }

    /// The rows that are sites. With `is_list`, so are those that draw nothing.
    pub fn points(&mut self, is_list: bool) -> Vec<Point> {
        let columns = NameColumns::take(&mut self.table);
        let point = |row: &Row| {
            let position = match self.shapes.get(&row.number) {
                Some(Ok(shape)) if shape.is_site() => match shape.points[..] {
                    [first, ..] if shape.points.iter().any(|&at| at != first) => {
                        Err("several points in one feature; split it".into())
                    }
                    _ => Ok(shape.points.first().copied()),
                },
                Some(Err(why)) if is_list => Err(why.clone()),
                None if is_list => Ok(None),
                _ => return None,
            };
            Some(columns.point(row, position))
        };
        self.table.rows().filter_map(point).collect()
    }
}

impl NameColumns {
    pub fn take(table: &mut Table) -> Self {
        let mut names = table.candidates(Field::Name);
        names.sort_by_cached_key(|(rank, column)| {
            let key = &*column.title.key;
            let is_code = is_id(column) || key.ends_with("code") || table.holds_numbers(column);
            let usual = ["label", "name", "site", "sitename", "node", "nodename", "id"]
                .iter()
                .position(|&name| name == key);
            (
                rank.is_some() && is_code,
                rank.is_some(),
                is_id(column),
                key == "city",
                usual.unwrap_or(usize::MAX),
            )
        });
        Self {
            names: names.into_iter().map(|(_, column)| table.take(column, "name")).collect(),
            network: table.titled(NETWORK),
            status: table.find(Field::Status).pop(),
        }
    }

    pub fn point(&self, row: &Row, position: Result<Option<Position>, String>) -> Point {
        let name = |column: &Column| plain_number(column.text(row));
        let grammar = Field::Status.of(Kind::Sites).grammar;
        let status =
            self.status.as_ref().map(|column| grammar.read(column.text(row), Notation::PLAIN));
        Point {
            status: if let Some(Ok(Cell::Word(status))) = status { Some(status) } else { None },
            origin: row.origin(),
            network: self.network.as_ref().map_or("", |column| column.text(row)).into(),
            names: self.names.iter().map(name).collect(),
            id: self
                .names
                .iter()
                .filter(|column| is_id(column))
                .map(name)
                .find(|id| !id.is_empty()),
            fault: position.as_ref().err().map(|why| row.blame(why)),
            position: position.ok().flatten(),
        }
    }
}

impl Point {
    pub fn label(&self) -> Option<&String> {
        self.names.iter().find(|name| !name.is_empty())
    }

    /// Its label, unless that is only its id.
    pub fn name(&self) -> Option<&String> {
        self.label().filter(|&label| Some(label) != self.id.as_ref())
    }

    /// The names by which demands may know it, besides `label`. Numbers of rows are none.
    pub fn aliases(&self, label: &str) -> impl Iterator<Item = String> {
        let is_alias = move |name: &&String| {
            !name.is_empty() && *name != label && name.parse::<f64>().is_err()
        };
        self.names.iter().filter(is_alias).cloned()
    }
}

fn is_id(column: &Column) -> bool {
    column.title.key.ends_with("id")
}

fn geometry(table: &Table) -> Option<Column> {
    let has_wkt =
        |column: &Column| table.rows().any(|row| Shape::wkt_in(column.text(row)).is_some());
    table.candidates(Field::Geometry).into_iter().map(|(_, column)| column).find(has_wkt)
}
