//! Takes typed values out of a TOML table, and names the line of each one that is wrong.

use std::ops::RangeInclusive;

use toml::de::{DeTable, DeValue};
use toml::{Table, Value};

use crate::model::fault::{Faults, Origin};
use crate::model::names::Names;
use crate::model::quote::shortened;

/// For the keys that are most often put into the wrong table: some keys, and where they belong.
pub(crate) type Homes = &'static [(&'static [&'static str], &'static str)];

/// Where the keys of a file stand, and where they should.
pub(crate) struct Layout<'a> {
    pub file: &'a str,
    root: Option<DeValue<'a>>,
    line_ends: Vec<usize>,
    homes: Homes,
}

impl<'a> Layout<'a> {
    pub fn new(file: &'a str, text: &'a str, homes: Homes) -> Self {
        let root = DeTable::parse(text).ok().map(|root| DeValue::Table(root.into_inner()));
        let line_ends = text.match_indices('\n').map(|(place, _)| place).collect();
        Self { file, root, line_ends, homes }
    }

    /// The line of as much of `path` as the file has, such as `duct`, `0` and `name`.
    fn origin<'p>(&self, path: impl Iterator<Item = &'p str>) -> Origin {
        let (mut value, mut place) = (self.root.as_ref(), String::new());
        for key in path {
            let part = value
                .and_then(|value| value.get(key).or_else(|| value.get(key.parse::<usize>().ok()?)));
            let Some(part) = part else { break };
            let line = 1 + self.line_ends.partition_point(|&end| end < part.span().start);
            (value, place) = (Some(part.get_ref()), format!("line {line}"));
        }
        Origin { table: self.file.into(), place }
    }
}

/// One table. What is not taken out of it is unknown.
pub(crate) struct Keys<'a> {
    table: Table,
    /// Empty, or with a dot at its end.
    path: String,
    asked: Vec<&'static str>,
    layout: &'a Layout<'a>,
    pub faults: &'a mut Faults,
}

impl<'a> Keys<'a> {
    pub fn new(table: Table, layout: &'a Layout<'a>, faults: &'a mut Faults) -> Self {
        Self { table, path: String::new(), asked: Vec::new(), layout, faults }
    }

    /// The value of `key`, as `read` understands it.
    pub fn take<T>(
        &mut self,
        key: &'static str,
        expected: &str,
        read: impl FnOnce(&Value) -> Option<T>,
    ) -> Option<T> {
        self.asked.push(key);
        let value = self.table.remove(key)?;
        read(&value).or_else(|| {
            self.refuse(key, format!("`{key}` is {}, expected {expected}", shortened(&value)));
            None
        })
    }

    /// Refuses a file of a later format, whose other keys then mean nothing.
    pub fn admit_version(&mut self, latest: u32) -> bool {
        let later = self.whole("version", 1..=u32::MAX).filter(|&version| version > latest);
        later
            .inspect(|later| {
                self.refuse("version", format!("version {later} needs a newer fiberplan"))
            })
            .is_none()
    }

    pub fn has(&self, key: &str) -> bool {
        self.table.contains_key(key)
    }

    /// Refuses this `table` for each of `keys` that it lacks.
    pub fn require(&mut self, table: &str, keys: &[&str]) {
        for key in keys {
            if !self.has(key) {
                self.refuse(key, format!("{table} has no `{key}`"));
            }
        }
    }

    pub fn whole(&mut self, key: &'static str, range: RangeInclusive<u32>) -> Option<u32> {
        let expected = format!("a whole number from {} to {}", range.start(), range.end());
        let range = f64::from(*range.start())..=f64::from(*range.end());
        let is_whole = |number: &f64| number.fract() == 0.0 && range.contains(number);
        self.take(key, &expected, |value| number(value).filter(is_whole).map(|whole| whole as u32))
    }

    pub fn number(&mut self, key: &'static str, range: RangeInclusive<f64>) -> Option<f64> {
        let expected = format!("a number from {} to {}", range.start(), range.end());
        self.take(key, &expected, |value| number(value).filter(|number| range.contains(number)))
    }

