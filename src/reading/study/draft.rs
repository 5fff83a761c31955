//! A first `study.toml` for a planner's own files.

use std::fmt::Write;
use std::path::{Path, PathBuf};

use super::{Inputs, lit_table};
use crate::model::quote::shortened;
use crate::model::study::{Fault, InputError, Notes};
use crate::reading::import::document::Document;
use crate::reading::import::table::{ENDS, Grid, Shape};
use crate::reading::import::{Options, Source, formats, site_list};
use crate::reading::schema::{Field, Kind};

const SETTINGS: &str = "\
# channels = 80         # on each fiber; or a range such as \"21-60\" or \"C21-C60\"
# reach = 1000          # km between regenerators
";
const PRICES: &str = "\
[prices]                # these are the defaults, so put in your own
fiber = 1_000_000       # for each added fiber, which is a pair
fiber_km = 0            # and for each km of it
amplifier = 100         # for each regenerator of each path
";

/// The text of a study, and what keeps it from being planned as it is.
pub(crate) struct Draft {
    pub text: String,
    pub open: Vec<Fault>,
}

/// Tells what each of `files` lists, and reads them. The study is to lie in `folder`, which exists.
pub(crate) fn draft(files: &[PathBuf], folder: &Path) -> Result<Draft, InputError> {
    let mut listed = String::from("[files]\n");
    for (kind, path) in Kind::ALL.into_iter().zip(sort_out(files)?) {
        if let Some(path) = path {
            let path = toml::Value::from(relative(path, folder).to_string_lossy().as_ref());
            _ = writeln!(listed, "{} = {path}", kind.name());
        }
    }
    let mut notes = Notes::default();
    let open = Inputs::parse("study.toml", &listed, folder)?.assemble(&mut notes).err();
    let open = open.map_or(Vec::new(), |error| error.faults);

    let mut text =
        format!("# Plan it with: fiberplan plan study.toml -o result\nversion = 1\n{SETTINGS}");
    let comment =
        |text: &str| text.replace(&format!("{}/", folder.display()), "").replace('\n', "\n# ");
    for fault in &open {
        let heading = if fault.choices.iter().any(|one| one.is_complete()) {
            "QUESTION, to answer by taking the # off one line"
        } else {
            "TO CORRECT"
        };
        let advice = crate::model::fault::advice(
            fault.choices.iter().filter(|one| !one.is_complete()),
            |one| one.phrase(),
        );
        _ = writeln!(text, "\n# {heading}:\n# {}{advice}", comment(&fault.message));
        let complete = fault.choices.iter().filter(|one| one.is_complete());
        complete.flat_map(|one| one.lines()).for_each(|line| _ = writeln!(text, "# {line}"));
    }
    for columns in notes.columns.chunk_by(|a, b| a.file == b.file) {
        _ = writeln!(text, "\n# The columns of {} are read so:", comment(&columns[0].file));
        let width =
            columns.iter().map(|one| shortened(&one.title).chars().count()).max().unwrap_or(0);
        columns.iter().for_each(|one| {
            _ = writeln!(text, "#   {:width$}  ->  {}", shortened(&one.title), one.read_as)
        });
    }
    Ok(Draft { text: format!("{text}\n{listed}\n{PRICES}"), open })
}

