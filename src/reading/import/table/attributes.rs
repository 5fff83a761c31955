//! The attributes of a graph's edges or a map's features as a table, so that all formats have their
//! columns chosen and their values read in one way.

use fxhash::FxHashMap;

use super::grid::{Grid, Separator};
use super::header::{HEADER_ROWS, HeadedGrid};
use super::{Row, Table};
use crate::reading::import::Options;
use crate::reading::import::formats::Record;
use crate::reading::import::names::tidy;
use crate::reading::schema::{Field, Kind, Title};

/// Each costs a cell in every row.
const MOST_READ: usize = 40;
/// These are only named, and a few values show whether they are numbers.
const MOST_UNREAD: usize = 200;

impl<'a> Table<'a> {
    /// One row for each record, numbered from 0. `own` are the fields that, if chosen, must exist.
    pub fn of_records<'r>(
        records: impl IntoIterator<Item = &'r Record> + Clone,
        kind: Kind,
        own: &[Field],
        options: &'a Options,
    ) -> Result<Self, String> {
        let choices = options.columns(kind);
        let is_read = |title: &Title| {
            let mut fields =
                kind.fields().chain(Kind::Sites.fields()).map(|declared| declared.field);
            fields.any(|field| !choices.find(field, std::slice::from_ref(title)).is_empty())
        };
        let (mut read, mut unread, mut seen) = (Vec::new(), Vec::new(), FxHashMap::default());
        for record in records.clone() {
            for (slot, title, _) in slots(record) {
                let count = seen.len();
                if *seen.entry(slot).or_insert(count) == count {
                    if is_read(title) { &mut read } else { &mut unread }.push((slot, title));
                }
            }
            if read.len() > MOST_READ {
                let why = format!("past the limit of {MOST_READ} attributes with a meaning here");
                return Err(record.blame(why));
            }
        }
        let columns = || read.iter().chain(unread.iter().take(MOST_UNREAD));
        let column_of: FxHashMap<_, _> = columns().map(|&(slot, _)| slot).zip(0..).collect();
        let titles: Vec<Title> = columns().map(|&(_, title)| title.clone()).collect();
        choices.require(own, &titles)?;

        let (width, mut values) = (titles.len(), vec![0; titles.len()]);
        let mut row = |(number, record): (usize, &Record)| {
            let mut cells = Vec::new();
            for (slot, _, text) in slots(record) {
                let Some(&column) = column_of.get(&slot) else { continue };
                values[column] += 1;
                if column < read.len() || values[column] <= HEADER_ROWS {
                    cells.resize(cells.len().max(column + 1), String::new());
                    cells[column] = tidy(text);
                }
            }
            Row { sheet: None, element: Some(record.origin.as_str().into()), number, cells, width }
        };
        let rows = records.into_iter().enumerate().map(&mut row).collect();
        let cells = titles.iter().map(|title| title.text.clone()).collect();
        let header = Row { sheet: None, element: None, number: 0, cells, width };
        let grid = Grid { separator: Separator::Attributes, rows, open_quote: None };
        let headed = HeadedGrid { header, has_header: false, grid };
        Ok(Self::new(headed, titles, kind, options))
    }
}

/// Each attribute with its key, and the number of times that the record had this key before.
fn slots(record: &Record) -> impl Iterator<Item = ((&str, usize), &Title, &str)> {
    let mut repeats = FxHashMap::<&str, usize>::default();
    record.attributes.iter().map(move |(title, text)| {
        let repeat = repeats.entry(&title.key).and_modify(|count| *count += 1).or_default();
        ((title.key.as_str(), *repeat), title, text.as_str())
    })
}
