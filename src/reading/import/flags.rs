//! The flags of `fiberplan import`, which stand for the keys of a study in its advice.

use toml::Value;

use crate::model::fault::{Choice, Setting};
use crate::reading::format::thousands::refuse_ambiguous;

/// `None` if the import has no flag for it.
pub(super) fn phrase(choice: &Choice) -> Option<String> {
    let flags: Option<Vec<_>> = choice.settings.iter().map(flag).collect();
    Some(choice.explain(flags?.join(" ")))
}

fn flag(Setting { key, value }: &Setting) -> Option<String> {
    const KEYS: &str = "channel_rate channels column decimal default_length demands_sheet encoding \
        length_unit max_hops paths random_services reach sheet sites_sheet";
    // Cut short, a title would name no column.
    const LONGEST_TITLE: usize = 200;
    let key: Vec<_> = key.iter().map(String::as_str).collect();
    Some(match (&key[..], value) {
        (["columns", _, title], Some(Value::String(field))) => {
            let choice =
                format!("{field}={}", if title.len() > LONGEST_TITLE { "TITLE" } else { title });
            // A shell would expand these between double quotes.
            match choice.contains(['$', '`', '!']) && !choice.contains('\'') {
                true => format!("--column '{choice}'"),
                false => format!("--column {choice:?}"),
            }
        }
        (["columns", _], _) => "--column FIELD=TITLE".into(),
        (["files", table], _) => format!("--{table}"),
        (["directed"], Some(Value::Boolean(false))) => "--undirected".into(),
        (["directed"], _) => "--directed".into(),
        ([key], value) if KEYS.split(' ').any(|known| known == *key) => {
            let value = value.as_ref().map(|value| match value.as_str() {
                Some(word) if word.chars().all(char::is_alphanumeric) => format!(" {word}"),
                _ => format!(" {value}"),
            });
            format!("--{}{}", key.replace('_', "-"), value.unwrap_or_default())
        }
        _ => return None,
    })
}

/// The value of a flag, such as `400` or `400G`.
pub(super) fn gbps(text: &str) -> Result<f64, String> {
    refuse_ambiguous(text.trim_end_matches(['G', 'g']))?;
    text.trim_end_matches(['G', 'g']).parse().map_err(|_| "expected Gb/s, such as 400".into())
}

pub(super) fn km(text: &str) -> Result<f64, String> {
    refuse_ambiguous(text)?;
    text.parse().map_err(|_| "expected km, such as 80".into())
}
