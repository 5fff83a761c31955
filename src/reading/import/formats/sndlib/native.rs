//! SNDlib's native format: sections such as `NODES ( ... )`, with one entry a line.

use std::iter::Peekable;
use std::vec;

use super::{Network, Pair, Place, Volume, is_limit};
use crate::model::study::notes::quoted;

/// Words and parentheses, each with its line.
struct Tokens<'a> {
    rest: Peekable<vec::IntoIter<(usize, &'a str)>>,
    line: usize,
}

/// Whether it has the format's first line, or starts with one of its sections.
pub(crate) fn is_native(text: &str) -> bool {
    let mut lines = text.lines().map(str::trim);
    let first = lines.find(|line| !line.is_empty() && !line.starts_with('#')).unwrap_or_default();
    let start: String = first.chars().filter(|c| !c.is_whitespace()).take(8).collect();
    let start = start.to_uppercase();
    start.starts_with("?SNDLIB") || ["NODES(", "META("].contains(&start.as_str())
}

pub(crate) fn from_native(text: &str) -> Result<Network, String> {
    let header = text.lines().find(|line| line.trim_start().starts_with('?')).unwrap_or("network");
    if !header.to_lowercase().contains("network") {
        return Err(format!("{} is an SNDlib file, but not of a network", quoted(header)));
    }
    let mut tokens = Tokens::new(text);
    let mut network = Network::default();
    while tokens.peek().is_some() {
        let section = tokens.word("a section such as NODES")?.to_uppercase();
        tokens.expect("(")?;
        while !tokens.eat(")") {
            let id = tokens.word(&format!("an entry of {section}, or )"))?;
            let origin = format!("line {}", tokens.line);
            match section.as_str() {
                "NODES" => {
                    let position =
                        (tokens.peek() == Some("(")).then(|| tokens.pair()).transpose()?;
                    network.nodes.push(Place { origin, id: id.into(), position });
                }
                "LINKS" => {
                    network.links.push(Pair { origin, id: id.into(), ends: tokens.pair()? });
                    tokens.skip_entry(true)?;
                }
                "DEMANDS" => network.demands.push(Volume {
                    pair: Pair { origin, id: id.into(), ends: tokens.pair()? },
                    routing_unit: tokens.value("the routing unit")?.into(),
                    value: tokens.value("the demand's value")?.into(),
                    has_most_links: is_limit(tokens.value("the longest path, or UNLIMITED")?),
                }),
                "ADMISSIBLE_PATHS" => {
                    network.confined.insert(id.into());
                    tokens.skip_entry(false)?;
                }
                "META" if id.eq_ignore_ascii_case("unit") => {
                    tokens.eat("=");
                    network.unit = Some(tokens.value("a unit")?.into());
                }
                _ => tokens.skip_entry(false)?,
            }
        }
    }
    Ok(network)
}

impl<'a> Tokens<'a> {
    fn new(text: &'a str) -> Self {
        let mut tokens = Vec::new();
        for (number, line) in (1..).zip(text.lines()) {
            let words = line.split_whitespace().take_while(|word| !word.starts_with(['#', '?']));
            for piece in words.flat_map(|word| word.split_inclusive(['(', ')', '='])) {
                let (word, mark) = piece.split_at(piece.trim_end_matches(['(', ')', '=']).len());
                let parts = [word, mark].into_iter().filter(|part| !part.is_empty());
                tokens.extend(parts.map(|part| (number, part)));
            }
        }
        Self { rest: tokens.into_iter().peekable(), line: 1 }
    }

    fn peek(&mut self) -> Option<&'a str> {
        self.rest.peek().map(|&(_, token)| token)
    }

    fn is_on_same_line(&mut self) -> bool {
        self.rest.peek().is_some_and(|&(line, _)| line == self.line)
    }

    /// The next token, if it `fits`.
    fn take(&mut self, what: &str, fits: impl Fn(&str) -> bool) -> Result<&'a str, String> {
        let Some((line, token)) = self.rest.next() else {
            return Err(format!("line {}: the file ends, expected {what}", self.line));
        };
        self.line = line;
        let misfit = || format!("line {line}: {}, expected {what}", quoted(token));
        Some(token).filter(|token| fits(token)).ok_or_else(misfit)
    }

    fn expect(&mut self, mark: &str) -> Result<(), String> {
        self.take(mark, |token| token == mark).map(drop)
    }

    fn eat(&mut self, mark: &str) -> bool {
        self.peek() == Some(mark) && self.expect(mark).is_ok()
    }

    fn word(&mut self, what: &str) -> Result<&'a str, String> {
        self.take(what, |token| !["(", ")"].contains(&token))
    }

    /// A word of this line: the next line's id must not stand in for one that is missing.
    fn value(&mut self, what: &str) -> Result<&'a str, String> {
        if !self.is_on_same_line() {
            return Err(format!("line {}: the line ends, expected {what}", self.line));
        }
        self.word(what)
    }

    fn pair(&mut self) -> Result<[String; 2], String> {
        self.expect("(")?;
        let mut word = || self.word("two values").map(|word| word.trim_end_matches(',').into());
        let pair = [word()?, word()?];
        self.expect(")").map(|()| pair)
    }

    /// Skips the rest of the line and of any list that it opens. A link ends with its one list.
    fn skip_entry(&mut self, ends_with_list: bool) -> Result<(), String> {
        let mut depth = 0;
        while depth > 0 || self.is_on_same_line() && self.peek() != Some(")") {
            match self.take(")", |_| true)? {
                "(" if ends_with_list && depth > 0 => {
                    return Err(format!("line {}: (, expected the ) of a link", self.line));
                }
                "(" => depth += 1,
                ")" if ends_with_list => break,
                ")" => depth -= 1,
                _ => {}
            }
        }
        Ok(())
    }
}
