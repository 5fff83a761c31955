//! NetworkX's edge list, with a Python dictionary on each line: `Alder Birch {'length': 120}`.

use super::record::Record;
use crate::model::study::notes::quoted;

pub(crate) fn is_edge_list(text: &str) -> bool {
    let has_dictionary = |line: &str| {
        let inside = line.strip_suffix('}').and_then(|line| line.split_once('{'));
        inside.is_some_and(|(_, inside)| inside.is_empty() || inside.starts_with(['\'', '"']))
    };
    lines(text).next().is_some_and(|(_, line)| has_dictionary(line))
}

pub(crate) fn read(text: &str) -> Result<Vec<Record>, String> {
    let edge = |(number, line)| {
        let mut record = Record::new(format!("line {number}"));
        fill(&mut record, line).map_err(|why| record.blame(why))?;
        Ok(record)
    };
    lines(text).map(edge).collect()
}

fn lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let lines = (1..).zip(text.lines().map(str::trim));
    lines.filter(|(_, line)| !line.is_empty() && !line.starts_with('#'))
}

fn fill(record: &mut Record, line: &str) -> Result<(), String> {
    let (names, dictionary) = line.split_at(line.find('{').unwrap_or(line.len()));
    let delimiter = names.chars().next_back().filter(|c| ",;|\t".contains(*c)).unwrap_or(' ');
    let [source, target] = pieces(names, delimiter)[..] else {
        return Err(format!(
            "{}, expected two sites; for names with spaces, write the list with delimiter=\";\"",
            quoted(names.trim())
        ));
    };
    record.add("source", source);
    record.add("target", target);
    if dictionary.is_empty() {
        return Ok(());
    }
    let entries = dictionary[1..].strip_suffix('}').ok_or("the line ends, expected }")?;
    for entry in pieces(entries, ',') {
        let [name, value] = pieces(entry, ':')[..] else {
            return Err(format!("{}, expected 'name': value", quoted(entry)));
        };
        let name = Some(plain(name)).filter(|name| !["source", "target"].contains(name));
        record.add(name.unwrap_or("own end"), if value == "None" { "" } else { plain(value) });
    }
    Ok(())
}

/// Splits at each `delimiter` outside brackets and quotes. In `L'Aquila`, no quote opens.
fn pieces(text: &str, delimiter: char) -> Vec<&str> {
    let (mut depth, mut quote, mut last) = (0usize, None, ' ');
    let is_delimiter = |c: char| {
        let before = std::mem::replace(&mut last, c);
        match (quote, c) {
            (Some(_), _) if before == '\\' => last = ' ',
            (Some(open), _) => quote = Some(open).filter(|&open| open != c),
            (None, '\'' | '"') if !before.is_alphanumeric() => quote = Some(c),
            (None, '(' | '[' | '{') => depth += 1,
            (None, ')' | ']' | '}') => depth = depth.saturating_sub(1),
            (None, _) => return depth == 0 && c == delimiter,
        }
        false
    };
    text.split(is_delimiter).map(str::trim).filter(|piece| !piece.is_empty()).collect()
}

/// Without its quotes, and without the type that NumPy writes around it: `np.float64(1.5)`.
fn plain(value: &str) -> &str {
    let typed = value.strip_prefix("np.").and_then(|rest| rest.strip_suffix(')')?.split_once('('));
    let value = typed.map_or(value, |(_, inside)| inside);
    let unquoted = |quote| value.strip_prefix(quote)?.strip_suffix(quote);
    unquoted('\'').or(unquoted('"')).unwrap_or(value)
}
