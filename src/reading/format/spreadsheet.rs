//! Text on its way into a CSV file.

use std::borrow::Cow;

use memchr::{memchr2_iter, memchr3, memchr3_iter};

const FORMULA_SIGNS: [char; 8] = ['=', '+', '-', '@', '＝', '＋', '－', '＠'];

/// Where a spreadsheet may start a new cell. One that splits on `;` takes our quotes for text, so
/// they protect nothing.
const SEPARATORS: [char; 6] = [';', ',', '|', '\t', '\r', '\n'];

/// Puts an apostrophe before each part of `text` that a spreadsheet could run as a formula.
/// Quoting is left to the CSV writer.
pub(crate) fn text_cell(text: &str) -> Cow<'_, str> {
    let starts_blank = text.starts_with(['\t', '\r', '\n']);
    if !starts_blank && !text.split_inclusive(SEPARATORS).any(is_formula) {
        return Cow::Borrowed(text);
    }
    let mut marked = String::from(if starts_blank { "'" } else { "" });
    for part in text.split_inclusive(SEPARATORS) {
        if is_formula(part) {
            marked.push('\'');
        }
        marked.push_str(part);
    }
    Cow::Owned(marked)
}

/// [`text_cell`] for a table that is read again, where a row that starts with `#` is a comment.
/// It leaves a negative number and the joints of a list as they are.
pub(crate) fn marked(text: String) -> String {
    let is_number = text.starts_with('-') && text.parse::<f64>().is_ok_and(f64::is_finite);
    let mark = if is_comment(&text) { "'" } else { "" };
    if is_number || mark.is_empty() && is_harmless(&text) {
        return text;
    }
    mark.to_owned() + &text.split(" | ").map(text_cell).collect::<Vec<_>>().join(" | ")
}

/// What [`marked`] was given.
pub(crate) fn unmarked(text: &str) -> String {
    let text = text.strip_prefix('\'').filter(|rest| is_comment(rest)).unwrap_or(text);
    let plain =
        |part: &str| part.replacen('\'', "", usize::from(is_formula(part) && is_marked(part)));
    if text.contains('\'') {
        text.split_inclusive(SEPARATORS).map(plain).collect()
    } else {
        text.into()
    }
}

/// A quick look, for lists of thousands of names: nothing in it could start a formula.
fn is_harmless(text: &str) -> bool {
    // The wide signs all start with this byte.
    const WIDE: u8 = 0xef;
    let bytes = text.as_bytes();
    let mut signs = memchr3_iter(b'=', b'+', b'-', bytes).chain(memchr2_iter(b'@', WIDE, bytes));
    let starts_part = |at: usize| {
        let before = text[..at].trim_end_matches(is_padding);
        before.is_empty() || before.ends_with(SEPARATORS)
    };
    memchr3(b'\t', b'\r', b'\n', bytes).is_none() && !signs.any(starts_part)
}

fn is_formula(part: &str) -> bool {
    part.trim_start_matches(is_padding).starts_with(FORMULA_SIGNS)
}

/// Apostrophes count as padding, so that one which was typed gets another, and outlasts the reading.
fn is_padding(c: char) -> bool {
    c.is_whitespace() || c == '"' || c == '\''
}

fn is_marked(part: &str) -> bool {
    part.trim_start().starts_with('\'')
}

fn is_comment(text: &str) -> bool {
    text.trim_start_matches('\'').starts_with(['#', '%', '/'])
}

#[cfg(test)]
mod tests {
    use super::{marked, text_cell, unmarked};

    #[test]
    fn marked_text_comes_back_the_same() {
        let texts = ["=1+1", "'=1+1", "007", "-5", "a | =b", "a;-b's", "# x", "'#", "'a", "=it's"];
        texts.iter().for_each(|text| assert_eq!(unmarked(&marked(text.to_string())), *text));
        assert_eq!(
            ["=1", "-5", "a | -b", "#x"].map(String::from).map(marked),
            ["'=1", "-5", "a | '-b", "'#x"]
        );
    }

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
                assert_eq!(marked(text.clone()), text_cell(&text));
                assert_eq!(text_cell(&text), format!("a{separator}'{formula}{separator}'-2"));
            }
        }
    }
}
