//! GML: nested lists of keys and values, as in `graph [ node [ id 1 ] edge [ source 1 ... ] ]`.

use super::record::Record;
use super::records::Records;
use crate::model::study::notes::quoted;

#[derive(Clone, Copy)]
enum Token<'a> {
    Open,
    Close,
    Word(&'a str),
    Text(&'a str),
    /// A quote that nothing closes.
    Unclosed,
}

struct Tokens<'a> {
    rest: &'a str,
    line: usize,
}

impl<'a> Tokens<'a> {
    fn new(text: &'a str) -> Self {
        Self { rest: text, line: 1 }
    }

    fn take_until(&mut self, stop: impl Fn(char) -> bool) -> &'a str {
        let (taken, rest) = self.rest.split_at(self.rest.find(stop).unwrap_or(self.rest.len()));
        self.line += taken.matches('\n').count();
        self.rest = rest;
        taken
    }

    fn eat(&mut self, symbol: char) -> bool {
        self.rest.strip_prefix(symbol).map(|rest| self.rest = rest).is_some()
    }
}

impl<'a> Iterator for Tokens<'a> {
    /// With the line where it starts.
    type Item = (usize, Token<'a>);

    fn next(&mut self) -> Option<Self::Item> {
        self.take_until(|c| !c.is_whitespace());
        while self.eat('#') {
            self.take_until(|c| c == '\n');
            self.take_until(|c| !c.is_whitespace());
        }
        let line = self.line;
        let token = if self.rest.is_empty() {
            return None;
        } else if self.eat('[') {
            Token::Open
        } else if self.eat(']') {
            Token::Close
        } else if self.eat('"') {
            let text = self.take_until(|c| c == '"');
            if self.eat('"') { Token::Text(text) } else { Token::Unclosed }
        } else {
            Token::Word(self.take_until(|c| c.is_whitespace() || "[]\"".contains(c)))
        };
        Some((line, token))
    }
}

/// Whether `graph [` comes early: only a few keys such as `Creator` may precede it.
pub(crate) fn is_gml(text: &str) -> bool {
    let start: Vec<_> = Tokens::new(text).take(40).map(|(_, token)| token).collect();
    start.windows(3).any(|run| {
        matches!(run, [Token::Word(key), Token::Open, Token::Word(_) | Token::Close] if list_kind(key) == "graph")
    })
}

/// Keeps its own stack of open lists, so that no depth of nesting can overflow the real one.
pub(crate) fn read(text: &str) -> Result<Records, String> {
    let mut tokens = Tokens::new(text);
    let mut records = Records::default();
    let (mut open, mut graphs) = (Vec::new(), 0);
    while let Some((line, token)) = tokens.next() {
        let key = match token {
            Token::Word(key) if key.starts_with(|c: char| c.is_alphabetic() || c == '_') => key,
            Token::Close if open.pop().is_some() => continue,
            other => return Err(format!("line {line}: {}, expected a key", other.describe())),
        };
        match tokens.next() {
            Some((_, Token::Open)) => {
                open.push(list_kind(key));
                match open[..] {
                    ["graph"] => graphs += 1,
                    ["graph", "node"] => records.nodes.push(Record::new(format!("line {line}"))),
                    ["graph", "edge"] => records.edges.push(Record::new(format!("line {line}"))),
                    _ => {}
                }
                if graphs > 1 {
                    return Err(format!("line {line}: a second graph, expected one in a file"));
                }
            }
            // NetworkX writes this for an empty cell of pandas.
            Some((_, Token::Word("NAN"))) => {}
            Some((_, Token::Word(value) | Token::Text(value))) => {
                store(&mut records, &open, key, &html_escape::decode_html_entities(value));
            }
            Some((line, other)) => {
                let (found, key) = (other.describe(), quoted(key));
                return Err(format!("line {line}: {found}, expected a value for {key}"));
            }
            None => return Err(format!("line {line}: the file ends after {}", quoted(key))),
        }
    }
    match open.last() {
        Some(key) => Err(format!("line {}: the file ends inside {}", tokens.line, quoted(key))),
        None => Ok(records),
    }
}

/// The lists that matter, in any case.
fn list_kind(key: &str) -> &str {
    let kinds = ["graph", "node", "edge", "graphics"];
    kinds.into_iter().find(|kind| kind.eq_ignore_ascii_case(key)).unwrap_or(key)
}

fn store(records: &mut Records, open: &[&str], key: &str, value: &str) {
    match (open, records.nodes.last_mut(), records.edges.last_mut()) {
        (["graph"], ..) => records.graph.add(key, value),
        // NetworkX writes a pair as one key, twice.
        (["graph", "node"], Some(node), _) if key == "pos" => {
            node.add(if node.get(&["pos0"]).is_none() { "pos0" } else { "pos1" }, value);
        }
        (["graph", "node", "graphics"], Some(node), _) => {
            node.add(&format!("graphics {key}"), value)
        }
        (["graph", "node"], Some(record), _) | (["graph", "edge"], _, Some(record)) => {
            record.add(key, value);
        }
        _ => {}
    }
}

impl Token<'_> {
    fn describe(self) -> String {
        match self {
            Self::Open => "[".into(),
            Self::Close => "]".into(),
            Self::Word(text) | Self::Text(text) => quoted(text),
            Self::Unclosed => "a quote that is never closed".into(),
        }
    }
}
