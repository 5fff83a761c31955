//! Whether the moves can be made in the order of their list.

use fxhash::FxHashMap;

use super::{Judge, Path};
use crate::model::study::occupancy::Occupancy;
use crate::model::study::{Move, Route, Rule, State};

impl Judge<'_> {
    pub(super) fn moves(&mut self, paths: &[Path], moves: &[Move]) {
        let listed = self.find_rows(paths, moves);
        let moved = paths.iter().enumerate().filter(|(_, path)| path.state == State::Moved);
        let vacated =
            Occupancy::of(self.model, moved.filter_map(|(at, path)| Some((at, path.lit?))));
        // Each path that is down, with the first and the last step in which it is.
        let mut down = Vec::<(&Path, [u32; 2])>::new();
        for (path, own) in paths.iter().zip(&listed).filter(|(path, _)| !path.is_kept()) {
            let holders: Vec<_> = vacated.in_way_of(&path.route).collect();
            if let Some(late) = holders.iter().map(|&at| &paths[at]).find(|it| it.year > path.year)
            {
                let (other, year) = (late.route.label(), late.year.unwrap_or_default());
                let why = format!("it takes channels that {other} holds until {year}");
                self.miss(path, Rule::Moves, None, why);
            }
            let Some(own) = own.filter(|_| path.lit.is_some()) else { continue };
            let last = holders.iter().filter_map(|&at| listed[at]).max_by_key(|other| other.step);
            let last = last.filter(|last| last.step >= own.step);
            // A sheet may leave out when a path is lit: that is as soon as it can be.
            let is_too_soon = |last: &&Move| own.is_hitless || (1..last.step).contains(&own.lit_in);
            if let Some(Move { step, after, .. }) = last.filter(is_too_soon) {
                let why = format!(
                    "its move in step {} lights channels that {} holds until step {step}",
                    own.step,
                    after.label()
                );
                self.miss(path, Rule::Moves, None, why);
            } else if !own.is_hitless {
                let until = last.map_or(own.step, |last| last.step).max(own.lit_in);
                down.push((path, [own.step, until]));
            }
        }
        down.chunk_by(|a, b| a.0.route.is_sibling_of(&b.0.route)).for_each(|legs| self.down(legs));
    }

    fn down(&mut self, legs: &[(&Path, [u32; 2])]) {
        for (at, (path, [from, until])) in legs.iter().enumerate() {
            let overlaps = |other: &&[u32; 2]| other[0] <= *until && *from <= other[1];
            if let Some(other) = legs[..at].iter().map(|leg| &leg.1).find(overlaps) {
                let why = format!("two of its paths are down in step {}", other[0].max(*from));
                self.miss(path, Rule::Moves, None, why);
            }
        }
    }

    /// By path: its row among the `moves`.
    fn find_rows<'m>(&mut self, paths: &[Path], moves: &'m [Move]) -> Vec<Option<&'m Move>> {
        let mut moves: Vec<_> = moves.iter().collect();
        moves.sort_by_key(|one| one.step);
        for pair in moves.windows(2).filter(|pair| pair[0].step == pair[1].step) {
            self.miss_in_move(pair[1], format!("another move has step {} too", pair[1].step));
        }
        let mut by_circuit = FxHashMap::<_, Vec<_>>::default();
        for &one in &moves {
            by_circuit.entry((&one.after.service, one.after.circuit)).or_default().push(one);
        }
        let (mut listed, mut years) = (vec![None; paths.len()], Vec::new());
        for (path, listed) in paths.iter().zip(&mut listed).filter(|(path, _)| path.is_moved()) {
            let rows = by_circuit.entry((&path.route.service, path.route.circuit)).or_default();
            let is_its = |one: &&Move| {
                one.after.role == path.route.role
                    && self.describes(&one.after, &path.route)
                    && path.lit.is_none_or(|lit| self.describes(&one.before, lit))
            };
            *listed = rows.iter().position(is_its).map(|at| rows.remove(at));
            match listed {
                Some(one) => years.extend(path.lit.map(|_| (*one, path.year))),
                // A move that the study forbids is named already.
                None if path.lit.is_some_and(|lit| self.model.move_price(lit).is_none()) => {}
                None => {
                    let why = "it has moved, but no move has its role and its places".into();
                    self.miss(path, Rule::Moves, None, why);
                }
            }
        }
        let mut strays: Vec<_> = by_circuit.into_values().flatten().collect();
        strays.sort_by_key(|one| one.step);
        for one in strays {
            self.miss_in_move(one, "no path of the route sheet makes this move".into());
        }
        years.sort_by_key(|(one, _)| one.step);
        for pair in years.windows(2).filter(|pair| pair[0].1 > pair[1].1) {
            self.miss_in_move(pair[1].0, "its move comes after one of a later year".into());
        }
        listed
    }

    fn miss_in_move(&mut self, Move { after, .. }: &Move, why: String) {
        self.misses.push(self.miss_in_row(after, Rule::Moves, None, &why));
    }

    /// Whether a move's `side` is `route`. A sheet may leave a place out, list it from its other end,
    /// or spell it in another way.
    fn describes(&self, side: &Route, route: &Route) -> bool {
        let mut side = side.clone();
        side.sites.is_empty()
            || self.model.number(&mut side).is_ok()
                && side.cmp_route(route).is_eq()
                && side.channel == route.channel
    }
}
