//! How many paths a demand asks for, in the spellings that people use.

use crate::model::limits::MAX_PATHS_PER_SERVICE;
use crate::model::study::notes::{Notes, quoted};
use crate::reading::import::choices::{NO_COLUMN, flag};
use crate::reading::import::fields::Field;
use crate::reading::import::names::key;
use crate::reading::import::number;
use crate::reading::import::table::{Column, Row, Table, whole_or};

const NO: &[&str] = &["none", "no", "n", "false", "off", "unprotected", "unprot", "nein", "keine"];
const YES: &[&str] = &["yes", "y", "x", "true", "on", "ja", "dedicated", "dpp", "sncp", "olp"];
/// Words that add nothing to the number beside them.
const FILLERS: &[&str] = &["protected", "protection", "dedicated", "paths", "path", "sncp", "olp"];

pub(super) struct Protection {
    paths: Option<Column>,
    protection: Option<Column>,
    /// Whether 1 stands for yes, and not for one path.
    is_flag: bool,
    default: u32,
}

impl Protection {
    pub fn take(table: &mut Table, default: u32, notes: &mut Notes) -> Result<Self, String> {
        let (paths, protection) = (table.column(Field::Paths)?, table.column(Field::Protection)?);
        let is_flag = protection.as_ref().is_some_and(|column| {
            let whole = |row| column.whole(row, [0, MAX_PATHS_PER_SERVICE]).ok().flatten();
            let numbers = || table.rows().filter_map(whole);
            let asks_yes_or_no = column.title.key.ends_with("protected");
            numbers().max() == Some(1) && (asks_yes_or_no || numbers().min() == Some(0))
        });
        if is_flag {
            notes.say("protection is given as 0 or 1, so 1 is read as 1+1");
        }
        Ok(Self { paths, protection, is_flag, default })
    }

    pub fn paths(&self, row: &Row, notes: &mut Notes) -> Result<u32, String> {
        let read = |column: &Column| column.value(row, |text| paths_in(text, self.is_flag));
        let states_paths = self.paths.as_ref().is_some_and(|column| !column.text(row).is_empty());
        let asked = match Column::optional(&self.protection, read) {
            Ok(asked) => asked,
            Err(why) if states_paths => {
                notes.warn_of_case("unknown protection, planned by its paths", row.blame(&why));
                None
            }
            Err(why) => {
                return Err(format!("{why}; {} ignores it", flag(Field::Protection, NO_COLUMN)));
            }
        };
        let range = [1, MAX_PATHS_PER_SERVICE];
        let Some(asked) = asked else {
            return whole_or(self.default, &self.paths, row, range, notes);
        };
        match Column::optional(&self.paths, |column| column.whole(row, range))? {
            Some(paths) if (paths > 1) != (asked > 1) => {
                Err(format!("its protection takes {asked} paths, but it states {paths}"))
            }
            paths => Ok(paths.unwrap_or(asked).max(asked)),
        }
    }
}

fn paths_in(text: &str, is_flag: bool) -> Result<u32, String> {
    let word = key(text);
    if NO.contains(&&*word) || ["-", "–", "n/a"].contains(&&*text.to_lowercase()) {
        return Ok(1);
    } else if YES.contains(&&*word) || word == "protected" {
        return Ok(2);
    }
    let core: String = text.split(' ').filter(|word| !FILLERS.contains(&&*key(word))).collect();
    let terms = core.trim_start_matches(['\'', '=']).replace("1:1", "1+1").replace("plus", "+");
    let term = |term| number::whole(term, None, [0, MAX_PATHS_PER_SERVICE]).ok();
    match terms.split('+').take(2 * MAX_PATHS_PER_SERVICE as usize).map(term).sum() {
        Some(0) => Ok(1),
        Some(1) if is_flag && !terms.contains('+') => Ok(2),
        Some(paths @ ..=MAX_PATHS_PER_SERVICE) => Ok(paths),
        _ => Err(format!(
            "{}, expected none, 1+1 or a number of paths up to {MAX_PATHS_PER_SERVICE}",
            quoted(text)
        )),
    }
}

#[cfg(test)]
mod tests {
    use super::paths_in;

    #[test]
    fn usual_spellings_are_read_and_other_schemes_refused() {
        let spellings: [&[&str]; 3] = [
            &["none", "None", "No", "FALSE", "0", "1", "1.0", "1+0", "Unprotected", "-"],
            &["1+1", "1 + 1", "1:1", "Yes", "protected", "1+1 protected", "2", "2 paths", "SNCP"],
            &["3", "1+2", "1+1+1"],
        ];
        for (paths, texts) in (1..).zip(spellings) {
            texts.iter().for_each(|text| assert_eq!(paths_in(text, false), Ok(paths), "{text}"));
        }
        for text in ["1+R", "1:N", "1:12", "shared", "restoration", "11", "2.5", "-1", "gold"] {
            assert!(paths_in(text, false).is_err(), "{text}");
        }
    }
}
