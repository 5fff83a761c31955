//! A table with no header, below its titles, its numbers of columns and its counts.

use super::grid::Grid;
use super::header::{Shape, TITLE_ROWS};
use super::rows::Row;
use super::{counts, numbering};
use crate::model::study::notes::Notes;
use crate::reading::import::choices::Choices;
use crate::reading::schema::number;

pub(super) struct Headless {
    /// The rows above the list and its counts.
    pub above: Vec<Row>,
    /// The usual ones, or the columns' numbers if the user chose by number.
    pub titles: Vec<String>,
}

impl Headless {
    pub fn find(grid: &Grid, shape: &Shape, choices: &Choices) -> Option<Self> {
        let mut above = without_comments(&grid.rows);
        let is_title = |row: &&Row| matches!(&row.cells[..], [only] if !number::is_length(only));
        let mut start = above.iter().take(TITLE_ROWS).take_while(is_title).count();
        let (top, below) = above[start..].split_first()?;
        let is_numbering = numbering::is_above_names(top, below)
            || !grid.separator.hides_empty_cells() && numbering::is_above_numbers(top, below);
        let index = if is_numbering { numbering::first_column(top)? } else { 0 };
        start += usize::from(is_numbering);

        let mut rows = above.split_off(start);
        rows.iter_mut().for_each(|row| _ = row.cells.drain(..index.min(row.cells.len())));
        let list = &rows[counts::leading(&rows)..];
        let holds_separator =
            |row: &Row| row.cells.iter().take(2).any(|cell| cell.contains([',', ';', '|', '\t']));
        let outer = [list.first()?, list.last()?];
        if grid.separator.hides_empty_cells() && outer.into_iter().any(holds_separator) {
            return None;
        }
        let width = index + list[0].cells.len();
        let usual =
            (shape.usual_header)(list, shape).filter(|_| !choices.has_numbered(shape.own, width));
        let titles = match usual {
            Some(titles) => {
                std::iter::repeat_n(&"index", index).chain(titles).map(|&t| t.into()).collect()
            }
            None if width > 1
                && choices.has_numbered(&[shape.required, shape.own].concat(), width) =>
            {
                (1..=width).map(|number| number.to_string()).collect()
            }
            None => return None,
        };
        Some(Self { above, titles })
    }

    /// Removes all that stands above the list, and makes up a header.
    pub fn take(self, grid: &mut Grid, notes: &mut Notes) -> Result<Row, String> {
        let rows = without_comments(&grid.rows).split_off(self.above.len());
        let (lines, list) = rows.split_at(counts::leading(&rows));
        counts::verify(lines, list, notes)?;
        grid.rows.retain(|row| row.is_comment() || row.number >= list[0].number);
        for row in &self.above {
            notes.case("rows above the list, skipped", row.blame(&row.quoted()));
        }
        if list[0].cells == ["0", "1", "2"] && !grid.separator.hides_empty_cells() {
            notes.warn(&list[0].blame("read as data; if it only numbers the columns, delete it"));
        }
        notes.say(&format!("no header, so read as {}", self.titles.join(", ")));
        Ok(Row { width: self.titles.len(), cells: self.titles, ..list[0].clone() })
    }
}

fn without_comments(rows: &[Row]) -> Vec<Row> {
    rows.iter().filter(|row| !row.is_comment()).cloned().collect()
}
