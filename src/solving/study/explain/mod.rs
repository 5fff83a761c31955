//! Why a result buys a fiber, and whether a candidate is worth building.

mod answers;

use std::collections::{BTreeMap, BTreeSet};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::Instant;

pub use answers::{Alternative, Explanation, FiberChange, Finding};

use super::planner::{PlanError, Progress};
use crate::model::config::Config;
use crate::model::study::{Study, Tables, Verdict};

/// [`Study::explain`], with a way to interrupt it, or an observer.
#[must_use]
pub struct Explainer<'a> {
    study: &'a Study,
    tables: &'a Tables,
    config: &'a Config,
    started: Instant,
    interrupt: Option<&'a AtomicBool>,
    observer: Box<dyn FnMut(Progress) + 'a>,
}

impl Study {
    /// Finds what the best plan costs with one fiber fewer on each cable that `tables` buy fibers
    /// for, and with each unbuilt candidate built. The budget of `config` is for all answers.
    pub fn explain(&self, tables: &Tables, config: &Config) -> Result<Explanation, PlanError> {
        self.explainer(tables, config).run()
    }

    /// Prepares [`Self::explain`], and starts its clock.
    pub fn explainer<'a>(&'a self, tables: &'a Tables, config: &'a Config) -> Explainer<'a> {
        let (started, observer) = (Instant::now(), Box::new(|_| {}));
        Explainer { study: self, tables, config, started, interrupt: None, observer }
    }

    /// A budget for [`Self::explain`] that suits its size: under a minute.
    pub fn default_seconds_to_explain(&self) -> f64 {
        const MOST: f64 = 55.0;
        (3.0 * self.default_seconds()).min(MOST)
    }
}

impl<'a> Explainer<'a> {
    /// Counts [`Config::seconds`] from an earlier moment.
    pub fn started_at(self, started: Instant) -> Self {
        Self { started, ..self }
    }

    /// Ends the run with the answers so far soon after `flag` is set.
    pub fn interrupted_by(self, flag: &'a AtomicBool) -> Self {
        Self { interrupt: Some(flag), ..self }
    }

    /// Calls `observer` as the run goes on, on the calling thread.
    pub fn observed_by(self, observer: impl FnMut(Progress) + 'a) -> Self {
        Self { observer: Box::new(observer), ..self }
    }

    /// Searches until the budget ends.
    pub fn run(mut self) -> Result<Explanation, PlanError> {
        let cost = self.study.check(self.tables)?.summary.cost;
        let never = AtomicBool::new(false);
        let interrupt = self.interrupt.unwrap_or(&never);
        let (before, mut rows) = (bought(self.tables), Vec::new());
        for (done, (&cable, &fibers)) in before.iter().enumerate() {
            let share = done as f64 / before.len() as f64;
            (self.observer)(Progress { done: share, cost: Some(cost), stage: "explain" });
            let mut study = self.study.clone();
            for one in study.cables.iter_mut().filter(|one| one.name == cable) {
                one.max_fibers = Some(one.fibers + fibers as u32 - 1);
            }
            let left = self.config.seconds - self.started.elapsed().as_secs_f64();
            let seconds = (left / (before.len() - done) as f64).max(0.001);
            let config = Config { seconds, ..self.config.clone() };
            let other = study.planner(&config).interrupted_by(interrupt).run()?.tables;
            let row =
                Alternative { cable: cable.into(), bought: fibers as u32, ..Default::default() };
            rows.push(compare(row, self.tables, cost, &other));
        }
        Ok(Explanation { cost, rows, cheaper: None, was_interrupted: interrupt.load(Relaxed) })
    }
}

fn bought(tables: &Tables) -> BTreeMap<&str, i64> {
    let mut bought = BTreeMap::new();
    for row in &tables.build {
        *bought.entry(row.cable.as_str()).or_default() += i64::from(row.fibers);
    }
    bought
}

fn compare(row: Alternative, result: &Tables, cost: f64, other: &Tables) -> Alternative {
    if !other.summary.is_met() {
        let is_proven = other.summary.misses.iter().any(|miss| miss.verdict == Verdict::Impossible);
        let finding = if is_proven { Finding::Impossible } else { Finding::NotFound };
        return Alternative { finding, ..row };
    }
    let mut changes = bought(other);
    bought(result).into_iter().for_each(|(cable, n)| *changes.entry(cable).or_default() -= n);
    let changes = changes.into_iter().filter(|&(_, fibers)| fibers != 0);
    let moved = result.routes.iter().zip(&other.routes).filter(|(a, b)| a.cables != b.cables);
    let services: BTreeSet<_> = moved.map(|(route, _)| route.service.clone()).collect();
    let difference = other.summary.cost - cost;
    Alternative {
        otherwise: Some(other.summary.cost),
        instead: changes
            .map(|(cable, fibers)| FiberChange { cable: cable.into(), fibers })
            .collect(),
        services: services.into_iter().collect(),
        difference: Some(difference),
        finding: match difference {
            0.0 => Finding::Equal,
            ..0.0 => Finding::Cheaper,
            _ => Finding::Dearer,
        },
        ..row
    }
}
