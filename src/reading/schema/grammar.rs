//! How the cells of a field are read, and what shows that an unread column may be of that field.

use super::channels::{self, Typed};
use super::key;
use super::number::{self, DecimalMark};
use super::units::{self, LengthUnit};
use super::words::{self, Word, Words};
use crate::model::limits::{MAX_EDGES, MAX_PATHS_PER_SERVICE};
use crate::model::names::is_placeholder;
use crate::model::quote::quoted;
use crate::model::study::validate::YEARS;
use crate::reading::format::thousands;

#[rustfmt::skip]
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Grammar {
    /// These six are handed to the reader as they are typed.
    Text, Name, Names, Group, Route, RateUnit,
    /// From the first to the second.
    Whole(u32, u32),
    /// In km.
    Length, Limit,
    /// In ms, Gb/s and GHz.
    Delay, Traffic, Width,
    Price, Year, Coordinate, Numbers, Channel, Channels,
    Words(Words),
    /// A number of paths.
    Protection,
    /// Yes, no or a year.
    Retire,
    /// Yes or no. A date resembles it, but no plan can cease a circuit on a date.
    Ended,
    /// Whether it is fiber.
    Medium,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Value {
    /// Such as `-`, or `inf` for a limit.
    Nothing,
    Text,
    Number(f64),
    Word(Word),
}

impl Value {
    pub fn number(self) -> Option<f64> {
        if let Self::Number(number) = self { Some(number) } else { None }
    }

    pub fn word(self) -> Option<Word> {
        if let Self::Word(word) = self { Some(word) } else { None }
    }
}

/// How the numbers of a column are written.
#[derive(Clone, Copy)]
pub(crate) struct Notation {
    pub mark: Option<DecimalMark>,
    /// The user or the numbers tell the mark, and not only the separator.
    pub is_mark_known: bool,
    /// A bare 1, in the unit of the grammar.
    pub scale: f64,
}

impl Notation {
    pub const PLAIN: Self =
        Self { mark: Some(DecimalMark::Point), is_mark_known: true, scale: 1.0 };
}

impl Grammar {
    /// `text` is not empty.
    pub fn read(self, text: &str, notation: Notation) -> Result<Value, String> {
        use Grammar::*;
        let Notation { mark, is_mark_known, scale } = notation;
        let is_dash = || ["-", "--", "–", "—"].contains(&text);
        let bound = text.trim_start_matches(['<', '=', '≤', ' ']);
        let number = match self {
            Text | Name | RateUnit => return Ok(Value::Text),
            Length | Words(_) if is_dash() => return Ok(Value::Nothing),
            Group | Route | Numbers | Channels | Width | Price | Year if is_placeholder(text) => {
                return Ok(Value::Nothing);
            }
            Limit | Delay if number::is_unlimited(text) => return Ok(Value::Nothing),
            Names | Group | Route => return Ok(Value::Text),
            Numbers => return self::numbers(text).map(|_| Value::Text),
            Channel => return Typed::read(text, false).map(|_| Value::Text),
            Channels => return channels::ranges(text).map(|_| Value::Text),
            Words(words) => {
                return Word::of(text, words).map(Value::Word).ok_or_else(|| self.expected(text));
            }
            Medium => {
                return Ok(Value::Word(if is_other_medium(text) { Word::No } else { Word::Yes }));
            }
            Retire => {
                match Word::of(text, words::FLAGS).or(is_placeholder(text).then_some(Word::No)) {
                    Some(word) => return Ok(Value::Word(word)),
                    None => year(text)?,
                }
            }
            Ended => match Retire.read(text, notation)? {
                Value::Number(_) => return Err(format!("{}, expected yes or no", quoted(text))),
                value => return Ok(value),
            },
            Whole(least, most) => number::whole(text, mark, [least, most])?.into(),
            Length => number::length(text, mark, scale)?,
            Limit => number::length(bound, mark, scale)?,
            Delay => scale * number::quantity(bound, mark, 1.0, units::delay)?,
            Traffic => number::gbps(text, mark, scale)?,
            Width => number::quantity(text, mark, 1.0, |unit| (key(unit) == "ghz").then_some(1.0))?,
            Price => {
                let text = text.trim_matches(['€', '$', '£', '¥', ' ']);
                // No program pads a fraction to `50.000`, but people group thousands so.
                if mark == Some(DecimalMark::Point) && (!is_mark_known || text.ends_with("00")) {
                    thousands::refuse_ambiguous(text)?;
                }
                number::quantity(text, mark, 1.0, |_| None)?
            }
            Year => year(text)?,
            Coordinate => number::coordinate(text)?,
            Protection => paths(text).ok_or_else(|| self.expected(text))?.into(),
        };
        Ok(Value::Number(number))
    }

    /// What an answer may make of a value that is not in its closed set.
    pub fn meanings(self) -> Vec<&'static str> {
        let mut names = match self {
            Self::Words(words) => words.iter().map(|(word, _)| word.name()).collect(),
            Self::Protection => vec!["none", "1+1"],
            _ => Vec::new(),
        };
        names.dedup();
        names
    }

    /// Whether `text` could be meant as such a value, though it may not be one.
    pub fn resembles(self, text: &str) -> bool {
        use Grammar::*;
        let figure = text.trim_start_matches(|c| "<=≤~€$£¥ ".contains(c));
        let digits = figure.split(|c: char| !c.is_ascii_digit()).next().unwrap_or_default();
        let value = self.read(text, Notation::PLAIN);
        match self {
            Text | Name | Names | Words(_) | Protection | Medium => true,
            Group => Word::of(text, words::SCHEMES).is_none(),
            Route => text.contains(|c: char| !c.is_alphanumeric()) && paths(text).is_none(),
            RateUnit => units::rate(text).is_some(),
            Whole(_, most) => {
                digits.parse().is_ok_and(|lead: u32| lead <= most) && !Traffic.is_telling(text)
            }
            Length | Limit | Delay | Traffic | Width | Price | Coordinate => {
                !digits.is_empty() || value.is_ok()
            }
            Ended => Retire.resembles(text),
            Year | Retire => value.is_ok_and(|value| !matches!(value, Value::Number(..1900.0))),
            Numbers | Channel | Channels => value.is_ok(),
        }
    }

    /// Whether `text` is such a value under any title, and one that changes a plan.
    pub fn is_telling(self, text: &str) -> bool {
        let value = self.read(text, Notation::PLAIN);
        // Flags, initials and bare numbers may be anything.
        let is_plain =
            text.len() < 3 || Word::of(text, words::FLAGS).is_some() || text.parse::<f64>().is_ok();
        !is_plain
            && match self {
                Self::Words(words) if words == words::ONE_WAY || words == words::WAYS => {
                    key(text) == "za"
                }
                Self::Words(words) => Word::of(text, words).is_some_and(|word| word != words[0].0),
                Self::Protection => {
                    ["1+1", "1:1", "1+2"].iter().any(|sum| text.starts_with(sum))
                        || ["protected", "sncp", "ycable"].contains(&&*key(text))
                }
                Self::Traffic | Self::Delay => {
                    matches!(value, Ok(Value::Number(_))) && text.contains(char::is_alphabetic)
                }
                Self::RateUnit => units::is_unit(text) && LengthUnit::named(text).is_none(),
                Self::Medium => value == Ok(Value::Word(Word::No)),
                _ => false,
            }
    }

    /// With one of these words, a title that hints at such a field is about something else.
    pub(super) fn other_things(self) -> &'static str {
        match self {
            Self::Whole(..) | Self::Numbers => {
                "id|type|code|ref|class|index|loss|db|attenuation|dispersion|spacing|diameter|length|\
                 km|age|year|cost|price|gbps|gb|ghz|nm|country|county"
            }
            Self::Price | Self::Traffic => "id|code|ref|centre|center",
            _ => "",
        }
    }

    /// The titles that name other units of a bare number, and the figures that suggest each.
    pub fn other_units(self) -> &'static [(&'static str, &'static str, f64)] {
        match self {
            Self::Traffic => &[("mbps", "traffic in Mb/s", 1e3), ("kbps", "traffic in kb/s", 1e6)],
            Self::Delay => &[("max_round_trip_ms", "the most ms there and back", 0.0)],
            _ => &[],
        }
    }

    fn expected(self, text: &str) -> String {
        let more = if self == Self::Protection { " or a number of paths" } else { "" };
        format!("{}, expected {}{more}", quoted(text), self.meanings().join(" or "))
    }

    /// The fibers of a path, as in `1 | 2 | 1`.
    pub fn numbers(text: &str) -> Vec<u32> {
        numbers(text).unwrap_or_default()
    }
}

