//! Excel and OpenDocument workbooks, read as sheets of text.

mod archive;
mod cells;
mod choice;
mod formula;
mod ods;
mod shown_unit;
mod xls;
mod xlsx;

use super::names::key;
use super::table::Grid;

pub(crate) use choice::Test;
pub(crate) use formula::{is_uncalculated, require_calculated};

/// The most that a workbook's parts may unpack to, and that the text in its cells may come to.
pub(crate) const MOST_BYTES: u64 = 64 << 20;
/// For all sheets together, with the empty cells between filled ones.
pub(crate) const MOST_CELLS: u64 = 2_000_000;

const ZIP: &[u8] = b"PK\x03\x04";
const GZIP: &[u8] = b"\x1f\x8b";
const COMPOUND_FILE: &[u8] = b"\xd0\xcf\x11\xe0";

pub(crate) struct Workbook {
    sheets: Vec<Sheet>,
}

pub(crate) struct Sheet {
    pub name: String,
    pub grid: Grid,
    is_hidden: bool,
}

/// A file of several parts.
pub(crate) enum Package {
    Workbook(Workbook),
    /// The name and content of each KML file in it.
    Kmz(Vec<(String, Vec<u8>)>),
}

/// `None` if the bytes are no package.
pub(crate) fn open(bytes: &[u8]) -> Result<Option<Package>, String> {
    let read = match bytes {
        _ if bytes.starts_with(ZIP) => archive::read,
        _ if bytes.starts_with(COMPOUND_FILE) => {
            |bytes: &[u8]| xls::read(bytes).map(|sheets| Package::Workbook(Workbook { sheets }))
        }
        _ if bytes.starts_with(GZIP) => {
            return Err("this file is compressed: unpack it with gunzip".into());
        }
        _ => return Ok(None),
    };
    // The readers trust some of the sizes that a damaged file states.
    let package = std::panic::catch_unwind(|| read(bytes));
    package.unwrap_or_else(|_| Err(broken("it is inconsistent"))).map(Some)
}

impl Workbook {
    pub fn sheet(&self, name: &str) -> Option<&Sheet> {
        let alike = || self.sheets.iter().find(|sheet| key(&sheet.name) == key(name));
        self.sheets.iter().find(|sheet| sheet.name == name).or_else(alike)
    }
}

fn broken(why: impl std::fmt::Display) -> String {
    format!("a broken workbook: {why}")
}

/// What a workbook has expanded to so far. A small file can ask for a great deal.
#[derive(Default)]
struct Expansion {
    cells: u64,
    bytes: u64,
}

impl Expansion {
    fn add(&mut self, cells: u64, bytes: u64) -> Result<(), String> {
        self.cells = self.cells.saturating_add(cells);
        self.bytes = self.bytes.saturating_add(bytes);
        if self.cells > MOST_CELLS {
            Err(too_large(&format!("{MOST_CELLS} cells")))
        } else if self.bytes > MOST_BYTES {
            Err(too_large(&format!("{} MiB", MOST_BYTES >> 20)))
        } else {
            Ok(())
        }
    }
}

fn too_large(limit: &str) -> String {
    format!(
        "the file expands past the limit of {limit}; save only the sheet or layer that you need"
    )
}
