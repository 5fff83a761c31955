//! Which lit paths may or must move, and when.

use crate::model::study::numbered::Model;
use crate::model::study::{Retire, Route, Service};

impl Model {
    pub fn is_retired(&self, cable: usize) -> bool {
        self.study.cables[cable].retire.is_some()
    }

    /// Whether `cable` can be had in `year`.
    pub fn is_ready(&self, cable: usize, year: Option<u32>) -> bool {
        self.study.cables[cable].year.zip(year).is_none_or(|(ready, year)| ready <= year)
    }

    /// The retired cable that `route` must leave first, and the year in which it must.
    pub fn eviction(&self, route: &Route) -> Option<(usize, Option<u32>)> {
        let deadline = |cable: usize| match self.study.cables[cable].retire? {
            Retire::Now => Some((cable, self.present)),
            Retire::In(year) => Some((cable, self.present.map(|present| present.max(year)))),
        };
        self.cables_of(route).filter_map(deadline).min_by_key(|&(_, year)| year)
    }

    /// What a move of the lit `route` costs. `None` if it has to stay.
    pub fn move_price(&self, route: &Route) -> Option<f64> {
        let forced = || self.eviction(route).map(|_| 0.0);
        self.study.prices.path_move.or_else(forced).filter(|_| !route.is_pinned)
    }

    /// When a lit circuit gets the further paths that `row` asks for.
    pub fn year_of_leg(&self, row: &Service) -> Option<u32> {
        row.year.max(self.present)
    }

    /// The year by which the changes to a `lit` circuit are made: when it must leave a cable, or
    /// needs another path for `row`. If nothing forces a change, that is the present.
    pub fn year_of_changes(&self, lit: &[Route], row: Option<&Service>) -> Option<u32> {
        let evictions = lit.iter().filter_map(|route| self.eviction(route)).map(|(_, year)| year);
        let protection =
            row.filter(|row| row.paths as usize > lit.len()).map(|row| self.year_of_leg(row));
        evictions.chain(protection).min().unwrap_or(self.present)
    }
}
