//! Prices change what the search looks for.

use fiberplan::{Config, Instance, Rules, Solution, Solver, StopReason, check_under};

fn small() -> Instance {
    Instance::parse(include_bytes!("../../instances/small.txt")).unwrap()
}

fn solved(instance: &Instance, rules: &Rules, settings: &str) -> Solution {
    let config =
        Config::from_toml(&format!("iterations = 30000\nthreads = 1\n{settings}")).unwrap();
    Solver::new(instance, &config).under(rules.clone()).run().unwrap()
}

fn priced(instance: &Instance, prices: &str) -> Rules {
    Rules::from_toml(&format!("prices = {{ {prices} }}"), instance, &[]).unwrap()
}

#[test]
fn a_plan_made_at_some_prices_is_cheaper_at_those_than_the_contests_plan() {
    let instance = small();
    let contests = solved(&instance, &Rules::default(), "").plan;
    for prices in [
        "fiber = 0, fiber_km = 1000, amplifier = 0, edge = 0",
        "fiber = 1000, amplifier = 1000",
        "fiber = 100, amplifier = 0, edge = 20",
        "fiber = 0, fiber_km = 1_000_000_000_000",
    ] {
        let rules = priced(&instance, prices);
        let unaware = check_under(&instance, &contests, &rules, u64::MAX).unwrap();
        assert!(solved(&instance, &rules, "").total < unaware, "{prices}");
    }
}

#[test]
fn free_fibers_give_every_path_its_cheapest_route_unless_the_cap_forbids() {
    let instance = small();
    let rules = priced(&instance, "fiber = 0");
    let free = solved(&instance, &rules, "");
    assert_eq!((free.stop, free.total), (StopReason::Optimal, free.bound));

    let cap = solved(&instance, &Rules::default(), "").cost.fibers + 3;
    assert!(cap < free.cost.fibers);
    for rules in [rules, priced(&instance, "fiber = 0, amplifier = 0, edge = 0")] {
        assert!(solved(&instance, &rules, &format!("max_added = {cap}")).cost.fibers <= cap);
    }
}

#[test]
fn two_short_fibers_are_laid_in_place_of_a_long_one() {
    let text = b"3 3 3 3 1 1000 9\n0 1 900 1\n0 2 5 1\n2 1 5 1\n0 1 1\n0 1 1\n0 1 1\n";
    let instance = Instance::parse(text).unwrap();
    assert_eq!(solved(&instance, &Rules::default(), "").cost.fibers, 1);
    let by_length = solved(&instance, &priced(&instance, "fiber = 100, fiber_km = 10"), "");
    assert_eq!((by_length.cost.fibers, by_length.total), (2, 2 * 150 + 5));
}
