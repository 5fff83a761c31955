//! The answer to a study.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::model::study::{Bill, Move, Purchase, Remark, Route, Spending, Study, Summary};

/// A checked plan, in the names of its study.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Outcome {
    /// What was planned. It lists every site, and its sites and cables are in order of name.
    pub study: Study,
    /// What a result folder holds.
    pub tables: Tables,
    /// Seconds from the start, and the cost reached then.
    pub history: Vec<(f64, f64)>,
    /// How the search went, if it was traced.
    pub trace: Vec<crate::model::TraceRow>,
    /// What went wrong in the search, though the plan is sound.
    #[serde(skip)]
    pub remarks: Vec<Remark>,
}

/// The tables of a result.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Tables {
    /// The titles of the user's own columns, which follow [`Route::COLUMNS`].
    pub columns: Vec<String>,
    /// By service, circuit and role.
    pub routes: Vec<Route>,
    /// By year and cable.
    pub build: Vec<Purchase>,
    /// In their order.
    pub moves: Vec<Move>,
    /// The figures.
    pub summary: Summary,
    /// Whether they are from a folder that was edited, so the figures may not fit the rows.
    pub is_edited: bool,
}

impl Tables {
    /// What its own study spends, by year.
    pub(crate) fn spending(&self) -> Vec<Spending> {
        let of_year = |&Bill { year, spent, .. }: &Bill| {
            let mut fibers = BTreeMap::<_, u32>::new();
            for purchase in self.build.iter().filter(|one| year.is_none() || one.year == year) {
                let sum = fibers.entry(purchase.cable.clone()).or_default();
                *sum = sum.saturating_add(purchase.fibers);
            }
            Spending { year, spent, fibers }
        };
        self.summary.years.iter().map(of_year).collect()
    }
}

/// A rule that a circuit or a cable does not meet.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Miss {
    /// Which one.
    pub rule: Rule,
    /// What is known of the cause.
    pub verdict: Verdict,
    /// The service that misses it.
    pub service: Option<String>,
    /// Its circuit.
    pub circuit: Option<u32>,
    /// The cable where it is missed.
    pub cable: Option<String>,
    /// All of it in words, with what to change.
    pub message: String,
}

/// What a result may miss.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Rule {
    /// The tables agree with each other and with the network, and no channel is taken twice.
    /// Only tables that were edited miss it.
    Consistency,
    /// Each circuit that is demanded is there, with all its paths, in its year.
    Demand,
    /// No span between amplifiers is too long.
    Reach,
    /// [`Study::disjoint`].
    Protection,
    /// [`Study::same_channel`].
    SameChannel,
    /// [`Service::max_km`](super::Service::max_km) and `max_ms`.
    Length,
    /// [`Service::avoid`](super::Service::avoid).
    Avoid,
    /// [`Cable::reserved`](super::Cable::reserved).
    Reserved,
    /// [`Cable::max_fibers`](super::Cable::max_fibers).
    MaxFibers,
    /// Each circuit has a mode that its service allows.
    Mode,
    /// [`Service::diverse`](super::Service::diverse).
    Diverse,
    /// [`Cable::retire`](super::Cable::retire).
    Retire,
    /// [`Cable::year`](super::Cable::year).
    Year,
    /// The moves can be made in their order, and no two paths of a circuit are down together.
    Moves,
}

impl Rule {
    /// Whether a plan of the search may miss it. Missing any other is a bug.
    pub(crate) fn is_limit(self) -> bool {
        use Rule::{Consistency, Demand, Mode, Reach, Retire, SameChannel};
        !matches!(self, Consistency | Demand | Mode | Reach | Retire | SameChannel)
    }
}

/// What is known of why a rule is missed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Verdict {
    /// It is proven that no plan meets the study.
    Impossible,
    /// The search found no way to meet it in its time.
    NotFound,
    /// The tables miss it, and nobody has asked why.
    Broken,
    /// It was missed before the study, by what is lit. That is a warning, and no failure.
    Lit,
}

impl Summary {
    /// Whether nothing but what was lit before misses a rule.
    pub fn is_met(&self) -> bool {
        self.misses.iter().all(|miss| miss.verdict == Verdict::Lit)
    }
}
