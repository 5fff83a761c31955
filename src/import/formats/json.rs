//! What the two JSON formats share.

use serde_json::Value;

pub(super) fn parse(text: &str) -> Result<Value, String> {
    serde_json::from_str(text)
        .or_else(|_| serde_json::from_str(&nan_as_null(text)))
        .map_err(|error| format!("broken JSON: {error}"))
}

/// Python writes a missing number as `NaN`, which JSON does not have.
fn nan_as_null(text: &str) -> String {
    let (mut result, mut in_string) = (String::new(), false);
    for piece in text.split_inclusive('"') {
        result += &if in_string { piece.into() } else { piece.replace("NaN", "null") };
        let backslashes = piece.chars().rev().skip(1).take_while(|&c| c == '\\').count();
        in_string ^= backslashes % 2 == 0;
    }
    result
}

/// A JSON value as an attribute's text. NetworkX ids may be any value, tuples included.
pub(super) fn json_text(value: &Value) -> Option<String> {
    match value {
        Value::Null => None,
        Value::String(text) => Some(text.clone()),
        other => Some(other.to_string()),
    }
}