fn numbers(text: &str) -> Result<Vec<u32>, String> {
    let items = text.split(['|', ',', ';', '>', ' ']).filter(|item| !item.is_empty());
    items.map(|item| number::whole(item, None, [1, MAX_EDGES as u32])).collect()
}

/// `2028`, `FY2028`, or a date in it.
fn year(text: &str) -> Result<f64, String> {
    let numbers = text.split(|c: char| !c.is_ascii_digit()).filter(|digits| digits.len() == 4);
    match numbers.collect::<Vec<_>>()[..] {
        [only] if !number::is_length(text) => number::whole(only, None, [1900, 2200]),
        _ => number::whole(text, None, YEARS),
    }
    .map(f64::from)
}

/// `1+1`, `SNCP`, `1+1 protected`, `2 paths`.
fn paths(text: &str) -> Option<u32> {
    let scheme = |text: &str| {
        Word::of(text, words::SCHEMES)
            .filter(|_| !text.starts_with(|c: char| c.is_ascii_digit() || c == '-'))
    };
    if let Some(word) = scheme(text).or(is_placeholder(text).then_some(Word::No)) {
        return Some(if word == Word::Yes { 2 } else { 1 });
    }
    // Words that add nothing to the number beside them.
    let is_filler = |word: &&str| {
        scheme(word).is_some()
            || ["protection", "paths", "optical", "cable", "layer"].contains(&&*key(word))
    };
    let has_number = text.contains(|c: char| c.is_ascii_digit());
    let parts = text.split(|c| " ()".contains(c) || !has_number && "-/_".contains(c));
    let (fillers, core): (Vec<_>, Vec<_>) = parts.partition(is_filler);
    let terms =
        core.concat().trim_start_matches(['\'', '=']).replace("1:1", "1+1").replace("plus", "+");
    let word = fillers.into_iter().filter_map(scheme).min();
    if terms.is_empty() || word == Some(Word::No) && terms != "1+0" {
        return (word == Some(Word::Yes)).then_some(2);
    }
    let term = |term| number::whole(term, None, [0, MAX_PATHS_PER_SERVICE]).ok();
    let sum: Option<u32> =
        terms.split('+').take(2 * MAX_PATHS_PER_SERVICE as usize).map(term).sum();
    sum.filter(|&paths| paths <= MAX_PATHS_PER_SERVICE).map(|paths| paths.max(1))
}

/// A cell may list several, as OFDS does.
fn is_other_medium(text: &str) -> bool {
    const OTHERS: [&str; 13] = [
        "microwave",
        "radio",
        "wireless",
        "satellite",
        "copper",
        "coax",
        "coaxial",
        "cat5",
        "cat5e",
        "cat6",
        "cat6a",
        "cat7",
        "power",
    ];
    let words = crate::model::names::fold(text);
    !words.contains("fib") && words.split(' ').any(|word| OTHERS.contains(&word))
}
