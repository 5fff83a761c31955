//! The keys that answer questions about the tables.

use std::collections::BTreeMap;

use toml::{Table, Value};

use super::keys::{self, Keys};
use crate::model::quote::quoted;
use crate::reading::import::choices::UNREAD;
use crate::reading::import::demands::Figures;
use crate::reading::import::{Answers, Options};
use crate::reading::schema::Kind;

pub(super) fn read(keys: &mut Keys, options: &mut Options) {
    options.sheets[Kind::Lit as usize] = keys.text("lit_sheet");
    options.answers = Answers {
        forecast: keys
            .choice("forecast", &[("totals", Figures::Totals), ("additions", Figures::Additions)]),
        directed_demands: keys.flag("directed_demands"),
        directed_lit: keys.flag("directed_lit"),
        shortest_lit_routes: keys.choice("lit_routes", &[("shortest", ())]).is_some(),
        shortest_lit_cables: keys.choice("lit_cables", &[("shortest", ())]).is_some(),
        duct_separator: keys.text("duct_separator"),
        trust_lengths: keys.flag("trust_lengths").unwrap_or_default(),
        detour: keys.number("detour", 1.0..=10.0),
        site_status: keys.flag("site_status"),
    };
    keys.within("columns", |keys| {
        for choices in &mut options.columns {
            let kind = choices.kind;
            for (title, name) in keys
                .take(kind.name(), r#"lines such as columns.links.Trasse = "km""#, texts)
                .unwrap_or_default()
            {
                match kind.field_named(&name) {
                    None if name != UNREAD => keys.refuse(kind.name(), no_field(kind, &name)),
                    field => choices.add(&title, field, &name),
                }
            }
        }
    });
    keys.within("values", |keys| {
        for choices in &mut options.columns {
            let (kind, expected) =
                (choices.kind, r#"lines such as values.links.status = { Dark = "planned" }"#);
            let fields = |value: &Value| {
                value
                    .as_table()?
                    .iter()
                    .map(|(name, cells)| Some((name.clone(), texts(cells)?)))
                    .collect::<Option<Vec<_>>>()
            };
            for (name, cells) in keys.take(kind.name(), expected, fields).unwrap_or_default() {
                match kind.field_named(&name) {
                    Some(field) => choices.values.push((field, cells)),
                    None => keys.refuse(kind.name(), no_field(kind, &name)),
                }
            }
        }
    });
}

/// Brings the keys of an earlier release to today's: `length_field = "T"` is a line of `columns`.
pub(super) fn migrate(table: &mut Table) {
    let Some(title) = table.get("length_field").and_then(keys::name) else { return };
    let below = |table: &mut Table, key: &str| {
        table.remove(key).and_then(|value| value.try_into().ok()).unwrap_or_default()
    };
    let mut columns: Table = below(table, "columns");
    let mut links: Table = below(&mut columns, "links");
    links.insert(title, "km".into());
    columns.insert("links".into(), links.into());
    table.insert("columns".into(), columns.into());
    table.remove("length_field");
}

fn texts(value: &Value) -> Option<BTreeMap<String, String>> {
    value.as_table()?.iter().map(|(key, value)| Some((key.clone(), keys::name(value)?))).collect()
}

fn no_field(kind: Kind, name: &str) -> String {
    let names: Vec<_> = kind.fields().filter(|one| one.is_readable()).map(|one| one.name).collect();
    format!(
        "the {} have no field {}, expected {UNREAD} or one of {}",
        kind.name(),
        quoted(name),
        names.join(", ")
    )
}
