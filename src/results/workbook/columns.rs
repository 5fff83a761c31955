//! How a column looks, and how wide it is so that its sheet can be read on paper.

use rust_xlsxwriter::{Format, FormatAlign};

use super::wrap::Words;
use crate::model::study::Cell;

pub(super) const TEXT: &str = "@";
pub(super) const MONEY: &str = "#,##0.00";
pub(super) const SHARE: &str = "0.0%";
pub(super) const PLAIN: &str = "General";
const THOUSANDTHS: &str = "0.000";

/// The digits across a Letter page in landscape, with 10 pt letters printed at 7 pt. A4 holds a
/// few more.
const PAGE_WIDTH: usize = 188;
/// A longer text always wraps, and a shorter one than that never does.
const WIDEST: usize = 60;
const NARROWEST: usize = 10;
/// A column is made wide enough for its longest word, up to this.
const LONGEST_WORD: usize = 24;
/// A table goes on to another page rather than wrap its longest texts into more lines than this.
const MOST_LINES: usize = 16;
/// The width of an empty column whose title stands upright.
const UPRIGHT: usize = 3;

/// Every system has this font or one of the same widths, so a sheet prints alike everywhere.
pub(super) fn plain_style() -> Format {
    Format::new().set_font_name("Arial").set_font_size(10)
}

pub(super) struct Column<'a> {
    pub title: &'a str,
    /// In digits, with the margins.
    pub width: usize,
    /// The width that breaks no number, word or title.
    least: usize,
    /// `None` while it is empty.
    format: Option<&'static str>,
    /// The texts that may wrap, each with its row.
    texts: Vec<(u32, Words)>,
    sum: f64,
}

impl<'a> Column<'a> {
    pub fn new(title: &'a str) -> Self {
        let width = Words::new(title).whole().min(WIDEST);
        let least = width.min(LONGEST_WORD);
        Self { title, width, least, format: None, texts: Vec::new(), sum: 0.0 }
    }

    /// Makes room for `cell`.
    pub fn add(&mut self, row: u32, cell: &Cell) {
        let is_money = matches!(self.title, "price" | "spent") || self.title.ends_with("cost");
        let digits = |number: f64| number.max(1.0).log10() as usize + 1;
        let (format, width, number) = match *cell {
            Cell::Empty => return,
            Cell::Text(ref text) => return self.add_text(row, Words::new(text)),
            Cell::Whole(number) => (PLAIN, digits(number.into()), number.into()),
            Cell::Number(number) if is_money => (MONEY, digits(number) * 7 / 6 + 3, number),
            Cell::Number(number) if self.title.starts_with("fill") => (SHARE, 6, number),
            Cell::Number(number) if self.title == "ms" => (THOUSANDTHS, digits(number) + 4, number),
            Cell::Number(number) => (PLAIN, number.to_string().len().min(11), number),
        };
        self.least = self.least.max(width + 1);
        (self.format, self.width) = (Some(format), self.width.max(self.least));
        self.sum += number;
    }

    fn add_text(&mut self, row: u32, words: Words) {
        let whole = words.whole();
        if self.format.is_none() {
            // Its title is bold, and is indented from now on.
            (self.format, self.width, self.least) = (Some(TEXT), self.width + 1, self.least + 1);
        }
        self.width = self.width.max(whole);
        self.least = self.least.max(words.longest().min(LONGEST_WORD)).max(whole.min(NARROWEST));
        if whole > self.least {
            self.texts.push((row, words));
        }
    }

    /// The rows in which a text may wrap, each with the lines of that text.
    pub fn lines(&self) -> impl Iterator<Item = (u32, usize)> {
        self.texts.iter().map(|(row, words)| (*row, words.lines(self.width)))
    }

    pub fn total(&self) -> Cell {
        Cell::Number((self.sum * 100.0).round() / 100.0)
    }

    pub fn style(&self) -> Format {
        self.aligned(plain_style().set_num_format(self.format.unwrap_or(PLAIN)))
    }

    pub fn is_upright(&self) -> bool {
        self.format.is_none() && self.width == UPRIGHT
    }

    /// Text is indented, so that a number to its left does not run into it.
    pub fn aligned(&self, style: Format) -> Format {
        let style = style.set_align(FormatAlign::Top);
        match self.format {
            Some(TEXT) => style.set_align(FormatAlign::Left).set_indent(1).set_text_wrap(),
            _ if self.title == "year" => style.set_align(FormatAlign::Center),
            _ => style.set_align(FormatAlign::Right),
        }
    }

    /// Its width if its longest text takes about so many lines.
    fn width_for(&self, lines: usize) -> usize {
        self.width.div_ceil(lines).clamp(self.least, WIDEST)
    }
}

/// Narrows the empty columns and the widest texts until the table fits on as few pages across as it
/// can. Returns that number.
pub(super) fn fit_to_paper(columns: &mut [Column]) -> u16 {
    let total = |columns: &[Column], lines| -> usize {
        columns.iter().map(|column| column.width_for(lines)).sum()
    };
    if total(columns, 1) > PAGE_WIDTH {
        let empty = columns.iter_mut().filter(|column| column.format.is_none());
        empty.for_each(|column| (column.width, column.least) = (UPRIGHT, UPRIGHT));
    }
    // A further page repeats the first column, and a page ends before a column that does not fit.
    let further_page = PAGE_WIDTH - WIDEST;
    let further = total(columns, MOST_LINES).saturating_sub(PAGE_WIDTH).div_ceil(further_page);
    let fits = |&lines: &usize| total(columns, lines) <= PAGE_WIDTH + further * further_page;
    let lines = (1..MOST_LINES).find(fits).unwrap_or(MOST_LINES);
    columns.iter_mut().for_each(|column| column.width = column.width_for(lines));
    1 + further as u16
}
