//! The bound against the exhaustive optima of tiny instances, under random mixes of all the rules.
//!
//! `CASES=5000` tries more of them.

use rand::SeedableRng;
use rand_xoshiro::Xoshiro256PlusPlus;

use super::draw;
use super::exhaustive::Exhaustive;
use crate::model::{Instance, Rules};
use crate::solving::bound::family::{Family, OVERSTATED};
use crate::solving::bound::{Bound, Effort, prove};

const CASES: u64 = 600;
/// In microseconds. Instances this small converge sooner.
const WORK: u64 = 50_000;

#[derive(Debug)]
struct Case {
    instance: Instance,
    rules: Rules,
    /// The added fibers, their cost and that of the routes, each at its least, if the rules can
    /// be met.
    optima: Option<[u64; 3]>,
}

impl Case {
    /// A quarter have no rules but prices.
    fn new(seed: u64) -> Self {
        let rng = &mut Xoshiro256PlusPlus::seed_from_u64(seed);
        let instance = if seed.is_multiple_of(3) { draw::crowded(rng) } else { draw::sparse(rng) };
        let rules = match seed % 4 {
            0 => Rules { prices: draw::prices(rng), ..Rules::default() },
            _ => draw::rules(&instance, rng),
        };
        let all = Exhaustive::new(&instance, &rules);
        let optima =
            all.fibers().zip(all.route_cost()).map(|([count, cost], routes)| [count, cost, routes]);
        Self { instance, rules, optima }
    }

    fn prove(&self) -> Bound {
        prove(&self.instance, &self.rules, Effort::work(WORK), &|| false).unwrap()
    }

    fn admits(&self, bound: &Bound) -> bool {
        self.optima.is_none_or(|[count, cost, routes]| {
            bound.obstacles.is_empty()
                && bound.fibers <= count
                && bound.fiber_cost <= cost
                && bound.route_cost <= routes
                && bound.cost <= cost.saturating_add(routes)
        })
    }
}

#[test]
fn no_bound_exceeds_its_optimum_and_most_reach_it() {
    let (mut possible, mut close_costs, mut exact_routes, mut refuted) = (0, 0, 0, 0);
    let cases = std::env::var("CASES").map_or(CASES, |cases| cases.parse().unwrap());
    for seed in 0..cases {
        let case = Case::new(seed);
        let bound = case.prove();
        assert!(case.admits(&bound), "seed {seed}: {bound:?} for {case:?}");
        refuted += u64::from(!bound.obstacles.is_empty());
        if let Some([_, cost, routes]) = case.optima {
            possible += 1;
            close_costs += u64::from(bound.fiber_cost >= cost - cost / 1000);
            exact_routes += u64::from(bound.route_cost >= routes);
        }
    }
    let percent = [(close_costs, possible), (exact_routes, possible), (refuted, cases - possible)]
        .map(|(some, all)| 100 * some / all);
    println!("{possible} can be met; close fibers, exact routes and refuted rules: {percent:?}%");
    assert!(percent.iter().all(|&percent| percent >= 90), "{percent:?}");
}

#[test]
fn each_kind_of_row_is_caught_when_it_is_one_unit_too_strong() {
    use Family::*;
    let mut uncaught = vec![
        TakenChannels,
        ChannelByChannel,
        Protection,
        Cap,
        Length,
        Cut,
        CutLessCable,
        Capacity,
        Pairs,
        Linking,
    ];
    for seed in 0..CASES {
        let case = Case::new(seed);
        OVERSTATED.set(None);
        assert!(case.admits(&case.prove()));
        uncaught.retain(|&family| {
            OVERSTATED.set(Some(family));
            case.optima.is_none() || case.admits(&case.prove())
        });
        if uncaught.is_empty() {
            return println!("all are caught by seed {seed}");
        }
    }
    panic!("{uncaught:?}");
}
