//! The searches of an explanation. They run side by side, and in rounds, so that every question has
//! an answer early.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;

use super::Finding;
use super::question::{Attempt, Question, Subject};
use crate::model::config::Config;
use crate::solving::search::usable_cpus;
use crate::solving::study::budget::Budget;
use crate::solving::study::planner::{PlanError, Progress};
use crate::solving::study::searches::Checked;
use crate::solving::study::timing::{self, Finish};

/// By round: its share of the budget that is left.
const SHARES: [f64; 3] = [0.2, 0.5, 1.0];
/// Each question keeps its best plan to go on from, if all of them have no more rows than this.
const MOST_ROWS_KEPT: usize = 200_000;
const PROGRESS_INTERVAL: Duration = Duration::from_millis(100);

type Observer<'o> = &'o mut dyn FnMut(Progress);

pub(super) struct Rounds<'a> {
    subject: &'a Subject<'a>,
    pub budget: Budget<'a>,
    pub questions: Vec<Question>,
    /// With its round and question, which decide between equals.
    pub cheaper: Option<((u64, usize), Checked)>,
}

impl<'a> Rounds<'a> {
    pub fn new(subject: &'a Subject<'a>, budget: Budget<'a>) -> Self {
        Self { subject, budget, questions: subject.questions(), cheaper: None }
    }

    pub fn run(&mut self, observer: Observer<'_>) -> Result<(), PlanError> {
        for (round, share) in (0..).zip(SHARES) {
            let share = share * self.budget.left();
            let mut attempts = self.round(round, share, observer)?;
            self.budget.iterations += (share * self.budget.config.iterations as f64) as u64;
            // The order in which they came depends on the threads.
            attempts.sort_by_key(|&(question, _)| question);
            attempts.into_iter().for_each(|(question, attempt)| self.answer(question, attempt));
        }
        Ok(())
    }

    /// One attempt at each open question, in `share` of the budget.
    fn round(
        &mut self,
        round: u64,
        share: f64,
        observer: Observer<'_>,
    ) -> Result<Vec<(usize, Attempt)>, PlanError> {
        let open = &self.open_questions();
        let (subject, budget, questions) = (self.subject, &self.budget, &self.questions);
        let threads =
            if budget.config.threads == 0 { usable_cpus() } else { budget.config.threads };
        let (threads, before) = (threads.min(open.len()), budget.left());
        let finishing = timing::postprocessing(subject.model, budget.config, Finish::Write).seconds;
        let least = budget.share_of_seconds(2.0 * finishing);
        let config_for = &|job: usize| {
            let own = match budget.is_timed() {
                true => {
                    (share - (before - budget.left()) - least)
                        / (open.len() - job).div_ceil(threads) as f64
                }
                false => share / open.len() as f64,
            };
            let seed = (budget.config.seed + round) % (1 << 62);
            let config = Config { seed, threads: 1, ..budget.config_for(own.max(least / 2.0)) };
            (budget.left() > least).then_some(config)
        };
        let keeps_plans = questions.len() * subject.result.tables.routes.len() <= MOST_ROWS_KEPT;
        let (next, cheaper, mut replies) = (&AtomicUsize::new(0), &mut self.cheaper, Vec::new());
        std::thread::scope(|scope| {
            let (outbox, inbox) = channel();
            for outbox in vec![outbox; threads] {
                let jobs = std::iter::repeat_with(|| next.fetch_add(1, Relaxed));
                let mut attempts = jobs.map_while(move |job| {
                    let (&at, config) = (open.get(job)?, config_for(job)?);
                    Some((at, subject.attempt(&questions[at], round, &config, budget.interrupt)))
                });
                scope.spawn(move || attempts.try_for_each(|attempt| outbox.send(attempt).ok()));
            }
            loop {
                match inbox.recv_timeout(PROGRESS_INTERVAL) {
                    Ok((question, attempt)) => {
                        let Attempt { answer, plan } = attempt?;
                        let order = (round, question);
                        if let Some(plan) = plan.as_deref()
                            && answer.finding == Finding::Cheaper
                            && cheaper
                                .as_ref()
                                .is_none_or(|(at, best)| (plan.rank, order) < (best.rank, *at))
                        {
                            *cheaper = Some((order, plan.clone()));
                        }
                        replies.push((
                            question,
                            Attempt { answer, plan: plan.filter(|_| keeps_plans) },
                        ));
                    }
                    Err(RecvTimeoutError::Timeout) => {}
                    Err(RecvTimeoutError::Disconnected) => return Ok(replies),
                }
                let counted = before - share * replies.len() as f64 / open.len() as f64;
                let done = 1.0 - if budget.is_timed() { budget.left() } else { counted };
                observer(Progress { done, cost: Some(subject.result.rank.cost), stage: "explain" });
            }
        })
    }

    /// In case the time runs out, those not yet tried come first, and then the dearest fibers.
    fn open_questions(&self) -> Vec<usize> {
        let study = &self.subject.model.study;
        let finding = |at: usize| self.questions[at].answer.finding;
        let price = |at: usize| study.cables[self.questions[at].cable].fiber_price(&study.prices);
        let all = 0..self.questions.len();
        let mut open: Vec<_> = all.filter(|&at| finding(at) != Finding::Impossible).collect();
        open.sort_by(|&a, &b| price(b).total_cmp(&price(a)));
        open.sort_by_key(|&at| finding(at) != Finding::NotTried);
        open
    }

    /// A plan that was found for one question also answers any other whose restriction it keeps.
    fn answer(&mut self, asked: usize, Attempt { answer: found, plan }: Attempt) {
        self.questions.iter_mut().for_each(|question| question.consider(&found));
        let question = &mut self.questions[asked];
        question.plan = plan.or(question.plan.take());
        if question.answer.otherwise.is_none() && found.finding != Finding::NotTried {
            question.answer.finding = found.finding;
        }
    }
}
