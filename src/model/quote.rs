//! A user's text inside a message: short, and harmless for a terminal.

use std::fmt::Display;

const LONGEST_QUOTE: usize = 60;
const LONGEST_RELAYED: usize = 400;

/// `text` in double quotes, with control characters escaped. A long one ends in `...`.
pub(crate) fn quoted(text: &str) -> String {
    let (start, cut) = start_of(text);
    format!("{start:?}{cut}")
}

/// [`quoted`] without the quotes, for a key, a number or a value that brings its own.
pub(crate) fn shortened(text: impl Display) -> String {
    let text = text.to_string();
    let (start, cut) = start_of(&text);
    printable(start) + cut
}

/// Another library's message, which may hold the user's text whole. A long one loses its middle,
/// since what was expected, and where, comes last.
pub(crate) fn relayed(message: impl Display) -> String {
    printable(&without_middle(&message.to_string().trim_end().replace('\n', ", "), LONGEST_RELAYED))
}

/// At most `most` characters from the two ends of `text`, with `...` for the rest.
pub(crate) fn without_middle(text: &str, most: usize) -> String {
    let places = || text.char_indices().map(|(place, _)| place);
    match places().nth(most / 3).zip(places().nth_back(most - most / 3 - 1)) {
        Some((head, tail)) if head < tail => format!("{}...{}", &text[..head], &text[tail..]),
        _ => text.into(),
    }
}

fn start_of(text: &str) -> (&str, &'static str) {
    text.char_indices().nth(LONGEST_QUOTE).map_or((text, ""), |(end, _)| (&text[..end], "..."))
}

fn printable(text: &str) -> String {
    const PUNCTUATION: [char; 3] = ['"', '\'', '\\'];
    let escaped = |part: &str| {
        let (words, mark) = part.split_at(part.trim_end_matches(PUNCTUATION).len());
        format!("{}{mark}", words.escape_debug())
    };
    text.split_inclusive(PUNCTUATION).map(escaped).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn short_text_stays_as_it_is() {
        assert_eq!(quoted("Zürich"), "\"Zürich\"");
        for text in ["", "a = [\"it's\", '\\']", &"é".repeat(LONGEST_QUOTE)] {
            assert_eq!([shortened(text), relayed(text)], [text; 2]);
        }
    }

    #[test]
    fn long_text_is_cut_between_characters() {
        let (long, start) = ("é".repeat(10_000), "é".repeat(LONGEST_QUOTE));
        assert_eq!(quoted(&long), format!("\"{start}\"..."));
        assert_eq!(shortened(&long), format!("{start}..."));
        let message = relayed(format_args!("unknown field `{long}`, expected `a`"));
        assert!(message.starts_with("unknown field `é") && message.ends_with("é`, expected `a`"));
        assert_eq!(message.chars().count(), LONGEST_RELAYED + 3);
        assert_eq!(
            ["abcdef", "abcdefg"].map(|text| without_middle(text, 6)),
            ["abcdef", "ab...defg"]
        );
    }

    #[test]
    fn control_characters_are_escaped() {
        for show in [quoted, |text: &str| shortened(text), |text: &str| relayed(text)] {
            assert!(show("a\u{1b}[2J\rb").contains(r"a\u{1b}[2J\rb"));
        }
    }
}
