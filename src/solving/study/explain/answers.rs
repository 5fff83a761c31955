//! What [`Study::explain`](crate::study::Study::explain) answers.

use serde::{Deserialize, Serialize};

use crate::model::study::name_list::JOINT;
use crate::model::study::{Cell, Outcome};

/// Why a result buys each of its fibers, and what each candidate is worth.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Explanation {
    /// Of the result.
    pub cost: f64,
    /// One for each cable that gets fibers and for each candidate, by name.
    pub rows: Vec<Alternative>,
    /// The cheapest of the plans that turned out cheaper than the result, checked.
    pub cheaper: Option<Outcome>,
    /// Whether an interrupt ended the searches early.
    pub was_interrupted: bool,
}

/// The best plan found with one fiber fewer on a cable, or with an unbuilt candidate built.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Alternative {
    /// The name of the cable.
    pub cable: String,
    /// The fibers that the result buys for it, over all years. 0 for an unbuilt candidate.
    pub bought: u32,
    /// The cost of that plan. `None` where there is none.
    pub otherwise: Option<f64>,
    /// What that plan buys differently, by name of the cable. This cable is among them.
    pub instead: Vec<FiberChange>,
    /// The services that it routes over other cables, by name.
    pub services: Vec<String>,
    /// `otherwise`, less the cost of the result.
    pub difference: Option<f64>,
    /// What the search found.
    pub finding: Finding,
}

/// The fibers that another plan buys on one cable, less those of the result.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct FiberChange {
    /// The name of the cable.
    pub cable: String,
    /// Never 0.
    pub fibers: i64,
}

/// What the search for an [`Alternative`] found.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Finding {
    /// A plan that costs more than the result.
    Dearer,
    /// A plan that costs as much.
    Equal,
    /// A plan that costs less.
    Cheaper,
    /// A proof that no such plan meets the study.
    Impossible,
    /// Neither a plan nor a proof, in its time.
    NotFound,
    /// The time ran out, or an interrupt came, before its turn.
    #[default]
    NotTried,
}

impl Alternative {
    /// The titles of [`Self::cells`].
    pub const COLUMNS: [&str; 7] =
        ["cable", "bought", "otherwise", "instead", "services", "difference", "finding"];

    /// Its row of the table. `instead` reads `K1 -1 | K7 +2`.
    pub fn cells(&self) -> Vec<Cell> {
        let change = |FiberChange { cable, fibers }: &FiberChange| format!("{cable} {fibers:+}");
        vec![
            Cell::text(&self.cable),
            Cell::Whole(self.bought),
            self.otherwise.map_or(Cell::Empty, Cell::Number),
            Cell::text(self.instead.iter().map(change).collect::<Vec<_>>().join(JOINT)),
            Cell::text(self.services.join(JOINT)),
            self.difference.map_or(Cell::Empty, Cell::Number),
            Cell::text(self.finding.name()),
        ]
    }
}

impl Finding {
    /// As the table has it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Dearer => "dearer",
            Self::Equal => "equal",
            Self::Cheaper => "cheaper",
            Self::Impossible => "impossible",
            Self::NotFound => "not found",
            Self::NotTried => "not tried",
        }
    }
}
