//! How much search a budget buys on an instance.

use super::Context;
use super::budget::{Limit, Stage};
use crate::solving::route::Estimates;

const SECONDS_PER_PATH: f64 = 2e-6;
const SECONDS_PER_LINK: f64 = 0.3e-6;
const SECONDS_PER_DISTANCE: f64 = 4e-9;

/// About how often one thread could reroute every service within `stage`. It is reckoned from the
/// instance rather than timed, so that a busy machine does not change the course of a search.
pub(super) fn passes(context: &Context<'_>, stage: &Stage<'_>) -> f64 {
    let Context { problem, first_routes, .. } = context;
    let links = crate::model::network::step_count(first_routes);
    let routing = SECONDS_PER_PATH * first_routes.len() as f64 + SECONDS_PER_LINK * links as f64;
    let distances = Estimates::distances(&problem.chains) as f64;
    // Where only landmarks have distances, a search strays about as far as they lie apart.
    let straying = problem.chains.graph.node_count() as f64 / distances.sqrt();
    let layers = (problem.layers().len() as f64).sqrt();
    match stage.length() {
        Limit::Seconds(seconds) => {
            seconds
                / (routing * f64::from(problem.mean_bandwidth()) * straying * layers
                    + SECONDS_PER_DISTANCE * distances)
        }
        Limit::Iterations(iterations) => iterations as f64 / problem.services().len() as f64,
    }
}
