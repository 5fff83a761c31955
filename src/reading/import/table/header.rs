//! Finds a table's separator and header among its titles, comments and counts.

use super::grid::Grid;
use super::headless::Headless;
use super::rows::Row;
use super::{advice, levels, numbering};
use crate::model::study::notes::Notes;
use crate::reading::import::choices::Choices;
use crate::reading::import::directory::Directory;
use crate::reading::import::names::key;
use crate::reading::import::{Options, Refusal};
use crate::reading::schema::{Field, Kind, Title};
use crate::reading::schema::{number, units};

/// How far down a header may be.
pub(crate) const HEADER_ROWS: usize = 50;

/// How many rows a title may have.
pub(super) const TITLE_ROWS: usize = 5;

/// What a kind of table looks like.
pub(crate) struct Shape<'a> {
    pub kind: Kind,
    /// The fields that make a row the header.
    pub required: &'a [Field],
    /// The fields that no other kind of table has.
    pub own: &'a [Field],
    /// The sites, if another table has given them.
    pub directory: Option<&'a Directory<'a>>,
    /// The titles for rows that have no header, if they can mean only one thing.
    pub usual_header: fn(&[Row], &Shape) -> Option<&'static [&'static str]>,
    /// What to say when neither is found.
    pub expected: &'a str,
}

pub(super) struct HeadedGrid {
    /// Made up, if the file has none.
    pub header: Row,
    pub has_header: bool,
    /// The rows below the header.
    pub grid: Grid,
}

/// Where a table starts.
enum Start {
    /// At the header, which is the row with this index.
    Header(usize),
    Data(Headless),
}

impl<'a> Shape<'a> {
    /// A table that cannot do without its header.
    pub fn with_header(kind: Kind, required: &'a [Field], expected: &'a str) -> Self {
        Self { kind, required, own: &[], directory: None, usual_header: |_, _| None, expected }
    }

    pub fn is_site(&self, name: &str) -> bool {
        self.directory.is_some_and(|directory| directory.knows(name))
    }

    pub fn has_column(&self, grid: &Grid, field: Field, options: &Options) -> bool {
        let choices = options.columns(self.kind);
        let header = self.header_in(grid, choices).map(|index| grid.rows[index].titles());
        header.is_some_and(|titles| !choices.find(field, &titles).is_empty())
    }

    /// The index of the header.
    fn header_in(&self, grid: &Grid, choices: &Choices) -> Option<usize> {
        let rows = &grid.rows;
        let is_header = |&index: &usize| {
            let (row, below) = (&rows[index], &rows[index + 1..]);
            // Prose such as `# links from A to B` is a header only above rows of its own width.
            let may_be_prose = row.is_comment() || grid.separator.hides_empty_cells();
            let mut data = below.iter().filter(|row| !row.is_comment()).take(HEADER_ROWS);
            let titles = row.titles();
            self.required.iter().all(|&field| !choices.find(field, &titles).is_empty())
                && !is_numeric_data(row)
                // With sites named A and B, the row `A,B` is a demand.
                && !row.cells.iter().all(|cell| self.is_site(cell))
                && (!may_be_prose || data.any(|next| next.width == row.width))
        };
        let first = (0..rows.len().min(HEADER_ROWS)).find(is_header)?;
        // A title such as `Valid,from,2027,to,2030` has values of its own, and a header below it.
        let has_value =
            |row: &Row| row.cells.iter().any(|cell| cell.starts_with(|c: char| c.is_ascii_digit()));
        let is_surer = |index: &usize| !has_value(&rows[*index]) && is_header(index);
        let mut below = (first + 1..rows.len()).take(TITLE_ROWS);
        Some(has_value(&rows[first]).then(|| below.find(is_surer)).flatten().unwrap_or(first))
    }

    pub fn fits(&self, grid: &Grid, options: &Options) -> bool {
        let choices = options.columns(self.kind);
        self.header_in(grid, choices).is_some() || Headless::find(grid, self, choices).is_some()
    }
}

/// `Site A,Site B,80` is a link, however much it looks like a header. So is `1 2 80 96`.
fn is_numeric_data(row: &Row) -> bool {
    let is_number = |cell: &String| number::is_length(cell);
    // A year may be a title, and so may the 0 that pandas puts over a column with no name.
    let is_title = |cell: &String| cell.len() == 4 && cell.starts_with("20") || cell == "0";
    let has_words = row.cells.first().is_some_and(|cell| ["source", "from"].contains(&&*key(cell)));
    row.cells.iter().all(|cell| cell.is_empty() || is_number(cell))
        || row.cells.len() <= 3
            && row
                .cells
                .last()
                .is_some_and(|last| is_number(last) && !(has_words && is_title(last)))
}

