//! Text on its way into a CSV file.

use std::borrow::Cow;

/// Puts an apostrophe before text that a spreadsheet would run as a formula. Quoting is left to
/// the CSV writer.
pub(crate) fn text_cell(text: &str) -> Cow<'_, str> {
    let signs = ['=', '+', '-', '@', '＝', '＋', '－', '＠'];
    if text.starts_with(['\t', '\r', '\n']) || text.trim_start().starts_with(signs) {
        Cow::Owned(format!("'{text}"))
    } else {
        Cow::Borrowed(text)
    }
}

#[cfg(test)]
mod tests {
    use super::text_cell;

    #[test]
    fn only_formulas_are_marked() {
        for formula in ["=1+1", "+1", "-A1", "@SUM(A1)", "  =1", "\tx"] {
            assert_eq!(text_cell(formula), format!("'{formula}"));
        }
        for text in ["", "Saint-Malo", "a=b"] {
            assert_eq!(text_cell(text), text);
        }
    }
}
