//! A matrix of numbers alone, whose rows and columns follow the order of the sites.

use super::frame::{Frame, Line, is_value};
use super::matrix::is_blank;
use crate::reading::import::table::{Grid, Row, numbering};
use crate::reading::import::topology::Topology;
use crate::reading::schema::number;

/// A square or a triangle of numbers alone, below a count or the numbers of its columns at most.
pub(super) fn find<'a>(
    grid: &Grid,
    rows: &[&'a Row],
    topology: &Topology,
) -> Option<Result<Frame<'a>, String>> {
    let size = rows.iter().map(|row| row.cells.len()).max()?;
    let has_heading = rows.len() == size + 1
        && (rows[0].cells == [size.to_string()]
            || rows[0].cells.len() == size
                && numbering::first_column(rows[0]) == Some(0)
                && size == topology.nodes.len()
                && has_empty_diagonal(&rows[1..]));
    let (skipped, rows) = rows.split_at(usize::from(has_heading));
    let is_square = rows.iter().all(|row| row.cells.len() == size || row.width >= size);
    let lengths = || rows.iter().map(|row| row.cells.len());
    let is_triangle = lengths().eq(1..=size) || lengths().eq((1..=size).rev());
    // Up to three columns may just as well be a list of numbered sites.
    let is_matrix = rows.len() == size
        && size >= 2
        && rows.iter().all(|row| row.cells.iter().all(|cell| is_value(cell)))
        && (is_square && (size > 3 || has_empty_diagonal(rows))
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
            unused_columns: &[],
            captions: Vec::new(),
            skipped: skipped.to_vec(),
            separator: grid.separator,
            has_split_rows: false,
            has_split_columns: false,
        }
    }))
}

fn has_empty_diagonal(rows: &[&Row]) -> bool {
    let is_empty = |cell: &str| is_blank(cell) || cell.parse() == Ok(0.0);
    rows.iter().enumerate().all(|(at, row)| is_empty(row.cell(at)))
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
