//! Gives the fields of the schema their columns, and asks about values that are in no closed set.

use std::collections::BTreeMap;

use fxhash::FxHashMap;

use super::rows::is_formula_error;
use super::{Column, ENDS, HEADER_ROWS, Row, Table, most};
use crate::model::fault::{Choice, Setting};
use crate::model::quote::quoted;
use crate::model::study::Notes;
use crate::reading::import::names::{fold, tidy};
use crate::reading::schema::units;
use crate::reading::schema::{Field, Grammar, Kind, Notation, Word};

impl<'a> Table<'a> {
    /// Binds every field of its kind, but for those that its reader has no use for.
    pub fn bind(&mut self, except: &[Field], notes: &mut Notes) {
        let others = [Field::SourceRegion, Field::TargetRegion, Field::Geometry, Field::Network];
        let fields = self.kind.fields().map(|declared| declared.field);
        let fields: Vec<_> =
            fields.filter(|field| !except.contains(field) && !others.contains(field)).collect();
        self.bind_only(&fields, notes);
    }

    /// Each of `fields` takes the chosen columns, or else those with the surest title.
    pub fn bind_only(&mut self, fields: &[Field], notes: &mut Notes) {
        for &field in fields {
            let (declared, mut found) = (field.of(self.kind), self.candidates(field));
            found.retain_mut(|(rank, column)| {
                let is_read =
                    !rank.is_some_and(|rank| declared.is_weak(rank)) || self.fits(field, column);
                *rank = if is_read { *rank } else { declared.sure_rank(&column.title) };
                is_read || rank.is_some()
            });
            found.sort_by_key(|(rank, _)| *rank);
            let Some(best) = found.first().map(|(rank, _)| *rank) else { continue };
            // Every status counts, and one name is enough.
            found.retain(|(rank, _)| *rank == best || field == Field::Status);
            if matches!(field, Field::Cable | Field::Service | Field::Circuit | Field::Frequency) {
                found.truncate(1);
            }
            found.into_iter().for_each(|(_, column)| self.bind_column(field, column, notes));
        }
    }

    pub fn bind_column(&mut self, field: Field, mut column: Column, notes: &mut Notes) {
        let (grammar, title) = (field.of(self.kind).grammar, &column.title);
        let titles = [Some(title), self.choices().meaning(title)];
        let scale = titles.into_iter().flatten().find_map(|title| match grammar {
            Grammar::Traffic => units::rate_at_end(&title.key),
            Grammar::Limit => title.length_unit().map(|unit| unit.km()),
            Grammar::Delay if title.mentions("us|μs|usec|microsec") => Some(1e-3),
            Grammar::Delay => title.mentions("roundtrip|rtt|rtd").then_some(0.5),
            _ => None,
        });
        column.notation.scale = scale.unwrap_or(1.0);
        if let Some(values) = self.values(field) {
            let values: FxHashMap<_, _> =
                values.iter().map(|(cell, meaning)| (tidy(cell).to_lowercase(), meaning)).collect();
            self.rewrite(column.index, |row| {
                values.get(&column.text(row).to_lowercase()).map(|&text| text.clone())
            });
        }
        if !grammar.meanings().is_empty() {
            self.ask_about_values(field, &mut column, notes);
        }
        let column = self.take(column, field.of(self.kind).name);
        self.bound.push((field, column));
    }

    /// Leaves the columns of `field` to be carried along.
    pub fn unbind(&mut self, field: Field) {
        for (_, column) in self.bound.extract_if(.., |(bound, _)| *bound == field) {
            self.read_as[column.index] = None;
        }
    }

    pub fn columns(&self, field: Field) -> impl Iterator<Item = &Column> {
        self.bound.iter().filter(move |(bound, _)| *bound == field).map(|(_, column)| column)
    }

    pub fn column(&self, field: Field) -> Option<&Column> {
        self.columns(field).next()
    }

    /// The answer that reads these cells of `field` as the values beside them.
    pub fn answer(
        &self,
        field: Field,
        cells: &[(&str, &str)],
        meaning: impl Into<String>,
    ) -> Choice {
        let earlier =
            self.values(field).into_iter().flatten().map(|(cell, value)| (&**cell, &**value));
        let values = earlier
            .chain(cells.iter().copied())
            .map(|(cell, value)| (cell.to_owned(), value.into()));
        let key = ["values", self.kind.name(), field.of(self.kind).name];
        Choice {
            meaning: meaning.into(),
            settings: vec![Setting::new(&key, Some(toml::Value::Table(values.collect())))],
        }
    }

