//! The files of a result that are read again: `routes.csv`, `build.csv`, `moves.csv` and `summary.json`.

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::sheet::Sheet;
use crate::model::quote::relayed;
use crate::model::study::{InputError, Move, Notes, Purchase, Route, Summary, Tables};
use crate::reading::format::text::decode;
use crate::reading::format::{Digesting, SizeLimit, digest};
use crate::reading::import::Source;
use crate::reading::study::ResultReader;

const ROUTES: &str = "routes.csv";
const BUILD: &str = "build.csv";
const MOVES: &str = "moves.csv";
pub(super) const SUMMARY: &str = "summary.json";
pub(crate) const READ_AGAIN: [&str; 4] = [ROUTES, BUILD, MOVES, SUMMARY];

/// A folder inside a result, with those files of a newer result that are not yet moved into place.
/// It is there only for an instant, unless the process is killed in that instant.
pub(super) const INCOMING: &str = ".incoming";

const VERSION: u32 = 1;

/// The digest of each file that fiberplan has written into the folder, by name.
pub(crate) type Digests = BTreeMap<String, String>;

#[derive(Serialize, Deserialize)]
struct Stored<S> {
    version: u32,
    #[serde(flatten)]
    summary: S,
    #[serde(default)]
    files: Digests,
}

/// Read first, so that a later format is refused for its version and not for its fields.
#[derive(Deserialize)]
struct Versioned {
    version: u32,
}

impl Tables {
    /// Reads a result folder.
    pub fn read(folder: impl AsRef<Path>) -> Result<Self, InputError> {
        let folder = folder.as_ref();
        let (summary, digests) = read_summary(folder)?;
        let is_edited = READ_AGAIN.into_iter().any(|name| {
            digests.get(name).is_some_and(|written| !is_as_written(folder, name, written))
        });
        Ok(Self { summary, is_edited, ..Self::read_rows(folder)? })
    }

    /// Reads only its routes, purchases and moves, which is all that a check needs.
    pub fn read_rows(folder: impl AsRef<Path>) -> Result<Self, InputError> {
        let folder = folder.as_ref();
        let (import, mut notes) = (ResultReader::default(), Notes::default());
        let [routes, build] = [ROUTES, BUILD].map(|name| {
            let file = Source::read(newest(folder, name));
            file.map_err(|why| notes.faults.add_told(name, &why.to_string())).ok()
        });
        let sheet = routes.and_then(|file| import.routes(&file, &mut notes)).unwrap_or_default();
        let build = build.and_then(|file| import.purchases(&file, &mut notes)).unwrap_or_default();
        let moves = read_moves(&newest(folder, MOVES), &import, &mut notes).unwrap_or_default();
        notes.faults.refuse()?;
        Ok(Self { columns: sheet.columns, routes: sheet.routes, build, moves, ..Self::default() })
    }

    /// Writes the route sheet.
    pub fn write_routes(&self, out: impl Write) -> io::Result<()> {
        self.routes_sheet().write_csv(out)
    }

    /// Writes the list of what to buy.
    pub fn write_build(&self, out: impl Write) -> io::Result<()> {
        self.build_sheet().write_csv(out)
    }

    pub(super) fn build_sheet(&self) -> Sheet<'_> {
        Sheet::new("build", Purchase::COLUMNS, self.build.iter().map(Purchase::cells))
    }

    pub(super) fn routes_sheet(&self) -> Sheet<'_> {
        let own = self.columns.iter().map(String::as_str);
        let rows = self.routes.iter().map(|route| route.cells_on(&self.summary.grid));
        Sheet::new("routes", Route::COLUMNS.into_iter().chain(own), rows)
    }

    /// It lists its own digest too: that of its text with this digest left out.
    pub(crate) fn write_summary(&self, mut files: Digests, out: impl Write) -> io::Result<()> {
        let mut unsealed = Vec::new();
        files.insert(SUMMARY.into(), String::new());
        self.write_json(files.clone(), &mut unsealed)?;
        files.insert(SUMMARY.into(), digest(unsealed));
        self.write_json(files, out)
    }

    fn write_json(&self, files: Digests, mut out: impl Write) -> io::Result<()> {
        let stored = Stored { version: VERSION, summary: &self.summary, files };
        let json = serde_json::to_string_pretty(&stored)?;
        // A whole amount is written as one, for the programs that tell 5 from 5.0.
        for line in json.lines() {
            let (value, comma) = line.strip_suffix(',').map_or((line, ""), |value| (value, ","));
            writeln!(out, "{}{comma}", value.strip_suffix(".0").unwrap_or(value))?;
        }
        Ok(())
    }
}

/// Where the result in `folder` has its file of that name.
fn newest(folder: &Path, name: &str) -> PathBuf {
    let incoming = folder.join(INCOMING).join(name);
    if incoming.exists() { incoming } else { folder.join(name) }
}

/// Whether a file of a result still has the digest that the summary lists.
pub(super) fn is_as_written(folder: &Path, name: &str, written: &str) -> bool {
    let path = &newest(folder, name);
    let found = if name == SUMMARY {
        let bytes = SizeLimit::PLAN.read_file(path);
        bytes.map(|bytes| digest(String::from_utf8_lossy(&bytes).replace(written, "")))
    } else {
        let mut digesting = Digesting::new(io::sink());
        SizeLimit::PLAN.copy_file(path, &mut digesting).map(|()| digesting.finish().1)
    };
    found.is_ok_and(|found| found == written)
}

pub(crate) fn read_summary(folder: &Path) -> Result<(Summary, Digests), InputError> {
    let path = newest(folder, SUMMARY);
    let name = path.display().to_string();
    let bytes = SizeLimit::TABLE.read_file(&path);
    let bytes =
        bytes.map_err(|why| InputError::told(&name, format!("cannot read {name}: {why}")))?;
    let text = decode(&bytes);
    let refuse = |why: String| InputError::told(&name, format!("{name}: {why}"));
    let malformed = |error| refuse(format!("not the summary of a result: {}", relayed(error)));
    let Versioned { version } = serde_json::from_str(&text).map_err(malformed)?;
    if version > VERSION {
        return Err(refuse(format!("version {version} needs a newer fiberplan")));
    }
    let Stored { summary, files, .. } = serde_json::from_str(&text).map_err(malformed)?;
    Ok((summary, files))
}

/// A result from before there were moves has no such file.
fn read_moves(path: &Path, import: &ResultReader, notes: &mut Notes) -> Option<Vec<Move>> {
    let file = Source::read(Some(path).filter(|path| path.exists())?);
    let file = file.map_err(|why| notes.faults.add_told(MOVES, &why.to_string())).ok()?;
    import.moves(&file, notes)
}
