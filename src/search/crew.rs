//! Several threads on one plan.
//!
//! Each has a replica of the state and tells the others what it changed, so there are no locks.
//! A thread may route on prices that are a few changes old; any routes still make a valid plan.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::mpsc::{Receiver, Sender, channel};

use rand::SeedableRng;

use super::Rng;
use super::budget::Stage;
use super::moves::{Guides, Task, Worker};
use super::state::State;
use super::tally::Tally;
use crate::network::Route;

/// Tasks between two exchanges, where the order of exchanges is fixed.
const REPEATABLE_BATCH: usize = 4;

/// Services and their new routes.
type News = Arc<Vec<(usize, Vec<Route>)>>;

pub(super) struct Crew<'a> {
    /// The first one leads: between rounds, only its state is current.
    workers: Vec<Worker<'a>>,
}

impl<'a> Crew<'a> {
    pub fn new(state: State<'a>, threads: usize, rng: &mut Rng) -> Self {
        let states = std::iter::repeat_n(state, threads);
        Self { workers: states.map(|state| Worker::new(state, Rng::from_rng(rng))).collect() }
    }

    pub fn threads(&self) -> usize {
        self.workers.len()
    }

    pub fn state(&self) -> &State<'a> {
        &self.workers[0].state
    }

    pub fn state_mut(&mut self) -> &mut State<'a> {
        &mut self.workers[0].state
    }

    pub fn report(&self, tally: &mut Tally) {
        self.workers.iter().for_each(|worker| tally.absorb(&worker.tally));
    }

    /// One round: performs `tasks`, which name each service at most once. One thread first does
    /// the `errand`.
    pub fn perform(&mut self, tasks: &[Task], guides: &Guides<'_>, stage: &Stage<'_>, errand: impl FnOnce()) {
        let tasks = &tasks[..stage.allow(tasks.len())];
        let threads = self.workers.len().min(tasks.len() / knob!("mintasks", 16) as usize).max(1);
        let round = Round { tasks, guides, stage, threads, dealt: AtomicUsize::new(0) };
        let [leader, helpers @ ..] = &mut self.workers[..threads] else { return };
        for helper in helpers.iter_mut() {
            helper.state.catch_up(&leader.state);
        }
        let mut posts = Post::connect(threads).into_iter().enumerate();
        let Some((_, post)) = posts.next() else { return };
        std::thread::scope(|scope| {
            for (helper, (seat, post)) in helpers.iter_mut().zip(posts) {
                let round = &round;
                scope.spawn(move || round.work(helper, seat, post));
            }
            errand();
            round.work(leader, 0, post);
        });
        stage.spend(round.dealt.into_inner().clamp(1, tasks.len().max(1)));
    }
}

struct Round<'r> {
    tasks: &'r [Task],
    guides: &'r Guides<'r>,
    stage: &'r Stage<'r>,
    threads: usize,
    dealt: AtomicUsize,
}

impl Round<'_> {
    fn work(&self, worker: &mut Worker<'_>, seat: usize, post: Post) {
        let Post { outboxes, inboxes } = post;
        let is_repeatable = self.stage.budget.is_repeatable();
        for turn in 0.. {
            let size = if is_repeatable { REPEATABLE_BATCH } else { 1 };
            let next = self.dealt.fetch_add(size, Relaxed);
            let first = if is_repeatable { (turn * self.threads + seat) * size } else { next };
            if first >= self.tasks.len() || self.stage.budget.progress() >= 1.0 {
                break;
            }
            for inbox in &inboxes {
                if !is_repeatable {
                    inbox.try_iter().for_each(|news| hear(worker, &news));
                } else if turn >= 2 {
                    // Waiting for the turn before last, not the last, leaves slack for uneven tasks.
                    inbox.recv().into_iter().for_each(|news| hear(worker, &news));
                }
            }
            let mut news = Vec::new();
            for &task in self.tasks[first..].iter().take(size) {
                if worker.perform(task, self.guides) && self.threads > 1 {
                    news.push((task.service, worker.state.routes_of(task.service).to_vec()));
                }
            }
            if self.threads > 1 && (is_repeatable || !news.is_empty()) {
                let news = Arc::new(news);
                // A thread that has failed no longer listens; the scope reports that.
                outboxes.iter().for_each(|outbox| drop(outbox.send(Arc::clone(&news))));
            }
        }
        drop(outboxes);
        inboxes.iter().flatten().for_each(|news| hear(worker, &news));
    }
}

fn hear(worker: &mut Worker<'_>, news: &News) {
    for (service, routes) in news.iter() {
        worker.state.replace(*service, routes);
    }
}

/// One thread's channels to and from each of the others.
#[derive(Default)]
struct Post {
    outboxes: Vec<Sender<News>>,
    inboxes: Vec<Receiver<News>>,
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
