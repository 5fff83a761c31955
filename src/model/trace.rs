//! How a search went, moment by moment.

/// The state of a search at one moment.
#[derive(Clone, Debug, Default, PartialEq, serde::Serialize, serde::Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct TraceRow {
    /// Since the run started.
    pub seconds: f64,
    /// The rip-ups done so far.
    pub iterations: u64,
    /// The stage under way, as `docs/algorithm.md` names it.
    pub stage: String,
    /// In slots. `None` in a stage that does not anneal, as is the next.
    pub temperature: Option<f64>,
    /// The paths too many, summed over all links and channels, for the fibers that are allowed.
    pub conflicts: Option<u64>,
    /// The share of the moves since the last row that changed a route or a channel.
    pub acceptance: Option<f64>,
    /// The added fibers as the search stands.
    pub fibers: u64,
    /// The cost of the best checked plan.
    pub best: f64,
}
