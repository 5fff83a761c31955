//! The sweep file: which configurations to try, on what.

use std::collections::{BTreeSet, HashSet};

use rand::SeedableRng;
use rand_xoshiro::Xoshiro256PlusPlus as Random;
use toml::{Spanned, Value};

use super::Versioned;
use super::axis::Axis;
use crate::model::config::{Config, ConfigError};
use crate::model::quote::shortened;
use crate::reading::config::{Entries, Setting, TomlText};

const MAX_CANDIDATES: usize = 10_000;
const MAX_SEEDS: i64 = 10_000;
/// Draws for each configuration wanted; a space that gives no more by then has run out.
const DRAWS_PER_SAMPLE: usize = 50;

#[derive(serde::Deserialize)]
#[serde(deny_unknown_fields)]
struct Written {
    #[serde(default, rename = "version")]
    _version: u32,
    instances: Spanned<Vec<String>>,
    seeds: Option<Spanned<Value>>,
    config: Option<String>,
    rules: Option<String>,
    samples: Option<Spanned<usize>>,
    #[serde(default)]
    sample_seed: u64,
    #[serde(default)]
    baseline: bool,
    #[serde(default)]
    fixed: Entries,
    #[serde(default)]
    vary: Entries,
}

/// A sweep file, validated. Its paths are as written: relative to the file.
#[derive(Debug)]
pub(crate) struct Spec {
    /// Files, and folders of them.
    pub instances: Vec<String>,
    /// A config file beneath the fixed settings.
    pub config: Option<String>,
    /// A file of planning rules for every run.
    pub rules: Option<String>,
    pub(super) seeds: Vec<u64>,
    pub(super) varied_keys: Vec<&'static str>,
    fixed: Vec<Setting>,
    /// The varied settings of each configuration.
    points: Vec<Vec<Setting>>,
}

impl Spec {
    pub fn parse(text: &str) -> Result<Self, ConfigError> {
        let text = TomlText(text);
        text.parse::<Versioned>()?.admit().map_err(ConfigError)?;
        let written: Written = text.parse()?;
        text.refuse_ambiguous(|key| key == "seeds" || Setting::is_count(key))?;
        if written.instances.get_ref().is_empty() {
            return Err(text.error_at(&written.instances, "`instances` is empty"));
        }
        let seeds = match &written.seeds {
            Some(value) => seeds(value.get_ref()).map_err(|why| text.error_at(value, why))?,
            None => vec![Config::default().seed],
        };
        let axes = axes(text, &written)?;
        let mut points = match &written.samples {
            None => grid(&axes)?,
            Some(count) => sample(&axes, *count.get_ref(), written.sample_seed)
                .map_err(|why| text.error_at(count, why))?,
        };
        if written.baseline {
            points.insert(0, Vec::new());
        }
        Ok(Self {
            fixed: text.settings(&written.fixed)?,
            instances: written.instances.into_inner(),
            config: written.config,
            rules: written.rules,
            seeds,
            varied_keys: axes.iter().map(Axis::key).collect(),
            points,
        })
    }

    /// The different configurations to try. None leaves its thread count to the machine: runs
    /// share the CPUs, and must compare across machines.
    pub(super) fn configs(&self, base: &Config) -> Result<Vec<Config>, ConfigError> {
        let base = base.with(&self.fixed)?;
        let mut seen = HashSet::new();
        let mut configs = Vec::new();
        for point in &self.points {
            let mut config = base.with(point)?;
            config.threads = config.threads.max(1);
            config.seed = Config::default().seed;
            if seen.insert(format!("{config:?}")) {
                configs.push(config);
            }
        }
        Ok(configs)
    }
}

/// A list of seeds, or how many to count from 1.
fn seeds(value: &Value) -> Result<Vec<u64>, ConfigError> {
    let seed = |value| Ok(Config::default().with(&[Setting::new("seed", value)?])?.seed);
    match value {
        &Value::Integer(count @ 1..=MAX_SEEDS) => Ok((1..=count as u64).collect()),
        Value::Array(list) if !list.is_empty() => {
            list.iter().map(seed).collect::<Result<BTreeSet<_>, _>>().map(Vec::from_iter)
        }
        _ => Err(ConfigError(format!(
            "`seeds` is {}, expected a list of seeds or a count from 1 to {MAX_SEEDS}",
            shortened(value)
        ))),
    }
}

fn axes(text: TomlText, written: &Written) -> Result<Vec<Axis>, ConfigError> {
    let mut keys = written.fixed.keys().chain(written.vary.keys());
    if let Some(key) = keys.find(|key| key.get_ref() == "seed") {
        return Err(text.error_at(key, "a sweep takes its seeds from `seeds`, above the tables"));
    }
    let axis = |(key, value): (&Spanned<String>, _)| {
        if written.fixed.contains_key(key) {
            return Err(
                text.error_at(key, format!("`{}` is both fixed and varied", shortened(key)))
            );
        }
        Axis::new(key.get_ref(), value).map_err(|why| text.error_at(key, why))
    };
    written.vary.iter().map(axis).collect()
}

