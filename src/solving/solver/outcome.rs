//! What a run reports, while it goes on and when it ends.

use crate::check::Violation;
use crate::model::config::ConfigError;
use crate::model::{Cost, NodeId, Plan};

/// The result of a run.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Solution {
    /// The best plan found. It is valid, except that it may add more than
    /// [`max_added`](crate::Config::max_added) edges.
    pub plan: Plan,
    /// What the plan pays for. Its [`Cost::total`] is at the contest's prices.
    pub cost: Cost,
    /// What the plan costs at the prices of the [`Rules`](crate::Rules).
    pub total: u64,
    /// The part of `total` that was there before, when [`keeping`](crate::Solver::keeping).
    pub kept_total: u64,
    /// The services for which no routes with the rules' protection exist, were found or were kept.
    pub unprotected: Vec<Violation>,
    /// No plan that keeps as much has a lower `total`.
    pub bound: u64,
    /// No plan adds fewer edges.
    pub bound_fibers: u64,
    /// Why the run ended.
    pub stop: StopReason,
    /// The threads that searched.
    pub threads: usize,
    /// Rip-ups done, in the unit of [`iterations`](crate::Config::iterations).
    pub iterations: u64,
    /// Route searches done.
    pub routes: u64,
    /// The best cost over time.
    pub history: Vec<Improvement>,
    /// Some hundreds of moments of the search, if it was [`traced`](crate::Solver::traced).
    pub trace: Vec<crate::model::TraceRow>,
    /// What each move did.
    pub moves: Vec<MoveStats>,
    /// Faults that the run got over. The plan is valid all the same.
    pub warnings: Vec<String>,
    /// Whether time ran out before every service had been tried for routes within its limits.
    pub(crate) was_hurried: bool,
    /// What `bound` comes from.
    pub(crate) proof: Option<crate::solving::bound::Bound>,
    /// The stage that was still running when the plan was due. Its moves are not counted.
    pub(crate) cut_off_in: Option<&'static str>,
}

/// A new best plan.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Improvement {
    /// Since the run started.
    pub seconds: f64,
    /// The plan's cost.
    pub cost: Cost,
    /// The same at the rules' prices.
    pub total: u64,
}

/// What one kind of move did over a run.
#[derive(Clone, Copy, Debug, Default, serde::Serialize)]
#[non_exhaustive]
pub struct MoveStats {
    /// The move, as `docs/algorithm.md` names it.
    pub name: &'static str,
    /// Times it was tried.
    pub tries: u64,
    /// Tries that changed the plan.
    pub accepted: u64,
    /// Tries that took a path out of conflict. This is the measure of `path`, `pair` and `exchange`.
    pub resolved: u64,
    /// Cost it saved, less cost it added. It is 0 for the moves that only resolve conflicts.
    pub gain: i64,
}

/// Why a run ended.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum StopReason {
    /// The time was up.
    Deadline,
    /// The iterations were done.
    Iterations,
    /// The interrupt flag was set.
    Interrupted,
    /// The cost met the lower bound.
    Optimal,
    /// The instance is tiny, and the search had long found nothing better.
    Exhausted,
    /// The search failed with this message. The plan is the best from before.
    Failed(String),
}

impl std::fmt::Display for StopReason {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Deadline => f.write_str("time is up"),
            Self::Iterations => f.write_str("iterations done"),
            Self::Interrupted => f.write_str("interrupted"),
            Self::Optimal => f.write_str("proven optimal"),
            Self::Exhausted => f.write_str("search exhausted"),
            Self::Failed(why) => write!(f, "the search failed: {why}"),
        }
    }
}

/// What a run reports as it goes on.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Event<'a> {
    /// Sent several times a second once there is a plan.
    #[non_exhaustive]
    Progress {
        /// The share of the budget that is spent, from 0 to 1.
        done: f64,
        /// The cost of the best plan so far.
        best: Cost,
        /// The same at the rules' prices.
        total: u64,
        /// The stage under way, as `docs/algorithm.md` names it.
        stage: &'static str,
        /// The best plan so far, checked.
        plan: &'a Plan,
    },
    /// A plan cheaper than any sent before.
    Improved(&'a Plan),
    /// Sent in place of `Progress` while the first plan is being made.
    Preparing,
}

/// Why a run gave no plan.
#[derive(Clone, Debug, thiserror::Error)]
#[non_exhaustive]
pub enum SolveError {
    /// A parameter is out of range.
    #[error(transparent)]
    Config(#[from] ConfigError),
    /// No plan can exist: the ends of a service are not connected.
    #[error("no plan can exist: no route joins nodes {from} and {to} of service {service}")]
    Disconnected {
        /// The service, counted from 0.
        service: usize,
        /// Its source.
        from: NodeId,
        /// Its target.
        to: NodeId,
    },
    /// No plan can exist: the lower bound is above the cap on added edges.
    #[error(
        "no plan can exist: at least {needed} edges must be added, and the cap is {cap}{reason}"
    )]
    TooManyFibers {
        /// The lower bound on added edges.
        needed: u64,
        /// [`max_added`](crate::Config::max_added).
        cap: u64,
        /// What forces them, as lines that follow the message.
        reason: String,
    },
    /// The start plan breaks a rule.
    #[error("the start plan is invalid: {0}")]
    InvalidStart(String),
    /// The old plan is invalid, or its network differs from the new one in this way.
    #[error("the old plan cannot be kept: {0}")]
    CannotKeep(String),
    /// The first plan's cost does not fit in 64 bits.
    #[error(
        "the prices are too high: the cost passes 18,446,744,073,709,551,614; use a larger unit"
    )]
    TooDear,
    /// A bug in fiberplan.
    #[error("internal error: {0}")]
    Internal(String),
}
