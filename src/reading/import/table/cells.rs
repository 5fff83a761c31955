//! Reads the rows of a table by the grammar of each field, and gathers the faults of their cells.

use super::rows::is_formula_error;
use super::{Column, Row, Separator, Table};
use crate::model::fault::Choice;
use crate::model::quote::{quoted, shortened};
use crate::model::study::Notes;
use crate::reading::import::Refusal;
use crate::reading::import::choices::UNREAD;
use crate::reading::import::workbook::{is_uncalculated, require_calculated};
use crate::reading::schema::number::DecimalMark;
use crate::reading::schema::units;
use crate::reading::schema::{Field, Grammar, Notation, Value, Word};

/// The most characters of a name or of a carried cell. A result repeats it for each path.
const LONGEST_CELL: usize = 4000;

/// One row. A cell that is at fault reads as empty, and spoils the row.
pub(crate) struct Cells<'a> {
    table: &'a Table<'a>,
    pub row: &'a Row,
    faults: Vec<Refusal>,
}

impl Table<'_> {
    /// Reads each row that fills the `required` fields. The others are faults, which the `notes`
    /// keep, so that those of all rows and tables are told at once.
    pub fn parse<'a, T>(
        &'a self,
        required: &[Field],
        notes: &mut Notes,
        parse_row: impl FnMut(&mut Cells<'a>, &mut Notes) -> Result<T, Refusal>,
    ) -> Vec<T> {
        let what = if self.is_of_attributes() { "attributes not used" } else { "columns not used" };
        notes.list(what, self.unused().iter().map(|column| quoted(&column.title.text)).collect());
        for (title, read_as) in self.titles.iter().zip(&self.read_as) {
            notes.read(&title.text, read_as.unwrap_or(UNREAD));
        }
        self.parse_rows(required, notes, parse_row)
    }

    /// The same, but it does not tell how the columns were read.
    pub(super) fn parse_rows<'a, T>(
        &'a self,
        required: &[Field],
        notes: &mut Notes,
        mut parse_row: impl FnMut(&mut Cells<'a>, &mut Notes) -> Result<T, Refusal>,
    ) -> Vec<T> {
        let mut parsed = Vec::new();
        for row in self.rows() {
            let mut cells = Cells { table: self, row, faults: Vec::new() };
            let value = cells.require_whole(required).and_then(|()| parse_row(&mut cells, notes));
            let joined = |mut all: Refusal, next: Refusal| {
                all.why += &format!("; {}: {}", shortened(&next.column), next.why);
                all.choices.extend(next.choices);
                all
            };
            match cells.faults.into_iter().reduce(joined).map_or(value, Err) {
                Ok(value) => parsed.push(value),
                Err(refusal) if row.element.is_some() && !refusal.column.is_empty() => {
                    let why = format!("{}: {}", shortened(&refusal.column), refusal.why);
                    notes.refuse(row.origin(), Refusal { why, ..refusal });
                }
                Err(refusal) => notes.refuse(row.origin(), refusal),
            }
        }
        parsed
    }
}

