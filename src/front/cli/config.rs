//! `fiberplan config`, and the flags that every solving command shares.

use std::path::{Path, PathBuf};

use super::failure::Failure;
use super::{input, output};
use crate::model::config::ConfigError;
use crate::reading::config::{Layers, Setting};
use crate::reading::format::SizeLimit;
use crate::reading::format::text::decode;

const EXAMPLES: &str = "\
Examples:
  fiberplan config > mine.toml                        every key, to edit
  fiberplan config --config mine.toml --set seed=7    what a run with these flags would use";

/// Print the effective configuration, with each key's meaning
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    #[command(flatten)]
    config: ConfigArgs,
}

// Each source overrides those before it: defaults, --config, --set, the other flags.
#[derive(Debug, Default, clap::Args)]
pub(super) struct ConfigArgs {
    /// Read parameters from a TOML file; `fiberplan config` lists them
    #[arg(long, value_name = "FILE")]
    config: Option<PathBuf>,
    /// Set one parameter, overriding the file; may be repeated
    #[arg(long, value_name = "KEY=VALUE")]
    set: Vec<String>,
    /// Wall time of the whole run; fractions are allowed
    #[arg(long, value_name = "S", allow_negative_numbers = true)]
    seconds: Option<String>,
    /// Stop after N iterations instead of by the clock, so that the run can be repeated exactly
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    iterations: Option<String>,
    /// Seed of every random choice
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    seed: Option<String>,
    /// Search threads; 0 follows the CPUs that the process may use
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    threads: Option<String>,
    /// The most edges a plan may add
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    max_added: Option<String>,
}

impl ConfigArgs {
    pub fn file(&self) -> Option<&Path> {
        self.config.as_deref()
    }

    /// The settings that these flags give. It warns of retired keys.
    pub fn layers(&self) -> Result<Layers, Failure> {
        let file = self.file().map(read_settings).transpose()?.unwrap_or_default();
        let sets = self.set.iter().map(|text| setting("set", text));
        let flags = [
            ("seconds", &self.seconds),
            ("iterations", &self.iterations),
            ("seed", &self.seed),
            ("threads", &self.threads),
            ("max_added", &self.max_added),
        ];
        let flags = flags.into_iter().filter_map(|(key, value)| {
            value.as_ref().map(|value| setting(&key.replace('_', "-"), &format!("{key}={value}")))
        });
        let layers =
            Layers(vec![file, sets.collect::<Result<_, _>>()?, flags.collect::<Result<_, _>>()?]);
        layers.notes().iter().for_each(output::warn);
        Ok(layers)
    }
}

fn setting(flag: &str, assignment: &str) -> Result<Setting, Failure> {
    assignment.parse().map_err(|why| Failure::usage(format!("--{flag}: {why}")))
}

pub(crate) fn read_settings(path: &Path) -> Result<Vec<Setting>, Failure> {
    read_toml(path, Setting::all_in)
}

/// Reads a TOML file in whatever encoding it was saved, and names it in any error.
pub(super) fn read_toml<T>(
    path: &Path,
    parse: impl Fn(&str) -> Result<T, ConfigError>,
) -> Result<T, Failure> {
    read_toml_within(SizeLimit::SETTINGS, path, parse)
}

pub(super) fn read_toml_within<T>(
    limit: SizeLimit,
    path: &Path,
    parse: impl Fn(&str) -> Result<T, ConfigError>,
) -> Result<T, Failure> {
    let text = decode(&input::read_bytes(path, limit)?).replace("\r\n", "\n").replace('\r', "\n");
    // Text pasted from a page has spaces that TOML refuses, but a file's name may have them too.
    parse(&text)
        .or_else(|_| parse(&text.replace(['\u{a0}', '\u{3000}'], " ")))
        .map_err(|why| Failure::in_file(path, why))
}

pub(super) fn run(args: Args) -> Result<(), Failure> {
    output::print(args.config.layers()?.config().to_toml().trim_end())
}
