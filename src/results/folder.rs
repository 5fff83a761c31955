//! The result folder. Its files are written into a draft, and moved into place when all are whole.

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use super::draft::{Draft, move_incoming, names_in, sync};
use super::sheets::FILED;
use super::stored::{Digests, SUMMARY, is_as_written, read_summary};
use crate::model::parallel;
use crate::model::quote::quoted;
use crate::model::study::validate::validate;
use crate::model::study::{InputError, Notes, Outcome, Study, Summary, Tables};
use crate::reading::format::Digesting;

/// In paths. The workbook of a larger result would take more memory than a search leaves.
const LARGEST_INTERIM_WORKBOOK: usize = 5_000;

/// Whether a result is saved during its search, or after it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Save {
    Interim,
    Last,
}

/// A file of the result, and what writes it.
type Part<'a> = (String, Box<dyn FnOnce(&mut dyn Write) -> io::Result<()> + Send + 'a>);

impl Study {
    /// Reads a result folder of this study. Its figures are counted anew from its rows, so it may
    /// have been edited, and its summary lists what it misses.
    pub fn open(&self, folder: impl AsRef<Path>) -> Result<Outcome, InputError> {
        let folder = folder.as_ref();
        let mut rows = Tables::read_rows(folder)?;
        let counted = self.check(&rows)?.summary;
        let model = validate(self.clone(), &mut Notes::default())?;
        // Names get the study's spelling. A row that does not fit is among the misses.
        let moved = rows.moves.iter_mut().flat_map(|one| [&mut one.before, &mut one.after]);
        rows.routes.iter_mut().chain(moved).for_each(|route| _ = model.number(route));
        // The stored bound is of the study as it was, which the same cost vouches for.
        let stored = read_summary(folder).ok().filter(|(stored, _)| stored.cost == counted.cost);
        let (Summary { bound, bound_is_cut_short, bottlenecks, run, .. }, _) =
            stored.unwrap_or_default();
        let summary = Summary { bound, bound_is_cut_short, bottlenecks, run, ..counted };
        Ok(Outcome {
            study: model.study,
            tables: Tables { summary, ..rows },
            history: Vec::new(),
            trace: Vec::new(),
            remarks: Vec::new(),
        })
    }
}

impl Outcome {
    /// Writes the result folder. It replaces an earlier result that is just as fiberplan wrote it,
    /// and refuses a folder that holds anything else but lock files and hidden files.
    pub fn write(&self, folder: impl AsRef<Path>) -> io::Result<()> {
        self.save(folder.as_ref(), Save::Last)
    }

    /// Fails now if [`Self::write`] would refuse `folder` after the search, and changes nothing.
    pub fn probe(folder: impl AsRef<Path>) -> io::Result<()> {
        let folder = folder.as_ref();
        let tried = resolve(folder).and_then(|target| {
            earlier_files(&target)?;
            Draft::folder(&target)
        });
        tried.map(drop).map_err(|error| unwritable(folder, &error))
    }

    fn save(&self, folder: &Path, save: Save) -> io::Result<()> {
        self.replace(folder, save).map_err(|error| unwritable(folder, &error))
    }

    fn replace(&self, folder: &Path, save: Save) -> io::Result<()> {
        let target = resolve(folder)?;
        move_incoming(&target)?;
        let draft = Draft::folder(&target)?;
        self.write_into(draft.path(), save)?;
        if !target.exists() {
            return draft.rename(&target);
        }
        // Asked only now, so that an edit made while the draft was written is not lost.
        let mut obsolete = earlier_files(&target)?;
        obsolete.retain(|name| !draft.path().join(name).exists());
        draft.move_into(&target, &obsolete)
    }

    /// The summary comes last, since it has the digests of all other files.
    fn write_into(&self, folder: &Path, save: Save) -> io::Result<()> {
        let digests = parallel::map(self.parts(save), |(name, write)| {
            store(&folder.join(&name), write).map(|digest| (name, digest))
        });
        let digests = digests.into_iter().collect::<io::Result<Digests>>()?;
        store(&folder.join(SUMMARY), |out| self.tables.write_summary(digests, out)).map(drop)
    }

    fn parts(&self, save: Save) -> Vec<Part<'_>> {
        // The largest is first: on this thread, it can reuse the memory that the search has freed.
        let mut parts = Vec::<Part>::new();
        if save == Save::Last || self.tables.routes.len() <= LARGEST_INTERIM_WORKBOOK {
            parts.push(("plan.xlsx".into(), Box::new(|out| self.write_xlsx(out))));
        }
        parts.push(("report.html".into(), Box::new(|out| self.write_html(out))));
        if self.study.sites.iter().any(|site| site.position.is_some()) {
            parts.push(("plan.geojson".into(), Box::new(|out| self.write_geojson(out))));
        }
        for name in FILED {
            // The rows of a sheet cannot go to another thread, so each thread makes its own.
            let sheet = move || self.sheet(name).expect("a result has every sheet");
            parts.push((format!("{name}.csv"), Box::new(move |out| sheet().write_csv(out))));
        }
        parts
    }
}

