//! Text on its way into a CSV file.

use std::borrow::Cow;

const FORMULA_SIGNS: [char; 8] = ['=', '+', '-', '@', '＝', '＋', '－', '＠'];

/// Where a spreadsheet may start a new cell. One that splits on `;` takes our quotes for text, so
/// they protect nothing.
const SEPARATORS: [char; 6] = [';', ',', '|', '\t', '\r', '\n'];

/// Puts an apostrophe before each part of `text` that a spreadsheet could run as a formula.
/// Quoting is left to the CSV writer.
pub(crate) fn text_cell(text: &str) -> Cow<'_, str> {
    let mut marked = String::new();
    if text.starts_with(['\t', '\r', '\n']) {
        marked.push('\'');
    }
    for part in text.split_inclusive(SEPARATORS) {
        let past_padding = part.trim_start_matches(|c: char| c.is_whitespace() || c == '"');
        if past_padding.starts_with(FORMULA_SIGNS) {
            marked.push('\'');
        }
        marked.push_str(part);
    }
    if marked.len() == text.len() { Cow::Borrowed(text) } else { Cow::Owned(marked) }
}

#[cfg(test)]
mod tests {
    use super::text_cell;

    #[test]
    fn only_formulas_are_marked() {
        for formula in ["=1+1", "+1", "-A1", "@SUM(A1)", "  =1", "\tx"] {
            assert_eq!(text_cell(formula), format!("'{formula}"));
        }
        for text in ["", "Saint-Malo", "a=b", "Lyon - Nord", "a;b", "Paris, TX", "a;"] {
            assert_eq!(text_cell(text), text);
        }
    }

    #[test]
    fn a_formula_after_any_separator_is_marked() {
        for separator in [";", ",", "|", "\t", "\n", "\r", "\r\n", ";;"] {
            for formula in ["=1+1", " @A1", "\"=1\"", "＝1"] {
                let text = format!("a{separator}{formula}{separator}-2");
                assert_eq!(text_cell(&text), format!("a{separator}'{formula}{separator}'-2"));
            }
        }
    }
}
