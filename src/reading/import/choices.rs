//! The columns and attributes that the user named, and how they outrank the usual titles.

use super::fields::{Field, Title};
use crate::model::study::notes::quoted;

/// The choice that reads a field from no column.
pub(super) const NO_COLUMN: &str = "none";

/// A field may have several titles: one for the links, and another for the demands.
#[derive(Clone, Debug, Default)]
pub(super) struct Choices(Vec<(Field, Title)>);

impl Choices {
    pub fn add(&mut self, field: Field, title: &str) {
        self.0.push((field, Title::new(title)));
    }

    pub(super) fn of(&self, field: Field) -> impl Iterator<Item = &Title> {
        self.0.iter().filter(move |(chosen, _)| *chosen == field).map(|(_, title)| title)
    }

    pub(super) fn has(&self, field: Field) -> bool {
        self.of(field).next().is_some()
    }

    /// The columns that hold `field`: the chosen ones, or else those whose titles say so most surely.
    pub(super) fn find(&self, field: Field, titles: &[Title]) -> Vec<usize> {
        let chosen = self.find_chosen(field, titles);
        if !chosen.is_empty() || self.of(field).any(|name| name.text == NO_COLUMN) {
            return chosen;
        }
        let ranks: Vec<_> = titles.iter().map(|title| self.rank(field, title)).collect();
        let best = ranks.iter().flatten().min().copied();
        (0..titles.len()).filter(|&index| best.is_some() && ranks[index] == best).collect()
    }

    pub(super) fn find_chosen(&self, field: Field, titles: &[Title]) -> Vec<usize> {
        let exact = places(titles, |title| self.of(field).any(|name| is_same(name, title)));
        if !exact.is_empty() {
            return exact;
        }
        places(titles, |title| self.of(field).any(|name| title.adds_unit_to(name)))
    }

    /// Whether one of `fields` is chosen by the number of its column.
    pub(super) fn has_numbered(&self, fields: &[Field], width: usize) -> bool {
        let mut names = fields.iter().flat_map(|&field| self.of(field));
        names.any(|name| name.text.parse().is_ok_and(|number: usize| number <= width))
    }

    /// How a message refers to the choice for `field`.
    pub(super) fn describe(&self, field: Field) -> String {
        let names: Vec<_> = self.of(field).map(|title| quoted(&title.text)).collect();
        let or_length_field = if field == Field::Km { " or --length-field" } else { "" };
        format!("{}, given with --column {}{or_length_field}", names.join(" or "), field.name())
    }

    /// As [`Field::rank`], unless the title is chosen for some field.
    pub(super) fn rank(&self, field: Field, title: &Title) -> Option<u8> {
        let is_claimed = |(_, name): &(_, Title)| is_same(name, title) || title.adds_unit_to(name);
        field.rank(title).filter(|_| !self.0.iter().any(is_claimed))
    }
}

/// The flag that names `title` as `field`, ready to paste.
pub(super) fn flag(field: Field, title: &str) -> String {
    // Cut short, a title would name no column.
    const LONGEST: usize = 200;
    let choice =
        format!("{}={}", field.name(), if title.len() > LONGEST { "TITLE" } else { title });
    // A shell would expand these between double quotes.
    match choice.contains(['$', '`', '!']) && !choice.contains('\'') {
        true => format!("--column '{choice}'"),
        false => format!("--column {choice:?}"),
    }
}

/// As [`flag`], for one of `titles`. Among several none is spelled out, since people paste it.
pub(super) fn flag_among(field: Field, titles: &[String]) -> String {
    const SHOWN: usize = 10;
    let names: Vec<_> = titles.iter().take(SHOWN).map(|title| quoted(title)).collect();
    match titles {
        [] => flag(field, "NAME"),
        [only] => flag(field, only),
        _ => format!("{} (numbers are under {})", flag(field, "NAME"), names.join(", ")),
    }
}

fn is_same(name: &Title, title: &Title) -> bool {
    name.key == title.key && (!name.key.is_empty() || name.text == title.text)
}

fn places(titles: &[Title], fits: impl Fn(&Title) -> bool) -> Vec<usize> {
    (0..titles.len()).filter(|&index| fits(&titles[index])).collect()
}
