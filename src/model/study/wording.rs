//! The readers advise flags of `fiberplan import`. In a study, the same advice names settings.

/// Each flag whose setting is not simply its name, or that takes no value.
const RENAMED: [(&str, &str); 6] = [
    ("directed", "directed = true"),
    ("undirected", "directed = false"),
    ("split-long-links", "split_long_links = true"),
    ("length-field", "column"),
    ("sites", "files.sites"),
    ("demands", "files.demands"),
];

/// The flags whose value is a word, with the words that they take.
const WORDS: [(&str, &[&str]); 3] = [
    ("decimal", &["point", "comma"]),
    ("length-unit", &["km", "m", "mi", "ft"]),
    ("forecast", &["totals", "additions"]),
];

/// `give --channel-rate 400` becomes ``give `channel_rate = 400` ``. Quoted text stays as it is.
pub(crate) fn as_settings(message: &str) -> String {
    let (mut worded, mut rest) = (String::new(), message);
    while let Some(next) = rest.chars().next() {
        let starts_word = worded.chars().next_back().is_none_or(char::is_whitespace);
        let length = match rest.strip_prefix("--") {
            Some(flag) if starts_word && flag.starts_with(|c: char| c.is_ascii_lowercase()) => {
                let (setting, after) = setting(flag);
                worded += &format!("`{setting}`");
                rest = after;
                continue;
            }
            _ if next == '"' => quoted_length(rest),
            _ => next.len_utf8(),
        };
        worded += &rest[..length];
        rest = &rest[length..];
    }
    worded
}

/// The setting for the flag and the value at the start of `text`, and what follows them.
fn setting(text: &str) -> (String, &str) {
    let (flag, rest) = split_word(text, |c| c.is_ascii_lowercase() || c == '-');
    if let Some((_, setting)) = RENAMED.iter().find(|(name, _)| *name == flag) {
        return ((*setting).into(), rest);
    }
    let (key, value) = (flag.replace('-', "_"), rest.strip_prefix(' ').unwrap_or_default());
    if value.starts_with('"') {
        let (value, rest) = value.split_at(quoted_length(value));
        let value = if flag == "column" { format!("[{value}]") } else { value.into() };
        return (format!("{key} = {value}"), rest);
    }
    let (word, after) = split_word(value, |c| c.is_ascii_alphanumeric());
    if WORDS.iter().any(|(name, words)| *name == flag && words.contains(&word)) {
        (format!("{key} = \"{word}\""), after)
    } else if word.parse::<u64>().is_ok() {
        (format!("{key} = {word}"), after)
    } else {
        (key, rest)
    }
}

fn split_word(text: &str, is_inside: fn(char) -> bool) -> (&str, &str) {
    text.split_at(text.find(|c| !is_inside(c)).unwrap_or(text.len()))
}

/// Of the quotation that `text` starts with, in bytes.
fn quoted_length(text: &str) -> usize {
    let mut is_escaped = true;
    let closes = |c: char| {
        let was_escaped = std::mem::take(&mut is_escaped);
        is_escaped = c == '\\' && !was_escaped;
        c == '"' && !was_escaped
    };
    text.find(closes).map_or(text.len(), |end| end + 1)
}

#[cfg(test)]
mod tests {
    use super::as_settings;

    #[test]
    fn flags_become_settings_outside_quotes() {
        for (advice, expected) in [
            ("as in --channel-rate 400; if", "as in `channel_rate = 400`; if"),
            ("give --decimal point or --encoding.", "give `decimal = \"point\"` or `encoding`."),
            (r#"give --column "km=a \"b\"" now"#, r#"give `column = ["km=a \"b\""]` now"#),
            ("--undirected keeps it", "`directed = false` keeps it"),
            (r#"site "x --reach 5" in a--b.csv"#, r#"site "x --reach 5" in a--b.csv"#),
        ] {
            assert_eq!(as_settings(advice), expected);
        }
    }
}
