//! A proof that no plan costs less than some figure. `docs/bound.md` gives the argument.

mod bottleneck;
mod demands;
mod distances;
mod effort;
mod fibers;
mod outcome;
mod routes;

use std::time::Duration;

use crate::model::{Cost, Instance};
use crate::network::{Disconnected, Network};
use effort::Meter;
use fibers::{Backbone, FiberBound};
use routes::RouteBound;

pub use bottleneck::Bottleneck;
pub(crate) use effort::Effort;
pub use outcome::{Bound, BoundError};

/// Proves a lower bound on the cost of any plan, in at most about `seconds` on one thread.
///
/// More time gives a higher bound, and the call returns early when it no longer does.
pub fn bound(instance: &Instance, seconds: f64) -> Result<Bound, BoundError> {
    if seconds.is_nan() || seconds < 0.0 {
        return Err(BoundError::Seconds(seconds));
    }
    let time = Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX);
    Ok(prove(instance, &network_of(instance)?, Effort::time(time), &|| false))
}

pub(crate) fn network_of(instance: &Instance) -> Result<Network, BoundError> {
    Network::new(instance).map_err(|Disconnected { service, from, to }| BoundError::Disconnected {
        service,
        from,
        to,
    })
}

/// The best bound that `effort` buys. Once `stop` returns true, the best so far.
pub(crate) fn prove(
    instance: &Instance,
    network: &Network,
    effort: Effort,
    stop: &(dyn Fn() -> bool + Sync),
) -> Bound {
    let meter = Meter::start(effort, stop);
    let bridge_fibers = network.bridge_fibers();
    let backbone = Backbone::new(instance, network);
    meter.charge(200 * (network.links.len() + instance.services().len()));
    let mut relaxation = FiberBound::new(&backbone, &meter);
    let mut routes = RouteBound::new(instance, network, &meter);

    // Routes are most of the cost where no fiber is forced, and about 1% of it elsewhere.
    if let Some(cap) = effort.cap().checked_sub(bridge_fibers) {
        relaxation.improve(&meter, 0.15, cap);
        if relaxation.fibers() <= cap {
            let forced = bridge_fibers + relaxation.fibers();
            routes.improve(&meter, if forced == 0 { 0.9 } else { meter.share() + 0.05 });
            relaxation.improve(&meter, 1.0, cap);
        }
        if relaxation.fibers() <= cap {
            routes.improve(&meter, 1.0);
        }
    }

    let fibers = bridge_fibers + relaxation.fibers();
    Bound {
        cost: Cost::PER_FIBER * fibers + routes.cost(),
        fibers,
        bridge_fibers,
        route_cost: routes.cost(),
        bottlenecks: bottleneck::worst(instance, network, relaxation.narrow_cuts()),
    }
}

#[cfg(test)]
mod tests;