/// Where a run saves its results. If the folder can no longer be replaced, they go beside it.
pub(crate) struct Destination {
    asked: PathBuf,
    beside: Option<PathBuf>,
}

impl Destination {
    /// Refuses a folder that cannot be written now, when no search is lost yet.
    pub fn new(folder: &Path) -> io::Result<Self> {
        Outcome::probe(folder).map(|()| Self { asked: folder.into(), beside: None })
    }

    /// That of the last save.
    pub fn folder(&self) -> &Path {
        self.beside.as_ref().unwrap_or(&self.asked)
    }

    /// Returns the reason, if this save had to go to a new folder.
    pub fn save(&mut self, outcome: &Outcome, save: Save) -> io::Result<Option<io::Error>> {
        let Err(obstacle) = outcome.save(self.folder(), save) else { return Ok(None) };
        let beside = vacant_beside(&self.asked, "new");
        match beside.and_then(|folder| outcome.save(&folder, save).map(|()| folder)) {
            Ok(folder) => self.beside = Some(folder),
            Err(_) => return Err(obstacle),
        }
        Ok(Some(obstacle))
    }
}

/// A path that is not taken, such as `2027-new` or else `2027-new-2` for the `suffix` `new`.
pub(crate) fn vacant_beside(folder: &Path, suffix: &str) -> io::Result<PathBuf> {
    // `.` and `..` have no name to add to.
    let folder = if folder.file_name().is_some() { folder.into() } else { resolve(folder)? };
    let numbered = |number: u32| {
        let mut name = folder.file_name().unwrap_or_default().to_owned();
        name.push(if number == 1 { format!("-{suffix}") } else { format!("-{suffix}-{number}") });
        folder.with_file_name(name)
    };
    let vacant = (1..u32::MAX).map(numbered).find(|path| path.symlink_metadata().is_err());
    vacant.ok_or_else(|| io::ErrorKind::AlreadyExists.into())
}

/// Returns the digest of the new file.
fn store(path: &Path, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<String> {
    const BUFFER: usize = 1 << 18;
    let mut out = BufWriter::with_capacity(BUFFER, Digesting::new(File::create_new(path)?));
    write(&mut out)?;
    let (file, digest) = out.into_inner()?.finish();
    sync(&file).map(|()| digest)
}

/// The folder that `path` means. If it is new, the one above it must exist.
fn resolve(path: &Path) -> io::Result<PathBuf> {
    match path.canonicalize() {
        Err(error) if error.kind() == io::ErrorKind::NotFound && !path.is_symlink() => {
            let folder: PathBuf = std::path::absolute(path)?.components().collect();
            match path.parent().filter(|_| !folder.parent().is_some_and(Path::is_dir)) {
                Some(parent) => {
                    let why = format!("there is no folder {}; make it first", parent.display());
                    Err(io::Error::new(io::ErrorKind::NotFound, why))
                }
                None => Ok(folder),
            }
        }
        found => found,
    }
}

/// The files of the earlier result in `folder`. Fails if one was edited, or if there are others.
fn earlier_files(folder: &Path) -> io::Result<Vec<String>> {
    if !folder.exists() {
        return Ok(Vec::new());
    }
    let digests = read_summary(folder).map(|(_, digests)| digests).unwrap_or_default();
    let mut names = Vec::new();
    for name in names_in(folder)? {
        let why = match digests.get(&name) {
            Some(written) if is_as_written(folder, &name, written) => {
                names.push(name);
                continue;
            }
            Some(_) => "was changed since fiberplan wrote it",
            None if is_left_by_a_program(&name) => continue,
            None => "in it is no part of a result",
        };
        let why = format!("{} {why}; move it away, or choose another folder", quoted(&name));
        return Err(io::Error::new(io::ErrorKind::AlreadyExists, why));
    }
    Ok(names)
}

/// Lock files, such as Excel's `~$plan.xlsx` and LibreOffice's `.~lock.plan.xlsx#`, hidden files,
/// drafts, and what file managers leave. They stay where they are.
fn is_left_by_a_program(name: &str) -> bool {
    name.starts_with(['.', '~']) || ["Thumbs.db", "desktop.ini"].contains(&name)
}

fn unwritable(folder: &Path, error: &io::Error) -> io::Error {
    io::Error::new(error.kind(), format!("cannot write {}: {error}", folder.display()))
}
