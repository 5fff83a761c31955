//! Chooses the sheet that holds the links, the sites or the demands.

use super::{Sheet, Workbook};
use crate::model::fault::Choice;
use crate::model::study::notes::{Notes, quoted};
use crate::reading::import::table::Grid;
use crate::reading::import::{Options, Refusal};
use crate::reading::schema::{Kind, Title};

impl Kind {
    /// The key that names its sheet.
    pub(crate) fn sheet_key(self) -> &'static str {
        ["sheet", "sites_sheet", "demands_sheet", "lit_sheet"][self as usize]
    }

    /// What the name of a sheet or a file suggests. `Site links` are links, and `Link demands` demands.
    pub(crate) fn called(name: &str) -> Option<Self> {
        const NAMES: [(Kind, &str); 4] = [
            (Kind::Lit, "lit|lightpath"),
            (Kind::Demands, "demand|service|traffic|matrix|request|bedarf"),
            (Kind::Links, "link|edge|span|fiber|cable|topology|strecke"),
            (Kind::Sites, "site|node|location|cities|coordinate|standort|knoten"),
        ];
        let title = Title::new(name);
        NAMES.iter().find(|(_, stems)| title.mentions(stems)).map(|&(kind, _)| kind)
    }
}

/// Tells something of a sheet by its cells.
pub(crate) type Test<'a> = &'a dyn Fn(&Grid) -> bool;

impl Workbook {
    /// The sheet that the user named, or else the one that `fits` the kind. Among several, the name
    /// decides, and then whether it `is_typical`.
    pub fn find(
        &self,
        kind: Kind,
        [fits, is_typical]: [Test; 2],
        options: &Options,
        notes: &mut Notes,
    ) -> Result<Option<&Sheet>, Refusal> {
        let (what, advice) = (kind.name(), Choice::give(&[kind.sheet_key()], "to choose one"));
        if let Some(name) = options.sheet(kind) {
            let all = list(self.sheets.iter());
            let missing = || {
                Refusal::with(format!("no sheet is named {}; it has {all}", quoted(name)), [advice])
            };
            return self.sheet(name).map(Some).ok_or_else(missing);
        }
        let is_free = |sheet: &&Sheet| {
            Kind::called(&sheet.name)
                .is_none_or(|named| named == kind || [named, kind].contains(&Kind::Lit))
        };
        let mut found: Vec<_> = self.shown().filter(is_free).filter(|s| fits(&s.grid)).collect();
        narrow(&mut found, |sheet| Kind::called(&sheet.name) == Some(kind));
        narrow(&mut found, |sheet| is_typical(&sheet.grid));
        match found[..] {
            [] => Ok(None),
            [sheet] => {
                notes.say(&format!("{what} are read from the sheet {}", quoted(&sheet.name)));
                Ok(Some(sheet))
            }
            _ => {
                let answer = |sheet: &&Sheet| Choice::set(kind.sheet_key(), &*sheet.name, "");
                let why = format!(
                    "the sheets {} could each hold the {what}",
                    list(found.iter().copied())
                );
                Err(Refusal::with(why, Vec::from_iter(found.iter().map(answer))))
            }
        }
    }

    /// As `find`. If none fits, the likeliest sheet, whose reader will say what it lacks.
    pub fn require(
        &self,
        kind: Kind,
        tests: [Test; 2],
        options: &Options,
        notes: &mut Notes,
    ) -> Result<&Sheet, Refusal> {
        if let Some(sheet) = self.find(kind, tests, options, notes)? {
            return Ok(sheet);
        }
        let mut sheets: Vec<_> = self.shown().collect();
        narrow(&mut sheets, |sheet| Kind::called(&sheet.name) == Some(kind));
        let (what, advice) = (kind.name(), Choice::give(&[kind.sheet_key()], "to choose one"));
        match sheets[..] {
            [] => Err("the workbook has no visible sheet with data".into()),
            [sheet] => Ok(sheet),
            _ => {
                let all = list(sheets.into_iter());
                let why = format!("none of the sheets {all} has the columns of {what}");
                Err(Refusal::with(why, [advice]))
            }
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