pub(super) fn find(
    mut readings: Vec<Grid>,
    shape: &Shape,
    choices: &Choices,
    notes: &mut Notes,
) -> Result<HeadedGrid, Refusal> {
    let Some((index, start)) = best_reading(&readings, shape, choices) else {
        return Err(advice::no_header(&readings, shape, choices));
    };
    let mut grid = readings.swap_remove(index);
    if let Some(number) = grid.open_quote {
        return Err(format!("row {number}: a quote is opened and never closed").into());
    }
    let has_header = matches!(start, Start::Header(_));
    let header = match start {
        Start::Header(index) => take_header(&mut grid, index, shape, choices, notes),
        Start::Data(headless) => headless.take(&mut grid, notes)?,
    };
    Ok(HeadedGrid { header, has_header, grid })
}

fn best_reading(readings: &[Grid], shape: &Shape, choices: &Choices) -> Option<(usize, Start)> {
    let starts = |start: &dyn Fn(&Grid) -> Option<Start>| -> Vec<_> {
        readings.iter().enumerate().filter_map(|(at, grid)| Some((at, start(grid)?))).collect()
    };
    let mut found = starts(&|grid| shape.header_in(grid, choices).map(Start::Header));
    if found.is_empty() {
        found = starts(&|grid| Headless::find(grid, shape, choices).map(Start::Data));
        // Cut at the wrong separator, the first rows of a list look like titles.
        found
            .sort_by_key(|(_, start)| matches!(start, Start::Data(list) if !list.above.is_empty()));
    }
    // People mix tabs and spaces, or add some to line up columns: even rows show which was meant.
    let is_white = |(index, _): &(usize, Start)| readings[*index].separator.is_white();
    let is_even = |(index, start): &(usize, Start)| has_even_rows(&readings[*index], start);
    let even = found.iter().position(|reading| is_white(reading) && is_even(reading));
    let best = if is_white(found.first()?) { even.unwrap_or(0) } else { 0 };
    Some(found.swap_remove(best))
}

fn has_even_rows(grid: &Grid, start: &Start) -> bool {
    let (width, rows) = match start {
        &Start::Header(index) => (grid.rows[index].width, &grid.rows[index + 1..]),
        Start::Data(headless) => (headless.titles.len(), &grid.rows[..]),
    };
    let data = rows.iter().filter(|row| !row.is_comment()).skip_while(|row| row.width < width);
    let fits = |row: &Row| row.width >= width && row.cells.len() <= width;
    data.clone().all(fits) && data.count() + 2 >= rows.iter().filter(|r| !r.is_comment()).count()
}

/// Removes the header, what stands above it, and the rows below it that belong to it.
fn take_header(
    grid: &mut Grid,
    index: usize,
    shape: &Shape,
    choices: &Choices,
    notes: &mut Notes,
) -> Row {
    let rows = &mut grid.rows;
    let mut above: Vec<_> = rows.drain(..index).collect();
    let mut header = rows.remove(0);
    let titles = header.titles();
    let required: Vec<_> =
        shape.required.iter().flat_map(|&field| choices.find(field, &titles)).collect();
    let upper = match grid.separator.hides_empty_cells() {
        true => Vec::new(),
        false => levels::take_upper(&mut above, &mut header, &required, rows),
    };
    for title in above {
        notes.case("rows above the header, skipped", title.blame(&title.quoted()));
    }
    upper.iter().for_each(|level| notes.say(&level.blame("read as part of the header")));
    if rows.first().is_some_and(|row| levels::join_lower(&mut header, row, &required)) {
        notes.say(&rows.remove(0).blame("read as part of the header"));
    } else if rows.first().is_some_and(|row| is_units(row, &header, choices)) {
        let units = rows.remove(0);
        notes.say(&units.blame("read as the units of the columns"));
        for (title, unit) in header.cells.iter_mut().zip(&units.cells) {
            let (named, unit) = (Title::new(title), key(unit));
            if units::is_unit(&unit) && named.key != unit && !ends_in_word(title, &unit) {
                *title = format!("{title} ({unit})");
            }
        }
    }
    if rows.split_first().is_some_and(|(row, below)| numbering::is_above_names(row, below)) {
        notes.say(&rows.remove(0).blame("read as the numbers of the columns"));
    }
    header
}

fn ends_in_word(title: &str, word: &str) -> bool {
    title.rsplit([' ', '_', '(', '[']).next().is_some_and(|last| key(last) == word)
}

/// Such as `,,km,-` under the header. An `M` in the first column is a site, unless numbers are due.
fn is_units(row: &Row, header: &Row, choices: &Choices) -> bool {
    let comes_first = |field| choices.find(field, &header.titles()).contains(&0);
    let is_unit = |cell: &String| {
        units::is_unit(cell) || ["", "deg", "degrees", "count", "pcs"].contains(&&*key(cell))
    };
    row.cells.iter().all(is_unit)
        && !row.is_comment()
        && (key(row.cell(0)).is_empty() || comes_first(Field::Km) || comes_first(Field::Gbps))
}
