//! One row of an explanation: the search for its plan, and what that plan does differently.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::Instant;

use super::{Alternative, FiberChange, Finding};
use crate::model::config::Config;
use crate::model::study::numbered::{Model, tidy_number};
use crate::model::study::{CableUse, Route, Tables};
use crate::solving::study::budget::Budget;
use crate::solving::study::modes::{self, AllModes};
use crate::solving::study::planner::PlanError;
use crate::solving::study::restriction::Restriction;
use crate::solving::study::searches::{Checked, Searches};
use crate::solving::study::timing::{self, Finish};

/// Of an attempt's budget, for the proof that no plan exists, once a search has found none.
const PROOF_SHARE: f64 = 0.3;
/// The share of the cooling schedule that a search goes through. More would undo the result.
const REHEAT: f64 = 0.15;

/// The result that is explained.
pub(super) struct Subject<'a> {
    pub model: &'a Model,
    pub result: Checked,
    /// Whether other modes can be tried in no time.
    pub is_tiny: bool,
}

pub(super) struct Question {
    pub cable: usize,
    pub restriction: Restriction,
    /// The best so far.
    pub answer: Alternative,
    /// The best plan of its own searches, if there is room to keep it.
    pub plan: Option<Box<Checked>>,
}

/// What one attempt at a question gave.
pub(super) struct Attempt {
    /// But for its cable.
    pub answer: Alternative,
    pub plan: Option<Box<Checked>>,
}

impl Attempt {
    fn failed(finding: Finding) -> Self {
        Self { answer: Alternative { finding, ..Alternative::default() }, plan: None }
    }
}

impl Question {
    /// Takes what was `found` for any question, if that plan keeps its restriction and is better.
    pub fn consider(&mut self, found: &Alternative) {
        let (Some(cost), own) = (found.otherwise, &mut self.answer) else { return };
        let change = found.instead.iter().find(|change| change.cable == own.cable);
        let bought = i64::from(own.bought) + change.map_or(0, |change| change.fibers);
        let beats = |known| (cost, found.services.len()) < (known, own.services.len());
        if self.restriction.violation(|_| bought as u32) == 0 && own.otherwise.is_none_or(beats) {
            *own = Alternative { cable: own.cable.clone(), bought: own.bought, ..found.clone() };
        }
    }
}

impl Subject<'_> {
    /// In the order of the cables.
    pub fn questions(&self) -> Vec<Question> {
        let cables = self.result.tables.summary.cables.iter().enumerate();
        let questions = cables.filter_map(|(cable, used)| {
            let restriction = match used.new_fibers.checked_sub(1) {
                Some(fibers) => Restriction::AtMost { cable, fibers },
                None if used.old_fibers == 0 => Restriction::Built { cable, may_take_more: false },
                None => return None,
            };
            let (name, bought) = (used.cable.clone(), used.new_fibers);
            let answer = Alternative { cable: name, bought, ..Alternative::default() };
            Some(Question { cable, restriction, answer, plan: None })
        });
        questions.collect()
    }

    /// One search for `question`, from its best plan or else from the result. If an earlier round
    /// found none, it first tries to prove that there is none.
    pub fn attempt(
        &self,
        question: &Question,
        round: u64,
        config: &Config,
        interrupt: &AtomicBool,
    ) -> Result<Attempt, PlanError> {
        let (model, result) = (self.model, &self.result);
        let has_failed = question.answer.finding == Finding::NotFound;
        let restriction = match question.restriction {
            Restriction::Built { cable, .. } => {
                Restriction::Built { cable, may_take_more: round == 0 }
            }
            other => other,
        };
        let budget = Budget::new(config, Instant::now(), interrupt);
        let is_impossible = match restriction {
            Restriction::Built { cable, .. } => {
                model.is_retired(cable) || model.study.cables[cable].max_fibers == Some(0)
            }
            _ if has_failed && result.rank.is_met() => {
                let (all, effort) =
                    (AllModes::new(model, restriction)?, budget.effort(PROOF_SHARE));
                !all.prove(effort, &|| interrupt.load(Relaxed))?.bound.obstacles.is_empty()
            }
            _ => false,
        };
        if is_impossible {
            return Ok(Attempt::failed(Finding::Impossible));
        }
        let mut ignore = |_, _: &dyn Fn() -> Option<Tables>| {};
        let mut searches = Searches::new(model, budget, &mut ignore);
        searches.restriction = restriction;
        searches.best = match &question.plan {
            Some(plan) => Some(Checked::clone(plan)),
            None => Checked::new(model, result.tables.clone(), &result.modes, restriction).ok(),
        };
        if self.is_tiny {
            modes::search(&mut searches, Finish::Check)?;
        } else {
            let config = Config {
                bound_share: 0.0,
                sketch_share: 0.0,
                restart_passes: 0,
                reheat: REHEAT,
                ..searches.budget.config_for(1.0)
            };
            let postprocessing = timing::postprocessing(model, &config, Finish::Check);
            searches.search(&result.modes, config, true, postprocessing)?;
        }
        let is_sound =
            |best: &Checked| best.rank.violation == 0 && best.rank.misses <= result.rank.misses;
        Ok(match searches.best.filter(is_sound) {
            Some(plan) => Attempt { answer: self.compare(&plan), plan: Some(plan.into()) },
            None if searches.budget.is_interrupted() => Attempt::failed(Finding::NotTried),
            None => Attempt::failed(Finding::NotFound),
        })
    }

    /// `other` as the answer to a question, but for its cable.
    fn compare(&self, other: &Checked) -> Alternative {
        let cables = self.result.tables.summary.cables.iter().zip(&other.tables.summary.cables);
        let change = |(before, now): (&CableUse, &CableUse)| FiberChange {
            cable: now.cable.clone(),
            fibers: i64::from(now.new_fibers) - i64::from(before.new_fibers),
        };
        let (cost, otherwise) = (self.result.rank.cost, other.rank.cost);
        // The difference is exact only to the last digits of the costs.
        let scale = 10f64.powf(11.0 - cost.max(otherwise).max(1.0).log10().floor());
        let difference = tidy_number(((otherwise - cost) * scale).round() / scale);
        Alternative {
            otherwise: Some(otherwise),
            instead: cables.map(change).filter(|change| change.fibers != 0).collect(),
            services: rerouted(&self.result.tables.routes, &other.tables.routes),
            difference: Some(difference),
            finding: match difference {
                0.0 => Finding::Equal,
                ..0.0 => Finding::Cheaper,
                _ => Finding::Dearer,
            },
            ..Alternative::default()
        }
    }
}

/// The services whose paths take other cables. Circuits that only trade routes do not count.
fn rerouted(before: &[Route], now: &[Route]) -> Vec<String> {
    let sorted = |routes| {
        let mut sorted = Vec::<&Route>::from_iter(routes);
        sorted.sort_by(|a, b| a.service.cmp(&b.service).then_with(|| a.cmp_route(b)));
        sorted
    };
    let (before, now) = (sorted(before), sorted(now));
    let is_one_service = |a: &&Route, b: &&Route| a.service == b.service;
    let differ = |(a, b): &(&[&Route], &[&Route])| {
        a.len() != b.len() || a.iter().zip(*b).any(|(a, b)| a.cmp_route(b).is_ne())
    };
    let services = before.chunk_by(is_one_service).zip(now.chunk_by(is_one_service)).filter(differ);
    services.map(|(paths, _)| paths[0].service.clone()).collect()
}