impl<'a> Cells<'a> {
    /// Its cells of `field` that are not empty, as they are typed.
    pub fn typed(&self, field: Field) -> impl Iterator<Item = (&'a Column, &'a str)> + use<'a> {
        let row = self.row;
        self.table
            .columns(field)
            .map(|column| (column, column.text(row)))
            .filter(|(_, text)| !text.is_empty())
    }

    pub fn text(&mut self, field: Field) -> Option<&'a str> {
        self.value(field).and(self.typed(field).next()).map(|(_, text)| text)
    }

    pub fn number(&mut self, field: Field) -> Option<f64> {
        self.value(field)?.number()
    }

    pub fn whole(&mut self, field: Field) -> Option<u32> {
        self.number(field).map(|number| number as u32)
    }

    /// The same with a default, which a note mentions if the table has the column.
    pub fn whole_or(&mut self, default: u32, field: Field, notes: &mut Notes) -> u32 {
        if let (Some(column), None) = (self.table.column(field), self.typed(field).next()) {
            let what =
                format!("empty cells under {}, read as {default}", quoted(&column.title.text));
            notes.case(&what, self.row.origin());
        }
        self.whole(field).unwrap_or(default)
    }

    pub fn word(&mut self, field: Field) -> Option<Word> {
        self.value(field)?.word()
    }

    /// The worst of its statuses.
    pub fn status(&mut self) -> Word {
        let words = self
            .typed(Field::Status)
            .filter_map(|(column, _)| self.under(column, Field::Status)?.word());
        words.max().unwrap_or(Word::InService)
    }

    /// Where a field has several columns, those that are filled must agree.
    pub fn value(&mut self, field: Field) -> Option<Value> {
        let mut typed = self.typed(field);
        let (column, text) = typed.next()?;
        let value = self.under(column, field)?;
        for (twin, other) in typed {
            match (value, self.under(twin, field)) {
                (Value::Number(a), Some(Value::Number(b))) if (a - b).abs() < 1e-6 => {}
                (Value::Text, _) if text.eq_ignore_ascii_case(other) => {}
                (Value::Word(a), Some(Value::Word(b))) if a == b => {}
                (_, None) => {}
                _ => {
                    self.refuse(column, self.disagreement(field, [column, twin]));
                    return None;
                }
            }
        }
        Some(value)
    }

    fn disagreement(&self, field: Field, columns: [&Column; 2]) -> Refusal {
        let [a, b] = columns.map(|column| quoted(column.text(self.row)));
        if columns[0].title.key == columns[1].title.key {
            return format!("it is given twice, as {a} and {b}; delete one").into();
        }
        let (kind, titles) = (self.table.kind, columns.map(|column| &*column.title.text));
        let ([first, second], meaning) = (titles.map(quoted), field.of(kind).meaning);
        let why = format!("both {first} and {second} hold {meaning}, as {a} and {b}");
        Refusal::with(why, titles.map(|title| kind.read_as(title, field)))
    }

    /// The cell of any `column`, read as one of `field`.
    pub fn under(&mut self, column: &Column, field: Field) -> Option<Value> {
        self.read(column, field.of(self.table.kind).grammar)
    }

    pub fn read(&mut self, column: &Column, grammar: Grammar) -> Option<Value> {
        let text = Some(column.text(self.row)).filter(|text| !text.is_empty())?;
        let value = self.notation(column, grammar).and_then(|notation| match text {
            _ if is_formula_error(text) => {
                Err(format!("{} is no value, but a formula's error", quoted(text)).into())
            }
            _ if is_uncalculated(text) => {
                Err(require_calculated(text).err().unwrap_or_default().into())
            }
            _ if grammar == Grammar::Name => require_short(text).map(|()| Value::Text),
            _ => grammar.read(text, notation).map_err(|why| {
                Refusal::with(
                    why,
                    [column.choices.clone(), decimal_choices(text, notation.mark)].concat(),
                )
            }),
        });
        value
            .map_err(|refusal| self.refuse(column, refusal))
            .ok()
            .filter(|&value| value != Value::Nothing)
    }

    /// The cell of a column that is carried along.
    pub fn carried(&mut self, column: &Column) -> &'a str {
        let text = column.text(self.row);
        require_short(text).map_err(|refusal| self.refuse(column, refusal)).map_or("", |()| text)
    }

    pub fn refuse(&mut self, column: &Column, refusal: impl Into<Refusal>) {
        self.faults.push(Refusal { column: column.title.text.clone(), ..refusal.into() });
    }

    /// That of `column`, with the unit that this row gives it.
    fn notation(&mut self, column: &Column, grammar: Grammar) -> Result<Notation, Refusal> {
        let scale = match grammar {
            Grammar::Length => {
                let table = self.table;
                table.length_unit(table.titled_unit(column), self.text(Field::Unit))?.km()
            }
            Grammar::Traffic => match self.text(Field::Unit) {
                Some(name) => units::rate(name).ok_or_else(|| {
                    format!("the unit {}, expected Gb/s or the like", quoted(name))
                })?,
                None => column.notation.scale,
            },
            _ => column.notation.scale,
        };
        Ok(Notation { scale, ..column.notation })
    }

    /// Refuses the row if it leaves a column of these fields empty.
    pub fn require(&self, fields: &[Field]) -> Result<(), Refusal> {
        let empty = fields.iter().filter(|&&field| self.typed(field).next().is_none());
        let Some(column) = empty.flat_map(|&field| self.table.column(field)).next() else {
            return Ok(());
        };
        Err(Refusal {
            column: column.title.text.clone(),
            ..format!("it is empty in {}", self.row.quoted()).into()
        })
    }

    fn require_whole(&self, required: &[Field]) -> Result<(), Refusal> {
        let (table, row) = (self.table, self.row);
        let under = |column: &str, why| Refusal { column: column.into(), why, choices: Vec::new() };
        for (_, column) in &table.bound {
            require_calculated(column.text(row)).map_err(|why| under(&column.title.text, why))?;
        }
        let (cells, columns) = (row.cells.len(), table.headed.header.width);
        let cure = match table.headed.grid.separator {
            Separator::Byte(byte) if cells > columns => {
                format!("put quotes around a value that holds {:?}", char::from(byte))
            }
            _ if cells > columns => "put quotes around a name that holds a space".into(),
            // Which value is missing cannot be told.
            separator if separator.hides_empty_cells() && cells < columns => "fill them all".into(),
            _ => return self.require(required),
        };
        Err(format!("{cells} cells under {columns} columns; {cure}").into())
    }
}

fn require_short(text: &str) -> Result<(), Refusal> {
    match text.len() > LONGEST_CELL && text.chars().count() > LONGEST_CELL {
        true => {
            Err(format!("{} is longer than the limit of {LONGEST_CELL} characters", quoted(text))
                .into())
        }
        false => Ok(()),
    }
}

/// The ways out, if `text` is a number such as `1,234` and nothing tells its `mark`.
pub(crate) fn decimal_choices(text: &str, mark: Option<DecimalMark>) -> Vec<Choice> {
    let marks = [("point", "1,234 is over a thousand"), ("comma", "1.234 is over a thousand")];
    let marks = marks.into_iter().filter(|_| mark.is_none() && DecimalMark::matters_in(text));
    marks.map(|(mark, meaning)| Choice::set("decimal", mark, meaning)).collect()
}

/// The items of a tidy cell, which are joined by `|`. A route sheet has millions, all too short for
/// `str::split` to pay off.
pub(crate) fn split_list(text: &str) -> impl Iterator<Item = &str> {
    let mut start = 0;
    memchr::memchr_iter(b'|', text.as_bytes())
        .chain([text.len()])
        .map(move |end| text[std::mem::replace(&mut start, end + 1)..end].trim_ascii())
        .filter(|item| !item.is_empty())
}
