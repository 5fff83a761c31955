//! The rows of the route sheet and of the list of what to buy.

use std::cmp::Ordering;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::model::fault::Origin;
use crate::model::quote::quoted;
use crate::model::study::name_list::{JOINT, NameList};
use crate::model::study::{Circuit, Grid};

/// One path of one circuit.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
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
    /// When it is lit, or moved, where that is known.
    pub year: Option<u32>,
    /// In the study's numbering. For a path of several steps, the lowest.
    pub channel: u32,
    /// Its centre frequency, where the study knows frequencies.
    pub thz: Option<f64>,
    /// Its width, where the study knows frequencies. A lit path may give this or its `mode`.
    pub ghz: Option<f64>,
    /// The name of its mode, in a study with modes.
    pub mode: Option<String>,
    /// Whether a lit path must stay where it is, whatever a move costs.
    pub is_pinned: bool,
    /// Its length.
    pub km: f64,
    /// Its delay, one way.
    pub ms: f64,
    /// From one end to the other.
    pub sites: NameList,
    /// One between each two sites.
    pub cables: NameList,
    /// On each cable, from 1, old ones first.
    pub fibers: Vec<u32>,
    /// Where it is amplified: at its sites, or at amplifier sites inside a long cable.
    pub amplifiers: NameList,
    /// The rules that it misses, each in a few words.
    pub misses: Vec<String>,
    /// Its cells under the user's own columns.
    pub own: Arc<[String]>,
    #[serde(skip)]
    pub(crate) origin: Origin,
}

/// What a path is to its circuit.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Role {
    /// The shortest, unless an inventory says otherwise.
    #[default]
    Working,
    /// Any other.
    Protection,
}

/// Whether a path was lit before the study.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum State {
    /// It was, and has not moved.
    #[default]
    Kept,
    /// The study lights it.
    New,
    /// It was lit, or planned in the result that the study starts from, and gets another route,
    /// fiber or channel.
    Moved,
}

/// What is bought for one cable in one year.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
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
    #[serde(skip)]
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

impl Route {
    /// The titles of [`Self::cells`], before the user's own.
    pub const COLUMNS: [&str; 19] = [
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
        "source",
        "target",
        "mode",
        "thz",
        "ghz",
        "movable",
    ];

    /// A path that is in service. A study finds cables and fibers that fit, unless they are set.
    pub fn lit(
        service: impl Into<String>,
        circuit: u32,
        sites: impl IntoIterator<Item = impl AsRef<str>>,
        channel: u32,
    ) -> Self {
        let sites = sites.into_iter().collect();
        Self { service: service.into(), circuit, sites, channel, ..Self::default() }
    }

    pub(crate) fn is_sibling_of(&self, other: &Self) -> bool {
        (&self.service, self.circuit) == (&other.service, other.circuit)
    }

    pub(crate) fn to_circuit(&self) -> Circuit {
        Circuit { service: self.service.clone(), circuit: self.circuit }
    }

    /// What messages call its circuit.
    pub(crate) fn label(&self) -> String {
        format!("service {}, circuit {}", quoted(&self.service), self.circuit)
    }

    /// Orders paths, the fewest cables first, whichever way they are listed.
    pub(crate) fn cmp_route(&self, other: &Self) -> Ordering {
        if (&self.sites, &self.cables) == (&other.sites, &other.cables) {
            return Ordering::Equal;
        }
        (self.sites.len().cmp(&other.sites.len()))
            .then_with(|| self.along(self.sites.iter()).cmp(other.along(other.sites.iter())))
            .then_with(|| self.along(self.cables.iter()).cmp(other.along(other.cables.iter())))
    }

    /// The same, and then by channel and fibers.
    pub(crate) fn cmp_course(&self, other: &Self) -> Ordering {
        self.cmp_route(other)
            .then(self.channel.cmp(&other.channel))
            .then_with(|| self.along(self.fibers.iter()).cmp(other.along(other.fibers.iter())))
    }

    /// One of its lists, from the end that is first by name.
    fn along<T>(&self, mut list: impl DoubleEndedIterator<Item = T>) -> impl Iterator<Item = T> {
        let is_forward = self.sites.first() <= self.sites.last();
        std::iter::from_fn(move || if is_forward { list.next() } else { list.next_back() })
    }

    /// Makes the shortest of a circuit's `paths` the working one, and puts it first.
    pub(crate) fn cast(paths: &mut [Self]) {
        paths.sort_by(|a, b| a.km.total_cmp(&b.km).then_with(|| a.cmp_course(b)));
        let roles = std::iter::once(Role::Working).chain(std::iter::repeat(Role::Protection));
        paths.iter_mut().zip(roles).for_each(|(path, role)| path.role = role);
    }

    /// Its own cells under other `titles`, if they lie under `columns` now.
    pub(crate) fn own_under(&self, titles: &[String], columns: &[String]) -> Arc<[String]> {
        if titles == columns {
            return Arc::clone(&self.own);
        }
        let cell = |title| self.own.get(columns.iter().position(|column| column == title)?);
        titles.iter().map(|title| cell(title).cloned().unwrap_or_default()).collect()
    }

    /// Its row of the route sheet, with its channel as a number.
    pub fn cells(&self) -> Vec<Cell> {
        self.cells_on(&Grid::default())
    }

    /// The same with its channel as `grid` writes it.
    pub fn cells_on(&self, grid: &Grid) -> Vec<Cell> {
        let cells = [
            Cell::text(&self.service),
            Cell::Whole(self.circuit),
            Cell::text(self.role.name()),
            Cell::text(self.state.name()),
            self.year.map_or(Cell::Empty, Cell::Whole),
            Cell::channel(self.channel, grid),
            Cell::Number(self.km),
            Cell::Number(self.ms),
            Cell::text(self.sites.joined()),
            Cell::text(self.cables.joined()),
            Cell::text(self.joined_fibers()),
            Cell::text(self.amplifiers.joined()),
            Cell::text(self.misses.join(JOINT)),
            Cell::text(self.sites.first().unwrap_or_default()),
            Cell::text(self.sites.last().unwrap_or_default()),
            Cell::text(self.mode.as_deref().unwrap_or_default()),
            self.thz.map_or(Cell::Empty, Cell::Number),
            self.ghz.map_or(Cell::Empty, Cell::Number),
            Cell::text(if self.is_pinned { "no" } else { "" }),
        ];
        cells.into_iter().chain(self.own.iter().map(Cell::text)).collect()
    }

    pub(crate) fn joined_fibers(&self) -> String {
        let mut text = String::with_capacity(self.fibers.len() * (2 + JOINT.len()));
        for &fiber in &self.fibers {
            text.push_str(itoa::Buffer::new().format(fiber));
            text.push_str(JOINT);
        }
        text.truncate(text.len().saturating_sub(JOINT.len()));
        text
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
            Self::Moved => "moved",
        }
    }
}

impl Cell {
    pub(crate) fn channel(channel: u32, grid: &Grid) -> Self {
        if grid.has_labels { Self::Text(grid.label(channel)) } else { Self::Whole(channel) }
    }

    pub(crate) fn text(text: impl Into<String>) -> Self {
        Some(text.into()).filter(|text| !text.is_empty()).map_or(Self::Empty, Self::Text)
    }
}
