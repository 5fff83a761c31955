//! Chooses the sheet that holds the links, the sites or the demands.

use super::{Sheet, Workbook};
use crate::model::study::notes::{Notes, quoted};
use crate::reading::import::Options;
use crate::reading::import::names::fold;
use crate::reading::import::table::Grid;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::reading::import) enum Role {
    Links,
    Sites,
    Demands,
}

impl Role {
    /// What it is called, and the flag that names its sheet.
    fn words(self) -> (&'static str, &'static str) {
        match self {
            Self::Links => ("links", "--sheet"),
            Self::Sites => ("sites", "--sites-sheet"),
            Self::Demands => ("demands", "--demands-sheet"),
        }
    }

    /// The role that a sheet's name suggests. `Site links` are links, and `Link demands` demands.
    fn of(sheet: &Sheet) -> Option<Self> {
        #[rustfmt::skip]
        const NAMES: [(Role, &[&str]); 3] = [
            (Role::Demands, &["demand", "service", "traffic", "matrix", "request", "bedarf"]),
            (Role::Links, &["link", "edge", "span", "fiber", "fibre", "cable", "topology", "strecke"]),
            (Role::Sites, &["site", "node", "location", "cities", "coordinate", "standort", "knoten"]),
        ];
        let name = fold(&sheet.name);
        let has_word = |start: &&str| name.split(' ').any(|word| word.starts_with(start));
        NAMES.iter().find(|(_, names)| names.iter().any(has_word)).map(|&(role, _)| role)
    }

    fn chosen(self, options: &Options) -> Option<&String> {
        match self {
            Self::Links => options.sheets.links.as_ref(),
            Self::Sites => options.sheets.sites.as_ref(),
            Self::Demands => options.sheets.demands.as_ref(),
        }
    }
}

/// Tells something of a sheet by its cells.
type Test<'a> = &'a dyn Fn(&Grid) -> bool;

impl Workbook {
    /// The sheet that the user named, or else the one that `fits` the role. Among several, the name
    /// decides, and then whether it `is_typical`.
    pub fn find(
        &self,
        role: Role,
        [fits, is_typical]: [Test; 2],
        options: &Options,
        notes: &mut Notes,
    ) -> Result<Option<&Sheet>, String> {
        let (what, flag) = role.words();
        if let Some(name) = role.chosen(options) {
            let all = list(self.sheets.iter());
            let missing = || format!("{flag}: no sheet is named {}; it has {all}", quoted(name));
            return self.sheet(name).map(Some).ok_or_else(missing);
        }
        let is_free = |sheet: &&Sheet| Role::of(sheet).is_none_or(|named| named == role);
        let mut found: Vec<_> = self.shown().filter(is_free).filter(|s| fits(&s.grid)).collect();
        narrow(&mut found, |sheet| Role::of(sheet).is_some());
        narrow(&mut found, |sheet| is_typical(&sheet.grid));
        match found[..] {
            [] => Ok(None),
            [sheet] => {
                notes.say(&format!("{what} are read from the sheet {}", quoted(&sheet.name)));
                Ok(Some(sheet))
            }
            _ => Err(format!(
                "the sheets {} could each hold the {what}; choose one with {flag}",
                list(found.into_iter())
            )),
        }
    }

    /// As `find`. If none fits, the likeliest sheet, whose reader will say what it lacks.
    pub fn require(
        &self,
        role: Role,
        tests: [Test; 2],
        options: &Options,
        notes: &mut Notes,
    ) -> Result<&Sheet, String> {
        if let Some(sheet) = self.find(role, tests, options, notes)? {
            return Ok(sheet);
        }
        let mut sheets: Vec<_> = self.shown().collect();
        narrow(&mut sheets, |sheet| Role::of(sheet) == Some(role));
        let (what, flag) = role.words();
        match sheets[..] {
            [] => Err("the workbook has no visible sheet with data".into()),
            [sheet] => Ok(sheet),
            _ => Err(format!(
                "none of the sheets {} has the columns of {what}; choose one with {flag}, \
                 and name its columns with --column",
                list(sheets.into_iter())
            )),
        }
    }

    pub fn shown(&self) -> impl Iterator<Item = &Sheet> {
        self.sheets.iter().filter(|sheet| !sheet.is_hidden && !sheet.grid.rows.is_empty())
    }
}

/// Keeps the better sheets, if there are any.
fn narrow(sheets: &mut Vec<&Sheet>, is_better: impl Fn(&Sheet) -> bool) {
    if sheets.iter().any(|sheet| is_better(sheet)) {
        sheets.retain(|sheet| is_better(sheet));
    }
}

fn list<'a>(sheets: impl Iterator<Item = &'a Sheet>) -> String {
    sheets.map(|sheet| quoted(&sheet.name)).collect::<Vec<_>>().join(", ")
}
