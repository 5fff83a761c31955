//! What the JSON formats share.

use std::fmt;

use serde::de::{Deserialize, Deserializer, Error, MapAccess, SeqAccess, Visitor};
use serde_json::{Map, Value};

use super::record::Record;
use crate::model::quote::quoted;
use crate::reading::schema::Field;

/// What Python and JavaScript write for numbers that JSON lacks, and how each is read: a missing
/// number as none, and an endless one as text, which no field takes for a number.
const NON_NUMBERS: [(&str, &str); 5] = [
    ("-NaN", "null"),
    ("NaN", "null"),
    ("-Infinity", "\"-inf\""),
    ("+Infinity", "\"inf\""),
    ("Infinity", "\"Infinity\""),
];
/// The members under which some writers keep a node's or a link's attributes.
const WRAPPERS: [&str; 6] = ["data", "properties", "attributes", "attrs", "params", "metadata"];

pub(crate) fn parse(text: &str) -> Result<Value, String> {
    let parsed = serde_json::from_str(text).or_else(|_| serde_json::from_str(&standard(text)));
    parsed.map(|Careful(value)| value).map_err(|error| format!("broken JSON: {error}"))
}

fn standard(text: &str) -> String {
    let (mut result, mut in_string) = (String::new(), false);
    for piece in text.split_inclusive('"') {
        let words = if in_string { &[][..] } else { &NON_NUMBERS };
        result += &words.iter().fold(piece.to_owned(), |piece, (old, new)| piece.replace(old, new));
        let backslashes = piece.chars().rev().skip(1).take_while(|&c| c == '\\').count();
        in_string ^= backslashes % 2 == 0;
    }
    result
}

/// The member `name` in any case, with or without a YANG module before it. Null if there is none.
pub(super) fn member<'a>(object: &'a Value, name: &str) -> &'a Value {
    let members = || object.as_object().into_iter().flatten();
    let alike = || members().find(|(key, _)| unqualified(key).eq_ignore_ascii_case(name));
    object.get(name).or_else(|| alike().map(|(_, value)| value)).unwrap_or(&Value::Null)
}

/// None, unless it is a list.
pub(super) fn items(list: &Value) -> impl Iterator<Item = &Value> {
    list.as_array().into_iter().flatten()
}

/// `Fiber` for `gnpy-network-topology:Fiber`.
pub(super) fn unqualified(name: &str) -> &str {
    name.rsplit(':').next().unwrap_or(name)
}

/// A JSON value as an attribute's text. NetworkX ids may be any value, tuples included.
pub(super) fn json_text(value: &Value) -> Option<String> {
    match value {
        Value::Null => None,
        Value::String(text) => Some(text.clone()),
        other => Some(other.to_string()),
    }
}

/// Adds the members of `object` that `is_wanted`, then those of the wrappers in it.
pub(super) fn add_members(record: &mut Record, object: &Value, is_wanted: impl Fn(&str) -> bool) {
    let objects = [object].into_iter().chain(WRAPPERS.map(|name| member(object, name)));
    for (name, value) in objects.filter_map(Value::as_object).flatten() {
        if is_wanted(name) && !(value.is_object() && WRAPPERS.contains(&name.as_str())) {
            let name = if name.starts_with("gnpy") { unqualified(name) } else { name };
            record.add(name, &quantity(value).or_else(|| json_text(value)).unwrap_or_default());
        }
    }
}

/// `900 m` for `{"value": 900, "unit": "m"}`.
fn quantity(object: &Value) -> Option<String> {
    let unit = member(object, "unit").as_str().or(member(object, "units").as_str())?;
    Some(format!("{} {}", json_text(member(object, "value"))?, unqualified(unit)))
}

/// A value in which no field has two values. `Value` itself would keep the last.
struct Careful(Value);

impl<'de> Deserialize<'de> for Careful {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(CarefulVisitor).map(Self)
    }
}

struct CarefulVisitor;

macro_rules! visit_plain {
    ($($method:ident($kind:ty)),*) => {
        $(fn $method<E>(self, value: $kind) -> Result<Value, E> {
            Ok(value.into())
        })*
    };
}

impl<'de> Visitor<'de> for CarefulVisitor {
    type Value = Value;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("a JSON value")
    }

    visit_plain!(visit_bool(bool), visit_i64(i64), visit_u64(u64), visit_f64(f64), visit_str(&str));

    fn visit_unit<E>(self) -> Result<Value, E> {
        Ok(Value::Null)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<Value, A::Error> {
        let items = std::iter::from_fn(|| items.next_element().transpose());
        items.map(|item| item.map(|Careful(value)| value)).collect()
    }

    fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<Value, A::Error> {
        let mut members = Map::new();
        while let Some((name, Careful(value))) = entries.next_entry::<String, _>()? {
            let is_field = || Field::named(&name).is_some();
            if members.get(&name).is_some_and(|old| *old != value) && is_field() {
                return Err(A::Error::custom(format!(
                    "{} is given twice, with two values,",
                    quoted(&name)
                )));
            }
            members.insert(name, value);
        }
        Ok(members.into())
    }
}
