//! What a link states besides its ends. The links of every format are read here.

use std::collections::BTreeSet;

use crate::model::fault::Choice;
use crate::model::names::is_placeholder;
use crate::model::quote::quoted;
use crate::model::study::{Cable, Notes, Retire};
use crate::reading::import::table::{Cells, Column, ENDS, Row, Table};
use crate::reading::import::topology::{Direction, LengthColumns, Link};
use crate::reading::import::{Options, Refusal};
use crate::reading::schema::number;
use crate::reading::schema::{Field, STRAIGHT_RANK, Value, Word, channels};

/// The fields that only links have.
pub(super) const LINK_FIELDS: [Field; 4] = [Field::Km, Field::Fibers, Field::Strands, Field::Hops];

pub(super) struct LinkReader<'a> {
    options: &'a Options,
    /// For links that state none.
    pub direction: Direction,
    counts_strands: bool,
    pub lengths: LengthColumns,
}

impl<'a> LinkReader<'a> {
    /// The caller has taken the columns of the ends.
    pub fn new(table: &mut Table<'a>, notes: &mut Notes) -> Result<Self, Refusal> {
        table.bind(&ENDS, notes);
        let counts_strands =
            table.is_chosen(Field::Strands) || table.column(Field::Fibers).is_none();
        table.unbind(if counts_strands { Field::Fibers } else { Field::Strands });
        let lengths = lengths(table, notes)?;
        // A standard says what each of its attributes means.
        let is_ofds = !table.find(Field::Network).is_empty();
        if !is_ofds {
            let rank = |column: &Column| Field::Km.rank(&column.title);
            let is_rival = |column: &Column, field| match (field, table.column(Field::Km)) {
                (Field::Km, Some(_)) if lengths.is_straight => {
                    lengths.spare.contains(&column.title.text)
                }
                (Field::Km, Some(_)) => rank(column).is_some_and(|rank| rank < STRAIGHT_RANK),
                _ => false,
            };
            table.review(|_, _| true, is_rival, notes);
            ask_about_strands(table, notes);
            ask_about_ducts(table, notes);
            ask_about_binary_lines(table, notes);
        }
        let direction = if is_ofds { Direction::TwoWay } else { Direction::Unstated };
        Ok(Self { options: table.options, direction, counts_strands, lengths })
    }

    /// The link, but for its ends. `None` if it is no cable that a plan could use.
    pub fn link(&self, cells: &mut Cells, notes: &mut Notes) -> Option<Link> {
        let (origin, status) = (cells.row.origin(), cells.status());
        if status == Word::Retired {
            notes.case("links that are out of service, left out", origin);
            return None;
        } else if cells.word(Field::Medium) == Some(Word::No) {
            notes.case("links that are no fiber, left out", origin);
            return None;
        }
        let fibers = if status == Word::Planned {
            notes.case("links that are not yet in service, read as candidates", &origin);
            0
        } else if self.counts_strands && cells.typed(Field::Strands).next().is_some() {
            let strands = cells.whole(Field::Strands).unwrap_or(2);
            let case = format!("{origin}: {strands} as {}", (strands / 2).max(1));
            notes.case("counts of strands, read as one two-way fiber for every two", case);
            (strands / 2).max(1)
        } else {
            cells.whole_or(1, Field::Fibers, notes)
        };
        let hops = cells.whole_or(1, Field::Hops, notes);
        let direction = match cells.word(Field::Directed) {
            Some(Word::Yes) => Direction::OneWay,
            Some(_) => Direction::TwoWay,
            None => self.direction,
        };
        let km = cells.number(Field::Km);
        let is_limited = cells.typed(Field::MaxFibers).any(|(_, text)| !number::is_unlimited(text));
        let cable = Cable {
            name: cells
                .text(Field::Cable)
                .filter(|name| !["-", "—"].contains(name))
                .unwrap_or_default()
                .into(),
            fibers,
            hops,
            risks: self.risks(cells),
            price: cells.number(Field::Price),
            build_price: cells.number(Field::BuildPrice).unwrap_or_default(),
            reserved: self.reserved(cells),
            max_fibers: if is_limited { cells.whole(Field::MaxFibers) } else { None },
            retire: match cells.value(Field::Retire) {
                Some(Value::Number(year)) => Some(Retire::In(year as u32)),
                value => (value == Some(Value::Word(Word::Yes))).then_some(Retire::Now),
            },
            year: cells.whole(Field::Year),
            ..Link::usual_cable()
        };
        Some(Link { origin, ends: [0; 2], km, direction, cable })
    }

