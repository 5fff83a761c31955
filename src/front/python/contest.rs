//! The contest's instances and plans. Figures go to Python as JSON.

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::Ordering;
use std::time::{Duration, Instant};

use pyo3::exceptions::PyOSError;
use pyo3::prelude::*;
use serde_json::json;

use super::error::{InvalidPlanError, bad_input, detached};
use super::settings::config;
use super::watch::watched;
use crate::check::check_under;
use crate::front::cli::{self, Planning};
use crate::model::config::Config;
use crate::model::{self, Rules};
use crate::reading::format::SizeLimit;
use crate::solving::bound::{BoundError, Effort, prove};
use crate::solving::solver::{Event, Solver};

/// An instance, and the rules that its plans are made and judged under.
#[pyclass(frozen, module = "fiberplan._native")]
pub(super) struct Instance(Arc<(model::Instance, Rules)>);

#[pyclass(frozen, module = "fiberplan._native")]
pub(super) struct Plan(model::Plan);

#[derive(FromPyObject)]
enum PlanSource {
    Solved(Py<Plan>),
    File(PathBuf),
}

#[pymethods]
impl Instance {
    #[new]
    fn new(py: Python<'_>, path: PathBuf, rules: Option<PathBuf>) -> PyResult<Self> {
        detached(py, || {
            let instance = model::Instance::parse(&cli::read_bytes(&path, SizeLimit::INSTANCE)?);
            let instance =
                instance.map_err(|why| bad_input(format_args!("{}, {why}", path.display())))?;
            let rules = rules.map(|rules| cli::read_rules(&rules, &path, &instance)).transpose()?;
            Ok(Self(Arc::new((instance, rules.unwrap_or_default()))))
        })
    }

    /// N, M, T, R, P, D and H.
    fn sizes(&self) -> [usize; 7] {
        self.0.0.sizes()
    }

    /// The plan, the statistics that `solve --stats` writes, the warnings, and whether Ctrl-C came.
    fn solve(
        &self,
        py: Python<'_>,
        file: Option<PathBuf>,
        layers: Vec<String>,
        callback: Bound<'_, PyAny>,
    ) -> PyResult<(Plan, String, Vec<String>, bool)> {
        let (shared, config) =
            (Arc::clone(&self.0), config(Config::default().seconds, file, &layers)?);
        let ((plan, stats, warnings), is_cut) = watched(py, Some(&callback), move |stop, tell| {
            let ((instance, rules), started) = (&*shared, Instant::now());
            let solver = Solver::new(instance, &config).under(rules.clone()).interrupted_by(stop);
            let observer = |event: Event<'_>| {
                if let Event::Progress { done, total, stage, .. } = event {
                    tell((done, Some(total as f64), stage));
                }
            };
            let solution = solver.observed_by(observer).run()?;
            let (planning, seconds) =
                (Planning { rules: rules.clone(), kept: None }, started.elapsed().as_secs_f64());
            let stats = cli::stats_of_run(instance, &solution, (&config, &planning), seconds);
            let mut warnings = solution.warnings;
            warnings.extend(config.retired_notes());
            if let Err(violation) = check_under(instance, &solution.plan, rules, config.max_added) {
                warnings.push(format!("no plan that meets every rule was found: {violation}"));
            }
            Ok((Plan(solution.plan), json!(stats).to_string(), warnings))
        })?;
        Ok((plan, stats, warnings, is_cut))
    }

    /// The cost, and the fibers, amplifiers and edges that it pays for.
    fn check(
        &self,
        py: Python<'_>,
        plan: PlanSource,
        max_added: Option<u64>,
    ) -> PyResult<[u64; 4]> {
        let (instance, rules) = &*self.0;
        let max_added = max_added.unwrap_or(Config::default().max_added);
        let judge = |plan: &model::Plan| {
            let total = check_under(instance, plan, rules, max_added);
            let total =
                total.map_err(|violation| InvalidPlanError::new_err(violation.to_string()))?;
            let model::Cost { fibers, amplifiers, edges } = plan.cost();
            Ok([total, fibers, amplifiers, edges])
        };
        detached(py, || match &plan {
            PlanSource::Solved(plan) => judge(&plan.get().0),
            PlanSource::File(path) => {
                let file =
                    cli::judge(&cli::read_bytes(path, SizeLimit::PLAN)?, instance, max_added);
                judge(&file.map_err(|why| InvalidPlanError::new_err(why.describe(path)))?.plan)
            }
        })
    }

    /// The least cost and the fewest fibers, and whether Ctrl-C came.
    fn bound(&self, py: Python<'_>, seconds: f64) -> PyResult<([u64; 2], bool)> {
        if seconds.is_nan() || seconds < 0.0 {
            return Err(bad_input(BoundError::Seconds(seconds)));
        }
        let (shared, time) =
            (Arc::clone(&self.0), Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX));
        watched(py, None, move |stop, _| {
            let bound =
                prove(&shared.0, &shared.1, Effort::time(time), &|| stop.load(Ordering::Relaxed));
            bound.map(|bound| [bound.cost, bound.fibers]).map_err(bad_input)
        })
    }
}

#[pymethods]
impl Plan {
    fn write(&self, py: Python<'_>, path: PathBuf) -> PyResult<()> {
        detached(py, || {
            let written = cli::write_file(&path, |out| self.0.write(out));
            written.map_err(|failure| PyOSError::new_err(failure.message))
        })
    }
}
