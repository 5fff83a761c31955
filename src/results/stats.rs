//! The statistics of a run, as `--stats` stores them.

use std::io::{self, Write};

use serde::{Deserialize, Serialize};

use crate::model::config::Config;
use crate::model::quote::{relayed, shortened};
use crate::model::study::{self, Outcome, State, Tables};
use crate::model::{Bill, Cost, PriceList};
use crate::reading::format::{FormatError, text};
use crate::solving::solver::{MoveStats, StopReason};
use crate::solving::study::public::SearchRecord;

/// One run. Fields are only ever added, and a new one takes `#[serde(default)]`. The costs of an
/// instance are whole numbers, and those of a study are not.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Stats<Money = u64, Prices = PriceList> {
    /// The layout of this file: [`Stats::FORMAT_VERSION`].
    pub format_version: u32,
    /// The version of fiberplan that made the run.
    pub version: String,
    /// Tells which instance was solved, and so for which the bounds hold.
    #[serde(default)]
    pub instance_digest: Option<String>,
    /// Every parameter. Not a `Config`, so that a file outlives the keys it names.
    pub config: serde_json::Map<String, serde_json::Value>,
    /// Those of every cost in the file.
    #[serde(default)]
    pub prices: Prices,
    #[serde(default)]
    pub kept: Option<KeptPart>,
    pub seed: u64,
    pub threads: usize,
    /// Wall time.
    pub seconds: f64,
    /// Why the run ended.
    pub stop: String,
    #[serde(flatten)]
    pub best: CostParts<Money>,
    /// No plan costs less.
    pub bound: Money,
    /// No plan adds fewer edges.
    pub bound_fibers: u64,
    pub iterations: u64,
    pub routes: u64,
    /// The best cost over time.
    pub history: Vec<Sample<Money>>,
    #[serde(skip_deserializing)]
    pub moves: Vec<MoveStats>,
}

/// A total cost and what it pays for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct CostParts<Money = u64> {
    pub cost: Money,
    pub fibers: u64,
    pub amplifiers: u64,
    pub edges: u64,
}

/// What a run took over from an old plan.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct KeptPart {
    #[serde(flatten)]
    pub parts: CostParts,
    /// All other services are kept. In order.
    pub new_services: Vec<usize>,
}

/// The best plan at one moment.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Sample<Money = u64> {
    pub seconds: f64,
    #[serde(flatten)]
    pub best: CostParts<Money>,
}

impl<Money> CostParts<Money> {
    pub fn new(cost: Money, Cost { fibers, amplifiers, edges }: Cost) -> Self {
        Self { cost, fibers, amplifiers, edges }
    }
}

impl From<Bill> for CostParts {
    fn from(bill: Bill) -> Self {
        Self::new(bill.total, bill.amounts)
    }
}

impl Stats {
    pub const FORMAT_VERSION: u32 = 1;

    pub fn parse(bytes: &[u8]) -> Result<Self, FormatError> {
        let stats: Self = serde_json::from_str(&text::decode(bytes)).map_err(|error| {
            let reason = format!("not the output of `solve --stats`: {}", relayed(&error));
            FormatError::new(error.line(), reason)
        })?;
        if stats.format_version > Self::FORMAT_VERSION {
            let Self { format_version, version, .. } = stats;
            let reason =
                format!("format version {format_version} needs fiberplan {}", shortened(version));
            return Err(FormatError::new(1, reason));
        }
        Ok(stats)
    }
}

impl<Money: Default + Serialize, Prices: Default + Serialize> Stats<Money, Prices> {
    /// What is known of any run. Its figures are left at 0.
    pub fn begin(config: &Config, stop: &StopReason, seconds: f64) -> Self {
        let stop = match stop {
            StopReason::Deadline => "deadline",
            StopReason::Iterations => "iterations",
            StopReason::Interrupted => "interrupted",
            StopReason::Optimal => "optimal",
            StopReason::Exhausted => "exhausted",
            StopReason::Failed(_) => "failed",
        };
        Self {
            format_version: Stats::FORMAT_VERSION,
            version: env!("CARGO_PKG_VERSION").to_owned(),
            config: serde_json::to_value(config)
                .and_then(serde_json::from_value)
                .unwrap_or_default(),
            seed: config.seed,
            seconds,
            stop: stop.to_owned(),
            ..Self::default()
        }
    }

    pub fn write(&self, mut out: impl Write) -> io::Result<()> {
        serde_json::to_writer_pretty(&mut out, self)?;
        writeln!(out)
    }
}

impl Stats<f64, study::Prices> {
    pub fn of_study(
        outcome: &Outcome,
        record: &SearchRecord,
        config: &Config,
        seconds: f64,
    ) -> Self {
        let Tables { summary, routes, .. } = &outcome.tables;
        let new = routes.iter().filter(|route| route.state != State::Kept);
        let edges = new.map(|route| route.cables.len() as u64).sum();
        let amounts = Cost { fibers: summary.fibers, amplifiers: summary.bill.amplifiers, edges };
        let sample =
            |(&(seconds, cost), &amounts)| Sample { seconds, best: CostParts::new(cost, amounts) };
        Self {
            prices: outcome.study.prices,
            threads: summary.run.threads,
            best: CostParts::new(summary.cost, amounts),
            bound: summary.bound,
            bound_fibers: record.bound_fibers,
            iterations: summary.run.iterations,
            routes: record.routes,
            history: outcome.history.iter().zip(&record.amounts).map(sample).collect(),
            moves: record.moves.clone(),
            ..Self::begin(config, &record.stop, seconds)
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Stats;

    const STORED: &str = include_str!("../../tests/fixtures/stats/version-1.json");

    #[test]
    fn version_1_opens() {
        let stats = Stats::parse(STORED.as_bytes()).unwrap();
        assert_eq!((stats.best.cost, stats.history[0].best.fibers), (1_000_211, 2));
        assert_eq!(stats.instance_digest, None);
    }

    #[test]
    fn a_later_version_and_other_json_are_refused() {
        let refusal = |text: &str| Stats::parse(text.as_bytes()).unwrap_err().to_string();
        let later = STORED.replace("\"format_version\": 1", "\"format_version\": 2");
        assert!(refusal(&later).contains("format version 2"));
        assert!(refusal("{}").contains("not the output of `solve --stats`"));
    }
}
