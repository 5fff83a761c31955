//! What a link states besides its ends. The links of every format are read here.

use crate::model::limits;
use crate::model::study::notes::{Notes, quoted};
use crate::reading::import::Options;
use crate::reading::import::cable_columns::CableColumns;
use crate::reading::import::choices::flag_among;
use crate::reading::import::fields::{Field, Title};
use crate::reading::import::names::key;
use crate::reading::import::status::Status;
use crate::reading::import::table::{Column, Row, Table, whole_or};
use crate::reading::import::titles::STRAIGHT_RANK;
use crate::reading::import::topology::{Direction, Link, fibers_of};
use crate::reading::import::units::{LengthUnit, UnitRule};

/// The fields that only links have.
pub(super) const LINK_FIELDS: [Field; 4] = [Field::Km, Field::Fibers, Field::Strands, Field::Hops];
/// The prices and limits that a study reads.
const TERMS: [Field; 5] =
    [Field::BuildPrice, Field::Price, Field::MaxFibers, Field::Reserved, Field::Risks];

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
        let unit = if length.is_some() { table.column(Field::Unit)? } else { None };
        if let Some(length) = &length {
            announce(length, unit.is_some(), table, options, notes)?;
        }
        let fibers = table.column(Field::Fibers)?;
        let is_ofds = !table.candidates(Field::Network).is_empty();
        Ok(Self {
            unit,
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

    /// Warns of the unused columns that may have been meant. Returns the titles of those that may
    /// hold lengths, to suggest if some are missing.
    pub fn review_unused(&self, table: &Table, notes: &mut Notes) -> Vec<String> {
        if table.is_for_study() {
            table.warn_of_near_titles(&TERMS, notes);
        }
        let may_be_length = |column: &Column| {
            !column.title.key.is_empty()
                && column.title.may_be_length()
                && !column.title.counts_channels()
                && table.holds_numbers(column.index)
        };
        let spare = table.unused().into_iter().filter(may_be_length).map(|column| column.title);
        let spare: Vec<_> = spare.collect();
        if let Some(read) = self.length.as_ref().filter(|read| !table.is_chosen(Field::Km, read)) {
            let is_guessed = !Field::Km.is_usual(&read.title);
            let is_rival = |title: &&Title| {
                Field::Km.rank(title).map_or(is_guessed, |rank| rank < STRAIGHT_RANK)
            };
            let rivals: Vec<_> =
                spare.iter().filter(is_rival).map(|title| title.text.clone()).collect();
            if !rivals.is_empty() {
                let (title, choice) = (quoted(&read.title.text), flag_among(Field::Km, &rivals));
                notes.warn(&format!("if {title} is not the length of the cable, give {choice}"));
            }
        }
        spare.into_iter().map(|title| title.text).collect()
    }
}

/// Says how an unusual title of lengths is read, or refuses it if its unit is in doubt.
fn announce(
    length: &Column,
    has_unit_column: bool,
    table: &Table,
    options: &Options,
    notes: &mut Notes,
) -> Result<(), String> {
    let (title, name) = (&length.title, quoted(&length.title.text));
    let is_bare = |row: &Row| length.text(row).ends_with(|c: char| c.is_ascii_digit());
    if Field::Km.is_usual(title) {
        return Ok(());
    } else if has_unit_column || !table.rows().any(is_bare) {
        notes.say(&format!("lengths are read from {name}"));
        return Ok(());
    } else if let (Some(unit), None) = (title.unknown_unit(), options.length_unit) {
        return Err(format!(
            "{name} may have the unit {}, expected km, m, mi or ft; name the one with --length-unit",
            quoted(unit)
        ));
    }
    let unit = UnitRule::new(options.length_unit).unit(title.length_unit(), None)?;
    notes.say(&format!("lengths are read from {name}, in {}", unit.name()));
    Ok(())
}
