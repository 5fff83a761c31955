//! The rows of the route sheet and of the list of what to buy.

use super::error::Origin;

/// One path of one circuit.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Route {
    /// The name of its service.
    pub service: String,
    /// Among those of its service, from 1.
    pub circuit: u32,
    /// What it is to its circuit.
    pub role: Role,
    /// Whether it was lit before.
    pub state: State,
    /// When it is lit, where that is known.
    pub year: Option<u32>,
    /// From 1.
    pub channel: u32,
    /// Its length.
    pub km: f64,
    /// Its delay, one way.
    pub ms: f64,
    /// From one end to the other.
    pub sites: Vec<String>,
    /// One between each two sites.
    pub cables: Vec<String>,
    /// On each cable, from 1, old ones first.
    pub fibers: Vec<u32>,
    /// Where it is amplified: at its sites, or at amplifier sites inside a long cable.
    pub amplifiers: Vec<String>,
    /// The rules that it misses, each in a few words.
    pub misses: Vec<String>,
    /// Its cells under the user's own columns.
    pub own: Vec<String>,
    pub(crate) origin: Origin,
}

/// What a path is to its circuit.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Role {
    /// The shortest, unless an inventory says otherwise.
    #[default]
    Working,
    /// Any other.
    Protection,
}

/// Whether a path was lit before the study.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum State {
    /// It was, and has not moved.
    #[default]
    Kept,
    /// The study lights it.
    New,
}

/// What is bought for one cable in one year.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Purchase {
    /// `None` in a study without years.
    pub year: Option<u32>,
    /// The name of the cable.
    pub cable: String,
    /// One end of it.
    pub source: String,
    /// The other.
    pub target: String,
    /// Its length.
    pub km: f64,
    /// How many are added.
    pub fibers: u32,
    /// Of them all, with the build price, and not discounted.
    pub price: f64,
    pub(crate) origin: Origin,
}

/// A cell of a table, typed for a spreadsheet or a data frame.
#[derive(Clone, Debug, PartialEq)]
pub enum Cell {
    /// No value.
    Empty,
    /// A count, a year or a channel.
    Whole(u32),
    /// A length, a delay or a price.
    Number(f64),
    /// Text, however much it looks like a number or a formula.
    Text(String),
}

/// Joins the items of a list inside a cell.
pub(crate) const JOINT: &str = " | ";

impl Route {
    /// The titles of [`Self::cells`], before the user's own.
    pub const COLUMNS: [&str; 13] = [
        "service",
        "circuit",
        "role",
        "state",
        "year",
        "channel",
        "km",
        "ms",
        "sites",
        "cables",
        "fibers",
        "amplifiers",
        "misses",
    ];

    /// Its row of the route sheet.
    pub fn cells(&self) -> Vec<Cell> {
        let fibers: Vec<_> = self.fibers.iter().map(u32::to_string).collect();
        let mut cells = vec![
            Cell::text(&self.service),
            Cell::Whole(self.circuit),
            Cell::text(self.role.name()),
            Cell::text(self.state.name()),
            self.year.map_or(Cell::Empty, Cell::Whole),
            Cell::Whole(self.channel),
            Cell::Number(self.km),
            Cell::Number(self.ms),
        ];
        let lists = [&self.sites, &self.cables, &fibers, &self.amplifiers, &self.misses];
        cells.extend(lists.map(|list| Cell::text(&list.join(JOINT))));
        cells.extend(self.own.iter().map(|text| Cell::text(text)));
        cells
    }
}

impl Purchase {
    /// The titles of [`Self::cells`].
    pub const COLUMNS: [&str; 7] = ["year", "cable", "source", "target", "km", "fibers", "price"];

    /// Its row of the list of what to buy.
    pub fn cells(&self) -> Vec<Cell> {
        vec![
            self.year.map_or(Cell::Empty, Cell::Whole),
            Cell::text(&self.cable),
            Cell::text(&self.source),
            Cell::text(&self.target),
            Cell::Number(self.km),
            Cell::Whole(self.fibers),
            Cell::Number(self.price),
        ]
    }
}

impl Role {
    /// As the route sheet has it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Working => "working",
            Self::Protection => "protection",
        }
    }
}

impl State {
    /// As the route sheet has it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Kept => "kept",
            Self::New => "new",
        }
    }
}

impl Cell {
    fn text(text: &str) -> Self {
        if text.is_empty() { Self::Empty } else { Self::Text(text.into()) }
    }
}
