//! Whether the paths that were lit have stayed, or have moved as they may.

use std::collections::BTreeSet;

use super::{Judge, Path};
use crate::model::quote::quoted;
use crate::model::study::{Route, Rule, Service, State};

impl<'a> Judge<'a> {
    /// Finds the lit path that each row of one circuit was: the one at its place, or else one that
    /// has left its own. What a row says of its state only breaks ties.
    pub(super) fn recognize(&self, paths: &mut [Path<'a>]) {
        let (model, first) = (self.model, &paths[0].route);
        let mut lit: Vec<_> = model.lit_circuit(&first.service, first.circuit).iter().collect();
        type Test = fn(&Route, &Route) -> bool;
        let tests: [(State, Test); 4] = [
            (State::Kept, |row, lit| row.cmp_course(lit).is_eq()),
            (State::Moved, |row, lit| row.state == State::Moved && row.role == lit.role),
            (State::Moved, |row, _| row.state != State::New),
            (State::Moved, |_, _| true),
        ];
        for (state, is_it) in tests {
            for path in paths.iter_mut().filter(|path| path.lit.is_none()) {
                if let Some(at) = lit.iter().position(|lit| is_it(&path.route, lit)) {
                    (path.lit, path.state) = (Some(lit.remove(at)), state);
                }
            }
        }
    }

    /// Judges the rows of a circuit that was lit, and that answers `demand`.
    pub(super) fn changes(&mut self, paths: &[Path], demand: Option<&Service>) {
        let (model, first) = (self.model, &paths[0].route);
        let all_lit = model.lit_circuit(&first.service, first.circuit);
        for (path, lit) in paths.iter().filter_map(|path| Some((path, path.lit?))) {
            let stated = (path.optics.mode, path.optics.steps);
            let optics = model.study.optics_of(lit);
            if stated != (optics.mode, optics.steps) {
                self.miss(path, Rule::Consistency, None, "it was lit in another mode".into());
            } else if path.is_kept() {
                self.unchanged(path, lit);
            } else if model.move_price(lit).is_none() {
                let cause =
                    if lit.is_pinned { "it is not `movable`" } else { "`move` has no price" };
                let why = format!("{} was lit, and has moved, though {cause}", self.name_lit(lit));
                self.miss(path, Rule::Consistency, None, why);
            } else {
                self.moved_in_time(path, model.year_of_changes(all_lit, demand));
            }
        }
        let is_there = |lit: &&Route| paths.iter().any(|path| path.lit == Some(lit));
        if let Some(gone) = all_lit.iter().find(|lit| !is_there(lit)) {
            let why = format!("{} was lit, and is gone", self.name_lit(gone));
            self.miss_together(paths, Rule::Consistency, None, why);
        } else if paths.len() > all_lit.len().max(demand.map_or(0, |row| row.paths as usize)) {
            let why = "it has more paths than were lit, or are demanded".into();
            self.miss_together(paths, Rule::Consistency, None, why);
        }
    }

    fn name_lit(&self, lit: &Route) -> String {
        let channel = self.model.study.grid.label(lit.channel);
        format!("its path on channel {channel} of {}", quoted(&lit.cables.joined()))
    }

    /// `path` lies where `lit` does.
    fn unchanged(&mut self, path: &Path, lit: &Route) {
        let model = self.model;
        let [before, now] = [lit, &path.route].map(|route| &route.amplifiers);
        if before != now && BTreeSet::from_iter(before.iter()) != now.iter().collect() {
            let why = match before.is_empty() {
                true => "it was lit with no amplifier".into(),
                false => format!("it was lit with the amplifiers {}", quoted(&before.joined())),
            };
            self.miss(path, Rule::Consistency, None, why);
        }
        let years = model.year(lit.year).zip(path.year);
        if let Some((before, now)) = years.filter(|(before, now)| before != now) {
            self.miss(path, Rule::Consistency, None, format!("it was lit in {before}, not {now}"));
        }
    }

    fn moved_in_time(&mut self, path: &Path, due: Option<u32>) {
        if let Some((year, due)) = path.year.zip(due).filter(|(year, due)| year > due) {
            let why = format!("it moves in {year}, and must have moved by {due}");
            self.miss(path, Rule::Consistency, None, why);
        }
    }
}
