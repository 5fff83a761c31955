//! Reading the files that commands are given. The path `-` is stdin.

use std::borrow::Cow;
use std::io;
use std::path::Path;

use super::failure::Failure;
use crate::reading::format::SizeLimit;

/// What a message calls the input at `path`.
pub(crate) fn name(path: &Path) -> Cow<'_, str> {
    if is_stdin(path) { "standard input".into() } else { path.to_string_lossy() }
}

pub(crate) fn is_stdin(path: &Path) -> bool {
    path == Path::new("-")
}

pub(crate) fn read_bytes(path: &Path, limit: SizeLimit) -> Result<Vec<u8>, Failure> {
    let bytes = if is_stdin(path) { limit.read(io::stdin()) } else { limit.read_file(path) };
    bytes.map_err(|error| Failure::cannot("read", path, error))
}

/// Refuses two inputs on stdin, where the second would seem empty. Each comes with its role in the
/// command, and its path if it was given.
pub(crate) fn refuse_stdin_twice(inputs: &[(&str, Option<&Path>)]) -> Result<(), Failure> {
    let names_stdin = |path: &Path| {
        is_stdin(path) || path == Path::new("/dev/stdin") || path == Path::new("/dev/fd/0")
    };
    let mut on_stdin = inputs.iter().filter(|(_, path)| path.is_some_and(names_stdin));
    match (on_stdin.next(), on_stdin.next()) {
        (Some((first, _)), Some((second, _))) => Err(Failure::usage(format!(
            "{first} and {second} cannot both be standard input, which can be read only once: \
             name a file for one of them"
        ))),
        _ => Ok(()),
    }
}
