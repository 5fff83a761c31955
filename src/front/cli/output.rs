//! Writing to files, stdout and stderr. A closed pipe or a full disk is never a panic.

use std::fmt::Display;
use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use clap::error::{ContextKind, ContextValue};

use super::failure::Failure;
use crate::model::quote::{shortened, without_middle};
use crate::results::draft::{Draft, sync};

/// A message shortens what it quotes, but a path or a list can be long too.
const LONGEST_LINE: usize = 2_000;

/// A line on stderr. If stderr is gone, there is nobody left to tell.
pub(crate) fn note(line: impl Display) {
    let text = line.to_string();
    let lines = text.split('\n').map(|line| without_middle(line, LONGEST_LINE) + "\n");
    let _ = io::stderr().write_all(lines.collect::<String>().as_bytes());
}

/// A usage error with the argument that it quotes shortened.
pub(super) fn briefly(mut error: clap::Error) -> clap::Error {
    for kind in [ContextKind::InvalidArg, ContextKind::InvalidValue, ContextKind::InvalidSubcommand]
    {
        let Some(ContextValue::String(typed)) = error.get(kind) else { continue };
        let short = shortened(typed);
        if short != *typed {
            error.insert(kind, ContextValue::String(short));
            // The tip repeats the argument.
            error.remove(ContextKind::Suggested);
        }
    }
    error
}

/// A warning on stderr.
pub(crate) fn warn(message: impl Display) {
    note(format_args!("warning: {message}"));
}

/// A line on stdout.
pub(crate) fn print(line: impl Display) -> Result<(), Failure> {
    write_stdout(|out| writeln!(out, "{line}"))
}

/// Lets `content` write to stdout.
pub(crate) fn write_stdout(
    content: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<(), Failure> {
    fill(io::stdout().lock(), content)
        .map_err(|error| Failure::usage(format!("cannot write to standard output: {error}")))
}

/// Lets `content` write the file at `path`, which changes all at once or not at all, even if the
/// power fails. Devices and pipes are written in place, and `-` is stdout.
pub(crate) fn write_file(
    path: &Path,
    content: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<(), Failure> {
    let written = match Target::of(path).map_err(|error| Failure::cannot("write", path, error))? {
        Target::Stdout => return write_stdout(content),
        Target::Stream => File::options().append(true).open(path).and_then(|to| fill(to, content)),
        Target::File(real) => Draft::file(&real).and_then(|(draft, file)| {
            fill(&file, content)?;
            replace_durably(&real, draft, file)
        }),
    };
    written.map_err(|error| Failure::cannot("write", path, error))
}

pub(crate) fn write_text(path: &Path, text: &str) -> Result<(), Failure> {
    write_file(path, |out| out.write_all(text.as_bytes()))
}

/// Fails now if [`write_file`] would fail later, and changes nothing.
pub(crate) fn probe(path: &Path) -> Result<(), Failure> {
    let tried = Target::of(path).and_then(|target| match target {
        Target::File(real) => Draft::file(&real).map(drop),
        // Opening a pipe would wait for its reader, and closing it would send that reader away.
        Target::Stdout | Target::Stream => Ok(()),
    });
    tried.map_err(|error| Failure::cannot("write", path, error))
}

/// [`probe`] for each of the `outputs` that is given. None may be another, or one of the `others`.
/// Each path comes with what a message calls it.
pub(crate) fn probe_all(
    outputs: &[(&str, Option<&Path>)],
    others: &[(&str, PathBuf)],
) -> Result<(), Failure> {
    let given = given(outputs);
    for (index, (role, path)) in given.iter().enumerate() {
        others.iter().try_for_each(|(role, other)| refuse_overwriting(path, other, role))?;
        for (earlier_role, earlier) in &given[..index] {
            if is_stdout(path) && is_stdout(earlier) {
                let message = format!("{earlier_role} and {role} cannot both be standard output");
                return Err(Failure::usage(message));
            }
            let earlier = if is_stdout(earlier) { Path::new("/dev/stdout") } else { earlier };
            refuse_overwriting(path, earlier, earlier_role)?;
        }
        probe(path)?;
    }
    Ok(())
}

/// Those of the optional `files` that are given.
pub(crate) fn given<'a>(files: &[(&'a str, Option<&Path>)]) -> Vec<(&'a str, PathBuf)> {
    files.iter().filter_map(|&(role, path)| Some((role, path?.into()))).collect()
}

/// Refuses an `output` that would replace `other`, an input or output that the message calls `role`.
pub(crate) fn refuse_overwriting(output: &Path, other: &Path, role: &str) -> Result<(), Failure> {
    // Where the system tells, this finds the file that stdin is redirected from.
    let other = if other == Path::new("-") { Path::new("/dev/stdin") } else { other };
    let other = other.canonicalize().map(Target::File).or_else(|_| Target::of(other));
    match (Target::of(output), other) {
        (Ok(Target::File(a)), Ok(Target::File(b))) if a == b => {
            Err(Failure::cannot("write", output, format_args!("it is also {role}")))
        }
        _ => Ok(()),
    }
}

/// Whether a second [`write_file`] to `path` replaces the first instead of following it.
pub(crate) fn is_replaceable(path: &Path) -> bool {
    matches!(Target::of(path), Ok(Target::File(_)))
}

pub(crate) fn is_stdout(path: &Path) -> bool {
    path == Path::new("-") || path == Path::new("/dev/stdout")
}

enum Target {
    Stdout,
    /// A device, a pipe, or an open file by its descriptor.
    Stream,
    /// A regular file, new or not, with all symbolic links resolved.
    File(PathBuf),
}

impl Target {
    fn of(path: &Path) -> io::Result<Self> {
        const MOST_LINKS: usize = 40;
        if is_stdout(path) {
            return Ok(Self::Stdout);
        }
        if path.is_dir() || path.to_string_lossy().ends_with(std::path::is_separator) {
            return Err(io::ErrorKind::IsADirectory.into());
        }
        if fs::metadata(path).is_ok_and(|found| !found.is_file()) {
            return Ok(Self::Stream);
        }
        // One link at a time, because the last may point to a file that does not exist yet.
        let mut path = std::path::absolute(path)?;
        for _ in 0..MOST_LINKS {
            let (folder, name) =
                path.parent().zip(path.file_name()).ok_or(io::ErrorKind::InvalidFilename)?;
            let folder = folder.canonicalize()?;
            if (folder.starts_with("/proc") || folder == Path::new("/dev/fd")) && path.exists() {
                return Ok(Self::Stream);
            }
            match fs::read_link(&path) {
                Ok(next) => path = folder.join(next),
                Err(_) => return Ok(Self::File(folder.join(name))),
            }
        }
        Err(io::Error::other("too many levels of symbolic links"))
    }
}

/// Renames `draft` to `path`, so that it outlasts a crash.
fn replace_durably(path: &Path, draft: Draft, file: File) -> io::Result<()> {
    sync(&file)?;
    drop(file);
    draft.rename(path)?;
    // This makes the rename last. Windows cannot do it, nor can a user who may not list the folder.
    if let Some(Ok(folder)) = path.parent().map(File::open) {
        let _ = folder.sync_all();
    }
    Ok(())
}

fn fill(to: impl Write, content: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let mut out = BufWriter::new(to);
    content(&mut out)?;
    out.flush()
}
