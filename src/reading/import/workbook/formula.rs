//! Formulas that a script wrote and no spreadsheet calculated. Their stored 0 is no value.

use fxhash::FxHashMap;
use quick_xml::events::Event;

use super::cells::Place;
use super::ods::attribute;

const MARK: &str = "=formula in ";

/// The text that stands in such a cell, so that only a cell that is used gets a file refused.
pub(super) fn mark((row, column): Place) -> String {
    let prefixes = std::iter::successors(Some(column), |rest| (rest / 26).checked_sub(1));
    let letters: Vec<_> = prefixes.map(|rest| char::from(b'A' + (rest % 26) as u8)).collect();
    format!("{MARK}{}{}", String::from_iter(letters.iter().rev()), u64::from(row) + 1)
}

pub(crate) fn is_uncalculated(text: &str) -> bool {
    text.starts_with(MARK)
}

pub(crate) fn require_calculated(text: &str) -> Result<(), String> {
    text.strip_prefix(MARK).map_or(Ok(()), |cell| {
        Err(format!(
            "the formula in {cell:.12} was never calculated; open the file in a spreadsheet \
             program, recalculate and save it"
        ))
    })
}

/// The last cell of each array formula in the parts of an `.xlsx`, by its first. Only the first
/// holds the formula, and calamine does not tell how far it reaches.
pub(super) fn arrays<'a>(sheets: impl Iterator<Item = &'a [u8]>) -> FxHashMap<Place, Place> {
    let mut arrays = FxHashMap::<Place, Place>::default();
    for mut reader in sheets.map(quick_xml::Reader::from_reader) {
        loop {
            let tag = match reader.read_event() {
                Ok(Event::Start(tag) | Event::Empty(tag)) if tag.local_name().as_ref() == "f" => {
                    tag
                }
                Ok(Event::Eof) | Err(_) => break,
                Ok(_) => continue,
            };
            let range =
                attribute(&tag, "ref").filter(|_| attribute(&tag, "t").as_deref() == Some("array"));
            let corners = range.as_deref().and_then(|range| range.split_once(':'));
            if let Some((first, last)) = corners.and_then(|(a, b)| place(a).zip(place(b))) {
                let known = arrays.entry(first).or_insert(first);
                *known = (known.0.max(last.0), known.1.max(last.1));
            }
        }
    }
    arrays
}

/// Of a cell such as `B2`.
fn place(name: &str) -> Option<Place> {
    let (letters, digits) = name.split_at(name.find(|c: char| !c.is_ascii_uppercase())?);
    let add = |sum: u32, letter: u8| sum.checked_mul(26)?.checked_add(u32::from(letter - b'A') + 1);
    Some((
        digits.parse::<u32>().ok()?.checked_sub(1)?,
        letters.bytes().try_fold(0, add)?.checked_sub(1)?,
    ))
}
