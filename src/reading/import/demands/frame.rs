//! Recognizes a matrix, and finds the site of each of its rows and columns.

use super::bare;
use super::matrix::is_blank;
use crate::reading::import::directory::Directory;
use crate::reading::import::table::{ENDS, Grid, HEADER_ROWS, Row, Separator, names_a_total};
use crate::reading::import::workbook::is_uncalculated;
use crate::reading::schema::number;
use crate::reading::schema::{Field, Title};

pub(super) struct Frame<'a> {
    /// Where the columns are named.
    pub origin: String,
    pub columns: Vec<String>,
    pub unused_columns: &'a [String],
    pub lines: Vec<Line<'a>>,
    /// The titles above it and the text in its corner, which may name a unit.
    pub captions: Vec<&'a str>,
    pub skipped: Vec<&'a Row>,
    pub separator: Separator,
    /// A pivot splits them by a second key, so that sites recur.
    pub has_split_rows: bool,
    pub has_split_columns: bool,
}

pub(super) struct Line<'a> {
    pub row: &'a Row,
    pub name: String,
    pub values: &'a [String],
    /// The column of the first value. In an upper triangle, rows start further right.
    pub first_column: usize,
}

/// `None` if `grid` is no matrix.
pub(super) fn find<'a>(grid: &'a Grid, directory: &Directory) -> Option<Result<Frame<'a>, String>> {
    let rows: Vec<_> = grid.rows.iter().filter(|row| !row.is_comment()).collect();
    let with_names =
        (0..rows.len().min(HEADER_ROWS)).find_map(|at| named(grid, &rows, at, directory));
    let mut frame = match with_names.or_else(|| bare::find(grid, &rows, directory.topology))? {
        Ok(frame) => frame,
        Err(why) => return Some(Err(why)),
    };
    let start = frame.lines[0].row.number;
    let comments = grid.rows.iter().filter(|row| row.is_comment() && row.number < start);
    frame.captions.extend(comments.flat_map(|row| &row.cells).map(String::as_str));
    Some(align(&mut frame).map(|()| frame))
}

pub(super) fn is_value(cell: &str) -> bool {
    is_blank(cell)
        || number::is_traffic(cell)
        || is_uncalculated(cell)
        || cell.eq_ignore_ascii_case("x")
}

fn names_an_end(title: &str) -> bool {
    ENDS.iter().any(|end| end.rank(&Title::new(title)).is_some())
}

/// A matrix whose header is `rows[at]`: sites along the top, and sites down the side.
fn named<'a>(
    grid: &Grid,
    rows: &[&'a Row],
    at: usize,
    directory: &Directory,
) -> Option<Result<Frame<'a>, String>> {
    let (header, body) = (rows[at], &rows[at + 1..]);
    let side = body.first()?.cells.iter().position(|cell| !cell.is_empty())?;
    // pandas may write an index left of the names.
    let names_an_axis = |column| names_an_end(header.cell(column));
    let side = side
        + usize::from(
            header.cell(side).is_empty()
                && names_an_axis(side + 1)
                && !directory.knows(header.cell(side + 1)),
        );
    let keys = keys_of_rows(header, body, side, directory);
    let (side, last_key) = keys.unwrap_or((side, side));
    let margin = margin(header, body, last_key);
    let is_total =
        |name: &str| (names_a_total(name) || Some(name) == margin) && !directory.knows(name);
    let widest = body.iter().map(|row| row.cells.len()).max()?;
    // R and pandas may write no corner, and blanks cannot show an empty one.
    let has_corner = !directory.knows(header.cell(side));
    let is_one_short = side == 0 && widest == header.cells.len() + 1;
    let is_triangle =
        grid.separator.hides_empty_cells() && number::numeral(header.cell(0)).is_none();
    let all_names = header.cells.get(last_key + usize::from(has_corner)..)?;
    // Right of the sites there may be totals and remarks.
    let is_extra = |column: usize| {
        let is_remark = |row: &&Row| !number::is_traffic(row.cell(last_key + 1 + column));
        let name = &all_names[column];
        is_total(name) || !directory.knows(name) && body.iter().take(HEADER_ROWS).all(is_remark)
    };
    let size = (0..all_names.len()).rfind(|&column| !is_extra(column))? + 1;
    let (names, extras) = all_names.split_at(size);

    let known = names.iter().filter(|name| directory.knows(name)).count();
    let is_header = (known >= 2 || has_corner && names_an_axis(side))
        && 2 * known > names.len()
        && (has_corner || is_one_short || is_triangle)
        && !is_in_list(header, &rows[..at], directory);
    if !is_header {
        return None;
    }
    // A long list is told by its first rows.
    let is_labeled = |row: &&Row| directory.knows(row.cell(side));
    let has_values = |row: &&Row| is_value(row.cell(last_key + 1));
    if !body.iter().take(HEADER_ROWS).any(|row| is_labeled(row) && has_values(row)) {
        return None;
    }
    // A pivot names the axis of its rows in a row of its own.
    let is_caption = |row: &Row| row.cells.len() == side + 1 && !directory.knows(row.cell(side));
    let has_column_keys = at > 0
        && is_caption(body[0])
        && rows[..at]
            .iter()
            .all(|row| !row.cell(side).is_empty() && !row.cell(side + 1).is_empty());
    let has_margin_above = rows[..at].iter().any(|row| is_total(row.cell(header.cells.len())));
    let is_margin = |row: &Row| match row.cell(side) {
        "" => keys.is_some() && row.cells.iter().take(side).any(|cell| is_total(cell)),
        name => is_total(name),
    };
    let (totals, body): (Vec<&Row>, Vec<&Row>) =
        body.iter().partition(|row| is_margin(row) || is_caption(row));
    let values = |row: &'a Row| {
        let values = row.cells.get(last_key + 1..).unwrap_or_default();
        if extras.is_empty() && !has_margin_above {
            values
        } else {
            &values[..values.len().min(size)]
        }
    };
    let is_line = |row: &&&'a Row| {
        directory.knows(row.cell(side)) && values(row).iter().all(|cell| is_value(cell))
    };
    if 2 * body.iter().filter(is_line).count() < body.len().max(1) {
        return None;
    }
    let line = |row: &'a Row| Line {
        row,
        name: row.cell(side).into(),
        values: values(row),
        first_column: 0,
    };
    let corner = &header.cells[..side + usize::from(has_corner)];
    let titles = rows[..at].iter().flat_map(|row| &row.cells);
    Some(Ok(Frame {
        origin: header.origin(),
        columns: names.to_vec(),
        unused_columns: extras,
        lines: body.into_iter().map(line).collect(),
        captions: titles.chain(corner).map(String::as_str).collect(),
        skipped: [&rows[..at], &totals].concat(),
        separator: grid.separator,
        has_split_rows: keys.is_some(),
        has_split_columns: has_column_keys,
    }))
}

