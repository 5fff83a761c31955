//! Whatever happens to the search, the run ends with a checked plan.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Condvar, Mutex};

use super::*;
use crate::check::check_own;
use crate::model::{Bill, EdgeId};

fn small() -> Instance {
    Instance::parse(include_bytes!("../../../instances/small.txt")).unwrap()
}

fn assert_sound(instance: &Instance, solution: &Solution) {
    assert_eq!(check_own(instance, &solution.plan, &Rules::default()), Ok(solution.cost));
    assert_eq!(solution.warnings, Vec::<String>::new());
    assert!(!matches!(solution.stop, StopReason::Failed(_)), "{}", solution.stop);
    assert!((1..=solution.cost.total()).contains(&solution.bound));
}

#[test]
fn a_search_that_is_cut_off_anywhere_makes_only_valid_plans() {
    let medium = Instance::parse(include_bytes!("../../../instances/medium.txt")).unwrap();
    let mut costs = std::collections::BTreeSet::new();
    for (instance, runs, most_readings) in [(small(), 60, 3e4), (medium, 20, 1e5)] {
        for seed in 0..runs {
            let threads = 1 + seed as usize % 3;
            // A short budget takes the stages for a run in a hurry.
            let seconds = if seed % 5 == 4 { 0.03 } else { 100.0 };
            let config = Config { seconds, seed, threads, bound_share: 0.0, ..Config::default() };
            let config = Config { restart_passes: [0, 100_000][seed as usize % 2], ..config };
            // Both a budget of so many readings, and a longer one that ends without notice.
            let readings = (4.0 + most_readings * (seed as f64 / runs as f64).powi(3)) as u64;
            for (planned, leap) in [(readings, u64::MAX), (readings * 4 / 3, readings)] {
                let clock = Clock::counted(config.seconds / planned as f64, leap);
                let solution = Solver { clock, ..Solver::new(&instance, &config) }.run().unwrap();
                assert_sound(&instance, &solution);
                costs.insert(solution.cost.total());
            }
        }
    }
    assert!(costs.len() > 40, "only {} different plans", costs.len());
}

#[test]
fn threads_that_share_a_core_leave_more_time_for_writing_the_plan() {
    use super::schedule::scheduling_margin;
    assert_eq!(scheduling_margin(116.5, 1), 0.1);
    assert_eq!(scheduling_margin(116.5, 8), 0.8);
    assert!(scheduling_margin(2.0, 8) > 3.0 * scheduling_margin(2.0, 1));
    assert!(scheduling_margin(2.0, 256) < 0.3);
}

#[test]
fn the_slack_for_finishing_stops_growing_with_a_large_plan() {
    use super::schedule::finishing_times;
    assert_eq!(finishing_times(1.0), (2.0, 1.5));
    assert_eq!(finishing_times(10.0), (12.0, 7.0));
}

#[test]
fn postprocessing_gets_all_that_it_needs_and_slack_as_the_budget_allows() {
    let postprocessing = Postprocessing { seconds: 0.25, seconds_per_step: 0.125 };
    assert_eq!(postprocessing.allowance(2, 100.0), 1.5);
    assert_eq!(postprocessing.allowance(2, 1.5), 1.0);
    assert_eq!(postprocessing.allowance(2, 0.1), 0.5);
    assert_eq!(postprocessing.allowance(78, 100.0), 12.0);
}

#[test]
fn no_search_starts_when_postprocessing_needs_all_the_time() {
    let instance = small();
    let config = Config { seconds: 1000.0, threads: 2, bound_share: 1e-5, ..Config::default() };
    let stop = |seconds| {
        let postprocessing = Postprocessing { seconds, seconds_per_step: 0.0 };
        let solver = Solver::new(&instance, &config).followed_by(postprocessing);
        solver.watch(|_, _| panic!("it has started")).unwrap().stop
    };
    assert_eq!(stop(1000.0), StopReason::Deadline);
    assert_eq!(stop(1.0), StopReason::Failed("it has started".into()));
}

