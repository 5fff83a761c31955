//! Formulas that a script wrote and no spreadsheet calculated. Their stored 0 is no value.

use super::cells::Place;

const MARK: &str = "=formula in ";

/// The text that stands in such a cell, so that only a cell that is used gets a file refused.
pub(super) fn mark((row, column): Place) -> String {
    let prefixes = std::iter::successors(Some(column), |rest| (rest / 26).checked_sub(1));
    let letters: Vec<_> = prefixes.map(|rest| char::from(b'A' + (rest % 26) as u8)).collect();
    format!("{MARK}{}{}", String::from_iter(letters.iter().rev()), u64::from(row) + 1)
}

pub(in crate::import) fn is_uncalculated(text: &str) -> bool {
    text.starts_with(MARK)
}

pub(in crate::import) fn require_calculated(text: &str) -> Result<(), String> {
    text.strip_prefix(MARK).map_or(Ok(()), |cell| {
        Err(format!(
            "the formula in {cell:.12} was never calculated; open the file in a spreadsheet \
             program, recalculate and save it"
        ))
    })
}
