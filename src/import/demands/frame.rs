//! Recognizes a matrix, and finds the site of each of its rows and columns.

use super::matrix::is_blank;
use crate::import::directory::Directory;
use crate::import::number;
use crate::import::table::{Grid, HEADER_ROWS, Row, Separator, names_a_total};
use crate::import::topology::Topology;

pub(super) struct Frame<'a> {
    /// Where the columns are named.
    pub origin: String,
    pub columns: Vec<String>,
    pub lines: Vec<Line<'a>>,
    /// The titles above it and the text in its corner, which may name a unit.
    pub captions: Vec<&'a str>,
    pub skipped: Vec<&'a Row>,
    pub separator: Separator,
}

pub(super) struct Line<'a> {
    pub row: &'a Row,
    pub name: String,
    pub values: &'a [String],
    /// The column of the first value. In an upper triangle, rows start further right.
    pub first_column: usize,
}

/// `None` if `grid` is no matrix.
pub(super) fn find<'a>(
    grid: &'a Grid,
    topology: &Topology,
    directory: &Directory,
) -> Option<Result<Frame<'a>, String>> {
    let rows: Vec<_> = grid.rows.iter().filter(|row| !row.is_comment()).collect();
    let with_names =
        (0..rows.len().min(HEADER_ROWS)).find_map(|at| named(grid, &rows, at, directory));
    let mut frame = match with_names.or_else(|| bare(grid, &rows, topology))? {
        Ok(frame) => frame,
        Err(why) => return Some(Err(why)),
    };
    let start = frame.lines[0].row.number;
    let comments = grid.rows.iter().filter(|row| row.is_comment() && row.number < start);
    frame.captions.extend(comments.flat_map(|row| &row.cells).map(String::as_str));
    Some(align(&mut frame).map(|()| frame))
}

fn is_value(cell: &str) -> bool {
    is_blank(cell) || number::is_traffic(cell) || cell.eq_ignore_ascii_case("x")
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
    let is_total = |name: &str| names_a_total(name) && !directory.knows(name);
    let widest = body.iter().map(|row| row.cells.len()).max()?;
    // R and pandas may write no corner, and blanks cannot show an empty one.
    let has_corner = !directory.knows(header.cell(side));
    let is_one_short = side == 0 && widest == header.cells.len() + 1;
    let is_triangle =
        grid.separator.hides_empty_cells() && number::numeral(header.cell(0)).is_none();
    let mut names = header.cells.get(side + usize::from(has_corner)..)?;
    let has_totals = names.last().is_some_and(|name| is_total(name));
    names = &names[..names.len() - usize::from(has_totals)];

    let known = names.iter().filter(|name| directory.knows(name)).count();
    let (totals, body): (Vec<&Row>, Vec<_>) = body.iter().partition(|row| is_total(row.cell(side)));
    let is_line = |row: &&&Row| {
        directory.knows(row.cell(side))
            && row.cells.iter().skip(side + 1).all(|cell| is_value(cell))
    };
    let is_matrix = known >= 2
        && 2 * known > names.len()
        && (has_corner || is_one_short || is_triangle)
        && 2 * body.iter().filter(is_line).count() >= body.len().max(1)
        && !is_list_header(header, directory);
    if !is_matrix {
        return None;
    }
    let line = |row: &'a Row| {
        let values = row.cells.get(side + 1..).unwrap_or_default();
        let values = if has_totals { &values[..values.len().min(names.len())] } else { values };
        Line { row, name: row.cell(side).into(), values, first_column: 0 }
    };
    let corner = &header.cells[..side + usize::from(has_corner)];
    let titles = rows[..at].iter().flat_map(|row| &row.cells);
    Some(Ok(Frame {
        origin: header.origin(),
        columns: names.to_vec(),
        lines: body.into_iter().map(line).collect(),
        captions: titles.chain(corner).map(String::as_str).collect(),
        skipped: [&rows[..at], &totals].concat(),
        separator: grid.separator,
    }))
}

/// With numbered sites, `99,1,2` is a demand from an unknown site, not a corner and two names.
fn is_list_header(header: &Row, directory: &Directory) -> bool {
    let first = header.cell(0);
    number::numeral(first).is_some() && !directory.knows(first)
}

/// A square or a triangle of numbers alone, below a count at most.
fn bare<'a>(
    grid: &Grid,
    rows: &[&'a Row],
    topology: &Topology,
) -> Option<Result<Frame<'a>, String>> {
    let size = rows.iter().map(|row| row.cells.len()).max()?;
    let counts_sites = rows.len() == size + 1 && rows[0].cells == [size.to_string()];
    let (skipped, rows) = rows.split_at(usize::from(counts_sites));
    let is_square = rows.iter().all(|row| row.cells.len() == size || row.width >= size);
    let lengths = || rows.iter().map(|row| row.cells.len());
    let is_triangle = lengths().eq(1..=size) || lengths().eq((1..=size).rev());
    let has_empty_diagonal = (0..rows.len()).all(|at| {
        let cell = rows[at].cell(at);
        is_blank(cell) || cell.parse() == Ok(0.0)
    });
    // Up to three columns may just as well be a list of numbered sites.
    let is_matrix = rows.len() == size
        && size >= 2
        && rows.iter().all(|row| row.cells.iter().all(|cell| is_value(cell)))
        && (is_square && (size > 3 || has_empty_diagonal)
            || is_triangle && size == topology.nodes.len());
    if !is_matrix || size <= 3 && size != topology.nodes.len() {
        return None;
    }
    Some(order_of_sites(topology, size).map(|columns| {
        Frame {
            origin: rows[0].origin(),
            lines: (rows.iter().zip(columns.clone()))
                .map(|(row, name)| Line { row, name, values: &row.cells, first_column: 0 })
                .collect(),
            columns,
            captions: Vec::new(),
            skipped: skipped.to_vec(),
            separator: grid.separator,
        }
    }))
}

/// By their numbers, or else as the topology lists them.
fn order_of_sites(topology: &Topology, size: usize) -> Result<Vec<String>, String> {
    let advice = "put the sites' names above its columns and before its rows";
    let mut nodes: Vec<_> = topology.nodes.iter().collect();
    if nodes.len() != size {
        return Err(format!("a matrix of {size} rows for {} sites; {advice}", nodes.len()));
    } else if nodes.iter().all(|node| number::numeral(&node.id).is_some()) {
        nodes.sort_by_key(|node| number::numeral(&node.id));
    } else if !topology.lists_sites {
        return Err(format!("a list of links gives no order to a matrix of sites; {advice}"));
    }
    Ok(nodes.into_iter().map(|node| node.site.name.clone()).collect())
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
