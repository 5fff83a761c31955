//! Proofs that full cables cannot take all that must cross them.

use std::collections::BTreeSet;

use super::{Prover, Traffic};
use crate::format::quote::quoted;
use crate::network::LinkId;

impl Prover<'_> {
    /// Why `cable`, or a cut that holds it, must take more than it has room for.
    pub(super) fn overload(&mut self, cable: usize, traffic: &Traffic) -> Option<String> {
        let rows: BTreeSet<_> = traffic.crossing[cable].iter().copied().collect();
        let cuts = self.parts_beside(cable, traffic).into_iter();
        if let Some(proof) = cuts.filter_map(|side| self.overfull(&side, cable, traffic)).next() {
            return Some(proof);
        }
        let (room, all) = (self.room.clone(), traffic.rows.iter().map(|row| row.paths).sum());
        let mut bound = 0;
        for load in rows.into_iter().map(|row| &traffic.rows[row]) {
            let side = self.narrowest(load.ends, all, |cable| room[cable].unwrap_or(all));
            if let Some(proof) = side.and_then(|side| self.overfull(&side, cable, traffic)) {
                return Some(proof);
            } else if load.service.paths > 1
                && let Some(proof) = self.rule_out(load.service)
            {
                return Some(format!("service {}: {proof}", quoted(&load.service.name)));
            }
            bound += if self.is_bound_to(load.service, cable) { load.paths } else { 0 };
        }
        let room = room[cable].filter(|&room| bound > room)?;
        Some(format!(
            "{} is full with {room} new paths, and {bound} have no other route within their limits; \
             raise `max_fibers`, or ease those limits",
            self.name_cables(&[cable])
        ))
    }

    /// The parts at the ends of `cable` when the network is cut at all cables with a limit, and at
    /// those that are nearly full.
    fn parts_beside(&mut self, cable: usize, traffic: &Traffic) -> Vec<Vec<bool>> {
        let mut sides = Vec::new();
        for least_fill in [0.0, 0.9].into_iter().filter(|_| !self.is_tired()) {
            let is_cut = |link: LinkId| {
                let paths = traffic.crossing[link.index()].len() as f64;
                self.room[link.index()].is_some_and(|room| paths >= least_fill * room as f64)
            };
            let roots = self.graph.component_roots(|link| !is_cut(link));
            let part = |end: usize| roots.iter().map(|&root| root == roots[end]).collect();
            sides.extend(self.atlas.ends[cable].map(part));
        }
        self.work += sides.len() * (self.room.len() + traffic.rows.len());
        sides
    }

    /// A proof from the cut around `side`, if it holds `cable` and is too narrow.
    fn overfull(&self, side: &[bool], cable: usize, traffic: &Traffic) -> Option<String> {
        let border = Some(self.border(side)).filter(|border| border.contains(&cable))?;
        let room: u64 = border.iter().map(|&cable| self.room[cable]).sum::<Option<_>>()?;
        let crossing = traffic
            .rows
            .iter()
            .filter(|row| side[row.ends[0].index()] != side[row.ends[1].index()]);
        let paths: u64 = crossing.clone().map(|row| row.paths).sum();
        let circuits: u64 = crossing.map(|row| row.paths / u64::from(row.service.paths)).sum();
        let (names, is) = (self.name_cables(&border), if border.len() == 1 { "is" } else { "are" });
        (paths > room).then(|| {
            format!(
                "{names} {is} full with {room} new paths, and {circuits} circuits with {paths} paths \
                 must cross there; raise `max_fibers`, or offer a new cable"
            )
        })
    }
}
