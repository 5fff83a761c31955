//! Planning rules as TOML text.

mod links;
#[cfg(test)]
mod tests;

use fxhash::FxHashSet;
use toml::Value;

use crate::model::config::ConfigError;
use crate::model::fault::Faults;
use crate::model::quote::quoted;
use crate::model::{Disjoint, Duct, Instance, PriceList, Rules};
use crate::reading::config::TomlText;
use crate::reading::config::keys::{Homes, Keys, Layout};
use links::Links;

const VERSION: u32 = 1;
/// Above this, a float no longer tells which whole number was meant.
const LARGEST_EXACT_FLOAT: f64 = (1u64 << 53) as f64;
const HOMES: Homes = &[
    (&["fiber", "fiber_km", "amplifier", "edge"], "under [prices]"),
    (&["disjoint"], "under [protection]"),
];

impl Rules {
    /// Reads the rules for `instance`. Every part is optional. Ducts give their links by node
    /// numbers or by `site_names`, which has a name for each node or is empty. With a sites
    /// file, `Sites::rules` knows more.
    ///
    /// # Errors
    ///
    /// Names the line of an unknown key, a bad value, or a site or link that the network lacks.
    /// Refuses a price such as `50.000`, which could mean fifty thousand, and text above 4 MiB.
    pub fn from_toml(
        text: &str,
        instance: &Instance,
        site_names: &[&str],
    ) -> Result<Self, ConfigError> {
        Self::read(text, instance, site_names, instance.labels.amplifier_sites)
    }

    /// The last `amplifier_sites` nodes lie inside links that the import has split.
    pub(crate) fn read(
        text: &str,
        instance: &Instance,
        site_names: &[&str],
        amplifier_sites: usize,
    ) -> Result<Self, ConfigError> {
        let table = TomlText(text).parse()?;
        TomlText(text).refuse_ambiguous(|key| key == "prices")?;
        let (layout, mut faults) = (Layout::new("", text, HOMES), Faults::default());
        let (mut keys, mut rules) = (Keys::new(table, &layout, &mut faults), Self::default());
        if keys.admit_version(VERSION) {
            let apart =
                [("fiber", Disjoint::Fiber), ("cable", Disjoint::Cable), ("site", Disjoint::Site)];
            rules.prices = keys.within("prices", prices);
            rules.disjoint = keys
                .within("protection", |keys| keys.choice("disjoint", &apart))
                .unwrap_or_default();
            rules.ducts = ducts(&mut keys, &Links::new(instance, site_names, amplifier_sites));
            keys.finish();
        }
        faults.refuse().map(|()| rules).map_err(|error| ConfigError(error.to_string()))
    }
}

fn prices(keys: &mut Keys) -> PriceList {
    let usual = PriceList::default();
    let mut price =
        |key, usual| keys.take(key, "a whole number from 0", whole_number).unwrap_or(usual);
    PriceList {
        fiber: price("fiber", usual.fiber),
        fiber_km: price("fiber_km", usual.fiber_km),
        amplifier: price("amplifier", usual.amplifier),
        edge: price("edge", usual.edge),
    }
}

/// Takes `1e6` for a million, as configs do.
fn whole_number(value: &Value) -> Option<u64> {
    match *value {
        Value::Integer(number) => number.try_into().ok(),
        Value::Float(number @ 0.0..=LARGEST_EXACT_FLOAT) if number.fract() == 0.0 => {
            Some(number as u64)
        }
        _ => None,
    }
}

fn ducts(keys: &mut Keys, network: &Links) -> Vec<Duct> {
    let mut names = FxHashSet::default();
    keys.each("duct", |keys, index| {
        let name = keys.text("name").unwrap_or_else(|| format!("duct {}", index + 1));
        let written =
            keys.take("links", r#"a list such as [["A", "B"]]"#, |value| value.as_array().cloned());
        let (shown, written, mut links) = (quoted(&name), written.unwrap_or_default(), Vec::new());
        if !names.insert(name.clone()) {
            keys.refuse("duct", format!("a second duct is named {shown}"));
        } else if written.is_empty() {
            keys.refuse("duct", format!("duct {shown} has no links"));
        }
        for (at, link) in written.iter().enumerate() {
            match network.sections(link) {
                Ok(sections) => links.extend(sections),
                Err(why) => keys.refuse(&format!("links.{at}"), format!("duct {shown}: {why}")),
            }
        }
        Duct { name, links }
    })
}
