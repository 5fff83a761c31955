//! The status of sites, from a list, a map's points or a graph's nodes.

use fxhash::FxHashMap;

use super::grid::Grid;
use super::header::HeadedGrid;
use super::{Row, Table};
use crate::model::fault::Setting;
use crate::model::study::Notes;
use crate::reading::schema::{Field, Kind, Word};

impl Table<'_> {
    /// Some of its rows, as a table of sites.
    pub fn sites_among(&self, is_site: impl Fn(&Row) -> bool) -> Self {
        let HeadedGrid { header, has_header, grid } = &self.headed;
        let grid =
            Grid { rows: self.rows().filter(|row| is_site(row)).cloned().collect(), ..*grid };
        let headed = HeadedGrid { header: header.clone(), has_header: *has_header, grid };
        Self::new(headed, self.titles.clone(), Kind::Sites, self.options)
    }

    /// By the number of the row. Asks about unknown values, and about other columns that have some.
    pub fn site_statuses(&mut self, notes: &mut Notes) -> FxHashMap<usize, Word> {
        let (is_followed, asked) = (self.options.answers.site_status, notes.faults.questions.len());
        if is_followed != Some(false) {
            self.bind_only(&[Field::Status], notes);
            self.review(|_, field| field == Field::Status, |_, _| false, notes);
        }
        // An answer that reads a status must also say what follows from it, or it raises a question.
        for question in notes.faults.questions[asked..].iter_mut().filter(|_| is_followed.is_none())
        {
            let unread = self.kind.unread(question.column.as_deref().unwrap_or_default());
            for choice in question.choices.iter_mut().filter(|choice| **choice != unread) {
                choice.settings.push(Setting::new(&["site_status"], Some(true.into())));
            }
        }
        if self.column(Field::Status).is_none() {
            return FxHashMap::default();
        }
        FxHashMap::from_iter(
            self.parse_rows(&[], notes, |cells, _| Ok((cells.row.number, cells.status()))),
        )
    }
}
