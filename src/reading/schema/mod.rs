//! The one schema of all tables. [`fields`] declares each field once: its titles, the words that
//! hint at it, and the grammar of its values.

pub(crate) mod channels;
mod fields;
mod grammar;
pub(crate) mod number;
mod title;
pub(crate) mod units;
mod words;

pub(crate) use fields::Field;
pub(crate) use grammar::{Grammar, Notation, Value};
pub(crate) use title::{NETWORK, STRAIGHT_RANK, Title};
pub(crate) use words::Word;

use crate::model::names::fold;

/// A title or a value, however it is styled: `Length (km)` gives `lengthkm`.
pub(crate) fn key(text: &str) -> String {
    fold(text).replace(' ', "")
}

/// What a table lists.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Links,
    Sites,
    Demands,
    Lit,
}

impl Kind {
    pub const ALL: [Self; 4] = [Self::Links, Self::Sites, Self::Demands, Self::Lit];

    pub fn name(self) -> &'static str {
        ["links", "sites", "demands", "lit"][self as usize]
    }

    /// In the order in which they take their columns.
    pub fn fields(self) -> impl Iterator<Item = &'static Declaration> {
        fields::ALL.iter().filter(move |declared| declared.kinds.contains(&self))
    }

    /// The field with this name, or else with this title.
    pub fn field_named(self, name: &str) -> Option<Field> {
        let (title, readable) =
            (Title::new(name), || self.fields().filter(|one| one.is_readable()));
        let exact = readable().find(|declared| key(declared.name) == title.key);
        exact.or_else(|| readable().find(|one| one.rank(&title).is_some())).map(|one| one.field)
    }
}

/// A field of some kinds of table.
pub(crate) struct Declaration {
    pub field: Field,
    kinds: &'static [Kind],
    /// What settings call it. It is empty for what no plan can hold, which is only asked about.
    pub name: &'static str,
    /// Completes "the column holds".
    pub meaning: &'static str,
    pub grammar: Grammar,
    /// The titles that are read, the surest first, as patterns of [`Title::matches`]. One that
    /// starts with `~` may stand over other things too, and is read only if its cells fit.
    titles: &'static [&'static str],
    /// Gives the titles that no pattern describes their place among `titles`.
    rule: fn(&Title) -> Option<u8>,
    /// The words that raise a question about an unread column, as in [`Title::mentions`].
    hints: &'static str,
}

impl Declaration {
    pub fn is_readable(&self) -> bool {
        !self.name.is_empty()
    }

    /// How surely `title` stands for the field, from 0.
    pub fn rank(&self, title: &Title) -> Option<u8> {
        let matches = |patterns: &&'static str| title.matches(patterns.trim_start_matches('~'));
        self.titles.iter().position(matches).map(|rank| rank as u8).or_else(|| (self.rule)(title))
    }

    /// The same among the titles that are read whatever their cells.
    pub fn sure_rank(&self, title: &Title) -> Option<u8> {
        let matches =
            |patterns: &&'static str| !patterns.starts_with('~') && title.matches(patterns);
        self.titles.iter().position(matches).map(|rank| rank as u8)
    }

    pub fn is_weak(&self, rank: u8) -> bool {
        self.titles.get(usize::from(rank)).is_some_and(|patterns| patterns.starts_with('~'))
    }

    /// Whether `title` has one of its hints, or misspells its name.
    pub fn is_hinted(&self, title: &Title) -> bool {
        let is_misspelled =
            self.name.len() > 5 && strsim::osa_distance(&title.key, &key(self.name)) == 1;
        !self.hints.is_empty()
            && (title.mentions(self.hints) || is_misspelled)
            && !title.mentions(self.grammar.other_things())
    }
}

impl Field {
    /// Its declaration for `kind`, or else its first: a map's layer of links has sites too.
    pub fn of(self, kind: Kind) -> &'static Declaration {
        let own = kind.fields().chain(fields::ALL).find(|declared| declared.field == self);
        own.expect("each field is declared")
    }

    pub fn name(self) -> &'static str {
        self.of(Kind::Links).name
    }

    pub fn rank(self, title: &Title) -> Option<u8> {
        self.of(Kind::Links).rank(title)
    }

    /// The field of any kind of table with this name or title.
    pub fn named(name: &str) -> Option<Self> {
        let exact = fields::ALL.iter().find(|one| one.is_readable() && one.name == name);
        exact
            .map(|one| one.field)
            .or_else(|| Kind::ALL.iter().find_map(|kind| kind.field_named(name)))
    }
}
