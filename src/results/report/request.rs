//! A report as the library's users ask for it.

use std::io::{self, Write};
use std::time::Duration;

use super::{Analysis, Run, Subject};
use crate::check::{Violation, check_kept, check_with_max_added, take_over};
use crate::model::sites::Sites;
use crate::model::{Instance, Kept, Plan, Rules, TraceRow};
use crate::solving::growth::Growth;
use crate::solving::solver::{Solution, SolveError};

/// The most time spent on a bound for a plan that comes without one.
const BOUND_TIME: Duration = Duration::from_secs(2);

/// A plan as people read it. `docs/report.md` describes the four formats.
///
/// ```
/// use fiberplan::{Config, Instance, Report, solve};
///
/// let instance = Instance::parse(&std::fs::read("instances/sample.txt")?)?;
/// let solution = solve(&instance, &Config::from_toml("iterations = 2000")?)?;
/// let mut table = Vec::new();
/// Report::of_run(&instance, &solution).write_csv(&mut table)?;
/// assert!(table.starts_with(b"link,from,to,"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct Report<'a> {
    title: &'a str,
    instance: &'a Instance,
    plan: &'a Plan,
    run: Option<&'a Solution>,
    sites: Option<&'a Sites>,
    rules: Option<&'a Rules>,
    old: Option<(&'a Instance, &'a Plan)>,
    trace: &'a [TraceRow],
}

/// Why a report was not written.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ReportError {
    /// The plan breaks a rule of the contest. One that lacks only protection gets its report.
    #[error("the plan is invalid: {0}")]
    Invalid(#[from] Violation),
    /// The sites, the rules or the old plan do not go with the plan.
    #[error("{0}")]
    Mismatch(String),
    /// The output failed.
    #[error(transparent)]
    Io(#[from] io::Error),
}

impl<'a> Report<'a> {
    /// A report on any plan. The page and the JSON spend up to 2 seconds on a lower bound.
    pub fn new(instance: &'a Instance, plan: &'a Plan) -> Self {
        let (run, sites, rules, old) = (None, None, None, None);
        Self { title: "Network", instance, plan, run, sites, rules, old, trace: &[] }
    }

    /// A report on a run's plan, with that run's bound and convergence. Give it the rules and the
    /// old plan that the run had.
    pub fn of_run(instance: &'a Instance, solution: &'a Solution) -> Self {
        Self { run: Some(solution), ..Self::new(instance, &solution.plan) }
    }

    /// Heads the page and the map.
    pub fn titled(self, title: &'a str) -> Self {
        Self { title, ..self }
    }

    /// Gives nodes their names and positions.
    pub fn with_sites(self, sites: &'a Sites) -> Self {
        Self { sites: Some(sites), ..self }
    }

    /// Prices and judges the plan by `rules`.
    pub fn under(self, rules: &'a Rules) -> Self {
        Self { rules: Some(rules), ..self }
    }

    /// Separates what is new from what [`Solver::keeping`](crate::Solver::keeping) took over.
    pub fn keeping(self, old: &'a Instance, old_plan: &'a Plan) -> Self {
        Self { old: Some((old, old_plan)), ..self }
    }

    /// Plots on the page how the search went.
    pub fn with_trace(self, trace: &'a [TraceRow]) -> Self {
        Self { trace, ..self }
    }

    /// Writes one self-contained page.
    pub fn write_html(&self, out: impl Write) -> Result<(), ReportError> {
        self.write(|analysis, run| analysis.write_html(&run(), self.trace, out))
    }

    /// Writes the map.
    pub fn write_svg(&self, out: impl Write) -> Result<(), ReportError> {
        self.write(|analysis, _| analysis.write_svg(out))
    }

    /// Writes the links to build.
    pub fn write_csv(&self, out: impl Write) -> Result<(), ReportError> {
        self.write(|analysis, _| analysis.write_csv(out))
    }

    /// Writes the whole plan, with names.
    pub fn write_json(&self, out: impl Write) -> Result<(), ReportError> {
        self.write(|analysis, run| analysis.write_json(&run(), out))
    }

    fn write(
        &self,
        write: impl FnOnce(&Analysis<'_>, &dyn Fn() -> Run) -> io::Result<()>,
    ) -> Result<(), ReportError> {
        let Self { title, instance, plan, sites, .. } = *self;
        check_with_max_added(instance, plan, u64::MAX)?;
        let contest = Rules::default();
        let rules = self.rules.unwrap_or(&contest);
        let kept = self.kept().map_err(ReportError::Mismatch)?;
        self.require_match(rules, kept.as_ref()).map_err(ReportError::Mismatch)?;
        let subject = Subject { title, instance, plan, sites, rules, kept: kept.as_ref() };
        let run = || self.run.map_or_else(|| subject.bounded_in(BOUND_TIME), Run::from);
        Ok(write(&Analysis::new(subject), &run)?)
    }

    fn kept(&self) -> Result<Option<Kept>, String> {
        let Some((old, old_plan)) = self.old else { return Ok(None) };
        let kept = take_over(old, old_plan, self.instance)
            .map_err(|why| SolveError::CannotKeep(why).to_string())?;
        check_kept(self.instance, self.plan, &kept)
            .map_err(|why| format!("the plan does not keep the old one: {why}"))?;
        Ok(Some(kept))
    }

    fn require_match(&self, rules: &Rules, kept: Option<&Kept>) -> Result<(), String> {
        let price = |plan| rules.bill(self.instance, plan).total;
        let totals = (price(self.plan), kept.map_or(0, |kept| price(&kept.plan)));
        let nodes = self.instance.node_count();
        if let Some(sites) = self.sites.filter(|sites| sites.sites.len() != nodes) {
            Err(format!("there are {} sites for {nodes} nodes", sites.sites.len()))
        } else if totals.0 == u64::MAX {
            Err(SolveError::TooDear.to_string())
        } else if self.run.is_some_and(|run| (run.total, run.kept_total) != totals) {
            Err("the run had other prices or another old plan; give the report the same".into())
        } else {
            Ok(())
        }
    }
}

impl From<&Solution> for Run {
    fn from(Solution { bound, bound_fibers, history, .. }: &Solution) -> Self {
        Self {
            bound: *bound,
            bound_fibers: *bound_fibers,
            history: history.iter().map(|best| (best.seconds, best.total)).collect(),
            seconds: history.last().map_or(0.0, |best| best.seconds),
        }
    }
}

impl Subject<'_> {
    /// For a plan whose run is not known: the best bound that `time` buys.
    pub fn bounded_in(&self, time: Duration) -> Run {
        let growth = Growth::new(self.instance, self.kept);
        let bound = growth.prove_whole(self.rules, (time, u64::MAX), &|| false);
        let bound = bound.expect("a valid plan connects every service");
        Run { bound: bound.cost, bound_fibers: bound.fibers, ..Run::default() }
    }
}