    fn values(&self, field: Field) -> Option<&'a BTreeMap<String, String>> {
        self.choices().values.iter().find(|(own, _)| *own == field).map(|(_, values)| values)
    }

    /// Whether the cells under a title that may stand over other things bear `field` out.
    fn fits(&self, field: Field, column: &Column) -> bool {
        let (grammar, cells) = (field.of(self.kind).grammar, self.filled(column).take(HEADER_ROWS));
        let is_number = |cell: &str| cell.parse::<f64>().is_ok();
        match grammar {
            Grammar::Name => !self.filled(column).all(is_number) && self.tells_rows_apart(column),
            Grammar::Names => {
                !most(cells, |cell| is_number(cell) || !Grammar::Group.resembles(cell))
            }
            Grammar::Words(_) | Grammar::Ended => {
                most(cells, |cell| grammar.read(cell, Notation::PLAIN).is_ok())
            }
            // In front of the ends, `demand` numbers the rows.
            Grammar::Traffic if column.title.key == "demand" && column.index == 0 => false,
            _ => most(cells, |cell| grammar.resembles(cell)),
        }
    }

    /// Whether a name recurs only as that of one cable does, or that of one service in other years.
    fn tells_rows_apart(&self, column: &Column) -> bool {
        let ends: Vec<_> = ENDS.iter().flat_map(|&end| self.find(end).pop()).collect();
        let (year, mut seen) = (self.column(Field::Year), FxHashMap::default());
        let is_apart = |row: &Row| {
            let mut pair: Vec<_> = ends.iter().map(|end| fold(end.text(row))).collect();
            pair.sort_unstable();
            let name = (column.text(row).to_owned(), year.map(|year| year.text(row).to_owned()));
            match (self.kind, seen.insert(name, pair.clone())) {
                (Kind::Links, _) if column.text(row).contains('|') => false,
                (Kind::Links, Some(earlier)) => earlier == pair && pair.len() == 2,
                (kind, earlier) => earlier.is_none() || kind == Kind::Lit,
            }
        };
        // The id of a graph's edge only numbers it.
        !(self.is_of_attributes() && column.title.key == "id")
            && self.rows().filter(|row| !column.text(row).is_empty()).all(is_apart)
    }

    /// A status that is not known is asked about, and read meanwhile as its words suggest. Any
    /// other such value is a fault of its row, with the same ways out.
    fn ask_about_values(&mut self, field: Field, column: &mut Column, notes: &mut Notes) {
        const MOST_VALUES: usize = 100;
        let grammar = field.of(self.kind).grammar;
        let mut counts = BTreeMap::<String, usize>::new();
        for cell in self.filled(column).filter(|cell| !is_formula_error(cell)) {
            *counts.entry(cell.into()).or_default() += 1;
        }
        counts.retain(|cell, _| grammar.read(cell, Notation::PLAIN).is_err());
        let Some((rarest, &rows)) = counts.iter().min_by_key(|(_, count)| **count) else { return };
        let meanings = grammar.meanings();
        let likely = |cell: &str| match grammar {
            Grammar::Words(words) if field == Field::Status => {
                Word::suggested(cell, words).map_or(meanings[0], Word::name)
            }
            _ => meanings[0],
        };
        let mut choices = Vec::<Choice>::new();
        // No network is left if most of it is retired.
        let is_offered =
            |meaning: &&str| *meaning != Word::Retired.name() || 2 * rows <= self.rows().len();
        for meaning in
            [likely(rarest)].into_iter().chain(meanings.iter().copied().filter(is_offered))
        {
            let read = |cell| if cell == rarest { meaning } else { likely(cell) };
            let cells: Vec<_> = counts.keys().map(|cell| (&**cell, read(cell))).collect();
            let choice = self.answer(field, &cells, format!("{} means {meaning}", quoted(rarest)));
            if counts.len() <= MOST_VALUES && !choices.contains(&choice) {
                choices.push(choice);
            }
        }
        choices.push(self.kind.unread(&column.title.text));
        if field != Field::Status {
            column.choices = choices;
            return;
        }
        let shown: Vec<_> = counts.keys().take(5).map(|cell| quoted(cell)).collect();
        let (title, shown, known) = (&column.title.text, shown.join(", "), meanings.join(" or "));
        notes.doubt(
            title,
            format!("column {} has a status that may mean {known}: {shown}", quoted(title)),
            choices,
        );
        self.rewrite(column.index, |row| {
            counts.contains_key(column.text(row)).then(|| likely(column.text(row)).into())
        });
    }
}