#[test]
fn a_failure_inside_the_search_still_gives_the_best_plan() {
    let (instance, config) =
        (small(), Config { iterations: 5000, threads: 2, ..Config::default() });
    let failed = Solver::new(&instance, &config).watch(|context, budget| {
        search::run(context, budget);
        panic!("out of ideas");
    });
    let failed = failed.unwrap();
    assert_eq!(failed.stop, StopReason::Failed("out of ideas".into()));
    assert_eq!(failed.plan, solve(&instance, &config).unwrap().plan);
}

#[test]
fn a_plan_with_a_loop_is_dropped_with_a_warning() {
    let instance =
        Instance::parse(b"4 4 2 2 2 9 9  0 1 1 1  1 2 1 1  2 1 1 1  1 3 1 1  0 3 1  0 3 1");
    let (instance, config) = (instance.unwrap(), Config { iterations: 1, ..Config::default() });
    let solution = Solver::new(&instance, &config).watch(|context, _| {
        let mut plan = (*context.incumbent.plan()).clone();
        plan.paths[0].edges = [0, 1, 3].map(EdgeId).to_vec();
        context.incumbent.offer_plan(Bill::default(), || plan);
        search::Tally::default()
    });
    let solution = solution.unwrap();
    assert_eq!(check_own(&instance, &solution.plan, &Rules::default()), Ok(solution.cost));
    assert!(solution.warnings[0].starts_with("a plan failed its check"));
}

#[test]
fn a_start_plan_loses_its_loops() {
    let text = b"6 4 2 2 2 9 9  0 1 1 1  1 2 1 1  2 1 1 1  1 3 1 1  0 3 1  0 3 1";
    let (instance, config) =
        (Instance::parse(text).unwrap(), Config { iterations: 1, ..Config::default() });
    let looped = Plan::parse(b"0\n0 4 1 0 1 2 3 2\n1 2 0 0 3\n", &instance).unwrap();
    assert_eq!(
        check_own(&instance, &looped, &Rules::default()).unwrap_err(),
        "a path of service 0 visits node 1 twice"
    );
    let solution = Solver::new(&instance, &config).starting_from(looped).run().unwrap();
    assert_sound(&instance, &solution);
    assert_eq!(solution.cost.total(), 4);
}

#[test]
fn a_stage_that_never_ends_does_not_hold_up_the_plan() {
    static RELEASED: (Mutex<bool>, Condvar) = (Mutex::new(false), Condvar::new());
    let stuck: job::Search = |context, _| {
        context.incumbent.announce("stuck");
        drop(RELEASED.1.wait_while(RELEASED.0.lock().unwrap(), |released| !*released));
        search::Tally::default()
    };
    let instance = small();
    let by_the_clock = Config { seconds: 0.05, ..Config::default() };
    let late = Solver::new(&instance, &by_the_clock).watch(stuck).unwrap();
    assert_sound(&instance, &late);
    assert_eq!(late.stop, StopReason::Deadline);

    let (counted, flag) = (Config { iterations: 100, ..Config::default() }, AtomicBool::new(false));
    let solver = Solver::new(&instance, &counted).interrupted_by(&flag).observed_by(|event| {
        flag.fetch_or(matches!(event, Event::Progress { stage: "stuck", .. }), Relaxed);
    });
    let interrupted = solver.watch(stuck).unwrap();
    assert_sound(&instance, &interrupted);
    assert_eq!(
        (interrupted.stop, interrupted.cut_off_in),
        (StopReason::Interrupted, Some("stuck"))
    );

    *RELEASED.0.lock().unwrap() = true;
    RELEASED.1.notify_all();
}

#[test]
fn getting_under_the_cap_comes_before_the_bound_and_the_search() {
    let instance = small();
    let first_fibers = |max_added| {
        let config = Config { iterations: 1_000_000, threads: 1, max_added, ..Config::default() };
        let idle = Solver::new(&instance, &config).watch(|_, _| search::Tally::default());
        idle.unwrap().cost.fibers
    };
    let plain = first_fibers(80_000);
    assert!(first_fibers(plain - 1) < plain);
}
