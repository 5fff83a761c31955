//! The keys that say how the tables are read, and those that answer questions about them.

use std::collections::BTreeMap;

use toml::{Table, Value};

use super::spectrum;
use crate::model::quote::quoted;
use crate::model::study::Study;
use crate::model::study::validate::MOST_KM;
use crate::model::{Reach, limits};
use crate::reading::config::keys::{self, Keys};
use crate::reading::import::choices::{COLUMN_CHOICE, Choices, UNREAD};
use crate::reading::import::demands::Figures;
use crate::reading::import::source::{CODE_PAGES, code_page};
use crate::reading::import::{Answers, Options};
use crate::reading::schema::Kind;
use crate::reading::schema::number::DecimalMark;
use crate::reading::schema::units::LengthUnit;

pub(super) fn read(keys: &mut Keys, study: &Study) -> Options {
    let usual = Options::default();
    Options {
        spectrum: spectrum::read(keys),
        reach: Reach { distance: study.reach.ceil() as u32, hops: study.max_hops },
        split_long_links: study.split_long_links,
        paths: keys.whole("paths", 1..=limits::MAX_PATHS_PER_SERVICE).unwrap_or(usual.paths),
        random_services: keys.whole("random_services", 1..=limits::MAX_SERVICES as u32),
        seed: keys.whole("seed", 0..=u32::MAX).map_or(usual.seed, u64::from),
        default_length: keys.number("default_length", 0.0..=MOST_KM),
        length_unit: keys
            .take("length_unit", LengthUnit::USUAL, |value| LengthUnit::named(value.as_str()?)),
        channel_rate: keys.number("channel_rate", 1e-3..=1e9),
        columns: columns(keys),
        sheets: Kind::ALL.map(|kind| keys.text(kind.sheet_key())),
        directed: keys.flag("directed"),
        decimal: keys
            .take("decimal", "point or comma", |value| DecimalMark::named(value.as_str()?)),
        encoding: keys.take("encoding", CODE_PAGES, |value| code_page(&keys::name(value)?)),
        answers: answers(keys),
    }
}

fn answers(keys: &mut Keys) -> Answers {
    Answers {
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
    }
}

/// The keys `column`, `columns` and `values`.
fn columns(keys: &mut Keys) -> [Choices; 4] {
    let for_all = keys.take("column", &format!("a list of {COLUMN_CHOICE}"), |value| {
        let list = match value {
            Value::Table(_) => {
                texts(value)?.iter().map(|(field, title)| format!("{field}={title}")).collect()
            }
            Value::String(one) => vec![one.clone()],
            _ => keys::list(value, keys::name)?,
        };
        Choices::for_all_tables(&list).ok()
    });
    let mut tables = for_all.unwrap_or_else(|| Kind::ALL.map(Choices::new));
    keys.within("columns", |keys| tables.iter_mut().for_each(|choices| add_columns(keys, choices)));
    keys.within("values", |keys| tables.iter_mut().for_each(|choices| add_values(keys, choices)));
    tables
}

fn add_columns(keys: &mut Keys, choices: &mut Choices) {
    let (kind, expected) = (choices.kind, r#"lines such as columns.links.Trasse = "km""#);
    for (title, name) in keys.take(kind.name(), expected, texts).unwrap_or_default() {
        match kind.field_named(&name) {
            None if name != UNREAD => keys.refuse(kind.name(), no_field(kind, &name)),
            field => choices.add(&title, field, &name),
        }
    }
}

fn add_values(keys: &mut Keys, choices: &mut Choices) {
    let (kind, expected) =
        (choices.kind, r#"lines such as values.links.status = { Dark = "planned" }"#);
    for (name, cells) in
        keys.take(kind.name(), expected, |value| entries(value, texts)).unwrap_or_default()
    {
        match kind.field_named(&name) {
            Some(field) => choices.values.push((field, cells)),
            None => keys.refuse(kind.name(), no_field(kind, &name)),
        }
    }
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

fn entries<T>(table: &Value, read: fn(&Value) -> Option<T>) -> Option<BTreeMap<String, T>> {
    table.as_table()?.iter().map(|(key, value)| Some((key.clone(), read(value)?))).collect()
}

fn texts(table: &Value) -> Option<BTreeMap<String, String>> {
    entries(table, keys::name)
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
