//! Reading the files that commands are given. The path `-` is stdin.

use std::borrow::Cow;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use super::failure::Failure;
use super::output;
use crate::format::beyond_contest_limits;
use crate::model::{Instance, NodeId};
use crate::sites::Sites;

/// Over three times what the largest instance takes as plain text.
const MOST_INSTANCE_BYTES: u64 = 64 << 20;

/// What a message calls the input at `path`.
pub(crate) fn name(path: &Path) -> Cow<'_, str> {
    if is_stdin(path) { "standard input".into() } else { path.to_string_lossy() }
}

pub(crate) fn is_stdin(path: &Path) -> bool {
    path == Path::new("-")
}

pub(crate) fn read_bytes(path: &Path) -> Result<Vec<u8>, Failure> {
    read_at_most(path, u64::MAX)
}

fn read_at_most(path: &Path, most: u64) -> Result<Vec<u8>, Failure> {
    let mut bytes = Vec::new();
    let too_large =
        || io::Error::other(format!("larger than {} MiB, fiberplan's limit", most >> 20));
    let length = if is_stdin(path) {
        io::stdin().take(most.saturating_add(1)).read_to_end(&mut bytes)
    } else {
        File::open(path).and_then(|file| {
            let size = file.metadata()?.len();
            if size > most {
                return Err(too_large());
            }
            bytes.try_reserve_exact(size as usize)?;
            file.take(most.saturating_add(1)).read_to_end(&mut bytes)
        })
    };
    length
        .and_then(|length| if length as u64 > most { Err(too_large()) } else { Ok(bytes) })
        .map_err(|error| Failure::usage(format!("cannot read {}: {error}", name(path))))
}

/// Reads an instance, and warns once if it is larger than the contest allows.
pub(crate) fn read_instance(path: &Path) -> Result<Instance, Failure> {
    let instance = Instance::parse(&read_at_most(path, MOST_INSTANCE_BYTES)?)
        .map_err(|error| Failure::usage(format!("{}, {error}", name(path))))?;
    let beyond = beyond_contest_limits(&instance);
    if !beyond.is_empty() {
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
        nodes.iter().map(|&node| format!("node {node} is {:?}", sites[node].name)).collect();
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
