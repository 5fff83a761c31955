//! What the user has said about the columns and values of one kind of table.

use std::collections::BTreeMap;

use crate::model::fault::{Choice, Setting};
use crate::model::quote::quoted;
use crate::reading::schema::{Field, Kind, Title};

/// The answer that carries a column along.
pub(crate) const UNREAD: &str = "unread";
/// What [`Choices::for_all_tables`] expects.
pub(crate) const COLUMN_CHOICE: &str =
    "FIELD=TITLE, with a field such as source, target, km, fibers or count";

#[derive(Clone, Debug)]
pub(crate) struct Choices {
    pub kind: Kind,
    columns: Vec<Chosen>,
    /// The fields that are read from no column.
    ignored: Vec<Field>,
    /// For each field, what the cells that are in no closed set stand for.
    pub values: Vec<(Field, BTreeMap<String, String>)>,
}

#[derive(Clone, Debug)]
struct Chosen {
    title: Title,
    /// `None` leaves it unread.
    field: Option<Field>,
    /// The title that it is read under, which may name a unit.
    meaning: Title,
}

impl Choices {
    pub fn new(kind: Kind) -> Self {
        Self { kind, columns: Vec::new(), ignored: Vec::new(), values: Vec::new() }
    }

    /// By kind of table, from texts such as `km=Route length`. Fails with one that is no such text.
    pub fn for_all_tables(texts: &[String]) -> Result<[Self; 4], &String> {
        let mut tables = Kind::ALL.map(Self::new);
        for text in texts {
            let (name, title) = text.split_once('=').ok_or(text)?;
            let (name, title, field) = (name.trim(), title.trim(), Field::named(name.trim()));
            match field {
                _ if title.is_empty() || field.is_none() && name != UNREAD => return Err(text),
                Some(field) if title == "none" => {
                    tables.iter_mut().for_each(|one| one.ignore(field))
                }
                _ => tables.iter_mut().for_each(|one| one.add(title, field, name)),
            }
        }
        Ok(tables)
    }

    /// Reads the column `title` as `field`, which the user calls `meaning`.
    pub fn add(&mut self, title: &str, field: Option<Field>, meaning: &str) {
        let title = Title::new(title);
        self.columns.retain(|earlier| !is_same(&earlier.title, &title));
        self.columns.push(Chosen { title, field, meaning: Title::new(meaning) });
    }

    pub fn ignore(&mut self, field: Field) {
        self.ignored.push(field);
    }

    pub fn ignores(&self, field: Field) -> bool {
        self.ignored.contains(&field)
    }

    pub fn of(&self, field: Field) -> impl Iterator<Item = &Title> {
        self.columns.iter().filter(move |one| one.field == Some(field)).map(|one| &one.title)
    }

    pub fn has(&self, field: Field) -> bool {
        self.of(field).next().is_some()
    }

    /// What the user calls the column, if it is chosen for a field or left unread.
    pub fn meaning(&self, title: &Title) -> Option<&Title> {
        let is_claimed =
            |one: &&Chosen| is_same(&one.title, title) || title.adds_unit_to(&one.title);
        self.columns.iter().find(is_claimed).map(|one| &one.meaning)
    }

    /// The columns that hold `field`: the chosen ones, or else those whose titles say so most surely.
    pub fn find(&self, field: Field, titles: &[Title]) -> Vec<usize> {
        let chosen = self.find_chosen(field, titles);
        if !chosen.is_empty() {
            return chosen;
        }
        let ranks: Vec<_> = titles.iter().map(|title| self.rank(field, title)).collect();
        let best = ranks.iter().flatten().min().copied();
        (0..titles.len()).filter(|&index| best.is_some() && ranks[index] == best).collect()
    }

    pub fn find_chosen(&self, field: Field, titles: &[Title]) -> Vec<usize> {
        let places = |fits: fn(&Title, &Title) -> bool| -> Vec<_> {
            (0..titles.len())
                .filter(|&at| self.of(field).any(|name| fits(&titles[at], name)))
                .collect()
        };
        Some(places(is_same))
            .filter(|exact| !exact.is_empty())
            .unwrap_or_else(|| places(Title::adds_unit_to))
    }

    /// Whether one of `fields` is chosen by the number of its column.
    pub fn has_numbered(&self, fields: &[Field], width: usize) -> bool {
        let mut names = fields.iter().flat_map(|&field| self.of(field));
        names.any(|name| name.text.parse().is_ok_and(|number: usize| number <= width))
    }

    /// Refuses a choice for one of `fields` that is none of `titles`.
    pub fn require(&self, fields: &[Field], titles: &[Title]) -> Result<(), String> {
        const SHOWN: usize = 30;
        let is_missing =
            |&&field: &&Field| self.has(field) && self.find_chosen(field, titles).is_empty();
        let Some(&field) = fields.iter().find(is_missing) else { return Ok(()) };
        let names: Vec<_> = self.of(field).map(|title| quoted(&title.text)).collect();
        let titles: Vec<_> = titles.iter().take(SHOWN).map(|title| quoted(&title.text)).collect();
        let (names, titles) = (names.join(" or "), titles.join(", "));
        Err(format!(
            "no column is named {names}, which is to hold {}; choose one of {titles}",
            field.name()
        ))
    }

    /// How surely `title` stands for `field`, unless the user has spoken of either.
    pub fn rank(&self, field: Field, title: &Title) -> Option<u8> {
        field
            .of(self.kind)
            .rank(title)
            .filter(|_| !self.ignores(field) && self.meaning(title).is_none())
    }
}

impl Kind {
    /// The answer that reads the column `title` as `name`, a field or [`UNREAD`].
    pub(crate) fn answer(self, title: &str, name: &str, meaning: impl Into<String>) -> Choice {
        let setting = Setting::new(&["columns", self.name(), title], Some(name.into()));
        Choice { meaning: meaning.into(), settings: vec![setting] }
    }

    pub(crate) fn read_as(self, title: &str, field: Field) -> Choice {
        let declared = field.of(self);
        self.answer(title, declared.name, format!("it holds {}", declared.meaning))
    }

    pub(crate) fn unread(self, title: &str) -> Choice {
        self.answer(title, UNREAD, "carry it along unread")
    }

    /// One answer that leaves all these columns unread.
    pub(crate) fn all_unread<'a>(
        self,
        titles: impl Iterator<Item = &'a String>,
        meaning: &str,
    ) -> Choice {
        let settings = titles.flat_map(|title| self.unread(title).settings).collect();
        Choice { meaning: meaning.into(), settings }
    }

    /// Advice to name the column of `field`, where none suggests itself.
    pub(crate) fn name_column(self, field: Field) -> Choice {
        Choice::give(
            &["columns", self.name()],
            format!("to name the column of {}", field.of(self).name),
        )
    }
}

fn is_same(a: &Title, b: &Title) -> bool {
    a.key == b.key && (!a.key.is_empty() || a.text == b.text)
}