/// Every combination of the listed values.
fn grid(axes: &[Axis]) -> Result<Vec<Vec<Setting>>, ConfigError> {
    axes.iter().try_fold(vec![Vec::new()], |points, axis| {
        let Axis::List(values) = axis else {
            let key = axis.key();
            return Err(ConfigError(format!(
                "`{key}` has a range: list its values, or set `samples`"
            )));
        };
        if points.len() * values.len() > MAX_CANDIDATES {
            let why =
                format!("the grid has over {MAX_CANDIDATES} points: set `samples` to try some");
            return Err(ConfigError(why));
        }
        let extend = |point: Vec<Setting>| {
            values.iter().map(move |value| point.iter().chain([value]).cloned().collect())
        };
        Ok(points.into_iter().flat_map(extend).collect())
    })
}

/// Different random points. A larger `count` only adds to those of a smaller one.
fn sample(axes: &[Axis], count: usize, seed: u64) -> Result<Vec<Vec<Setting>>, String> {
    if !(1..=MAX_CANDIDATES).contains(&count) {
        return Err(format!("`samples` is {count}, expected 1 to {MAX_CANDIDATES}"));
    }
    let random = &mut Random::seed_from_u64(seed);
    let mut seen = HashSet::new();
    let draws = (0..count * DRAWS_PER_SAMPLE)
        .map(|_| axes.iter().map(|axis| axis.sample(random)).collect::<Vec<_>>());
    Ok(draws.filter(|point| seen.insert(format!("{point:?}"))).take(count).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn parse(rest: &str) -> Result<Spec, ConfigError> {
        Spec::parse(&format!("instances = ['a.txt']\n{rest}"))
    }

    fn points(rest: &str) -> Vec<(f64, f64)> {
        let configs = parse(rest).unwrap().configs(&Config::default()).unwrap();
        assert!(configs.iter().all(|config| config.threads == 1));
        configs.iter().map(|config| (config.estimate_weight, config.seconds)).collect()
    }

    #[test]
    fn a_grid_has_each_combination_once() {
        let grid = points("[vary]\nestimate_weight = [1, 2, 1.0]\nseconds = [3, 4]");
        assert_eq!(grid, [(1.0, 3.0), (1.0, 4.0), (2.0, 3.0), (2.0, 4.0)]);
    }

    #[test]
    fn the_baseline_is_the_fixed_settings_alone() {
        let grid = points("baseline = true\n[fixed]\nseconds = 2\n[vary]\nestimate_weight = [3.5]");
        assert_eq!(grid, [(Config::default().estimate_weight, 2.0), (3.5, 2.0)]);
    }

    #[test]
    fn a_sample_follows_its_seed_and_grows_at_the_end() {
        let sample = |head| points(&format!("{head}\n[vary]\nseconds = {{ min = 1, max = 9 }}"));
        assert_eq!(sample("samples = 20").len(), 20);
        assert_eq!(sample("samples = 20")[..5], sample("samples = 5"));
        assert_ne!(sample("samples = 5\nsample_seed = 9"), sample("samples = 5"));
        assert_eq!(points("samples = 9\n[vary]\nseconds = [1, 2]").len(), 2);
    }

    #[test]
    fn seeds_are_a_count_or_a_list() {
        assert_eq!(parse("seeds = 3").unwrap().seeds, [1, 2, 3]);
        assert_eq!(parse("seeds = [7, 0, 7]").unwrap().seeds, [0, 7]);
    }

    #[test]
    fn mistakes_are_named_with_their_line() {
        let wide: Vec<_> = (1..=101).collect();
        for (rest, expected) in [
            (
                "[vary]\nsecnds = [1]",
                "line 3: unknown key `secnds`; the nearest valid key is `seconds`",
            ),
            ("[fixed]\nthreads = -1", "line 3: `threads` is -1"),
            ("[vary]\nseconds = []", "line 3: `seconds`: the list is empty"),
            ("[vary]\nseconds = { min = 2, max = 1 }", "line 3: `seconds`: `min` must be below"),
            ("[vary]\nthreads = { min = 0, max = 2, log = true }", "`min` must be above 0"),
            ("[vary]\nseconds = { min = 1, max = 2 }", "set `samples`"),
            ("[vary]\nseed = [1, 2]", "line 3: a sweep takes its seeds from `seeds`"),
            ("[fixed]\nseconds = 1\n[vary]\nseconds = [2]", "line 5: `seconds` is both"),
            ("[fixed]\niterations = 50.000", "line 3: `iterations`: 50.000 could mean"),
            ("[vary]\niterations = [1,\n2.000]", "line 4: `iterations`: 2.000 could mean"),
            ("[vary]\niterations = { min = 1, max = 9.000 }", "line 3: `max`: 9.000 could mean"),
            ("seeds = 0", "line 2: `seeds` is 0"),
            ("samples = 0", "line 2: `samples` is 0"),
            ("sample = 3", "line 2: unknown field `sample`"),
            ("version = 2\nnews = 1", "newer fiberplan"),
            (&format!("[vary]\nseconds = {wide:?}\nthreads = {wide:?}"), "over 10000 points"),
        ] {
            let error = parse(rest).unwrap_err().to_string();
            assert!(error.contains(expected), "{error}");
        }
    }
}
