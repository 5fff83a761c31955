//! The sweep file: which configurations to try, on what.

use std::collections::BTreeSet;

use toml::{Spanned, Value};

use super::axis::Axis;
use super::costs::Score;
use super::space::Space;
use super::{MAX_CANDIDATES, MAX_RUNS, Versioned};
use crate::model::config::{Config, ConfigError};
use crate::model::quote::shortened;
use crate::reading::config::{Entries, Layers, Setting, TomlText};

const MAX_SEEDS: u64 = 10_000;
/// Of a race that neither `seeds` nor `max_runs` limits.
const RACE_SEEDS: u64 = 10;

#[derive(serde::Deserialize)]
#[serde(deny_unknown_fields)]
struct Written {
    #[serde(default, rename = "version")]
    _version: u32,
    instances: Spanned<Vec<String>>,
    seeds: Option<Spanned<Value>>,
    config: Option<String>,
    rules: Option<String>,
    samples: Option<Spanned<Value>>,
    #[serde(default)]
    sample_seed: u64,
    #[serde(default)]
    baseline: bool,
    #[serde(default)]
    score: Score,
    #[serde(default)]
    race: bool,
    max_runs: Option<Spanned<Value>>,
    final_seeds: Option<Spanned<Value>>,
    #[serde(default)]
    fixed: Entries,
    #[serde(default)]
    vary: Entries,
}

/// A sweep file, validated. Its paths are as written: relative to the file.
#[derive(Debug)]
pub(crate) struct Spec {
    /// Instances, studies, and folders of either.
    pub instances: Vec<String>,
    /// A config file beneath the fixed settings.
    pub config: Option<String>,
    /// A file of planning rules for every run.
    pub rules: Option<String>,
    /// About keys that are retired.
    pub notes: Vec<String>,
    pub(super) seeds: Vec<u64>,
    pub(super) score: Score,
    pub(super) fixed: Vec<Setting>,
    pub(super) space: Space,
    /// The varied settings of each configuration. A race may draw more.
    pub(super) points: Vec<Vec<Setting>>,
    pub(super) race: Option<RaceSpec>,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct RaceSpec {
    /// With the final test.
    pub max_runs: Option<usize>,
    pub final_seeds: Option<usize>,
    /// Whether it draws new configurations around the survivors.
    pub draws: bool,
    /// Whether it also draws the first ones, since the file does not say how many they are.
    pub draws_first: bool,
}

impl Spec {
    pub fn parse(text: &str) -> Result<Self, ConfigError> {
        let text = TomlText(text);
        text.parse::<Versioned>()?.admit().map_err(ConfigError)?;
        let written: Written = text.parse()?;
        let counts = ["seeds", "samples", "max_runs", "final_seeds"];
        text.refuse_ambiguous(|key| counts.contains(&key) || Setting::is_count(key))?;
        if written.instances.get_ref().is_empty() {
            return Err(text.error_at(&written.instances, "`instances` is empty"));
        }
        let (axes, retired) = axes(text, &written)?;
        let space = Space { axes, seed: written.sample_seed };
        let samples = count(text, "samples", &written.samples, MAX_CANDIDATES)?;
        let race = race(text, &written, &space)?;
        let seeds = match (&written.seeds, race) {
            (Some(value), _) => seeds(value.get_ref()).map_err(|why| text.error_at(value, why))?,
            (None, Some(race)) => (1..=race.max_runs.map_or(RACE_SEEDS, |_| MAX_SEEDS)).collect(),
            (None, None) => vec![Config::default().seed],
        };
        let mut points = match samples {
            Some(count) => space.sample(count),
            None if race.is_some_and(|race| race.draws_first) => Vec::new(),
            None => space.grid()?,
        };
        if written.baseline {
            points.insert(0, Vec::new());
        }
        let fixed = text.settings(&written.fixed)?;
        Ok(Self {
            notes: Layers(vec![fixed.clone(), retired]).notes(),
            instances: written.instances.into_inner(),
            config: written.config,
            rules: written.rules,
            seeds,
            score: written.score,
            fixed,
            space,
            points,
            race,
        })
    }

