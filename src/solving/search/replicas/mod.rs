//! Several threads on one plan.
//!
//! Each has a replica of the state and tells the others what it changed, so there are no locks.
//! A thread may route on prices that are a few changes old; any routes still make a valid plan.
//! Where two threads change one service at once, the higher version wins on every replica.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::mpsc::{Receiver, Sender, channel};

use rand::seq::SliceRandom;

use super::Rng;
use super::budget::Stage;
use super::problem::Problem;
use crate::model::network::Route;

/// Tasks between two exchanges, where the order of exchanges is fixed.
const REPEATABLE_BATCH: usize = 4;
/// With fewer steps of route search than this for it, starting a thread takes longer than it saves.
const STEPS_WORTH_A_THREAD: u64 = 1500;

/// A Lamport timestamp: a service's changes so far, and the thread that made the last one.
type Version = (u32, u16);
/// Services and their new routes.
type Changes = Arc<Vec<(usize, Version, Vec<Route>)>>;

/// One rip-up.
#[derive(Clone, Copy, Debug)]
pub(super) struct Task {
    pub service: usize,
    /// Rip up only the paths that are still in conflict when their turn comes.
    pub conflicts_only: bool,
}

impl Task {
    /// Every one of `services`, in random order.
    pub fn whole_pass(services: impl Iterator<Item = usize>, rng: &mut Rng) -> Vec<Self> {
        let mut tasks: Vec<_> =
            services.map(|service| Self { service, conflicts_only: false }).collect();
        tasks.shuffle(rng);
        tasks
    }

    /// A whole pass, but for the services that may not move in the same round as another.
    pub fn for_all(problem: &Problem<'_>, rng: &mut Rng) -> Vec<Self> {
        let mut tasks = Self::whole_pass(problem.services(), rng);
        problem.keep_one_member_each(&mut tasks);
        tasks
    }
}

/// One thread's replica of a plan, and the means to improve it.
pub(super) trait Replica: Send {
    /// What all threads read during a round.
    type Guides: Sync;

    /// Adds each service whose routes it changes to `changed`.
    fn perform(&mut self, task: Task, guides: &Self::Guides, changed: &mut Vec<usize>);
    /// Steps of route search so far.
    fn steps(&self) -> u64;
    fn routes_of(&self, service: usize) -> &[Route];
    fn replace(&mut self, service: usize, routes: &[Route]);
    /// Takes over what the schedule has set in `leader` between rounds.
    fn copy_prices(&mut self, leader: &Self);
}

pub(super) struct Replicas<M> {
    /// The first one leads: between rounds, only its replica is current.
    copies: Vec<Versioned<M>>,
    /// In the last round, and a guess before the first.
    steps_per_task: u64,
}

struct Versioned<M> {
    replica: M,
    /// By service.
    versions: Vec<Version>,
}

impl<M: Replica> Replicas<M> {
    /// The replicas must start with equal routes.
    pub fn new(replicas: impl Iterator<Item = M>, services: usize) -> Self {
        let copies =
            replicas.map(|replica| Versioned { replica, versions: vec![(0, 0); services] });
        Self { copies: copies.collect(), steps_per_task: 100 }
    }

    pub fn leader(&mut self) -> &mut M {
        &mut self.copies[0].replica
    }

    pub fn leader_ref(&self) -> &M {
        &self.copies[0].replica
    }

    pub fn iter(&self) -> impl Iterator<Item = &M> {
        self.copies.iter().map(|copy| &copy.replica)
    }

    pub fn iter_mut(&mut self) -> impl Iterator<Item = &mut M> {
        self.copies.iter_mut().map(|copy| &mut copy.replica)
    }

    pub fn steps(&self) -> u64 {
        self.iter().map(M::steps).sum()
    }

    /// Changes a service's routes between rounds.
    pub fn replace(&mut self, service: usize, routes: &[Route]) {
        self.copies[0].replica.replace(service, routes);
        self.copies[0].note_change(service, 0);
    }