/// The file of each kind of table. Its header tells, and where that fits two kinds, its name.
fn sort_out(files: &[PathBuf]) -> Result<[Option<&Path>; 4], InputError> {
    let options = Options::default();
    let refuse =
        |path: &Path, why: &dyn std::fmt::Display| InputError::told(&path.to_string_lossy(), why);
    let mut candidates = Vec::new();
    for path in files {
        let (file, mut notes) =
            (Source::read(path).map_err(|why| refuse(path, &why))?, Notes::default());
        let document = notes.on(&file, |notes| Document::open(&file, &options, notes));
        let (mut kinds, has_lit) =
            kinds_of(&document.ok_or_else(|| notes.faults.refusal())?, &options);
        let named = Kind::called(&path.file_stem().unwrap_or_default().to_string_lossy());
        kinds.sort_by_key(|&kind| Some(kind) != named || has_lit);
        candidates.push((Some(kinds[0]) != named, kinds, has_lit, path));
    }
    // The surest files choose first.
    candidates.sort_by_key(|(is_unnamed, kinds, ..)| (*is_unnamed, kinds[0] == Kind::Demands));
    let mut found = [None; 4];
    for (_, kinds, has_lit, path) in candidates {
        let Some(kind) = kinds.iter().find(|&&kind| found[kind as usize].is_none()) else {
            let why = format!(
                "{}: a second file of {}; give one of each kind",
                path.display(),
                kinds[0].name()
            );
            return Err(refuse(path, &why));
        };
        found[*kind as usize] = Some(&**path);
        found[Kind::Lit as usize] = found[Kind::Lit as usize].or(has_lit.then_some(path));
    }
    match found[Kind::Links as usize] {
        Some(_) => Ok(found),
        None => Err(InputError::told(
            "",
            "none of the files lists links, with two ends and a length each",
        )),
    }
}

/// What a file may list, the likeliest first, and whether it has a sheet of lit paths as well.
fn kinds_of(document: &Document, options: &Options) -> (Vec<Kind>, bool) {
    let links = Shape::with_header(Kind::Links, &ENDS, "");
    let has = |grids: &[&Grid], fits: &dyn Fn(&Grid) -> bool| grids.iter().any(|grid| fits(grid));
    let readings;
    let grids: Vec<_> = match document {
        Document::Table(text) => {
            readings = Grid::readings(text);
            readings.iter().collect()
        }
        Document::Workbook(workbook) => workbook.shown().map(|sheet| &sheet.grid).collect(),
        _ => {
            let mut notes = Notes::default();
            let has_requests =
                formats::requests_in(document, &mut notes).is_ok_and(|found| found.is_some());
            let has_links = formats::read(document, &mut None, options, &mut notes)
                .is_ok_and(|found| !found.links.is_empty());
            let kinds = [
                (Kind::Links, has_links),
                (Kind::Sites, matches!(document, Document::Map(_))),
                (Kind::Demands, has_requests),
                (Kind::Links, true),
            ];
            return (
                kinds.into_iter().filter_map(|(kind, fits)| fits.then_some(kind)).collect(),
                false,
            );
        }
    };
    let is_lit = has(&grids, &|grid| lit_table::shape().fits(grid, options));
    let has_lengths = has(&grids, &|grid| {
        links.has_column(grid, Field::Km, options) || grid.has_shapes("linestring")
    });
    let is_book = matches!(document, Document::Workbook(_)) && grids.len() > 1 && has_lengths;
    let is_sites =
        has(&grids, &|grid| site_list::fits(grid, options) && !links.fits(grid, options));
    let kinds = [
        (Kind::Links, is_book),
        (Kind::Lit, is_lit),
        (Kind::Sites, is_sites),
        (Kind::Links, has_lengths),
        (Kind::Demands, true),
        (Kind::Links, true),
    ];
    (kinds.into_iter().filter_map(|(kind, fits)| fits.then_some(kind)).collect(), is_book && is_lit)
}

/// `path` as seen from `folder`, so that the two can be moved together.
fn relative(path: &Path, folder: &Path) -> PathBuf {
    let (Ok(path), Ok(folder)) = (path.canonicalize(), folder.canonicalize()) else {
        return path.into();
    };
    let up = folder.ancestors().take(3).enumerate().filter(|(_, above)| above.parent().is_some());
    let mut from = up.filter_map(|(steps, above)| {
        Some(PathBuf::from("../".repeat(steps)).join(path.strip_prefix(above).ok()?))
    });
    from.next().unwrap_or_else(|| path.clone())
}
