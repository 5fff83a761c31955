//! Proofs that full cables cannot take all that must cross them.

use std::collections::BTreeSet;

use super::{Prover, Traffic};
use crate::model::quote::quoted;

impl Prover<'_> {
    /// Why `cable`, or a cut that holds it, must take more than it has room for.
    pub(super) fn overload(&mut self, cable: usize, traffic: &Traffic) -> Option<String> {
        if self.is_tired() {
            return None;
        }
        let rows: BTreeSet<_> = traffic.crossing[cable].iter().copied().collect();
        let (room, all) = (self.room.clone(), traffic.rows.iter().map(|row| row.paths).sum());
        let mut bound = 0;
        for load in rows.into_iter().map(|row| &traffic.rows[row]) {
            if self.is_tired() {
                break;
            }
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
        (paths > room).then(|| self.describe_full(&border, circuits, paths))
    }

    pub(super) fn describe_full(&self, cables: &[usize], circuits: u64, paths: u64) -> String {
        let room: u64 = cables.iter().filter_map(|&cable| self.room[cable]).sum();
        let (names, is) = (self.name_cables(cables), if cables.len() == 1 { "is" } else { "are" });
        format!(
            "{names} {is} full with at most {room} new paths, and {circuits} circuits with {paths} \
             paths must cross there; raise `max_fibers`, or offer a new cable"
        )
    }
}
