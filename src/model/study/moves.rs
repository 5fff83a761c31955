//! The rows of the list of moves.

use fxhash::FxHashMap;
use serde::{Deserialize, Serialize};

use crate::model::study::{Cell, Grid, Route, State, Tables};

/// One path that gets another route, fiber or channel.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Move {
    /// Its place in the order of the moves, from 1. The old path is released in this step.
    pub step: u32,
    /// Whether the new path is lit before the old one is released.
    pub is_hitless: bool,
    /// The step in which the new path is lit. If that is a later one, the path is down until then.
    pub lit_in: u32,
    /// Where it was.
    pub before: Route,
    /// Where it goes. Its `year` is that of the move.
    pub after: Route,
}

impl Move {
    /// The titles of [`Self::cells`].
    pub const COLUMNS: [&str; 17] = [
        "step",
        "service",
        "circuit",
        "role",
        "hitless",
        "lit_in_step",
        "year",
        "sites_before",
        "cables_before",
        "channel_before",
        "sites_after",
        "cables_after",
        "channel_after",
        "fibers_before",
        "fibers_after",
        "amplifiers_before",
        "year_before",
    ];

    /// Its row of the list of moves.
    pub fn cells(&self, grid: &Grid) -> Vec<Cell> {
        let Self { before, after, .. } = self;
        let mut cells = vec![
            Cell::Whole(self.step),
            Cell::text(&after.service),
            Cell::Whole(after.circuit),
            Cell::text(after.role.name()),
            Cell::text(if self.is_hitless { "yes" } else { "no" }),
            Cell::Whole(self.lit_in),
            after.year.map_or(Cell::Empty, Cell::Whole),
        ];
        for route in [before, after] {
            cells.extend([&route.sites, &route.cables].map(|list| Cell::text(list.joined())));
            cells.push(Cell::channel(route.channel, grid));
        }
        cells.extend([before, after].map(|route| Cell::text(route.joined_fibers())));
        cells.push(Cell::text(before.amplifiers.joined()));
        cells.push(before.year.map_or(Cell::Empty, Cell::Whole));
        cells
    }
}

impl Tables {
    /// The paths that stand at the end of `year`, or with `None` at the end of the study. One that
    /// moves later is at its old place.
    pub fn routes_in(&self, year: Option<u32>) -> Vec<&Route> {
        let is_lit = |route: &&Route| year.is_none() || route.year <= year;
        let standing = self.with_moves().filter_map(|(route, moved)| {
            Some(route).filter(is_lit).or(moved.map(|moved| &moved.before).filter(is_lit))
        });
        standing.collect()
    }

    /// Each route, with its move if it has one.
    pub(crate) fn with_moves(&self) -> impl Iterator<Item = (&Route, Option<&Move>)> {
        let mut by_circuit = FxHashMap::<_, Vec<_>>::default();
        for one in &self.moves {
            by_circuit.entry((&one.after.service, one.after.circuit)).or_default().push(one);
        }
        self.routes.iter().map(move |route| {
            let circuit = by_circuit.get(&(&route.service, route.circuit));
            let mut moves = circuit.filter(|_| route.state == State::Moved).into_iter().flatten();
            (route, moves.find(|one| one.after.cmp_course(route).is_eq()).copied())
        })
    }
}
