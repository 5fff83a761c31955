//! What a run starts from: its first routes, and bounds that hold against the cap.

use std::borrow::Cow;

use super::SolveError;
use super::job::{Job, LEAST_BOUND_MICROSECONDS};
use crate::check::{check_kept, check_paths_under};
use crate::model::network::{Disconnected, Grouping, Network, Route};
use crate::model::{Plan, Rules};
use crate::solving::bound::{Bound, Effort};
use crate::solving::growth::Growth;
use crate::solving::realize::remove_loops;
use crate::solving::search::{self, WarmStart};

/// A job's instance, with what is kept taken out.
pub(super) struct Opening<'a> {
    pub job: &'a Job,
    pub growth: Growth<'a>,
    /// For the growth.
    pub rules: Cow<'a, Rules>,
}

impl<'a> Opening<'a> {
    pub fn new(job: &'a Job) -> Self {
        let growth = Growth::new(&job.instance, job.kept.as_ref());
        Self { job, rules: growth.rules(&job.rules), growth }
    }

    /// The links to search on.
    pub fn network(&self, has_start_plan: bool) -> Result<Network, SolveError> {
        let grouping = if has_start_plan { Grouping::ByCable } else { Grouping::Coarse };
        match Network::under(&self.growth.part, &self.rules, grouping) {
            Ok(network) => Ok(network.in_local_order()),
            Err(Disconnected { service, from, to }) => Err(SolveError::Disconnected {
                service: self.growth.whole_numbers()[service],
                from,
                to,
            }),
        }
    }

    /// The fibers that may be added beside those that are laid.
    pub fn cap(&self) -> u64 {
        self.job.config.max_added.saturating_sub(self.growth.laid_fibers())
    }

    /// The user's plan as a plan for the growth.
    pub fn admit(&self, start_plan: Plan) -> Result<Plan, SolveError> {
        let Growth { whole, kept, part } = &self.growth;
        check_paths_under(whole, &start_plan, &self.job.rules)
            .and_then(|()| kept.map_or(Ok(()), |kept| check_kept(whole, &start_plan, kept)))
            .map_err(|violation| SolveError::InvalidStart(violation.to_string()))?;
        let mut start_plan = self.growth.part_of(start_plan);
        remove_loops(part, &mut start_plan);
        Ok(start_plan)
    }

    /// Replaces the `routes` of each service that `draft` has all paths of.
    pub fn adopt(&self, draft: &Plan, network: &Network, routes: &mut [Route]) -> WarmStart {
        let (drafted, mut unplaced) = (network.routes_of(&self.growth.part, draft), Vec::new());
        for (service, paths) in self.growth.part.path_ranges().enumerate() {
            match drafted[paths.clone()].iter().all(|route| !route.links.is_empty()) {
                true => routes[paths.clone()].clone_from_slice(&drafted[paths]),
                false => unplaced.push(service),
            }
        }
        WarmStart::but_for(unplaced)
    }

    pub fn plain_routes(&self, network: &Network) -> Result<Vec<Route>, SolveError> {
        let (whole, cap) = (self.growth.whole, self.job.config.max_added);
        let (edges, channels) = (whole.edges().len() as u64, whole.channels() as u64);
        let most_slots = edges.saturating_add(cap).saturating_mul(channels);
        search::plain_routes_within(&self.growth.part, network, &self.rules, most_slots).or_else(|slots| {
            // The bound's reasons say more, where it finds them soon.
            self.quick_bound()?;
            Err(SolveError::TooManyFibers {
                needed: slots.div_ceil(channels) - edges,
                cap,
                reason: format!(
                    "\n  the shortest routes cross {slots} edges, and an edge has {channels} channels"
                ),
            })
        })
    }

    pub fn quick_bound(&self) -> Result<Bound, SolveError> {
        self.prove(Effort::work(LEAST_BOUND_MICROSECONDS), &|| false)
    }

    /// A bound for the growth, or the error that it is above the cap.
    pub fn prove(
        &self,
        effort: Effort,
        stop: &(dyn Fn() -> bool + Sync),
    ) -> Result<Bound, SolveError> {
        let bound = self.growth.prove(&self.job.rules, effort.capped(self.cap()), stop);
        let bound = bound.expect("the ends of every service are connected");
        let (needed, cap) = (bound.fibers + self.growth.laid_fibers(), self.job.config.max_added);
        if needed > cap {
            return Err(SolveError::TooManyFibers { needed, cap, reason: bound.reason() });
        }
        Ok(bound)
    }
}
