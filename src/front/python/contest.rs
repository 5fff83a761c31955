//! The contest's instances and plans. Figures go to Python as JSON.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, Instant};

use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use serde_json::json;

use super::error::{InvalidPlanError, bad_input, detached, unwritable};
use super::settings::Parameters;
use super::watch::watched;
use crate::check::check_under;
use crate::front::cli::{self, Problem};
use crate::model::Cost;
use crate::model::config::Config;
use crate::reading::format::{PlanFile, SizeLimit};
use crate::solving::bound::BoundError;
use crate::solving::solver::Event;

/// An instance, and the rules that its plans are made and judged under.
#[pyclass(frozen, module = "fiberplan._native")]
pub(super) struct Instance(Arc<Problem>);

#[derive(FromPyObject)]
enum PlanSource {
    /// Its text.
    Solved(PyBackedBytes),
    File(PathBuf),
}

#[pymethods]
impl Instance {
    #[new]
    fn new(py: Python<'_>, path: PathBuf, rules: Option<PathBuf>) -> PyResult<Self> {
        detached(py, || Ok(Self(Arc::new(Problem::read(&path, rules.as_deref())?))))
    }

    /// N, M, T, R, P, D and H.
    fn sizes(&self) -> [usize; 7] {
        self.0.instance.sizes()
    }

    /// The plan's text, the statistics of `solve --stats` with the trace, and the warnings. Then
    /// whether Ctrl-C came.
    #[expect(clippy::type_complexity, reason = "Python unpacks it")]
    fn solve(
        &self,
        py: Python<'_>,
        parameters: Parameters,
        is_traced: bool,
        callback: Bound<'_, PyAny>,
    ) -> PyResult<((Vec<u8>, String, Vec<String>), bool)> {
        let (problem, layers) = (Arc::clone(&self.0), parameters.layers()?);
        let config = layers.config();
        watched(py, Some(&callback), move |stop, tell| {
            let (solver, started) = (problem.solver(&config, stop), Instant::now());
            let observer = |event: Event<'_>| {
                if let Event::Progress { done, total, stage, .. } = event {
                    tell((done, Some(total as f64), stage));
                }
            };
            let solver = if is_traced { solver.traced() } else { solver };
            let solution = solver.observed_by(observer).run()?;
            let mut stats =
                json!(problem.stats(&solution, &config, started.elapsed().as_secs_f64()));
            stats["trace"] = json!(solution.trace);
            let mut warnings = solution.warnings;
            warnings.extend(layers.notes());
            let Problem { instance, rules, .. } = &*problem;
            if let Err(violation) = check_under(instance, &solution.plan, rules, config.max_added) {
                warnings.push(format!("no plan that meets every rule was found: {violation}"));
            }
            let mut text = Vec::new();
            solution.plan.write(&mut text)?;
            Ok((text, stats.to_string(), warnings))
        })
    }

    /// The cost, and the fibers, amplifiers and edges that it pays for.
    fn check(
        &self,
        py: Python<'_>,
        plan: PlanSource,
        max_added: Option<u64>,
    ) -> PyResult<[u64; 4]> {
        let Problem { instance, rules, .. } = &*self.0;
        let max_added = max_added.unwrap_or(Config::default().max_added);
        detached(py, || {
            let (bytes, name) = match &plan {
                PlanSource::Solved(text) => (text.to_vec(), Path::new("the solution")),
                PlanSource::File(path) => (cli::read_bytes(path, SizeLimit::PLAN)?, &**path),
            };
            let judged = self.0.judge(&bytes, max_added);
            let (PlanFile { plan, .. }, _) =
                judged.map_err(|why| InvalidPlanError::new_err(why.describe(name)))?;
            let total = check_under(instance, &plan, rules, max_added);
            let total = total.map_err(|why| InvalidPlanError::new_err(why.to_string()))?;
            let Cost { fibers, amplifiers, edges } = plan.cost();
            Ok([total, fibers, amplifiers, edges])
        })
    }

    /// The least cost and the fewest fibers, and whether Ctrl-C came.
    fn bound(&self, py: Python<'_>, seconds: f64) -> PyResult<([u64; 2], bool)> {
        if seconds.is_nan() || seconds < 0.0 {
            return Err(bad_input(BoundError::Seconds(seconds)));
        }
        let (problem, time) =
            (Arc::clone(&self.0), Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX));
        watched(py, None, move |stop, _| {
            let bound = problem.bound(time, u64::MAX, stop)?;
            Ok([bound.cost, bound.fibers])
        })
    }
}

/// Writes a file whole or not at all.
#[pyfunction]
pub(super) fn write_file(py: Python<'_>, path: PathBuf, content: &[u8]) -> PyResult<()> {
    detached(py, || cli::write_file(&path, |out| out.write_all(content)).map_err(unwritable))
}
