//! Replicas that only pass channel numbers around.

use super::*;
use crate::solving::search::{Budget, Clock, Limit};

const SERVICES: usize = 40;

/// Each task marks its service, and also the next one, which another thread may be working on.
struct Marker {
    number: usize,
    routes: Vec<Route>,
    performed: Vec<usize>,
    price: u32,
}

impl Replica for Marker {
    type Guides = ();

    fn perform(&mut self, Task { service, .. }: Task, (): &(), changed: &mut Vec<usize>) {
        self.performed.push(service);
        for service in [service, (service + 1) % SERVICES] {
            self.routes[service].channel = 10 * self.performed.len() + self.number;
            changed.push(service);
        }
    }

    fn steps(&self) -> u64 {
        STEPS_WORTH_A_THREAD * self.performed.len() as u64
    }

    fn routes_of(&self, service: usize) -> &[Route] {
        &self.routes[service..=service]
    }

    fn replace(&mut self, service: usize, routes: &[Route]) {
        self.routes[service].clone_from(&routes[0]);
    }

    fn copy_prices(&mut self, leader: &Self) {
        self.price = leader.price;
    }
}

fn replicas() -> Replicas<Marker> {
    let routes = vec![Route::default(); SERVICES];
    let marker =
        |number| Marker { number, routes: routes.clone(), performed: Vec::new(), price: 0 };
    Replicas { steps_per_task: STEPS_WORTH_A_THREAD, ..Replicas::new((0..3).map(marker), SERVICES) }
}

fn after_rounds(rounds: usize, budget: &Budget) -> Replicas<Marker> {
    let (mut replicas, rng) = (replicas(), &mut rand::SeedableRng::seed_from_u64(1));
    for _ in 0..rounds {
        replicas.perform(&Task::whole_pass(0..SERVICES, rng), &(), &budget.rest(), || {});
    }
    replicas
}

#[test]
fn each_task_is_done_once_and_all_replicas_agree_afterwards() {
    let timed = Budget::new(Limit::Seconds(1.0), Clock::counted(0.0, u64::MAX), Arc::default());
    for budget in [Budget::of_iterations(1000), timed] {
        let replicas = after_rounds(5, &budget);
        let mut performed: Vec<_> =
            replicas.iter().flat_map(|replica| replica.performed.clone()).collect();
        performed.sort_unstable();
        assert_eq!(performed, (0..SERVICES).flat_map(|service| [service; 5]).collect::<Vec<_>>());
        assert_eq!(budget.iterations(), 5 * SERVICES as u64);
        assert!(replicas.iter().all(|replica| replica.routes == replicas.leader_ref().routes));
    }
}

#[test]
fn with_iterations_the_threads_always_end_on_the_same_routes() {
    let routes = || after_rounds(5, &Budget::of_iterations(1000)).leader_ref().routes.clone();
    let first = routes();
    assert!((0..10).all(|_| routes() == first));
}

#[test]
fn a_round_stops_at_the_last_iteration() {
    let replicas = after_rounds(3, &Budget::of_iterations(50));
    assert_eq!(replicas.iter().map(|replica| replica.performed.len()).sum::<usize>(), 50);
}

#[test]
fn helpers_catch_up_with_what_the_leader_did_between_rounds() {
    let (mut replicas, budget) = (replicas(), Budget::of_iterations(1000));
    let moved = Route { channel: 7, links: Vec::new() };
    replicas.replace(30, std::slice::from_ref(&moved));
    replicas.leader().price = 5;
    let tasks = Task::whole_pass(0..20, &mut rand::SeedableRng::seed_from_u64(1));
    replicas.perform(&tasks, &(), &budget.rest(), || {});
    assert!(replicas.iter().all(|replica| replica.price == 5 && replica.routes[30] == moved));
}