/// For a pivot with several keys down its side, as in `region,source,A,B`: the column of the sites,
/// and that of the last key. A column of numbers is no key, but may be a misspelled site.
fn keys_of_rows(
    header: &Row,
    body: &[&Row],
    first: usize,
    directory: &Directory,
) -> Option<(usize, usize)> {
    let end = header
        .cells
        .iter()
        .position(|cell| directory.knows(cell))
        .filter(|&end| end > first + 1)?;
    let is_axis = |&column: &usize| names_an_end(header.cell(column));
    let has_words = |column| body.iter().take(HEADER_ROWS).any(|row| !is_value(row.cell(column)));
    let (axes, others): (Vec<_>, Vec<_>) = (first..end).partition(is_axis);
    (axes.len() == 1 && others.into_iter().all(has_words)).then(|| (axes[0], end - 1))
}

/// The name of the last row and column, if that column holds the sum of each row.
fn margin<'a>(header: &'a Row, body: &[&Row], last_key: usize) -> Option<&'a str> {
    let (name, last) = (header.cells.last()?, header.cells.len() - 1);
    let adds_up = |row: &&Row| {
        let value = |column| row.cell(column).parse().unwrap_or(0.0);
        ((last_key + 1..last).map(value).sum::<f64>() - value(last)).abs() < 1e-6
    };
    let corner =
        body.last().filter(|row| row.cells.iter().take(last_key + 1).any(|cell| cell == name))?;
    let has_grand_total = corner.cell(last).parse().is_ok_and(|total: f64| total > 0.0);
    (has_grand_total && body.iter().all(adds_up)).then_some(name.as_str())
}

/// With numbered sites, the demands `99,1,2` and `,1,2` look like a corner and two names.
fn is_in_list(header: &Row, above: &[&Row], directory: &Directory) -> bool {
    let is_list_row = |row: &&Row| {
        let has = |end: &Field| row.titles().iter().any(|title| end.rank(title).is_some());
        row.cells.len() == header.cells.len()
            && (ENDS.iter().all(has) || row.cells.iter().take(2).all(|cell| directory.knows(cell)))
    };
    let first = header.cell(0);
    number::numeral(first).is_some() && !directory.knows(first) || above.iter().any(is_list_row)
}

/// Moves the rows of an upper triangle to the right, where the file leaves out the cells before.
fn align(frame: &mut Frame) -> Result<(), String> {
    let (size, lines) = (frame.columns.len(), &mut frame.lines);
    if let Some(line) = lines.iter().find(|line| line.values.len() > size) {
        return Err(line.row.blame(&format!("{} values for {size} columns", line.values.len())));
    }
    let is_in_order = lines.iter().zip(&frame.columns).all(|(line, name)| line.name == *name);
    let steps = |length: &dyn Fn(usize) -> usize| {
        let has_no_gap = |line: &Line| line.row.width == line.row.cells.len();
        let fits = |(at, line): (usize, &Line)| line.values.len() == length(at) && has_no_gap(line);
        is_in_order && lines.iter().enumerate().all(fits)
    };
    if steps(&|at| size.saturating_sub(at)) || steps(&|at| size.saturating_sub(at + 1)) {
        lines.iter_mut().for_each(|line| line.first_column = size - line.values.len());
    } else if frame.separator.hides_empty_cells()
        && !steps(&|at| at)
        && !steps(&|at| at + 1)
        && let Some(line) = lines.iter().find(|line| line.values.len() < size)
    {
        let found = line.values.len();
        return Err(line
            .row
            .blame(&format!("{found} values for {size} columns; write 0 for none")));
    }
    Ok(())
}