    /// A number for which `inf`, no limit, is the largest.
    pub fn limit(&mut self, key: &'static str, most: f64) -> &mut Self {
        let value = self.table.get_mut(key).filter(|value| value.as_float() == Some(f64::INFINITY));
        value.into_iter().for_each(|value| *value = most.into());
        self
    }

    pub fn flag(&mut self, key: &'static str) -> Option<bool> {
        self.take(key, "true or false", Value::as_bool)
    }

    pub fn text(&mut self, key: &'static str) -> Option<String> {
        self.take(key, "text in quotes", name)
    }

    pub fn choice<T: Copy>(&mut self, key: &'static str, choices: &[(&str, T)]) -> Option<T> {
        let names: Vec<_> = choices.iter().map(|(name, _)| format!("{name:?}")).collect();
        self.take(key, &names.join(" or "), |value| {
            let typed = value.as_str()?.to_lowercase();
            choices.iter().find(|(name, _)| *name == typed).map(|&(_, choice)| choice)
        })
    }

    /// Lets `read` take the keys of the table `key`, which may be missing.
    pub fn within<T>(&mut self, key: &'static str, read: impl FnOnce(&mut Keys) -> T) -> T {
        let table = self.take(key, &format!("a table [{key}]"), |value| value.as_table().cloned());
        self.below(key, table.unwrap_or_default(), read)
    }

    /// The same for each of the tables `[[key]]`.
    pub fn each<T>(
        &mut self,
        key: &'static str,
        mut read: impl FnMut(&mut Keys, usize) -> T,
    ) -> Vec<T> {
        let expected = format!("tables that each start with [[{key}]], in double brackets");
        let tables = self.take(key, &expected, |value| list(value, |one| one.as_table().cloned()));
        let tables = tables.unwrap_or_default().into_iter().enumerate();
        tables
            .map(|(at, one)| self.below(&format!("{key}.{at}"), one, |keys| read(keys, at)))
            .collect()
    }

    /// Where `key` stands, or else this table.
    pub fn origin(&self, key: &str) -> Origin {
        self.layout.origin(self.path.split_terminator('.').chain(key.split('.')))
    }

    pub fn refuse(&mut self, key: &str, why: impl std::fmt::Display) {
        self.faults.add(&self.origin(key), key, why);
    }

    /// Refuses the keys that are left.
    pub fn finish(&mut self) {
        let known = Names::of(&self.asked);
        for (key, _) in std::mem::take(&mut self.table) {
            let nearest = known.nearest(&key, 1).first().map(|&nearest| self.asked[nearest]);
            let home = self.layout.homes.iter().find(|(keys, _)| keys.contains(&&*key));
            let hint = match (home, nearest) {
                (Some((_, home)), _) => format!(" here; it belongs {home}"),
                (None, Some(nearest)) => format!("; the nearest valid key is `{nearest}`"),
                (None, None) => String::new(),
            };
            self.refuse(&key, format!("unknown key `{}`{hint}", shortened(&key)));
        }
    }

    fn below<T>(&mut self, key: &str, table: Table, read: impl FnOnce(&mut Keys) -> T) -> T {
        let path = format!("{}{key}.", self.path);
        let mut keys = Keys { path, ..Keys::new(table, self.layout, self.faults) };
        let value = read(&mut keys);
        keys.finish();
        value
    }
}

pub(crate) fn number(value: &Value) -> Option<f64> {
    value.as_float().or(value.as_integer().map(|whole| whole as f64))
}

/// Sites, cables and sheets may be called by a number.
pub(crate) fn name(value: &Value) -> Option<String> {
    value.as_str().map(Into::into).or(value.as_integer().map(|number| number.to_string()))
}

pub(crate) fn list<T>(value: &Value, item: impl Fn(&Value) -> Option<T>) -> Option<Vec<T>> {
    value.as_array()?.iter().map(item).collect()
}
