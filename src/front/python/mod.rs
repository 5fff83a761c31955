//! `fiberplan._native`, which the package in `fiberplan/` calls. Its types are in `_native.pyi`.

mod contest;
mod ctrl_c;
mod error;
mod outcome;
mod settings;
mod study;
mod watch;

/// The native core of fiberplan. Use the names of the package instead.
#[pyo3::pymodule]
mod _native {
    use std::ffi::OsString;
    use std::path::PathBuf;

    use pyo3::prelude::*;

    use crate::front::cli::{self, Invocation};

    #[pymodule_export]
    use super::contest::{Instance, write_file};
    #[pymodule_export]
    use super::outcome::{Explanation, Outcome, compare};
    #[pymodule_export]
    use super::settings::parameters;
    #[pymodule_export]
    use super::study::Study;

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    /// Runs the command, which takes over the signals and may end the process.
    #[pyfunction]
    fn command(py: Python<'_>, arguments: Vec<OsString>, program: PathBuf) -> u8 {
        py.detach(|| cli::run_as(Invocation { words: arguments, program: Some(program) }))
    }
}
