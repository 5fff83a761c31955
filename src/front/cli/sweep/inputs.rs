//! The sweep file and the files that it names, all read before the first run.

use std::path::Path;
use std::{fs, io};

use crate::front::cli::config::{read_config, read_toml};
use crate::front::cli::failure::Failure;
use crate::front::cli::input;
use crate::front::cli::planning::read_rules;
use crate::front::sweep::{Manifest, Spec, Subject};
use crate::model::config::Config;
use crate::reading::format::digest;

pub(super) struct Inputs {
    pub manifest: Manifest,
    pub instances: Vec<Subject>,
}

impl Inputs {
    /// `rules` take the place of those that the file names.
    pub fn read(path: &Path, rules: Option<&Path>) -> Result<Self, Failure> {
        let spec = read_toml(path, Spec::parse)?;
        let home = path.parent().unwrap_or(path);
        let own_rules = spec.rules.as_ref().map(|name| home.join(name));
        Self::named_by(&spec, home, rules.or(own_rules.as_deref())).map_err(|failure| {
            Failure::usage(format!("{}: {}", input::name(path), failure.message))
        })
    }

    fn named_by(spec: &Spec, home: &Path, rules: Option<&Path>) -> Result<Self, Failure> {
        let base = match &spec.config {
            Some(name) => read_config(&home.join(name))?,
            None => Config::default(),
        };
        let mut instances = Vec::new();
        for entry in &spec.instances {
            for name in instance_names(home, entry)? {
                let path = home.join(&name);
                let instance = input::read_instance(&path)?;
                let rules = rules.map(|rules| read_rules(rules, &path, &instance)).transpose();
                let rules =
                    rules.map_err(|why| Failure::usage(format!("for {name}: {}", why.message)))?;
                instances.push(Subject { name, instance, rules: rules.unwrap_or_default() });
            }
        }
        let manifest =
            Manifest::new(spec, &base, &instances, this_build()).map_err(Failure::usage)?;
        Ok(Self { manifest, instances })
    }
}

/// `entry` itself, or the `.txt` files in it if it is a folder.
fn instance_names(home: &Path, entry: &str) -> Result<Vec<String>, Failure> {
    let path = home.join(entry);
    if !path.exists() {
        let path = path.display();
        return Err(Failure::usage(format!(
            "{path} does not exist; paths are relative to the sweep file"
        )));
    }
    if !path.is_dir() {
        return Ok(vec![entry.into()]);
    }
    let files = fs::read_dir(&path)
        .and_then(|files| files.collect::<io::Result<Vec<_>>>())
        .map_err(|error| Failure::usage(format!("cannot read {}: {error}", path.display())))?;
    let mut names: Vec<_> = files
        .iter()
        .map(|file| file.file_name().to_string_lossy().into_owned())
        .filter(|name| name.to_lowercase().ends_with(".txt") && !name.starts_with('.'))
        .map(|name| format!("{}/{name}", entry.trim_end_matches('/')))
        .collect();
    if names.is_empty() {
        return Err(Failure::usage(format!("{} holds no .txt file", path.display())));
    }
    names.sort();
    Ok(names)
}

/// A digest of this executable; empty if it cannot be read.
fn this_build() -> String {
    // Unlike its path, this is still the running file after a rebuild.
    let running =
        fs::read(crate::front::cli::invocation::program().unwrap_or("/proc/self/exe".as_ref()));
    running.or_else(|_| std::env::current_exe().and_then(fs::read)).map(digest).unwrap_or_default()
}
