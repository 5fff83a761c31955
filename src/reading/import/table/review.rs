//! Asks about each unread column that looks, by its title or its cells, as if it would change the
//! plan. A guess raises the question, and never answers it.

use std::collections::BTreeSet;

use super::{Column, Table, most};
use crate::model::fault::Choice;
use crate::model::names::is_placeholder;
use crate::model::quote::quoted;
use crate::model::study::Notes;
use crate::reading::schema::{Declaration, Field, Grammar, Value, Word};

/// Traffic that fits into one channel of any line system.
const SMALL_GBPS: f64 = 100.0;

impl Table<'_> {
    /// `may_hold` adds the fields that the reader suspects in a column, from what else it knows.
    pub fn review(
        &self,
        is_wanted: impl Fn(&Column, Field) -> bool,
        may_hold: impl Fn(&Column, Field) -> bool,
        notes: &mut Notes,
    ) {
        let is_open = |column: &Column| {
            !column.title.is_plain() && self.choices().meaning(&column.title).is_none()
        };
        for column in self.unused().into_iter().filter(is_open) {
            let cells: BTreeSet<_> = self.filled(&column).collect();
            let is_suspected = |declared: &&Declaration| {
                let Declaration { field, grammar, .. } = **declared;
                let cells = cells.iter().copied().filter(|cell| !is_placeholder(cell));
                let is_value = |cell: &str| grammar.read(cell, column.notation).is_ok();
                let is_told = || {
                    cells.clone().any(|cell| grammar.is_telling(cell))
                        && !most(cells.clone(), |cell| !is_value(cell))
                };
                let is_titled = || declared.is_hinted(&column.title) || may_hold(&column, field);
                let is_copy =
                    |read: &Column| self.rows().all(|row| read.text(row) == column.text(row));
                is_wanted(&column, field)
                    && !self.is_answered(field)
                    && (is_titled() && most(cells.clone(), |cell| grammar.resembles(cell))
                        || is_told())
                    && self.matters(field, &column)
                    && !self.columns(field).any(is_copy)
            };
            let suspects: Vec<_> = self.kind.fields().filter(is_suspected).collect();
            if suspects.is_empty() {
                continue;
            }
            let (title, example) =
                (&column.title.text, self.filled(&column).next().unwrap_or_default());
            let meanings: Vec<_> = suspects.iter().map(|declared| declared.meaning).collect();
            let mut doubt = format!(
                "column {}, with cells such as {}, is not read, but it may hold {}",
                quoted(title),
                quoted(example),
                meanings.join(", or ")
            );
            let fields: Vec<_> = suspects.iter().map(|declared| declared.field).collect();
            let choices = self.readings(&column, &fields);
            if let ([_], Some(declared)) =
                (&choices[..], suspects.iter().find(|one| one.is_readable()))
            {
                doubt +=
                    &format!("; to have it read, title it {} and correct its cells", declared.name);
            }
            notes.doubt(title, doubt, choices);
        }
    }

    /// The answers that read `column` as each of `fields` that its cells allow, or leave it unread.
    pub fn readings(&self, column: &Column, fields: &[Field]) -> Vec<Choice> {
        let (title, mut choices) = (&column.title.text, Vec::new());
        for declared in
            fields.iter().map(|field| field.of(self.kind)).filter(|one| one.is_readable())
        {
            // Without modes, each row must state its traffic.
            let must_be_filled =
                declared.field == Field::Gbps && self.options.spectrum.modes.is_empty();
            if must_be_filled && self.filled(column).count() < self.rows().len()
                || self
                    .filled(column)
                    .any(|cell| declared.grammar.read(cell, column.notation).is_err())
            {
                continue;
            }
            let largest =
                self.filled(column).filter_map(|cell| cell.parse().ok()).fold(-1.0, f64::max);
            let units =
                declared.grammar.other_units().iter().filter(|(.., least)| largest >= *least);
            let mut own = vec![self.kind.read_as(title, declared.field)];
            own.extend(units.map(|(name, meaning, _)| {
                self.kind.answer(title, name, format!("it holds {meaning}"))
            }));
            if declared.field == Field::Gbps {
                // No service needs a hundred Tb/s.
                let too_large = [1e5, 1e8].iter().filter(|&&most| largest >= most).count();
                own.drain(..too_large);
                for choice in own.iter_mut().filter(|_| !self.options.reads_traffic()) {
                    choice.settings.extend(Choice::set("channel_rate", 100, "").settings);
                }
            }
            choices.extend(own);
        }
        choices.push(self.kind.unread(title));
        choices
    }

    /// Whether reading `column` as `field` could give another plan than leaving it unread.
    pub fn matters(&self, field: Field, column: &Column) -> bool {
        let (grammar, spectrum) = (field.of(self.kind).grammar, &self.options.spectrum);
        let cells =
            self.filled(column).filter(|cell| !is_placeholder(cell) || field == Field::Status);
        let mut values = cells.map(|cell| grammar.read(cell, column.notation));
        let least_rate = spectrum.modes.iter().map(|mode| mode.gbps).reduce(f64::min);
        let first = values.clone().next();
        values.any(|value| match (field, grammar, &value) {
            (_, _, Ok(Value::Nothing)) => false,
            (Field::Medium, _, Ok(word)) => *word == Value::Word(Word::No),
            (_, Grammar::Words(words), Ok(word)) => *word != Value::Word(words[0].0),
            (Field::Retire, _, Ok(word)) => *word != Value::Word(Word::No),
            // A 1 beside empty cells may be a tick.
            (Field::Protection, _, Ok(Value::Number(paths))) => {
                *paths > 1.0 || self.filled(column).any(|cell| cell == "1")
            }
            (Field::Count | Field::Paths | Field::Fibers, _, Ok(Value::Number(number))) => {
                *number != 1.0
            }
            (Field::Channels, _, Ok(Value::Number(channels))) => {
                *channels != f64::from(spectrum.channels)
            }
            (Field::Gbps, _, Ok(Value::Number(gbps))) => {
                *gbps > least_rate.or(self.options.channel_rate).unwrap_or(SMALL_GBPS)
            }
            (Field::Year, ..) => Some(&value) != first.as_ref() || self.column(Field::Km).is_some(),
            _ => true,
        })
    }

    /// Whether the user has said where the table has `field`, or that it has none.
    fn is_answered(&self, field: Field) -> bool {
        match field {
            _ if self.choices().ignores(field) => true,
            Field::Status | Field::Risks | Field::Avoid | Field::Count => false,
            Field::Fibers | Field::Strands => {
                self.is_chosen(Field::Fibers) || self.is_chosen(Field::Strands)
            }
            _ => self.is_chosen(field),
        }
    }
}
