//! The rows below a header that are no data: repeated headers, comments and totals.

use fxhash::FxHashSet;

use super::header::{HeadedGrid, Shape};
use super::rows::COMMENT_MARKS;
use super::{ENDS, Row, Table};
use crate::model::study::Notes;
use crate::reading::import::names;
use crate::reading::schema::number;
use crate::reading::schema::{Field, Kind};

pub(crate) fn names_a_total(text: &str) -> bool {
    #[rustfmt::skip]
    const TOTALS: &[&str] = &[
        "total", "totals", "subtotal", "sum", "summe", "gesamt", "gesamtergebnis", "totaal", "totale",
    ];
    // pandas calls its margins `All`.
    ["All", "all", "ALL", "Σ", "∑"].contains(&text)
        || names::fold(text).split(' ').any(|word| TOTALS.contains(&word))
}

impl Table<'_> {
    pub(super) fn skip_extras(&mut self, shape: &Shape, notes: &mut Notes) {
        let first = |field: &_| self.choices().find(*field, &self.titles).first().copied();
        let required: Vec<_> = shape.required.iter().filter_map(first).collect();
        let ends: Vec<_> = ENDS.iter().filter_map(first).collect();
        let route = first(&Field::Route).filter(|_| self.kind == Kind::Lit);
        let HeadedGrid { header, has_header, grid } = &self.headed;
        let sites: FxHashSet<_> = match self.rows().any(Row::is_comment) {
            true => self.rows().flat_map(|row| ends.iter().map(|&end| row.cell(end))).collect(),
            false => FxHashSet::default(),
        };
        // `#A12` is an id. But `# A12`, a remark, and `#Lyon` where a site is `Lyon` are comments.
        let is_comment = |row: &Row, is_partial: bool| {
            let name = row.first_text().unwrap_or_default().trim_start_matches(COMMENT_MARKS);
            let is_site = ends.iter().any(|&end| Some(row.cell(end)) == row.first_text())
                && (sites.contains(name) || shape.is_site(name));
            is_partial || name.starts_with(' ') || name.is_empty() || is_site
        };
        let kind_of_extra = |row: &Row| {
            let is_partial = required.iter().any(|&column| row.cell(column).is_empty())
                || grid.separator.hides_empty_cells() && row.width != header.width;
            if *has_header && row.cells == header.cells {
                Some("repeated headers, skipped")
            } else if row.is_comment()
                && is_comment(
                    row,
                    is_partial || row.cells.len() == 1 || row.cells.len() > header.width,
                )
            {
                Some("comment rows, skipped")
            } else {
                let lacks_route = route.is_some_and(|route| {
                    ends.iter().chain([&route]).all(|&at| row.cell(at).is_empty())
                });
                let is_total = (is_partial || lacks_route) && names_a_total(row.first_text()?)
                    || self.is_full_total(row, &ends);
                is_total.then_some("totals rows, skipped")
            }
        };
        let mut kinds = self.rows().map(kind_of_extra).collect::<Vec<_>>().into_iter();
        self.retain(|row| {
            let kind = kinds.next().flatten();
            kind.inspect(|kind| notes.case(kind, row.blame(&row.quoted()))).is_none()
        });
    }

    /// A totals row that fills both ends: with its label, or as pandas sums names, by joining them.
    fn is_full_total(&self, row: &Row, ends: &[usize]) -> bool {
        let &[a, b] = ends else { return false };
        let Some((last, above)) = self.headed.grid.rows.split_last() else { return false };
        let joins_names = |end: usize| {
            let rest =
                above.iter().try_fold(row.cell(end), |rest, row| rest.strip_prefix(row.cell(end)));
            rest == Some("")
                && !row.cell(end).is_empty()
                && number::numeral(row.cell(end)).is_none()
        };
        let has_index = self.headed.header.cell(0).is_empty();
        row.cell(a) == row.cell(b) && names_a_total(row.cell(a))
            || row.number == last.number
                && (has_index && names_a_total(row.cell(0))
                    || above.len() > 1 && joins_names(a) && joins_names(b))
    }
}
