//! A row of a result's table. Its columns are known by their exact titles.

use crate::model::study::Origin;
use crate::reading::format::spreadsheet::unmarked;
use crate::reading::import::Refusal;
use crate::reading::import::table::{Cells, Column, split_list};
use crate::reading::schema::channels::Typed;
use crate::reading::schema::{Field, Grammar, Kind, Word};

/// A cell that is at fault reads as empty, and spoils the row.
pub(super) struct Row<'a, 'c> {
    pub cells: &'c mut Cells<'a>,
    pub columns: &'a [(&'static str, Column)],
    pub origin: Origin,
}

impl<'a> Row<'a, '_> {
    pub fn require(&self, titles: &[&str]) -> Result<(), Refusal> {
        match titles.iter().find(|title| self.text(title).is_empty()) {
            Some(&title) => {
                Err(Refusal { column: title.into(), ..String::from("it is empty").into() })
            }
            None => Ok(()),
        }
    }

    pub fn text(&self, title: &str) -> &'a str {
        self.column(title).map_or("", |column| column.text(self.cells.row))
    }

    pub fn name(&mut self, title: &str) -> String {
        self.column(title).and_then(|column| self.cells.read(column, Grammar::Name));
        unmarked(self.text(title))
    }

    pub fn list(&self, title: &str) -> Vec<&'a str> {
        split_list(self.text(title)).collect()
    }

    pub fn number(&mut self, title: &str, grammar: Grammar) -> Option<f64> {
        self.cells.read(self.column(title)?, grammar)?.number()
    }

    /// One that follows from the other cells, so that it is merely unknown if it cannot be read.
    pub fn figure(&self, title: &str) -> f64 {
        let text = self.text(title);
        let read = |column: &Column| Grammar::Limit.read(text, column.notation).ok();
        self.column(title).and_then(read).and_then(|value| value.number()).unwrap_or_default()
    }

    /// 0 for an empty cell.
    pub fn whole(&mut self, title: &str) -> u32 {
        self.number(title, Grammar::Whole(0, u32::MAX)).unwrap_or_default() as u32
    }

    pub fn year(&mut self, title: &str) -> Option<u32> {
        self.number(title, Grammar::Year).map(|year| year as u32)
    }

    /// One of the words that an inventory may have under `field`.
    pub fn word(&mut self, title: &str, field: Field) -> Option<Word> {
        self.cells.read(self.column(title)?, field.of(Kind::Lit).grammar)?.word()
    }

    pub fn fibers(&mut self, title: &str) -> Vec<u32> {
        let numbers = Grammar::numbers(self.text(title));
        if numbers.is_empty() {
            self.number(title, Grammar::Numbers);
        }
        numbers
    }

    pub fn channel(&mut self, title: &str) -> u32 {
        match self.typed(title, false) {
            Some(Typed::Number(number)) => return number,
            Some(Typed::Label(number)) if number.fract() == 0.0 => return number as u32,
            Some(_) => self.refuse(title, "expected a number or a label".into()),
            None => {}
        }
        0
    }

    pub fn typed(&mut self, title: &str, is_frequency: bool) -> Option<Typed> {
        let text = Some(self.text(title)).filter(|text| !text.is_empty())?;
        Typed::read(text, is_frequency).map_err(|why| self.refuse(title, why)).ok()
    }

    fn refuse(&mut self, title: &str, why: String) {
        if let Some(column) = self.column(title) {
            self.cells.refuse(column, why);
        }
    }

    fn column(&self, title: &str) -> Option<&'a Column> {
        self.columns.iter().find(|(own, _)| *own == title).map(|(_, column)| column)
    }
}
