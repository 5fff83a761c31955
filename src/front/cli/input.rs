//! Reading the files that commands are given. The path `-` is stdin.

use std::borrow::Cow;
use std::io;
use std::path::Path;

use super::failure::Failure;
use super::output;
use crate::model::quote::quoted;
use crate::model::sites::Sites;
use crate::model::{Instance, NodeId};
use crate::reading::format::{SizeLimit, beyond_contest_limits};

/// What a message calls the input at `path`.
pub(crate) fn name(path: &Path) -> Cow<'_, str> {
    if is_stdin(path) { "standard input".into() } else { path.to_string_lossy() }
}

pub(crate) fn is_stdin(path: &Path) -> bool {
    path == Path::new("-")
}

pub(crate) fn read_bytes(path: &Path, limit: SizeLimit) -> Result<Vec<u8>, Failure> {
    let bytes = if is_stdin(path) { limit.read(io::stdin()) } else { limit.read_file(path) };
    bytes.map_err(|error| Failure::usage(format!("cannot read {}: {error}", name(path))))
}

/// Reads an instance, and warns once if it is a contest's and larger than that allows.
pub(crate) fn read_instance(path: &Path) -> Result<Instance, Failure> {
    let instance = Instance::parse(&read_bytes(path, SizeLimit::INSTANCE)?)
        .map_err(|error| Failure::usage(format!("{}, {error}", name(path))))?;
    let beyond = beyond_contest_limits(&instance);
    // A planner's network, which has names, never meets the contest's judge.
    if !beyond.is_empty() && !Sites::path_beside(path).exists() {
        output::warn(format_args!(
            "{} exceeds the contest's limits: {}. fiberplan takes it as it is; \
             for the contest's judge, make it smaller",
            name(path),
            beyond.join("; ")
        ));
    }
    Ok(instance)
}

/// The sites of an instance, for messages. A file that cannot be used costs only the names.
pub(crate) fn sites_beside(instance_path: &Path, instance: &Instance) -> Option<Sites> {
    if is_stdin(instance_path) {
        return None;
    }
    Sites::load_beside(instance_path, instance).map_err(output::warn).ok().flatten()
}

/// What to append to a message about `nodes`, such as ` (node 3 is "Lyon")`. It is empty unless a
/// site file lies beside the instance.
pub(crate) fn site_legend(instance_path: &Path, instance: &Instance, nodes: &[NodeId]) -> String {
    if nodes.is_empty() {
        return String::new();
    }
    legend(sites_beside(instance_path, instance).as_ref(), nodes)
}

/// [`site_legend`], with the sites at hand.
pub(crate) fn legend(sites: Option<&Sites>, nodes: &[NodeId]) -> String {
    let Some(sites) = sites.filter(|_| !nodes.is_empty()) else { return String::new() };
    let names: Vec<_> =
        nodes.iter().map(|&node| format!("node {node} is {}", quoted(&sites[node].name))).collect();
    format!(" ({})", names.join(", "))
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
