//! Proofs that full cables cannot take all that must cross them.

use std::collections::BTreeSet;

use super::{Load, Prover, Traffic};
use crate::model::quote::quoted;
use crate::solving::study::lower::Circuit;

impl Prover<'_> {
    /// Why `cable`, or a cut that holds it, must take more than it has room for.
    pub(super) fn overload(&mut self, cable: usize, traffic: &Traffic) -> Option<String> {
        if self.is_tired() {
            return None;
        }
        let rows: BTreeSet<_> = traffic.crossing[cable].iter().copied().collect();
        let (room, all) = (self.room.clone(), traffic.rows.iter().map(Load::channels).sum());
        let mut bound = 0;
        for load in rows.into_iter().map(|row| &traffic.rows[row]) {
            if self.is_tired() {
                break;
            }
            let side = self.narrowest(load.ends, all, |cable| room[cable].unwrap_or(all));
            if let Some(proof) = side.and_then(|side| self.overfull(&side, cable, traffic)) {
                return Some(proof);
            } else if load.circuit.paths > 1
                && let Some(proof) = self.rule_out(load.circuit)
            {
                return Some(format!("service {}: {proof}", quoted(load.circuit.service)));
            }
            bound += if self.is_bound_to(load.circuit, cable) { load.channels() } else { 0 };
        }
        let room = room[cable].filter(|&room| bound > room)?;
        Some(format!(
            "{} is full with {room} {}, and {bound} have no other route within their limits; \
             raise `max_fibers`, or ease those limits",
            self.name_cables(&[cable]),
            self.unit()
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
        (crossing.clone().map(Load::channels).sum::<u64>() > room)
            .then(|| self.describe_full(&border, crossing.map(|row| (row.circuit, row.circuits))))
    }

    /// `loads` are the circuits that must cross, each with how many there are of it.
    pub(super) fn describe_full<'c>(
        &self,
        cables: &[usize],
        loads: impl Iterator<Item = (&'c Circuit<'c>, u64)>,
    ) -> String {
        let (mut circuits, mut paths, mut channels) = (0, 0, 0);
        for (circuit, count) in loads {
            circuits += count;
            paths += count * u64::from(circuit.paths);
            channels += count * u64::from(circuit.paths * circuit.optics.steps);
        }
        let room: u64 = cables.iter().filter_map(|&cable| self.room[cable]).sum();
        let (names, is) = (self.name_cables(cables), if cables.len() == 1 { "is" } else { "are" });
        let wide =
            if channels > paths { format!(" of {channels} steps in all") } else { String::new() };
        format!(
            "{names} {is} full with at most {room} {}, and {circuits} circuits with {paths} \
             paths{wide} must cross there; raise `max_fibers`, or offer a new cable",
            self.unit()
        )
    }

    /// What room is counted in.
    fn unit(&self) -> &'static str {
        let is_wide = |circuit: &Circuit| circuit.optics.steps > 1;
        if self.lowered.circuits.iter().any(is_wide) { "more steps" } else { "new paths" }
    }
}
