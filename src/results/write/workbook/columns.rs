//! How a column looks, and how wide it is so that its sheet can be read on paper.

use rust_xlsxwriter::{Format, FormatAlign};

use crate::model::study::Cell;

pub(super) const TEXT: &str = "@";
pub(super) const MONEY: &str = "#,##0.00";
pub(super) const SHARE: &str = "0.0%";
pub(super) const PLAIN: &str = "General";
const THOUSANDTHS: &str = "0.000";

/// In percent. It prints 11 pt letters at 8 pt.
pub(super) const SMALLEST_SCALE: u16 = 73;
/// The characters across a Letter page in landscape, at that scale. A4 holds a few more.
const PAGE_WIDTH: usize = 135 * 100 / SMALLEST_SCALE as usize;
/// Longer texts wrap.
const WIDEST: usize = 60;
/// No text is wrapped into a narrower column than this, or else into more lines than that.
const NARROWEST: usize = 16;
const MOST_LINES: usize = 10;
/// The room that a cell needs beside its characters.
const PADDING: usize = 2;

pub(super) struct Column<'a> {
    pub title: &'a str,
    /// In characters.
    pub width: usize,
    format: &'static str,
    sum: f64,
}

impl<'a> Column<'a> {
    pub fn new(title: &'a str) -> Self {
        Self { title, width: title.chars().count() + PADDING, format: PLAIN, sum: 0.0 }
    }

    /// Makes room for `cell`.
    pub fn add(&mut self, cell: &Cell) {
        let is_money = matches!(self.title, "price" | "spent") || self.title.ends_with("cost");
        let digits = |number: f64| number.max(1.0).log10() as usize + 1;
        let (format, width, number) = match *cell {
            Cell::Empty => return,
            Cell::Text(ref text) => (TEXT, text.chars().take(WIDEST * MOST_LINES).count(), 0.0),
            Cell::Whole(number) => (PLAIN, digits(number.into()), number.into()),
            Cell::Number(number) if is_money => (MONEY, digits(number) * 4 / 3 + 3, number),
            Cell::Number(number) if self.title.starts_with("fill") => (SHARE, 6, number),
            Cell::Number(number) if self.title == "ms" => (THOUSANDTHS, digits(number) + 4, number),
            Cell::Number(number) => (PLAIN, number.to_string().len().min(11), number),
        };
        (self.format, self.width) = (format, self.width.max(width + PADDING));
        self.sum += number;
    }

    pub fn total(&self) -> Cell {
        Cell::Number((self.sum * 100.0).round() / 100.0)
    }

    pub fn style(&self) -> Format {
        self.aligned(Format::new().set_num_format(self.format))
    }

    /// Text is indented, so that a number to its left does not run into it.
    pub fn aligned(&self, style: Format) -> Format {
        let style = style.set_align(FormatAlign::Top);
        match self.format {
            TEXT => style.set_align(FormatAlign::Left).set_indent(1).set_text_wrap(),
            _ if self.title == "year" => style.set_align(FormatAlign::Center),
            _ => style.set_align(FormatAlign::Right),
        }
    }

    /// Its width if texts wrap at `limit` where they can.
    fn width_within(&self, limit: usize) -> usize {
        let least = if self.format == TEXT { self.width / MOST_LINES } else { self.width };
        self.width.min(limit.max(least))
    }
}

/// Narrows the widest texts until the columns fit on as few pages across as they can, and tells
/// whether that is one.
pub(super) fn fit_to_paper(columns: &mut [Column]) -> bool {
    let total = |limit| columns.iter().map(|column| column.width_within(limit)).sum::<usize>();
    let pages = total(NARROWEST).div_ceil(PAGE_WIDTH);
    // A further page repeats the first column, and a page ends before a column that does not fit.
    let room = pages * PAGE_WIDTH - (pages - 1) * WIDEST;
    let limit = (NARROWEST..=WIDEST).rfind(|&limit| total(limit) <= room).unwrap_or(NARROWEST);
    columns.iter_mut().for_each(|column| column.width = column.width_within(limit));
    pages == 1
}
