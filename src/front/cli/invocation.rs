//! How the command was called. Under Python, the process's own arguments and program are those of
//! the interpreter.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

#[derive(Debug)]
pub(crate) struct Invocation {
    /// The command's name, and its arguments.
    pub words: Vec<OsString>,
    /// The file that holds this code, unless that is the process's program.
    pub program: Option<PathBuf>,
}

static RECORDED: OnceLock<Invocation> = OnceLock::new();

impl Invocation {
    pub(super) fn record(self) {
        RECORDED.get_or_init(|| self);
    }
}

pub(super) fn words() -> &'static [OsString] {
    RECORDED.get().map_or(&[], |invocation| &invocation.words)
}

pub(super) fn program() -> Option<&'static Path> {
    RECORDED.get()?.program.as_deref()
}
