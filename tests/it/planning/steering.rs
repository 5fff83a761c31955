//! Prices and lit paths change what the search looks for.

use fiberplan::{Config, Instance, Plan, Rules, Solution, Solver, StopReason, check_under};

fn small() -> Instance {
    Instance::parse(include_bytes!("../../../instances/small.txt")).unwrap()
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

#[test]
fn a_new_wide_service_gets_the_channels_that_lit_fibers_have_free() {
    // On each link, two of three channels are lit on the only fiber.
    let network = "3 100 9  0 1 1 1  1 2 1 1  0 2 1  0 2 1";
    let old = Instance::parse(format!("3 2 2 2 {network}").as_bytes()).unwrap();
    let old_plan = Plan::parse(b"0  0 2 0 0 1  1 2 0 0 1", &old).unwrap();
    let new = Instance::parse(format!("3 2 3 5 {network}  0 2 3").as_bytes()).unwrap();
    let config = Config::from_toml("iterations = 2000").unwrap();
    let solution = Solver::new(&new, &config).keeping(&old, &old_plan).unwrap().run().unwrap();
    assert_eq!(solution.cost.fibers, 4);
}
