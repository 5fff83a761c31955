//! A node or an edge with named attributes, and the fields that they hold.

use std::rc::Rc;

use crate::import::choices::{Choices, flag};
use crate::import::fields::{Field, Title};
use crate::import::names::tidy;
use crate::import::notes::{Notes, quoted};
use crate::import::number::{self, DecimalMark};
use crate::import::topology::{Link, fibers_of};
use crate::import::units::UnitRule;
use crate::model::limits;

const POINT: Option<DecimalMark> = Some(DecimalMark::Point);

#[derive(Default)]
pub(super) struct Record {
    pub origin: String,
    attributes: Vec<(Title, String)>,
    /// Has the values that this one lacks.
    pub defaults: Option<Rc<Record>>,
}

pub(super) fn is_true(text: &str) -> bool {
    text == "1" || text.eq_ignore_ascii_case("true")
}

impl Record {
    pub fn new(origin: String) -> Self {
        Self { origin, ..Self::default() }
    }

    /// An empty value is no value.
    pub fn add(&mut self, name: &str, value: &str) {
        if !value.trim().is_empty() {
            self.attributes.push((Title::new(name), value.trim().into()));
        }
    }

    /// Adds a length that outranks the default ones.
    pub fn add_length(&mut self, value: &str) {
        let is_length = |(title, _): &&(Title, String)| Field::Km.is_usual(title);
        let defaults = self.default_attributes().find(is_length);
        let title = defaults.map_or_else(|| "length".into(), |(title, _)| title.text.clone());
        self.add(&title, value);
    }

    /// The first value under the first of `keys` that has one.
    pub fn get(&self, keys: &[&str]) -> Option<&str> {
        let value = |key: &&str| self.attributes().find(|(title, _)| title.key == *key);
        keys.iter().find_map(value).map(|(_, value)| value.as_str())
    }

    /// As `get`, unless the user chose the attribute for `field`.
    pub fn get_chosen(&self, field: Field, keys: &[&str], choices: &Choices) -> Option<&str> {
        let chosen: Vec<_> = choices.of(field).map(|title| title.key.as_str()).collect();
        self.get(&chosen).or_else(|| self.get(keys))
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
        self.get_chosen(Field::Name, &keys, choices).map(tidy).filter(|label| !label.is_empty())
    }

    pub fn blame(&self, why: String) -> String {
        format!("{}: {why}", self.origin)
    }

    pub fn has(&self, field: Field, choices: &Choices) -> bool {
        self.fields(field, choices).next().is_some()
    }

    pub fn has_own_length(&self) -> bool {
        self.attributes.iter().any(|(title, _)| Field::Km.is_usual(title))
    }

    /// The bytes of its attributes and their names.
    pub fn size(&self) -> usize {
        let size =
            |(title, value): &(Title, String)| size_of::<Title>() + title.text.len() + value.len();
        self.attributes().map(size).sum()
    }

    pub fn unit(&self, choices: &Choices) -> Result<Option<String>, String> {
        self.field(Field::Unit, choices, |_, text| Ok(text.to_lowercase()), String::eq)
    }

    pub fn km(&self, choices: &Choices, rule: UnitRule) -> Result<Option<f64>, String> {
        let km = |title: &Title, text: &str| {
            let unit = rule.unit(title.length_unit(), self.unit(choices)?.as_deref())?;
            number::length(text, POINT, unit)
        };
        self.field(Field::Km, choices, km, |a, b| (a - b).abs() < 1e-6)
    }

    pub fn link(
        &self,
        ends: [usize; 2],
        choices: &Choices,
        rule: UnitRule,
        notes: &mut Notes,
    ) -> Result<Link, String> {
        let whole = |field, range| {
            self.field(field, choices, |_, text| number::whole(text, POINT, range), u32::eq)
        };
        let count = [1, limits::MAX_EDGES as u32];
        let fibers = match whole(Field::Fibers, count)? {
            None => whole(Field::Strands, count)?.map(|n| fibers_of(n, &self.origin, notes)),
            fibers => fibers,
        };
        Ok(Link {
            hops: whole(Field::Hops, [0, limits::MAX_REACH])?.unwrap_or(1),
            fibers: fibers.unwrap_or(1),
            ..Link::new(self.origin.clone(), ends, self.km(choices, rule)?)
        })
    }

    /// The value of `field`, on which all attributes that hold it must agree.
    fn field<T>(
        &self,
        field: Field,
        choices: &Choices,
        parse: impl Fn(&Title, &str) -> Result<T, String>,
        agree: impl Fn(&T, &T) -> bool,
    ) -> Result<Option<T>, String> {
        let mut found = self.fields(field, choices);
        let Some((title, text)) = found.next() else { return Ok(None) };
        let value = parse(title, text).map_err(|why| format!("{}: {why}", title.text))?;
        let differs = |(title, text): &&(Title, String)| {
            !parse(title, text).is_ok_and(|other| agree(&value, &other))
        };
        let Some((other, other_text)) = found.find(differs) else { return Ok(Some(value)) };
        let values = format!("{} and {}", quoted(text), quoted(other_text));
        Err(match other.key == title.key {
            true => format!("{} is given twice, as {values}; delete one", title.text),
            false => format!(
                "both {} and {} hold the {}, as {values}; choose one, as in {}",
                title.text,
                other.text,
                if field == Field::Km { "length" } else { field.name() },
                flag(field, &title.text)
            ),
        })
    }

    fn fields(&self, field: Field, choices: &Choices) -> impl Iterator<Item = &(Title, String)> {
        let fits = move |(title, _): &&(Title, String)| choices.fits(field, title);
        let is_overridden =
            |title: &Title| self.attributes.iter().any(|own| own.0.key == title.key);
        let defaults = self.default_attributes().filter(fits);
        let own = self.attributes.iter().filter(fits);
        own.chain(defaults.filter(move |(title, _)| !is_overridden(title)))
    }

    fn attributes(&self) -> impl Iterator<Item = &(Title, String)> {
        self.attributes.iter().chain(self.default_attributes())
    }

    fn default_attributes(&self) -> impl Iterator<Item = &(Title, String)> {
        self.defaults.iter().flat_map(|record| &record.attributes)
    }
}