    /// One round: performs `tasks`, which name each service at most once. One thread first does
    /// the `side_job`.
    pub fn perform(
        &mut self,
        tasks: &[Task],
        guides: &M::Guides,
        stage: &Stage<'_>,
        side_job: impl FnOnce(),
    ) {
        let tasks = &tasks[..stage.allow(tasks.len())];
        let worthwhile = tasks.len() as u64 * self.steps_per_task / STEPS_WORTH_A_THREAD;
        let threads = self.copies.len().min(tasks.len() / 2).min(worthwhile as usize).max(1);
        let steps_before = self.steps();
        let round = Round::<M> { tasks, guides, stage, threads, dealt: AtomicUsize::new(0) };
        let [leader, helpers @ ..] = &mut self.copies[..threads] else { return };
        helpers.iter_mut().for_each(|helper| helper.catch_up(leader));
        let mut mailboxes = Mailbox::connect(threads).into_iter().enumerate();
        let Some((_, mailbox)) = mailboxes.next() else { return };
        std::thread::scope(|scope| {
            for (helper, (number, mailbox)) in helpers.iter_mut().zip(mailboxes) {
                let round = &round;
                scope.spawn(move || round.work(helper, number, mailbox));
            }
            side_job();
            round.work(leader, 0, mailbox);
        });
        // Rounding may allow no task just before a stage ends; it must end all the same.
        let least = usize::from(!stage.is_over());
        let done = round.dealt.into_inner().min(tasks.len());
        stage.spend(done.max(least));
        self.steps_per_task = 1 + (self.steps() - steps_before) / done.max(1) as u64;
    }
}

impl<M: Replica> Versioned<M> {
    fn note_change(&mut self, service: usize, thread: usize) -> Version {
        self.versions[service] = (self.versions[service].0 + 1, thread as u16);
        self.versions[service]
    }

    fn apply(&mut self, changes: &Changes) {
        for (service, version, routes) in changes.iter() {
            if *version > self.versions[*service] {
                self.versions[*service] = *version;
                self.replica.replace(*service, routes);
            }
        }
    }

    fn catch_up(&mut self, leader: &Self) {
        if self.versions != leader.versions {
            for (service, (own, &current)) in
                self.versions.iter_mut().zip(&leader.versions).enumerate()
            {
                if std::mem::replace(own, current) != current {
                    self.replica.replace(service, leader.replica.routes_of(service));
                }
            }
        }
        self.replica.copy_prices(&leader.replica);
    }
}

struct Round<'r, M: Replica> {
    tasks: &'r [Task],
    guides: &'r M::Guides,
    stage: &'r Stage<'r>,
    threads: usize,
    dealt: AtomicUsize,
}

impl<M: Replica> Round<'_, M> {
    fn work(&self, copy: &mut Versioned<M>, number: usize, mailbox: Mailbox) {
        let Mailbox { outboxes, inboxes } = mailbox;
        let is_repeatable = self.stage.budget.is_repeatable();
        let mut changed = Vec::new();
        for turn in 0.. {
            let size = if is_repeatable { REPEATABLE_BATCH } else { 1 };
            let next = self.dealt.fetch_add(size, Relaxed);
            let first = if is_repeatable { (turn * self.threads + number) * size } else { next };
            if first >= self.tasks.len() || self.stage.is_overdue() {
                break;
            }
            for inbox in &inboxes {
                if !is_repeatable {
                    inbox.try_iter().for_each(|changes| copy.apply(&changes));
                } else if turn >= 2 {
                    // Waiting for the turn before last, not the last, leaves slack for uneven tasks.
                    inbox.recv().into_iter().for_each(|changes| copy.apply(&changes));
                }
            }
            let mut changes = Vec::new();
            for &task in self.tasks[first..].iter().take(size) {
                copy.replica.perform(task, self.guides, &mut changed);
                for service in changed.drain(..) {
                    let version = copy.note_change(service, number);
                    if self.threads > 1 {
                        changes.push((service, version, copy.replica.routes_of(service).to_vec()));
                    }
                }
            }
            if self.threads > 1 && (is_repeatable || !changes.is_empty()) {
                let changes = Arc::new(changes);
                // A thread that has failed no longer listens; the scope reports that.
                outboxes.iter().for_each(|outbox| drop(outbox.send(Arc::clone(&changes))));
            }
        }
        drop(outboxes);
        inboxes.iter().flatten().for_each(|changes| copy.apply(&changes));
    }
}

/// One thread's channels to and from each of the others.
#[derive(Default)]
struct Mailbox {
    outboxes: Vec<Sender<Changes>>,
    inboxes: Vec<Receiver<Changes>>,
}

impl Mailbox {
    fn connect(threads: usize) -> Vec<Self> {
        let mut mailboxes: Vec<Self> = (0..threads).map(|_| Self::default()).collect();
        for from in 0..threads {
            for to in (0..threads).filter(|&to| to != from) {
                let (outbox, inbox) = channel();
                mailboxes[from].outboxes.push(outbox);
                mailboxes[to].inboxes.push(inbox);
            }
        }
        mailboxes
    }
}

#[cfg(test)]
mod tests;
