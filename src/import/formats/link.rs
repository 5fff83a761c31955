//! What a link states besides its ends. The links of every format are read here.

use crate::import::Options;
use crate::import::cable_columns::CableColumns;
use crate::import::fields::Field;
use crate::import::names::key;
use crate::import::notes::{Notes, quoted};
use crate::import::status::Status;
use crate::import::table::{Column, Row, Table, whole_or};
use crate::import::topology::{Direction, Link, fibers_of};
use crate::import::units::{LengthUnit, UnitRule};
use crate::model::limits;

/// The fields that only links have.
pub(super) const LINK_FIELDS: [Field; 4] = [Field::Km, Field::Fibers, Field::Strands, Field::Hops];

pub(super) struct LinkColumns {
    pub length: Option<Column>,
    unit: Option<Column>,
    /// For lengths that name none.
    pub rule: UnitRule,
    hops: Option<Column>,
    fibers: Option<Column>,
    strands: Option<Column>,
    directed: Option<Column>,
    /// For links that state none.
    pub direction: Direction,
    status: Option<Column>,
    medium: Option<Column>,
    cable: CableColumns,
}

impl LinkColumns {
    pub fn take(table: &mut Table, options: &Options, notes: &mut Notes) -> Result<Self, String> {
        let length = table.column(Field::Km)?;
        if let Some(Column { title, .. }) = &length
            && !Field::Km.is_usual(title)
            && !options.columns.has(Field::Km)
        {
            notes.say(&format!("lengths are read from {}", quoted(&title.text)));
        }
        let fibers = table.column(Field::Fibers)?;
        let is_ofds = !table.candidates(Field::Network).is_empty();
        Ok(Self {
            unit: if length.is_some() { table.column(Field::Unit)? } else { None },
            length,
            rule: UnitRule::new(options.length_unit),
            hops: table.column(Field::Hops)?,
            strands: if fibers.is_none() { table.column(Field::Strands)? } else { None },
            fibers,
            directed: table.best(Field::Directed),
            direction: if is_ofds { Direction::TwoWay } else { Direction::Unstated },
            status: table.best(Field::Status),
            medium: table.best(Field::Medium),
            cable: CableColumns::take(table, options)?,
        })
    }

    /// `usual` is the unit of a length that names none, unless the user gave one.
    pub fn km(&self, row: &Row, usual: LengthUnit) -> Result<Option<f64>, String> {
        let rule = UnitRule { usual, ..self.rule };
        Column::optional(&self.length, |column| column.length(row, self.unit.as_ref(), rule))
    }

    /// The link, but for its ends. `None` if it is no cable that a plan could use.
    pub fn link(&self, row: &Row, notes: &mut Notes) -> Result<Option<Link>, String> {
        let text = |column: &Option<Column>| column.as_ref().map_or("", |column| column.text(row));
        let case = |column| row.blame(&quoted(text(column)));
        let (status, medium) = (Status::of(text(&self.status)), key(text(&self.medium)));
        if status == Some(Status::Gone) {
            notes.case("links that are out of service, left out", case(&self.status));
            return Ok(None);
        } else if !medium.contains("fib")
            && ["microwave", "copper", "coax"].iter().any(|other| medium.contains(other))
        {
            notes.case("links that are no fiber, left out", case(&self.medium));
            return Ok(None);
        }
        if status.is_none() {
            let what =
                "links of unknown status, taken as in service unless you write planned or retired";
            notes.warn_of_case(what, case(&self.status));
        }
        let most = limits::MAX_EDGES as u32;
        let fibers = if status == Some(Status::NotYet) {
            notes.case("links that are not yet in service, read as candidates", case(&self.status));
            0
        } else if self.strands.is_some() {
            fibers_of(whole_or(2, &self.strands, row, [1, most], notes)?, &row.origin(), notes)
        } else {
            whole_or(1, &self.fibers, row, [0, most], notes)?
        };
        Ok(Some(Link {
            hops: whole_or(1, &self.hops, row, [0, limits::MAX_REACH], notes)?,
            fibers,
            direction: match &*key(text(&self.directed)) {
                "true" | "1" => Direction::OneWay,
                "false" | "0" => Direction::TwoWay,
                _ => self.direction,
            },
            terms: self.cable.read(row)?,
            ..Link::new(row.origin(), [0; 2], self.km(row, self.rule.usual)?)
        }))
    }
}

/// The titles of the unused columns that may hold lengths, to suggest if some are missing.
pub(super) fn spare_lengths(table: &Table) -> Vec<String> {
    let may_be_length = |column: &Column| {
        !column.title.key.is_empty()
            && column.title.may_be_length()
            && !column.title.counts_channels()
            && table.holds_numbers(column.index)
    };
    table.unused().into_iter().filter(may_be_length).map(|column| column.title.text).collect()
}
