//! The sweep file and the files that it names, all read before the first run.

use std::path::Path;
use std::{fs, io};

use crate::front::cli::config::{read_settings, read_toml};
use crate::front::cli::failure::Failure;
use crate::front::cli::problem::Problem;
use crate::front::cli::study::{self, is_study};
use crate::front::cli::{input, output};
use crate::front::sweep::{Input, Manifest, Spec, Subject};
use crate::reading::config::Layers;
use crate::reading::format::digest;

pub(super) struct Inputs {
    pub spec: Spec,
    pub manifest: Manifest,
    pub instances: Vec<Subject>,
}

impl Inputs {
    /// `rules` take the place of those that the file names.
    pub fn read(path: &Path, rules: Option<&Path>) -> Result<Self, Failure> {
        let spec = read_toml(path, Spec::parse)?;
        let home = path.parent().unwrap_or(path);
        let own_rules = spec.rules.as_ref().map(|name| home.join(name));
        Self::named_by(spec, home, rules.or(own_rules.as_deref())).map_err(|failure| {
            Failure::usage(format!("{}: {}", input::name(path), failure.message))
        })
    }

    fn named_by(spec: Spec, home: &Path, rules: Option<&Path>) -> Result<Self, Failure> {
        let base = spec.config.iter().map(|name| read_settings(&home.join(name)));
        let base = Layers(base.collect::<Result<_, _>>()?);
        base.notes().iter().chain(&spec.notes).for_each(output::warn);
        let mut instances = Vec::new();
        for entry in &spec.instances {
            for name in instance_names(home, entry)? {
                let input = read_input(&home.join(&name), rules)
                    .map_err(|why| Failure::usage(format!("for {name}: {}", why.message)))?;
                instances.push(Subject { name, input });
            }
        }
        let manifest = Manifest::new(&spec, &base.config(), &instances, this_build())
            .map_err(Failure::usage)?;
        Ok(Self { spec, manifest, instances })
    }
}

fn read_input(path: &Path, rules: Option<&Path>) -> Result<Input, Failure> {
    if !is_study(path) {
        let problem = Problem::read(path, rules)?;
        problem.warn_beyond_contest_limits();
        return Ok(Input::Instance(problem.instance, problem.rules));
    }
    if rules.is_some() {
        return Err(Failure::usage(
            "a study has its own prices and protection, and takes no rules",
        ));
    }
    study::read(path).map(Input::Study)
}

/// `entry` itself if it is a file or a study. Otherwise it is a folder, and these are its `.txt`
/// files, or failing that the studies in it.
fn instance_names(home: &Path, entry: &str) -> Result<Vec<String>, Failure> {
    let path = home.join(entry);
    if !path.exists() {
        let path = path.display();
        return Err(Failure::usage(format!(
            "{path} does not exist; paths are relative to the sweep file"
        )));
    }
    if !path.is_dir() || is_study(&path) {
        return Ok(vec![entry.into()]);
    }
    let files = fs::read_dir(&path)
        .and_then(|files| files.collect::<io::Result<Vec<_>>>())
        .map_err(|error| Failure::cannot("read", &path, error))?;
    let names = files.iter().map(|file| file.file_name().to_string_lossy().into_owned());
    let (mut names, others): (Vec<_>, Vec<_>) = names
        .filter(|name| !name.starts_with('.'))
        .partition(|name| name.to_lowercase().ends_with(".txt"));
    if names.is_empty() {
        names.extend(
            others
                .into_iter()
                .filter(|name| path.join(name).is_dir() && is_study(&path.join(name))),
        );
    }
    if names.is_empty() {
        return Err(Failure::usage(format!("{} holds no .txt file and no study", path.display())));
    }
    names.sort();
    Ok(names.iter().map(|name| format!("{}/{name}", entry.trim_end_matches('/'))).collect())
}

/// A digest of this executable; empty if it cannot be read.
fn this_build() -> String {
    // Unlike its path, this is still the running file after a rebuild.
    let running =
        fs::read(crate::front::cli::invocation::program().unwrap_or("/proc/self/exe".as_ref()));
    running.or_else(|_| std::env::current_exe().and_then(fs::read)).map(digest).unwrap_or_default()
}
