//! A layer of a map: a table of attributes, and a shape for each of its rows.

use fxhash::FxHashMap;

use super::shape::{Position, Shape};
use crate::model::sites::Coordinates;
use crate::model::study::notes::Notes;
use crate::reading::import::Options;
use crate::reading::import::formats::link::LINK_FIELDS;
use crate::reading::import::formats::record::Record;
use crate::reading::import::names::plain_number;
use crate::reading::import::table::{Column, Row, Table};
use crate::reading::schema::number::coordinate;
use crate::reading::schema::{Field, Kind, NETWORK, Word};

pub(crate) type Feature = (Record, Shape);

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

impl<'a> Layer<'a> {
    /// A table whose shapes are well-known text.
    pub fn of_table(mut table: Table<'a>) -> Self {
        let column = geometry(&table).map(|column| table.take(column, "geometry"));
        let shape = |row: &Row| Some((row.number, Shape::of_wkt(column.as_ref()?.text(row))?));
        Self { shapes: table.rows().filter_map(shape).collect(), table }
    }

    /// A table of latitudes and longitudes.
    pub fn of_coordinates(mut table: Table<'a>, notes: &mut Notes) -> Self {
        table.bind_only(&[Field::Longitude, Field::Latitude], notes);
        let shape = |row: &Row| {
            let axis = |field| {
                let column = table.columns(field).find(|column| !column.text(row).is_empty())?;
                Some(
                    coordinate(column.text(row))
                        .map_err(|why| format!("{}: {why}", column.title.text)),
                )
            };
            match (axis(Field::Longitude).transpose()?, axis(Field::Latitude).transpose()?) {
                (Some(x), Some(y)) if Coordinates::Geographic.admit([x, y]) => {
                    Ok(Shape { points: vec![[x, y]], ..Shape::default() })
                }
                (Some(x), Some(y)) => Err(format!("latitude {y}, longitude {x} is off the globe")),
                (None, None) => Ok(Shape { is_node: true, ..Shape::default() }),
                _ => Err("expected both a latitude and a longitude, or neither".into()),
            }
        };
        Self { shapes: table.rows().map(|row| (row.number, shape(row))).collect(), table }
    }

    pub fn of_features(
        features: &[Feature],
        kind: Kind,
        options: &'a Options,
    ) -> Result<Self, String> {
        let has_lines = features.iter().any(|(_, shape)| !shape.is_site());
        let own = if has_lines { &LINK_FIELDS[..] } else { &[] };
        let table =
            Table::of_records(features.iter().map(|(record, _)| record), kind, own, options)?;
        let shapes = features.iter().map(|(_, shape)| Ok(shape.clone())).enumerate().collect();
        Ok(Self { table, shapes })
    }

    /// The rows that are sites. With `is_list`, so are those that draw nothing.
    pub fn points(&mut self, is_list: bool, notes: &mut Notes) -> Vec<Point> {
        let Self { table, shapes } = self;
        let position = |row: &Row| match shapes.get(&row.number) {
            Some(Ok(shape)) if shape.is_site() => Some(shape.position()),
            Some(Err(why)) if is_list => Some(Err(why.clone())),
            None if is_list => Some(Ok(None)),
            _ => None,
        };
        let is_site = |row: &Row| position(row).is_some();
        let statuses = if table.kind == Kind::Sites {
            table.retain(is_site);
            table.site_statuses(notes)
        } else {
            // The same column holds the status of the lines.
            table.sites_among(is_site).site_statuses(notes)
        };
        let (names, network) = (name_columns(table), table.titled(NETWORK));
        let point = |row: &Row| {
            let (position, name) =
                (position(row)?, |column: &Column| plain_number(column.text(row)));
            Some(Point {
                origin: row.origin(),
                network: network.as_ref().map_or("", |column| column.text(row)).into(),
                names: names.iter().map(name).collect(),
                id: names.iter().filter(|one| is_id(one)).map(name).find(|id| !id.is_empty()),
                fault: position.as_ref().err().map(|why| row.blame(why)),
                position: position.ok().flatten(),
                status: statuses.get(&row.number).copied(),
            })
        };
        match table.kind {
            Kind::Sites => table
                .parse(&[], notes, |cells, _| Ok(point(cells.row)))
                .into_iter()
                .flatten()
                .collect(),
            _ => table.rows().filter_map(point).collect(),
        }
    }
}

/// Takes the columns that tell which site a row is: chosen ones, then names, then codes and ids.
fn name_columns(table: &mut Table) -> Vec<Column> {
    const USUAL: [&str; 7] = ["label", "name", "site", "sitename", "node", "nodename", "id"];
    let mut names = table.candidates(Field::Name);
    names.sort_by_cached_key(|(rank, column)| {
        let (key, is_guessed) = (&*column.title.key, rank.is_some());
        let is_code = is_id(column) || key.ends_with("code") || table.holds_numbers(column);
        let usual = USUAL.iter().position(|&name| name == key).unwrap_or(USUAL.len());
        (is_guessed && is_code, is_guessed, is_id(column), key == "city", usual)
    });
    names.into_iter().map(|(_, column)| table.take(column, "name")).collect()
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
