//! The same under random prices, cables and ducts.

use fiberplan::{Config, Solver, bound_under, check_under};
use rand::SeedableRng;
use rand_xoshiro::Xoshiro256PlusPlus;

use super::{CASES, SECONDS, optimum_of, tiny_instance};
use crate::common::cuts::random_rules;

#[test]
fn the_solver_protects_whenever_that_can_be_done_and_mostly_reaches_the_optimum() {
    let config = Config::from_toml("iterations = 20000\nthreads = 1").unwrap();
    let (mut missed, mut impossible) = (Vec::new(), 0);
    for seed in 0..CASES {
        let instance = tiny_instance(seed);
        let rules = random_rules(&instance, &mut Xoshiro256PlusPlus::seed_from_u64(seed));
        let optimum = optimum_of(&instance, &rules);
        let solution = Solver::new(&instance, &config).under(rules.clone()).run().unwrap();
        let verdict = check_under(&instance, &solution.plan, &rules, config.max_added);
        if optimum == u64::MAX {
            assert_eq!(verdict.err().as_ref(), solution.unprotected.first(), "seed {seed}");
            assert!(!solution.unprotected.is_empty(), "seed {seed}");
            impossible += 1;
            continue;
        }
        assert_eq!(verdict, Ok(solution.total), "seed {seed}");
        let bound = bound_under(&instance, &rules, SECONDS).unwrap().cost.max(solution.bound);
        assert!((bound..=solution.total).contains(&optimum), "seed {seed}: {bound}, {optimum}");
        if solution.total > optimum {
            missed.push((seed, solution.total, optimum));
        }
    }
    assert!(impossible > 0, "no case has ducts that cannot be avoided");
    assert!(100 * missed.len() as u64 <= CASES, "seed, cost and optimum: {missed:?}");
}