    fn risks(&self, cells: &mut Cells) -> Vec<String> {
        let separator = self.options.answers.duct_separator.as_deref();
        let valid = cells
            .typed(Field::Risks)
            .filter(|(column, _)| cells.under(column, Field::Risks).is_some());
        valid.flat_map(|(_, text)| ducts(text, separator)).map(Into::into).collect()
    }

    /// The channels that it lists, and those beyond the ones that the cable has.
    fn reserved(&self, cells: &mut Cells) -> Vec<u32> {
        let spectrum = &self.options.spectrum;
        let beyond =
            cells.whole(Field::Channels).map(|count| spectrum.grid.first + count..=spectrum.last());
        let mut reserved: BTreeSet<_> = beyond.into_iter().flatten().collect();
        if let Some((column, text)) =
            cells.text(Field::Reserved).and(cells.typed(Field::Reserved).next())
        {
            for range in channels::ranges(text).unwrap_or_default() {
                match spectrum.touched(range) {
                    Ok([first, last]) => reserved.extend(first..=last),
                    Err(why) => {
                        let why = format!("{}, {why}", quoted(text));
                        let choices = spectrum.numberings(&range.map(|end| (end, None)));
                        cells.refuse(column, Refusal::with(why, choices));
                    }
                }
            }
        }
        reserved.into_iter().collect()
    }
}

/// Says how an unusual title of lengths is read, or refuses it if its unit is in doubt.
fn lengths(table: &Table, notes: &mut Notes) -> Result<LengthColumns, Refusal> {
    let may_be_length = |column: &Column| {
        let is_open = table.choices().meaning(&column.title).is_none() && !column.title.is_plain();
        is_open && column.title.may_be_length() && table.holds_numbers(column)
    };
    let spare = table.unused().into_iter().filter(may_be_length).map(|column| column.title.text);
    let mut lengths = LengthColumns { spare: spare.collect(), ..LengthColumns::default() };
    let Some(column @ Column { title, .. }) = table.column(Field::Km) else { return Ok(lengths) };
    let (name, stated) = (quoted(&title.text), table.options.length_unit);
    let has_unit =
        |row: &Row| table.column(Field::Unit).is_some_and(|unit| !unit.text(row).is_empty());
    let is_bare =
        |row: &Row| !has_unit(row) && column.text(row).ends_with(|c: char| c.is_ascii_digit());
    if table.rows().any(is_bare) {
        if let (Some(unit), None) = (title.unknown_unit(), stated) {
            let why =
                format!("{name} may have the unit {}, expected km, m, mi or ft", quoted(unit));
            return Err(Refusal::with(why, [Choice::give(&["length_unit"], "")]));
        }
        lengths.bare_unit = Some(table.length_unit(table.titled_unit(column), None)?);
        lengths.is_unit_assumed = stated.or(table.titled_unit(column)).is_none();
    }
    let rank = Field::Km.rank(title);
    if rank != Some(0) {
        let unit = lengths.bare_unit.map(|unit| format!(", in {}", unit.name()));
        notes.say(&format!("lengths are read from {name}{}", unit.unwrap_or_default()));
    }
    Ok(LengthColumns {
        title: Some(title.text.clone()),
        is_straight: rank == Some(STRAIGHT_RANK),
        ..lengths
    })
}

