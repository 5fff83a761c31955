//! The lines above a list that count its sites and rows, as simulators write them.

use fxhash::FxHashSet;

use super::rows::Row;
use crate::model::study::notes::Notes;
use crate::reading::import::names::key;
use crate::reading::schema::number::numeral;

const WORDS: &[&str] = &["", "nodes", "sites", "vertices", "links", "edges", "arcs", "demands"];

/// How many of the first `rows` are counts: `14` over `22`, `14 22`, or `nodes 14`.
pub(super) fn leading(rows: &[Row]) -> usize {
    let Some(last) = rows.last() else { return 0 };
    let is_count = |row: &&Row| {
        let counts = numbers(row).count();
        let words = row.cells.iter().filter(|cell| WORDS.contains(&key(cell).as_str())).count();
        counts > 0 && counts + words == row.cells.len() && counts < last.cells.len().min(3)
    };
    match rows.iter().take(2).take_while(is_count).count() {
        // Above rows of two numbers, only its values tell `14 22` from a link.
        0 if last.cells.len() == 2 => {
            let (counts, list) = (numbers(&rows[0]).collect::<Vec<_>>(), &rows[1..]);
            usize::from(counts == [site_count(list), list.len()])
        }
        lines => lines,
    }
}

/// A list that is shorter than its count was cut off.
pub(super) fn verify(lines: &[Row], list: &[Row], notes: &mut Notes) -> Result<(), String> {
    let Some(last) = lines.last() else { return Ok(()) };
    let (rows, sites) = (list.len(), site_count(list));
    // A list may give each link in both directions, and count it once.
    let fits_rows = |count: usize| count == rows || count.checked_mul(2) == Some(rows);
    let stated_sites = match lines.iter().flat_map(numbers).collect::<Vec<_>>()[..] {
        [count] if fits_rows(count) || count == sites => sites,
        [stated_sites, count] | [count, stated_sites] if fits_rows(count) => stated_sites,
        _ => {
            return Err(last.blame(&format!(
                "{} seems to count the list, but {rows} rows with {sites} sites follow; \
                 complete the list, or correct or delete this row",
                last.quoted()
            )));
        }
    };
    for line in lines {
        notes.case("rows that count the list, skipped", line.blame(&line.quoted()));
    }
    if stated_sites != sites {
        notes.warn(&format!("the file counts {stated_sites} sites, but its rows name {sites}"));
    }
    Ok(())
}

fn numbers(row: &Row) -> impl Iterator<Item = usize> {
    row.cells.iter().filter_map(|cell| numeral(cell))
}

fn site_count(list: &[Row]) -> usize {
    list.iter().flat_map(|row| [row.cell(0), row.cell(1)]).collect::<FxHashSet<_>>().len()
}
