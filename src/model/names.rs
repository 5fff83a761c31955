//! Finds what a typed name stands for: a site, a cable, a duct or a key.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use fxhash::FxHashMap;
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use crate::model::quote::quoted;

/// A suggestion compares every name, so only the misses that a message shows get one.
const SUGGESTIONS: usize = 20;

/// The text as it looks: composed accents, single spaces, nothing invisible.
pub(crate) fn tidy(text: &str) -> String {
    // Unlike `all`, a fold is vectorized.
    let is_plain = text.bytes().fold(true, |all, byte| all & (b' '..=b'~').contains(&byte));
    if is_plain && text.trim_ascii().len() == text.len() && !text.contains("  ") {
        return text.into();
    }
    let visible: String = match text.is_ascii() {
        true => text.into(),
        false => text.nfc().filter(|c| !matches!(c, '\u{200b}' | '\u{ad}')).collect(),
    };
    let words = visible.split(|c: char| c.is_whitespace() || c.is_control());
    words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ")
}

/// The words alone, with no case, accents or punctuation: `São_Paulo` gives `sao paulo`.
pub(crate) fn fold(text: &str) -> String {
    let plain: String = match text.is_ascii() {
        true => text.to_ascii_lowercase(),
        false => {
            text.nfkd().filter(|&c| !is_combining_mark(c)).flat_map(char::to_lowercase).collect()
        }
    };
    tidy(&plain.replace(|c: char| !c.is_alphanumeric(), " "))
}

/// Whether `text` is what people type for an empty list.
pub(crate) fn is_placeholder(text: &str) -> bool {
    ["-", "--", "–", "—"].contains(&text)
        || ["none", "no", "n a", "na", "nan", "null", "nil", "keine"].contains(&&*fold(text))
}

fn caseless(text: &str) -> String {
    tidy(text).to_lowercase()
}

type Index = FxHashMap<String, Vec<usize>>;

/// Numbered things by their names. A thing may have several, and a name may be shared.
#[derive(Debug, Default)]
pub(crate) struct Names {
    all: Vec<(usize, String)>,
    exact: Index,
    caseless: Index,
    folded: Index,
    suggested: AtomicUsize,
}

impl Names {
    /// Numbers `names` from 0.
    pub fn of(names: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        let mut found = Self::default();
        (0..).zip(names).for_each(|(thing, name)| found.add(thing, name.as_ref()));
        found
    }

    pub fn add(&mut self, thing: usize, name: &str) {
        self.all.push((thing, name.into()));
        let indexes = [&mut self.exact, &mut self.caseless, &mut self.folded];
        for (index, key) in indexes.into_iter().zip([name.into(), caseless(name), fold(name)]) {
            let things = index.entry(key).or_default();
            if things.last() != Some(&thing) {
                things.push(thing);
            }
        }
        self.folded.remove("");
    }

    /// The things with just this name.
    pub fn exact(&self, name: &str) -> &[usize] {
        self.exact.get(name).map_or(&[], Vec::as_slice)
    }

    /// Those with this name; else but for case and spacing; else but for accents and punctuation.
    pub fn alike(&self, name: &str) -> &[usize] {
        let found = self.exact.get(name).or_else(|| self.caseless.get(&caseless(name)));
        found.or_else(|| self.folded.get(&fold(name))).map_or(&[], Vec::as_slice)
    }

    /// Whether a name stands for some things here, and only for others in `other`.
    pub fn contradicts(&self, other: &Self) -> bool {
        self.exact.iter().any(|(name, things)| {
            let others = other.exact(name);
            !others.is_empty() && !things.iter().any(|thing| others.contains(thing))
        })
    }

    /// The one thing that `name` stands for. `kind` is what a refusal calls such things.
    pub fn find(&self, kind: &str, name: &str) -> Result<usize, String> {
        match *self.alike(name) {
            [thing] => Ok(thing),
            [] => {
                let nearest = self.nearest(name, 1).first().map(|&thing| self.quoted(thing));
                let hint = nearest.map(|name| format!("; the nearest name is {name}"));
                Err(format!("no {kind} is named {}{}", quoted(name), hint.unwrap_or_default()))
            }
            [a, b, ..] => {
                Err(format!("{} may be {} or {}", quoted(name), self.quoted(a), self.quoted(b)))
            }
        }
    }

    /// [`Self::find`] for an item of a list, which may be several that are joined in another way.
    pub fn find_item(&self, kind: &str, item: &str) -> Result<usize, String> {
        self.find(kind, item).map_err(|why| {
            let parts = item.split([',', ';', '/', '-', '–', '>', '→']);
            match parts.filter(|part| !self.alike(part).is_empty()).count() {
                0 | 1 => why,
                _ => format!("no {kind} is named {}; lists are joined by ` | `", quoted(item)),
            }
        })
    }

    /// Up to `count` things with a name like this, the likest first.
    pub fn nearest(&self, name: &str, count: usize) -> Vec<usize> {
        if self.suggested.fetch_add(1, Relaxed) >= SUGGESTIONS {
            return Vec::new();
        }
        let start = |name: &str| fold(&name.chars().take(40).collect::<String>());
        let name = start(name);
        let likeness =
            |(thing, other): &(usize, String)| (*thing, strsim::jaro_winkler(&name, &start(other)));
        let mut ranked: Vec<_> = self.all.iter().map(likeness).collect();
        ranked.sort_by(|a, b| b.1.total_cmp(&a.1));
        let mut things = Vec::new();
        for (thing, _) in ranked {
            if things.len() < count && !things.contains(&thing) {
                things.push(thing);
            }
        }
        things
    }

    fn quoted(&self, thing: usize) -> String {
        self.all.iter().find(|entry| entry.0 == thing).map_or_else(String::new, |e| quoted(&e.1))
    }
}

/// The names in use, each with the number of times that it was asked for.
#[derive(Default)]
pub(crate) struct UniqueNames(FxHashMap<String, usize>);

impl UniqueNames {
    pub fn new(taken: impl Iterator<Item = String>) -> Self {
        Self(taken.map(|name| (name, 1)).collect())
    }

    /// `name`, with a number after it if it is taken.
    pub fn claim(&mut self, mut name: String) -> String {
        loop {
            let claims = self.0.entry(name.clone()).or_default();
            *claims += 1;
            if *claims == 1 {
                return name;
            }
            name = format!("{name} ({claims})");
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Names;

    #[test]
    fn the_closest_spelling_wins() {
        let names = Names::of(["Zürich", "Zurich", "São Paulo", "LYON", "Lyon", "+"]);
        for (typed, thing) in [("zürich", 0), ("ZURICH", 1), ("sao_paulo", 2), ("Lyon", 4)] {
            assert_eq!(names.find("site", typed), Ok(thing), "{typed}");
        }
        let refusal = |typed| names.find("site", typed).unwrap_err();
        assert_eq!(refusal("lyon"), r#""lyon" may be "LYON" or "Lyon""#);
        assert_eq!(
            refusal("Paulo"),
            r#"no site is named "Paulo"; the nearest name is "São Paulo""#
        );
        assert!(refusal("-").starts_with("no site"));
    }
}