/// A fiber here is a pair, but a cable is sold by its strands, which come in dozens.
fn ask_about_strands(table: &Table, notes: &mut Notes) {
    let Some(column) = table.column(Field::Fibers).filter(|_| !table.is_chosen(Field::Fibers))
    else {
        return;
    };
    let mut counts = table.filled(column).filter_map(|cell| cell.parse::<f64>().ok());
    let (title, largest) = (&column.title, counts.clone().fold(0.0, f64::max));
    let is_in_doubt = match &*title.key {
        "fibers" => {
            largest >= 24.0 && counts.clone().all(|count| count < 12.0 || count % 12.0 == 0.0)
        }
        key => largest > 0.0 && !key.contains("pair"),
    };
    if is_in_doubt && counts.all(|count| count % 2.0 == 0.0) {
        let doubt =
            format!("column {} may count pairs of strands, or single strands", quoted(&title.text));
        notes.doubt(&title.text, doubt, table.readings(column, &[Field::Fibers, Field::Strands]));
    }
}

/// PostGIS exports its lines in hexadecimal, and without them a link would be as short as can be.
fn ask_about_binary_lines(table: &Table, notes: &mut Notes) {
    let is_binary =
        |cell: &str| cell.len() > 40 && cell.bytes().all(|byte| byte.is_ascii_hexdigit());
    let has_gaps = |km: &Column| table.filled(km).count() < table.rows().len();
    let lines = table
        .candidates(Field::Geometry)
        .into_iter()
        .filter(|_| table.column(Field::Km).is_none_or(has_gaps));
    for (_, Column { title, .. }) in lines.filter(|(_, column)| table.filled(column).any(is_binary))
    {
        let doubt = format!(
            "column {} has lines that cannot be read; export them as WKT",
            quoted(&title.text)
        );
        notes.doubt(&title.text, doubt, [table.kind.unread(&title.text)]);
    }
}

/// Nothing lists the ducts that exist, so `a, b` would pass for one more.
fn ask_about_ducts(table: &Table, notes: &mut Notes) {
    for column in
        table.columns(Field::Risks).filter(|_| table.options.answers.duct_separator.is_none())
    {
        let names: BTreeSet<_> = table.filled(column).flat_map(|cell| ducts(cell, None)).collect();
        let joins = |name: &str, joint: &str| {
            let parts = || name.split(joint).map(str::trim);
            let is_code = |part: &str| part.contains(|c: char| c.is_ascii_digit());
            name.contains(joint)
                && (",;&+".contains(joint)
                    || parts().all(is_code)
                    || parts().any(|part| names.contains(part)))
        };
        let joined = |joint| Some((joint, names.iter().find(|name| joins(name, joint))?));
        if let Some((joint, name)) = [",", ";", "&", "+", "/", " "].into_iter().find_map(joined) {
            let title = &column.title.text;
            let doubt =
                format!("under {}, {} may be one duct or several", quoted(title), quoted(name));
            let mut choices =
                Choice::either("duct_separator", [(joint, "it is several"), ("|", "it is one")]);
            choices.push(table.kind.unread(title));
            notes.doubt(title, doubt, choices);
        }
    }
}

/// `a | b`, a list as JSON or Python writes it, or numbers with anything between them.
fn ducts<'a>(text: &'a str, separator: Option<&'a str>) -> impl Iterator<Item = &'a str> {
    let is_numbers = text.chars().all(|c| c.is_ascii_digit() || " ,;/+|".contains(c));
    let joints = match separator {
        _ if text.starts_with(['[', '{']) => ",",
        None if is_numbers => " ,;/+",
        _ => separator.unwrap_or_default(),
    };
    let items = text.split(move |c| c == '|' || joints.contains(c));
    let items = items.map(|item| item.trim_matches([' ', '[', ']', '{', '}', '"', '\'']));
    items.filter(|item| !item.is_empty() && !is_placeholder(item))
}
