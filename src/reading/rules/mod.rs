//! Planning rules as TOML text.

mod directory;
#[cfg(test)]
mod tests;

use fxhash::FxHashSet;
use toml::{Spanned, Value};

use crate::model::config::ConfigError;
use crate::model::quote::{quoted, shortened};
use crate::model::{Disjoint, Duct, Instance, PriceList, Rules};
use crate::reading::config::TomlText;
use directory::Directory;

const VERSION: i64 = 1;
/// Above this, a float no longer tells which whole number was meant.
const LARGEST_EXACT_FLOAT: f64 = (1u64 << 53) as f64;

/// Read first, so that a later format is refused for its version and not for its keys.
#[derive(serde::Deserialize)]
struct Outline {
    version: Option<Spanned<Value>>,
    duct: Option<Spanned<Value>>,
}

#[derive(Default, serde::Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Written {
    #[serde(rename = "version")]
    _version: i64,
    prices: WrittenPrices,
    protection: WrittenProtection,
    duct: Vec<Spanned<WrittenDuct>>,
}

#[derive(Default, serde::Deserialize)]
#[serde(deny_unknown_fields, expecting = "a table [prices]")]
struct WrittenPrices {
    fiber: Option<Spanned<Value>>,
    fiber_km: Option<Spanned<Value>>,
    amplifier: Option<Spanned<Value>>,
    edge: Option<Spanned<Value>>,
}

#[derive(Default, serde::Deserialize)]
#[serde(default, deny_unknown_fields, expecting = "a table [protection]")]
struct WrittenProtection {
    disjoint: Disjoint,
}

#[derive(serde::Deserialize)]
#[serde(deny_unknown_fields, expecting = "a table [[duct]]")]
struct WrittenDuct {
    name: Option<String>,
    links: Vec<Spanned<Value>>,
}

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
        let text = TomlText(text);
        let Outline { version, duct } = text.parse()?;
        if let Some(version) = version {
            admit_version(version.get_ref()).map_err(|why| text.error_at(&version, why))?;
        }
        if let Some(duct) = duct.filter(|duct| !duct.get_ref().is_array()) {
            return Err(text.error_at(&duct, "each duct starts with [[duct]], in double brackets"));
        }
        let written: Written = text.parse()?;
        text.refuse_ambiguous(|key| key == "prices")?;
        Ok(Self {
            prices: written.prices.read(text)?,
            disjoint: written.protection.disjoint,
            ducts: read_ducts(
                text,
                &written.duct,
                &Directory::new(instance, site_names, amplifier_sites),
            )?,
            ..Self::default()
        })
    }
}

fn admit_version(version: &Value) -> Result<(), String> {
    match version.as_integer() {
        Some(VERSION) => Ok(()),
        Some(later @ VERSION..) => Err(format!("version {later} needs a newer fiberplan")),
        _ => Err(format!("`version` is {}, expected {VERSION}", shortened(version))),
    }
}

impl WrittenPrices {
    fn read(&self, text: TomlText) -> Result<PriceList, ConfigError> {
        let price = |key: &str, written: &Option<Spanned<Value>>, default| {
            let Some(value) = written else { return Ok(default) };
            whole_number(value.get_ref()).ok_or_else(|| {
                let found = shortened(value.get_ref());
                text.error_at(value, format!("`{key}` is {found}, expected a whole number from 0"))
            })
        };
        let default = PriceList::default();
        Ok(PriceList {
            fiber: price("fiber", &self.fiber, default.fiber)?,
            fiber_km: price("fiber_km", &self.fiber_km, default.fiber_km)?,
            amplifier: price("amplifier", &self.amplifier, default.amplifier)?,
            edge: price("edge", &self.edge, default.edge)?,
        })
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

fn read_ducts(
    text: TomlText,
    written: &[Spanned<WrittenDuct>],
    directory: &Directory<'_>,
) -> Result<Vec<Duct>, ConfigError> {
    let mut names = FxHashSet::default();
    let read = |(number, place): (usize, &Spanned<WrittenDuct>)| {
        let WrittenDuct { name, links } = place.get_ref();
        let name = name.clone().unwrap_or_else(|| format!("duct {number}"));
        let shown = quoted(&name);
        if !names.insert(name.clone()) {
            return Err(text.error_at(place, format!("a second duct is named {shown}")));
        }
        if links.is_empty() {
            return Err(text.error_at(place, format!("duct {shown} has no links")));
        }
        let links = links.iter().map(|link| {
            let found = directory.sections(link.get_ref());
            found.map_err(|why| text.error_at(link, format!("duct {shown}: {why}")))
        });
        Ok(Duct { links: links.collect::<Result<Vec<_>, _>>()?.concat(), name })
    };
    (1..).zip(written).map(read).collect()
}
