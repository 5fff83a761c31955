//! The columns of a list of demands that describe a service: name, limits, year, the user's own.

use fxhash::FxHashSet;

use super::DemandTerms;
use crate::model::study::CellFaults;
use crate::reading::import::fields::Field;
use crate::reading::import::table::{Column, Row, Table};

pub(crate) const YEARS: [u32; 2] = [0, 9999];

/// Titles that may as well stand over a kind of service, or over its customer.
const VAGUE_NAMES: &[&str] = &["service", "name"];

pub(super) struct TermColumns {
    id: Option<Column>,
    max_km: Option<Column>,
    max_ms: Option<Column>,
    avoid: Option<Column>,
    mode: Option<Column>,
    diverse: Option<Column>,
    pub year: Option<Column>,
    pub own: Vec<Column>,
}

impl TermColumns {
    pub fn take(table: &mut Table, has_modes: bool) -> Result<Self, String> {
        let year = table.study_column(Field::Year)?;
        let id = table.ranked(Field::Service).into_iter().find(|column| {
            let mut seen = FxHashSet::default();
            let mut named = table.rows().filter(|row| !column.text(row).is_empty());
            !VAGUE_NAMES.contains(&&*column.title.key)
                || named
                    .all(|row| seen.insert((column.text(row), year.as_ref().map(|y| y.text(row)))))
        });
        Ok(Self {
            id: id.map(|column| table.take(column)),
            max_km: table.study_column(Field::MaxKm)?,
            max_ms: table.study_column(Field::MaxMs)?,
            avoid: table.study_column(Field::Avoid)?,
            mode: if has_modes { table.column(Field::Mode)? } else { None },
            diverse: table.study_column(Field::Diverse)?,
            year,
            own: Vec::new(),
        })
    }

    pub fn read(&self, row: &Row) -> Result<DemandTerms, String> {
        let own = |column: &Column| (column.heading(), column.text(row).into());
        let mut faults = CellFaults::default();
        let terms = DemandTerms {
            id: faults.take(Column::optional(&self.id, |column| column.name(row))),
            max_km: faults.take(Column::optional(&self.max_km, |column| column.amount(row, "km"))),
            max_ms: faults.take(Column::optional(&self.max_ms, |column| column.amount(row, "ms"))),
            avoid: self.avoid.iter().flat_map(|column| column.items(row)).map(Into::into).collect(),
            year: faults.take(Column::optional(&self.year, |column| column.whole(row, YEARS))),
            modes: self.mode.iter().flat_map(|column| column.items(row)).map(Into::into).collect(),
            gbps: None,
            diverse: faults.take(Column::optional(&self.diverse, |column| column.name(row))),
            own: self.own.iter().map(own).collect(),
        };
        faults.or(terms)
    }
}