    pub fn is_race(&self) -> bool {
        self.race.is_some()
    }
}

fn race(text: TomlText, written: &Written, space: &Space) -> Result<Option<RaceSpec>, ConfigError> {
    if !written.race {
        return match written.max_runs.as_ref().or(written.final_seeds.as_ref()) {
            Some(value) => Err(text.error_at(value, "this key is for a race: add `race = true`")),
            None => Ok(None),
        };
    }
    let max_runs = count(text, "max_runs", &written.max_runs, MAX_RUNS)?;
    let final_seeds = count(text, "final_seeds", &written.final_seeds, MAX_SEEDS as usize)?;
    let draws = max_runs.is_some() && (space.has_range() || written.samples.is_some());
    let draws_first = space.has_range() && written.samples.is_none();
    if draws_first && !draws {
        return Err(ConfigError(
            "a race over a range needs `max_runs`, to know when to end".into(),
        ));
    }
    Ok(Some(RaceSpec { max_runs, final_seeds, draws, draws_first }))
}

/// A whole number from 1 to `most`, if the file has the key.
fn count(
    text: TomlText,
    key: &str,
    value: &Option<Spanned<Value>>,
    most: usize,
) -> Result<Option<usize>, ConfigError> {
    let Some(value) = value else { return Ok(None) };
    match value.get_ref().clone().try_into::<f64>() {
        Ok(count) if count.fract() == 0.0 && (1.0..=most as f64).contains(&count) => {
            Ok(Some(count as usize))
        }
        _ => {
            let found = shortened(value.get_ref());
            Err(text.error_at(value, format!("`{key}` is {found}, expected 1 to {most}")))
        }
    }
}

/// A list of seeds, or how many to count from 1.
fn seeds(value: &Value) -> Result<Vec<u64>, ConfigError> {
    let seed = |value| Ok(Config::default().overridden_by(&[Setting::new("seed", value)?]).seed);
    match value {
        &Value::Integer(count) if (1..=MAX_SEEDS as i64).contains(&count) => {
            Ok((1..=count as u64).collect())
        }
        Value::Array(list) if !list.is_empty() => {
            list.iter().map(seed).collect::<Result<BTreeSet<_>, _>>().map(Vec::from_iter)
        }
        _ => Err(ConfigError(format!(
            "`seeds` is {}, expected a list of seeds or a count from 1 to {MAX_SEEDS}",
            shortened(value)
        ))),
    }
}

/// The varied parameters, and the varied keys that are retired.
fn axes(text: TomlText, written: &Written) -> Result<(Vec<Axis>, Vec<Setting>), ConfigError> {
    let mut keys = written.fixed.keys().chain(written.vary.keys());
    if let Some(key) = keys.find(|key| key.get_ref() == "seed") {
        return Err(text.error_at(key, "a sweep takes its seeds from `seeds`, above the tables"));
    }
    let (mut axes, mut retired) = (Vec::new(), Vec::new());
    for (key, value) in &written.vary {
        if written.fixed.contains_key(key) {
            let why = format!("`{}` is both fixed and varied", shortened(key));
            return Err(text.error_at(key, why));
        }
        match Setting::new(key.get_ref(), value) {
            Ok(setting) if setting.is_retired() => retired.push(setting),
            _ => axes.push(Axis::new(key.get_ref(), value).map_err(|why| text.error_at(key, why))?),
        }
    }
    Ok((axes, retired))
}

#[cfg(test)]
mod tests {
    use super::super::testing::manifest_of;
    use super::*;

    fn parse(rest: &str) -> Result<Spec, ConfigError> {
        Spec::parse(&format!("instances = ['a.txt']\n{rest}"))
    }

    fn points(rest: &str) -> Vec<(f64, f64)> {
        let candidates = manifest_of(rest, 1).1.candidates;
        let configs: Vec<_> = candidates.iter().map(|one| one.config().unwrap()).collect();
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
            ("max_runs = 50", "line 2: this key is for a race"),
            ("race = true\nmax_runs = 1.000", "line 3: `max_runs`: 1.000 could mean"),
            ("race = true\n[vary]\nseconds = { min = 1, max = 2 }", "needs `max_runs`"),
            ("score = 'median'", "expected `geometric` or `mean`"),
            ("sample = 3", "line 2: unknown field `sample`"),
            ("version = 2\nlater = 1", "newer fiberplan"),
            (&format!("[vary]\nseconds = {wide:?}\nthreads = {wide:?}"), "over 10000 points"),
        ] {
            let error = parse(rest).unwrap_err().to_string();
            assert!(error.contains(expected), "{error}");
        }
    }
}
