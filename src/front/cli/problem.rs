//! An instance with all that its plans are made and judged under: its sites file, `--rules` and
//! `--keep`. These mean the same to every command, to sweeps and to Python.

use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::Duration;

use super::config::read_toml;
use super::failure::Failure;
use super::{input, output};
use crate::check::take_over;
use crate::model::config::Config;
use crate::model::quote::quoted;
use crate::model::sites::Sites;
use crate::model::{Bill, Instance, Kept, NodeId, Plan, Rules};
use crate::reading::format::{SizeLimit, beyond_contest_limits};
use crate::results::stats::{CostParts, KeptPart, Sample, Stats};
use crate::solving::bound::{Bound, BoundError};
use crate::solving::growth::Growth;
use crate::solving::solver::{Improvement, Solution, SolveError, Solver};

#[derive(Debug)]
pub(crate) struct Problem {
    pub path: PathBuf,
    pub instance: Instance,
    pub sites: Option<Sites>,
    pub rules: Rules,
    pub kept: Option<Kept>,
}

impl Problem {
    /// A sites file that cannot be used gets a warning, and costs only the names.
    pub fn read(path: &Path, rules: Option<&Path>) -> Result<Self, Failure> {
        let instance = Instance::parse(&input::read_bytes(path, SizeLimit::INSTANCE)?);
        let instance = instance.map_err(|why| Failure::in_file(path, why))?;
        let sites = match input::is_stdin(path) {
            true => None,
            false => Sites::load_beside(path, &instance).map_err(output::warn).ok().flatten(),
        };
        // Ducts may name sites, and the sites file tells which edges form a cable.
        let parse = |text: &str| match &sites {
            Some(sites) => sites.rules(text, &instance),
            None => Rules::from_toml(text, &instance, &[]),
        };
        let rules = match rules {
            Some(path) => read_toml(path, parse)?,
            None if sites.is_some() => parse("").map_err(Failure::usage)?,
            None => Rules::default(),
        };
        let instance = sites.iter().fold(instance, Instance::with_sites);
        Ok(Self { path: path.into(), instance, sites, rules, kept: None })
    }

    /// A planner's network, which has names, never meets the contest's judge.
    pub(super) fn warn_beyond_contest_limits(&self) {
        let beyond = beyond_contest_limits(&self.instance);
        if !beyond.is_empty() && self.sites.is_none() {
            output::warn(format_args!(
                "{} exceeds the contest's limits: {}. fiberplan takes it as it is; \
                 for the contest's judge, make it smaller",
                input::name(&self.path),
                beyond.join("; ")
            ));
        }
    }

    /// The site's name in quotes, or else the node's number.
    pub(super) fn name(&self, node: NodeId) -> String {
        self.sites.as_ref().map_or_else(|| node.to_string(), |sites| quoted(&sites[node].name))
    }

    /// What to append to a message about `nodes`, such as ` (node 3 is "Lyon")`.
    pub(super) fn legend(&self, nodes: &[NodeId]) -> String {
        if self.sites.is_none() || nodes.is_empty() {
            return String::new();
        }
        let names = nodes.iter().map(|&node| format!("node {node} is {}", self.name(node)));
        format!(" ({})", names.collect::<Vec<_>>().join(", "))
    }

    /// What a valid `plan` costs, unless that is too much to count.
    pub(super) fn bill(&self, plan: &Plan) -> Result<Bill, Failure> {
        let bill = self.rules.bill(&self.instance, plan);
        refuse_overflow(bill.total).map(|()| bill)
    }

    /// What was there before, if anything is kept.
    pub(super) fn kept_bill(&self) -> Option<Bill> {
        self.kept.as_ref().map(|kept| self.rules.bill(&self.instance, &kept.plan))
    }

    pub(super) fn kept_part(&self) -> Option<KeptPart> {
        let new_services = self.kept.as_ref()?.new_services().collect();
        Some(KeptPart { parts: self.kept_bill()?.into(), new_services })
    }

    pub fn solver<'a>(&'a self, config: &'a Config, interrupt: &'a AtomicBool) -> Solver<'a> {
        let solver = Solver::new(&self.instance, config).under(self.rules.clone());
        solver.around(self.kept.clone()).interrupted_by(interrupt)
    }

    /// The proof ends early once it shows that more than `max_added` fibers are needed.
    pub fn bound(
        &self,
        time: Duration,
        max_added: u64,
        interrupt: &AtomicBool,
    ) -> Result<Bound, Failure> {
        let growth = Growth::new(&self.instance, self.kept.as_ref());
        let bound = growth.prove_whole(&self.rules, (time, max_added), &|| interrupt.load(Relaxed));
        let bound = bound.map_err(|error| match error {
            BoundError::Disconnected { from, to, .. } => {
                Failure::rejected(error.to_string() + &self.legend(&[from, to]))
            }
            BoundError::Seconds(_) => Failure::usage(error),
        })?;
        refuse_overflow(bound.cost).map(|()| bound)
    }

    /// Of a run that took so many `seconds`.
    pub fn stats(&self, solution: &Solution, config: &Config, seconds: f64) -> Stats {
        let sample = |&Improvement { seconds, cost, total }| Sample {
            seconds,
            best: CostParts::new(total, cost),
        };
        Stats {
            instance_digest: Some(self.instance.digest()),
            prices: self.rules.prices,
            kept: self.kept_part(),
            threads: solution.threads,
            best: CostParts::new(solution.total, solution.cost),
            bound: solution.bound,
            bound_fibers: solution.bound_fibers,
            iterations: solution.iterations,
            routes: solution.routes,
            history: solution.history.iter().map(sample).collect(),
            moves: solution.moves.clone(),
            ..Stats::begin(config, &solution.stop, seconds)
        }
    }

    /// Takes over the fibers and paths of an old plan.
    pub(super) fn keep(&mut self, old_instance: &Path, old_plan: &Path) -> Result<(), Failure> {
        let old = Self::read(old_instance, None)?;
        let plan = old.read_plan(old_plan, u64::MAX)?;
        let kept = take_over(&old.instance, &plan, &self.instance).map_err(|difference| {
            Failure::usage(format!(
                "{} is not {} grown: {difference}\n\
                 --keep allows other services, and more nodes and edges",
                input::name(&self.path),
                input::name(old_instance),
            ))
        })?;
        self.kept = Some(kept);
        Ok(())
    }
}

fn refuse_overflow(total: u64) -> Result<(), Failure> {
    if total == u64::MAX { Err(Failure::usage(SolveError::TooDear)) } else { Ok(()) }
}
