//! How a column looks, and how wide it is so that its sheet can be read on paper.

use rust_xlsxwriter::{Format, FormatAlign};

use crate::model::study::Cell;

pub(super) const TEXT: &str = "@";
pub(super) const MONEY: &str = "#,##0.00";
pub(super) const SHARE: &str = "0.0%";
pub(super) const PLAIN: &str = "General";
const THOUSANDTHS: &str = "0.000";

/// The characters across a Letter page in landscape, with 10 pt letters printed at 7 pt.
/// A4 holds a few more.
const PAGE_WIDTH: usize = 186;
/// Longer texts wrap.
const WIDEST: usize = 60;
/// No text is wrapped into a narrower column than this, or else into more lines than that.
const NARROWEST: usize = 15;
const MOST_LINES: usize = 14;
/// The width of an empty column whose title stands upright.
const UPRIGHT: usize = 2;

/// Every system has this font or one of the same widths, so a sheet prints alike everywhere.
pub(super) fn plain_style() -> Format {
    Format::new().set_font_name("Arial").set_font_size(10)
}

pub(super) struct Column<'a> {
    pub title: &'a str,
    /// In characters.
    pub width: usize,
    /// `None` while it is empty.
    format: Option<&'static str>,
    sum: f64,
}

impl<'a> Column<'a> {
    pub fn new(title: &'a str) -> Self {
        Self { title, width: title.chars().count() + 1, format: None, sum: 0.0 }
    }

    /// Makes room for `cell`.
    pub fn add(&mut self, cell: &Cell) {
        let is_money = matches!(self.title, "price" | "spent") || self.title.ends_with("cost");
        let digits = |number: f64| number.max(1.0).log10() as usize + 1;
        let (format, width, number) = match *cell {
            Cell::Empty => return,
            Cell::Text(ref text) => (TEXT, text.chars().take(WIDEST * MOST_LINES).count() + 1, 0.0),
            Cell::Whole(number) => (PLAIN, digits(number.into()), number.into()),
            Cell::Number(number) if is_money => (MONEY, digits(number) * 4 / 3 + 3, number),
            Cell::Number(number) if self.title.starts_with("fill") => (SHARE, 6, number),
            Cell::Number(number) if self.title == "ms" => (THOUSANDTHS, digits(number) + 4, number),
            Cell::Number(number) => (PLAIN, number.to_string().len().min(11), number),
        };
        let indent = usize::from(format == TEXT);
        self.width = self.width.max(width + 1).max(self.title.chars().count() + 1 + indent);
        // The label of a total does not make text of the numbers above it.
        self.format = self.format.filter(|_| format == TEXT).or(Some(format));
        self.sum += number;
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

    /// Its width if texts wrap at `limit` where they can.
    fn width_within(&self, limit: usize) -> usize {
        let least = self.width / if self.format == Some(TEXT) { MOST_LINES } else { 1 };
        self.width.min(limit.max(least))
    }
}

/// Narrows the empty columns and the widest texts until the table fits on as few pages across as it
/// can. Returns that number.
pub(super) fn fit_to_paper(columns: &mut [Column]) -> u16 {
    let total = |columns: &[Column], limit| -> usize {
        columns.iter().map(|column| column.width_within(limit)).sum()
    };
    if total(columns, WIDEST) > PAGE_WIDTH {
        let empty = columns.iter_mut().filter(|column| column.format.is_none());
        empty.for_each(|column| column.width = UPRIGHT);
    }
    // A further page repeats the first column, and a page ends before a column that does not fit.
    let further_page = PAGE_WIDTH - WIDEST;
    let further = total(columns, NARROWEST).saturating_sub(PAGE_WIDTH).div_ceil(further_page);
    let fits = |&limit: &usize| total(columns, limit) <= PAGE_WIDTH + further * further_page;
    let limit = (NARROWEST..=WIDEST).rfind(fits).unwrap_or(NARROWEST);
    columns.iter_mut().for_each(|column| column.width = column.width_within(limit));
    1 + further as u16
}
