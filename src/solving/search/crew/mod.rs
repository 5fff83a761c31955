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
}

/// One thread's replica of a plan, and the means to improve it.
pub(super) trait Member: Send {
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

pub(super) struct Crew<M> {
    /// The first one leads: between rounds, only its replica is current.
    seats: Vec<Seat<M>>,
    /// In the last round, and a guess before the first.
    steps_per_task: u64,
}

struct Seat<M> {
    member: M,
    /// By service.
    versions: Vec<Version>,
}

impl<M: Member> Crew<M> {
    /// The members must start with equal routes.
    pub fn new(members: impl Iterator<Item = M>, services: usize) -> Self {
        let seats = members.map(|member| Seat { member, versions: vec![(0, 0); services] });
        Self { seats: seats.collect(), steps_per_task: 100 }
    }

    pub fn leader(&mut self) -> &mut M {
        &mut self.seats[0].member
    }

    pub fn leader_ref(&self) -> &M {
        &self.seats[0].member
    }

    pub fn members(&self) -> impl Iterator<Item = &M> {
        self.seats.iter().map(|seat| &seat.member)
    }

    pub fn members_mut(&mut self) -> impl Iterator<Item = &mut M> {
        self.seats.iter_mut().map(|seat| &mut seat.member)
    }

    pub fn steps(&self) -> u64 {
        self.members().map(M::steps).sum()
    }

    /// Changes a service's routes between rounds.
    pub fn replace(&mut self, service: usize, routes: &[Route]) {
        self.seats[0].member.replace(service, routes);
        self.seats[0].note_change(service, 0);
    }

    /// One round: performs `tasks`, which name each service at most once. One thread first does
    /// the `errand`.
    pub fn perform(
        &mut self,
        tasks: &[Task],
        guides: &M::Guides,
        stage: &Stage<'_>,
        errand: impl FnOnce(),
    ) {
        let tasks = &tasks[..stage.allow(tasks.len())];
        let worthwhile = tasks.len() as u64 * self.steps_per_task / STEPS_WORTH_A_THREAD;
        let threads = self.seats.len().min(tasks.len() / 2).min(worthwhile as usize).max(1);
        let steps_before = self.steps();
        let round = Round::<M> { tasks, guides, stage, threads, dealt: AtomicUsize::new(0) };
        let [leader, helpers @ ..] = &mut self.seats[..threads] else { return };
        helpers.iter_mut().for_each(|helper| helper.catch_up(leader));
        let mut posts = Post::connect(threads).into_iter().enumerate();
        let Some((_, post)) = posts.next() else { return };
        std::thread::scope(|scope| {
            for (helper, (number, post)) in helpers.iter_mut().zip(posts) {
                let round = &round;
                scope.spawn(move || round.work(helper, number, post));
            }
            errand();
            round.work(leader, 0, post);
        });
        // Rounding may allow no task just before a stage ends; it must end all the same.
        let least = usize::from(!stage.is_over());
        let done = round.dealt.into_inner().min(tasks.len());
        stage.spend(done.max(least));
        self.steps_per_task = 1 + (self.steps() - steps_before) / done.max(1) as u64;
    }
}

impl<M: Member> Seat<M> {
    fn note_change(&mut self, service: usize, thread: usize) -> Version {
        self.versions[service] = (self.versions[service].0 + 1, thread as u16);
        self.versions[service]
    }

    fn hear(&mut self, changes: &Changes) {
        for (service, version, routes) in changes.iter() {
            if *version > self.versions[*service] {
                self.versions[*service] = *version;
                self.member.replace(*service, routes);
            }
        }
    }

    fn catch_up(&mut self, leader: &Self) {
        if self.versions != leader.versions {
            for (service, (own, &current)) in
                self.versions.iter_mut().zip(&leader.versions).enumerate()
            {
                if std::mem::replace(own, current) != current {
                    self.member.replace(service, leader.member.routes_of(service));
                }
            }
        }
        self.member.copy_prices(&leader.member);
    }
}

struct Round<'r, M: Member> {
    tasks: &'r [Task],
    guides: &'r M::Guides,
    stage: &'r Stage<'r>,
    threads: usize,
    dealt: AtomicUsize,
}

impl<M: Member> Round<'_, M> {
    fn work(&self, seat: &mut Seat<M>, number: usize, post: Post) {
        let Post { outboxes, inboxes } = post;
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
                    inbox.try_iter().for_each(|news| seat.hear(&news));
                } else if turn >= 2 {
                    // Waiting for the turn before last, not the last, leaves slack for uneven tasks.
                    inbox.recv().into_iter().for_each(|news| seat.hear(&news));
                }
            }
            let mut news = Vec::new();
            for &task in self.tasks[first..].iter().take(size) {
                seat.member.perform(task, self.guides, &mut changed);
                for service in changed.drain(..) {
                    let version = seat.note_change(service, number);
                    if self.threads > 1 {
                        news.push((service, version, seat.member.routes_of(service).to_vec()));
                    }
                }
            }
            if self.threads > 1 && (is_repeatable || !news.is_empty()) {
                let news = Arc::new(news);
                // A thread that has failed no longer listens; the scope reports that.
                outboxes.iter().for_each(|outbox| drop(outbox.send(Arc::clone(&news))));
            }
        }
        drop(outboxes);
        inboxes.iter().flatten().for_each(|news| seat.hear(&news));
    }
}

/// One thread's channels to and from each of the others.
#[derive(Default)]
struct Post {
    outboxes: Vec<Sender<Changes>>,
    inboxes: Vec<Receiver<Changes>>,
}

impl Post {
    fn connect(threads: usize) -> Vec<Self> {
        let mut posts: Vec<Self> = (0..threads).map(|_| Self::default()).collect();
        for from in 0..threads {
            for to in (0..threads).filter(|&to| to != from) {
                let (outbox, inbox) = channel();
                posts[from].outboxes.push(outbox);
                posts[to].inboxes.push(inbox);
            }
        }
        posts
    }
}

#[cfg(test)]
mod tests;
