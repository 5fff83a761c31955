//! The steps of a run around the search: the first plan, the bound, the events, the last check.

use std::sync::Arc;
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::{Duration, Instant};

use super::{Event, Improvement, MoveStats, Solution, SolveError, Solver, StopReason};
use crate::bound::{Bound, Effort, prove};
use crate::check::check_with_max_added;
use crate::config::Config;
use crate::model::Instance;
use crate::network::{Disconnected, Network};
use crate::realize::realize;
use crate::search::{self, Budget, Context, Incumbent, Limit, Problem, Tally};

const EVENT_INTERVAL: Duration = Duration::from_millis(100);

impl Solver<'_> {
    /// Searches until the budget ends, and returns the best plan, checked.
    pub fn run(self) -> Result<Solution, SolveError> {
        self.run_with(search::run)
    }

    fn run_with(
        mut self,
        search: fn(&Context<'_>, &Budget<'_>) -> Tally,
    ) -> Result<Solution, SolveError> {
        let (instance, config) = (self.instance, self.config);
        config.validate()?;
        let network = Network::new(instance).map_err(|Disconnected { service, from, to }| {
            SolveError::Disconnected { service, from, to }
        })?;
        let problem = Problem::new(instance, &network, config);
        let warm = self.start_plan.take();
        let routes = match &warm {
            Some(plan) => {
                check_with_max_added(instance, plan, u64::MAX)
                    .map_err(|violation| SolveError::InvalidStart(violation.to_string()))?;
                network.routes_of(instance, plan)
            }
            None => search::plain_routes(instance, &network),
        };
        let began = Instant::now();
        let first = realize(instance, &network, &routes);
        let limit = match config.iterations {
            0 => {
                Limit::Seconds(config.seconds - closing_seconds(instance, config, began.elapsed()))
            }
            iterations => Limit::Iterations(iterations),
        };
        let budget = Budget::new(limit, self.started, self.interrupt);
        let incumbent = Incumbent::new(&problem, &budget, first);
        let is_warm = warm.is_some();
        if let Some(plan) = warm {
            incumbent.offer_plan(plan.cost(), || plan);
        }
        let bound = prove(instance, &network, bound_effort(config), &|| budget.progress() >= 1.0);
        if bound.fibers > config.max_added {
            return Err(SolveError::TooManyFibers {
                needed: bound.fibers,
                cap: config.max_added,
                reason: bound.reason(),
            });
        }
        let threads = search::thread_count(&problem, &routes);
        let context = Context {
            problem: &problem,
            bound: &bound,
            incumbent: &incumbent,
            first_routes: &routes,
            is_warm,
            threads,
        };
        let searched = self.watch(&budget, &incumbent, || search(&context, &budget));
        let tally = searched.as_ref().copied().unwrap_or_default();
        incumbent.settle();
        let (plan, cost) = incumbent.best();
        let stop = stop_reason(searched.map(drop), cost.total(), &bound, &budget);
        let history = incumbent
            .history()
            .into_iter()
            .map(|(seconds, cost)| Improvement { seconds, cost })
            .collect();
        drop(incumbent);
        check_with_max_added(instance, &plan, u64::MAX)
            .map_err(|violation| SolveError::Internal(violation.to_string()))?;
        Ok(Solution {
            plan: Arc::unwrap_or_clone(plan),
            cost,
            bound: bound.cost,
            bound_fibers: bound.fibers,
            stop,
            threads,
            iterations: budget.iterations(),
            routes: tally.routes,
            history,
            moves: tally
                .by_name()
                .map(|(name, r)| MoveStats {
                    name,
                    tries: r.tries,
                    accepted: r.accepted,
                    gain: r.gain,
                })
                .collect(),
        })
    }

    /// Runs `work` on another thread and sends events until it ends. A panic there is returned.
    fn watch<T: Send>(
        &mut self,
        budget: &Budget<'_>,
        incumbent: &Incumbent<'_>,
        work: impl FnOnce() -> T + Send,
    ) -> Result<T, String> {
        let (alive, ended) = channel::<()>();
        std::thread::scope(|scope| {
            let worker = scope.spawn(move || {
                let _alive = alive;
                work()
            });
            let mut sent = u64::MAX;
            loop {
                let (plan, best) = incumbent.best();
                if std::mem::replace(&mut sent, best.total()) > best.total() {
                    (self.observer)(Event::Improved(&plan));
                }
                (self.observer)(Event::Progress { done: budget.progress().min(1.0), best });
                drop(plan);
                if ended.recv_timeout(EVENT_INTERVAL) != Err(RecvTimeoutError::Timeout) {
                    break;
                }
            }
            worker.join().map_err(|panic| {
                let text = panic.downcast_ref::<&str>().map(|text| text.to_string());
                text.or_else(|| panic.downcast_ref::<String>().cloned()).unwrap_or_default()
            })
        })
    }
}

/// Set aside for a step of the search that cannot be cut short, and for making, checking and
/// writing the plan. Those take about as long as making the first plan did, each.
fn closing_seconds(instance: &Instance, config: &Config, first_plan: Duration) -> f64 {
    const PER_NODE: f64 = 20e-6;
    let for_a_busy_machine = (0.02 + 0.015 * config.seconds).min(0.15);
    for_a_busy_machine + PER_NODE * instance.node_count() as f64 + 6.0 * first_plan.as_secs_f64()
}

fn bound_effort(config: &Config) -> Effort {
    /// About what a rip-up takes.
    const MICROSECONDS_PER_ITERATION: f64 = 20.0;
    let effort = match config.iterations {
        0 => Effort::time(Duration::from_secs_f64(config.seconds * config.bound_share)),
        count => {
            Effort::work((count as f64 * MICROSECONDS_PER_ITERATION * config.bound_share) as u64)
        }
    };
    effort.capped(config.max_added)
}

fn stop_reason(
    searched: Result<(), String>,
    cost: u64,
    bound: &Bound,
    budget: &Budget<'_>,
) -> StopReason {
    match searched {
        Err(why) => StopReason::Failed(why),
        Ok(()) if cost <= bound.cost => StopReason::Optimal,
        Ok(()) if budget.is_interrupted() => StopReason::Interrupted,
        Ok(()) if budget.progress() < 1.0 => StopReason::Exhausted,
        Ok(()) if budget.is_repeatable() => StopReason::Iterations,
        Ok(()) => StopReason::Deadline,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_failure_inside_the_search_still_gives_the_best_plan() {
        let instance = Instance::parse(include_bytes!("../../instances/small.txt")).unwrap();
        let config = Config { iterations: 5000, threads: 2, ..Config::default() };
        let whole = crate::solve(&instance, &config).unwrap();
        let failed = Solver::new(&instance, &config).run_with(|context, budget| {
            search::run(context, budget);
            panic!("out of ideas");
        });
        let failed = failed.unwrap();
        assert_eq!(failed.stop, StopReason::Failed("out of ideas".into()));
        assert_eq!(failed.plan, whole.plan);
    }
}
