//! The result folder, which appears whole or not at all.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use crate::model::parallel;
use crate::model::quote::quoted;
use crate::model::study::Outcome;
use crate::reading::format::Digesting;
use crate::results::draft::Draft;
use crate::results::stored::{BUILD, Digests, ROUTES, SUMMARY, is_as_written, read_summary};

/// What file managers leave in any folder that they show.
const LITTER: [&str; 3] = [".DS_Store", "Thumbs.db", "desktop.ini"];

type Writer = fn(&Outcome, &mut dyn Write) -> io::Result<()>;

impl Outcome {
    /// Writes the result folder. It replaces one that holds an earlier result just as fiberplan
    /// wrote it, and refuses one that holds anything else.
    pub fn write(&self, folder: impl AsRef<Path>) -> io::Result<()> {
        let folder = folder.as_ref();
        let written = target(folder).and_then(|target| {
            let draft = Draft::folder(&target)?;
            self.write_into(draft.path())?;
            draft.replace(&target)
        });
        written.map_err(|error| unwritable(folder, &error))
    }

    /// Fails now if [`Self::write`] would refuse `folder` after the search, and changes nothing.
    pub fn probe(folder: impl AsRef<Path>) -> io::Result<()> {
        let tried = target(folder.as_ref()).and_then(|target| Draft::folder(&target));
        tried.map(drop).map_err(|error| unwritable(folder.as_ref(), &error))
    }

    fn write_into(&self, folder: &Path) -> io::Result<()> {
        // The largest job is first: on this thread, it can reuse the memory that the search has freed.
        let mut files: Vec<(&str, Writer)> = vec![
            ("plan.xlsx", |outcome, out| outcome.write_xlsx(out)),
            (ROUTES, |outcome, out| outcome.tables.write_routes(out)),
            (BUILD, |outcome, out| outcome.tables.write_build(out)),
            ("report.html", |outcome, out| outcome.write_html(out)),
        ];
        if self.study.sites.iter().any(|site| site.position.is_some()) {
            files.push(("plan.geojson", |outcome, out| outcome.write_geojson(out)));
        }
        let digests = parallel::map(files, |(name, write)| {
            Ok((name.into(), store(&folder.join(name), |out| write(self, out))?))
        });
        let digests = digests.into_iter().collect::<io::Result<Digests>>()?;
        store(&folder.join(SUMMARY), |out| self.tables.write_summary(digests, out)).map(drop)
    }
}

/// Returns the digest of the new file.
fn store(path: &Path, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<String> {
    const BUFFER: usize = 1 << 18;
    let mut out = BufWriter::with_capacity(BUFFER, Digesting::new(File::create_new(path)?));
    write(&mut out)?;
    let (file, digest) = out.into_inner()?.finish();
    match file.sync_all() {
        // Some file systems cannot sync, which is no reason to lose the plan.
        Err(error)
            if !matches!(
                error.kind(),
                io::ErrorKind::InvalidInput | io::ErrorKind::Unsupported
            ) =>
        {
            Err(error)
        }
        _ => Ok(digest),
    }
}

/// The folder that `path` means, if it is new or may be replaced.
fn target(path: &Path) -> io::Result<PathBuf> {
    let folder = match path.canonicalize() {
        Err(error) if error.kind() == io::ErrorKind::NotFound && !path.is_symlink() => {
            let folder: PathBuf = std::path::absolute(path)?.components().collect();
            if let Some(parent) =
                path.parent().filter(|_| !folder.parent().is_some_and(Path::is_dir))
            {
                let why = format!("there is no folder {}; make it first", parent.display());
                return Err(io::Error::new(io::ErrorKind::NotFound, why));
            }
            return Ok(folder);
        }
        found => found?,
    };
    let digests = read_summary(&folder).map(|(_, digests)| digests).unwrap_or_default();
    for entry in fs::read_dir(&folder)? {
        let (name, path) =
            entry.map(|entry| (entry.file_name().to_string_lossy().into_owned(), entry.path()))?;
        let why = match digests.get(&name) {
            Some(written) if is_as_written(&path, written) => continue,
            Some(_) => "was changed since fiberplan wrote it",
            None if LITTER.contains(&&*name) && path.is_file() => continue,
            None => "in it is no part of a result",
        };
        let why = format!("{} {why}; move it away, or choose another folder", quoted(&name));
        return Err(io::Error::new(io::ErrorKind::AlreadyExists, why));
    }
    Ok(folder)
}

fn unwritable(folder: &Path, error: &io::Error) -> io::Error {
    io::Error::new(error.kind(), format!("cannot write {}: {error}", folder.display()))
}
