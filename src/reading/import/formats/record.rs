//! A node, an edge or a feature, with named attributes.

use fxhash::FxHashSet;

use crate::model::study::notes::quoted;
use crate::reading::import::choices::Choices;
use crate::reading::import::names::tidy;
use crate::reading::schema::{Field, Kind, Notation, Title, Value, Word};

#[derive(Default)]
pub(crate) struct Record {
    pub origin: String,
    pub attributes: Vec<(Title, String)>,
}

pub(super) fn is_true(text: &str) -> bool {
    Field::Directed.of(Kind::Links).grammar.read(text, Notation::PLAIN)
        == Ok(Value::Word(Word::Yes))
}

impl Record {
    pub fn new(origin: String) -> Self {
        Self { origin, ..Self::default() }
    }

    /// An empty value is no value. Nor is what pandas leaves of an empty cell, unless it is an id.
    pub fn add(&mut self, name: &str, value: &str) {
        let is_missing = ["nan", "NaN", "<NA>"].contains(&value.trim());
        if !value.trim().is_empty() && (!is_missing || ["id", "source", "target"].contains(&name)) {
            self.attributes.push((Title::new(name), value.trim().into()));
        }
    }

    /// Adds those of the `defaults` that it lacks.
    pub fn add_defaults(&mut self, defaults: &Self) {
        let own: FxHashSet<_> =
            self.attributes.iter().map(|(title, _)| title.key.clone()).collect();
        let lacking = defaults.attributes.iter().filter(|(title, _)| !own.contains(&title.key));
        self.attributes.extend(lacking.cloned());
    }

    /// The first value under the first of `keys` that has one.
    pub fn get(&self, keys: &[&str]) -> Option<&str> {
        let value = |key: &&str| self.attributes.iter().find(|(title, _)| title.key == *key);
        keys.iter().find_map(value).map(|(_, value)| value.as_str())
    }

    /// As `get`, unless the user chose the attribute for `field`.
    pub fn get_chosen(&self, field: Field, keys: &[&str], choices: &Choices) -> Option<&str> {
        let chosen: Vec<_> = choices.of(field).map(|title| title.key.as_str()).collect();
        self.get(&chosen).or_else(|| self.get(keys))
    }

    /// The values whose titles stand for `field` in the way of a table's columns, the surest first.
    pub fn ranked(&self, field: Field, choices: &Choices) -> Vec<&str> {
        let mut found: Vec<_> = self
            .attributes
            .iter()
            .filter_map(|(title, value)| Some((choices.rank(field, title)?, value.as_str())))
            .collect();
        found.sort_by_key(|&(rank, _)| rank);
        found.into_iter().map(|(_, value)| value).collect()
    }

    /// The one value under `key`.
    pub fn require(&self, key: &str) -> Result<&str, String> {
        let value = self.get(&[key]).ok_or_else(|| format!("no {key}"))?;
        match self.attributes.iter().find(|(title, other)| title.text == key && other != value) {
            Some((_, other)) => {
                Err(format!("{key} is both {} and {}", quoted(value), quoted(other)))
            }
            None => Ok(value),
        }
    }

    /// What people call it. NetworkX writes a node's number as its label, so a name outranks that.
    pub fn label(&self, choices: &Choices) -> Option<String> {
        let is_number = |key| self.get(&[key]).is_some_and(|text| text.parse::<i64>().is_ok());
        let prefers_name = is_number("label") && !is_number("name");
        let keys = if prefers_name { ["name", "label"] } else { ["label", "name"] };
        let mut label = self.get_chosen(Field::Name, &keys, choices);
        let is_name = |text: &&str| text.parse::<f64>().is_err();
        if !choices.has(Field::Name) && !label.or(self.get(&["id"])).iter().any(is_name) {
            label = self.ranked(Field::Name, choices).into_iter().find(is_name).or(label);
        }
        label.map(tidy).filter(|label| !label.is_empty())
    }

    pub fn blame(&self, why: String) -> String {
        format!("{}: {why}", self.origin)
    }

    /// The title of its length, if it has one.
    pub fn length_title(&self) -> Option<&str> {
        let mut titles = self.attributes.iter().map(|(title, _)| title);
        titles.find(|title| Field::Km.rank(title).is_some()).map(|title| &*title.text)
    }

    /// The bytes of its attributes and their names.
    pub fn size(&self) -> usize {
        let size =
            |(title, value): &(Title, String)| size_of::<Title>() + title.text.len() + value.len();
        self.attributes.iter().map(size).sum()
    }
}
