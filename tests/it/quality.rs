//! The search stays as good as it is. Each limit on fibers is 3% to 4% above what most seeds reach.

use fiberplan::{Config, Event, Instance, Plan, Rules, Service, Solution, Solver};

fn medium() -> Instance {
    Instance::parse(include_bytes!("../../instances/medium.txt")).unwrap()
}

fn small() -> Instance {
    Instance::parse(include_bytes!("../../instances/small.txt")).unwrap()
}

/// The medium network with `count` copies of each of its first `kinds` services.
fn repeats(kinds: usize, count: usize) -> Instance {
    let base = medium();
    let copies = |service: &Service| vec![*service; count];
    let services = base.services()[..kinds].iter().flat_map(copies).collect();
    Instance::new(base.node_count(), base.channels(), base.reach(), base.edges().to_vec(), services)
        .unwrap()
}

fn config(iterations: u64) -> Config {
    Config::from_toml(&format!("iterations = {iterations}\nthreads = 2")).unwrap()
}

fn solved(instance: &Instance, rules: &str, iterations: u64) -> Solution {
    let rules = Rules::from_toml(rules, instance, &[]).unwrap();
    let solution = Solver::new(instance, &config(iterations)).under(rules).run().unwrap();
    assert!(solution.unprotected.is_empty() && solution.warnings.is_empty());
    solution
}

#[track_caller]
fn assert_at_most(solution: &Solution, fibers: u64) {
    assert!(solution.cost.fibers <= fibers, "{} fibers", solution.cost.fibers);
}

#[test]
fn a_small_and_a_medium_network() {
    assert_at_most(&solved(&small(), "", 50_000), 87);
    assert_at_most(&solved(&medium(), "", 100_000), 470);
}

#[test]
fn a_network_priced_by_length_with_protection_by_cable() {
    let rules = "prices = { fiber = 900_000, fiber_km = 300 }\nprotection.disjoint = 'cable'";
    assert_at_most(&solved(&medium(), rules, 100_000), 493);
}

#[test]
fn repeated_services_are_bundled_under_any_prices() {
    for rules in ["", "prices.edge = 2"] {
        assert_at_most(&solved(&repeats(40, 48), rules, 30_000), 330);
    }
}

#[test]
fn rules_that_forbid_nothing_give_the_plan_that_no_rules_give() {
    let doubled = "prices = { fiber = 2_000_000, amplifier = 200, edge = 2 }";
    for instance in [small(), repeats(10, 48)] {
        assert_eq!(solved(&instance, doubled, 10_000).plan, solved(&instance, "", 10_000).plan);
    }
    // A ring whose links are five cables each, and services with one path.
    let edges: String =
        (0..30).map(|edge| format!("{} {} {} 1\n", edge % 6, (edge + 1) % 6, edge + 1)).collect();
    let services: String =
        (0..90).map(|nth| format!("{} {} 1\n", nth % 6, (nth + 1 + nth / 18) % 6)).collect();
    let ring =
        Instance::parse(format!("6 30 90 90 4 100 9\n{edges}{services}").as_bytes()).unwrap();
    assert_eq!(
        solved(&ring, "protection.disjoint = 'cable'", 10_000).plan,
        solved(&ring, "", 10_000).plan
    );
}

#[test]
fn wide_services_find_the_room_that_a_lit_network_has() {
    let read = |name: &str| std::fs::read(format!("tests/fixtures/wide-growth/{name}")).unwrap();
    let [old, new] = ["old.txt", "new.txt"].map(|name| Instance::parse(&read(name)).unwrap());
    let (old_plan, config) = (Plan::parse(&read("old.plan"), &old).unwrap(), config(20_000));
    let solution = Solver::new(&new, &config).keeping(&old, &old_plan).unwrap().run().unwrap();
    assert_eq!(solution.plan.added, old_plan.added);
}

#[test]
fn a_run_that_is_stopped_early_is_about_as_good_as_a_short_one() {
    let (instance, long) = (small(), config(400_000));
    let flag = std::sync::atomic::AtomicBool::new(false);
    let stop_at_a_sixth = |event: Event<'_>| {
        let is_due = matches!(event, Event::Progress { done, .. } if done > 0.15);
        flag.fetch_or(is_due, std::sync::atomic::Ordering::Relaxed);
    };
    let stopped =
        Solver::new(&instance, &long).interrupted_by(&flag).observed_by(stop_at_a_sixth).run();
    assert_at_most(&stopped.unwrap(), 87);
}

#[test]
fn a_warm_start_goes_on_from_its_plan() {
    let (instance, more) = (medium(), config(80_000));
    let first = solved(&instance, "", 15_000);
    let second = Solver::new(&instance, &more).starting_from(first.plan).run().unwrap();
    assert!(second.cost.fibers < first.cost.fibers);
    assert_at_most(&second, 470);
}

#[test]
fn the_gains_of_moves_are_at_the_prices_of_the_rules() {
    let gains = |rules| {
        solved(&small(), rules, 10_000).moves.iter().map(|stats| stats.gain).collect::<Vec<_>>()
    };
    let doubled: Vec<_> = gains("").into_iter().map(|gain| 2 * gain).collect();
    assert!(doubled.iter().any(|&gain| gain != 0));
    assert_eq!(gains("prices = { fiber = 2_000_000, amplifier = 200, edge = 2 }"), doubled);
}
