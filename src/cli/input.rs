//! Reading the files that commands are given. The path `-` is stdin.

use std::borrow::Cow;
use std::io::{self, Read};
use std::path::Path;

use super::failure::Failure;
use super::output;
use crate::format::{FormatError, beyond_contest_limits};
use crate::model::{Instance, Plan};

/// What a message calls the input at `path`.
pub(crate) fn name(path: &Path) -> Cow<'_, str> {
    if is_stdin(path) { "standard input".into() } else { path.to_string_lossy() }
}

pub(crate) fn is_stdin(path: &Path) -> bool {
    path == Path::new("-")
}

pub(crate) fn read_bytes(path: &Path) -> Result<Vec<u8>, Failure> {
    let bytes = if is_stdin(path) {
        let mut bytes = Vec::new();
        io::stdin().read_to_end(&mut bytes).map(|_| bytes)
    } else {
        std::fs::read(path)
    };
    bytes.map_err(|error| Failure::usage(format!("cannot read {}: {error}", name(path))))
}

/// Reads an instance, and warns once if it is larger than the contest allows.
pub(crate) fn read_instance(path: &Path) -> Result<Instance, Failure> {
    let instance = Instance::parse(&read_bytes(path)?)
        .map_err(|error| Failure::usage(in_file(path, &error)))?;
    let beyond = beyond_contest_limits(&instance);
    if !beyond.is_empty() {
        output::warn(format_args!(
            "{} passes the contest's limits: {}",
            name(path),
            beyond.join("; ")
        ));
    }
    Ok(instance)
}

/// Reads a plan without checking it. A malformed plan is an invalid one: exit code 1.
pub(crate) fn read_plan(path: &Path, instance: &Instance) -> Result<Plan, Failure> {
    Plan::parse(&read_bytes(path)?, instance)
        .map_err(|error| Failure::rejected(in_file(path, &error)))
}

fn in_file(path: &Path, error: &FormatError) -> String {
    format!("{}, {error}", name(path))
}

pub(crate) fn refuse_stdin_twice(instance: &Path, plan: &Path) -> Result<(), Failure> {
    if is_stdin(instance) && is_stdin(plan) {
        return Err(Failure::usage("the instance and the plan cannot both be standard input"));
    }
    Ok(())
}
