//! Proofs that the cables of a cut cannot take all that must cross them.

use std::collections::BTreeMap;

use super::Traffic;
use super::prover::{Load, Prover};
use crate::model::Disjoint;
use crate::model::quote::quoted;

impl Prover<'_> {
    /// Why `cable`, or a cut that holds it, must take more than it has room for.
    pub(super) fn overload(&mut self, cable: usize, traffic: &Traffic) -> Option<String> {
        self.spend(1)?;
        let all = traffic.loads.iter().map(|load| load.channels).sum();
        let capacities: Vec<_> = self.room.iter().map(|room| room.unwrap_or(all)).collect();
        let mut bound = 0;
        for load in traffic.crossing[cable].iter().map(|&load| &traffic.loads[load]) {
            let side = self.narrowest(load.ends(), all, &capacities);
            if let Some(proof) = side.and_then(|side| self.overfull(&side, cable, traffic)) {
                return Some(proof);
            } else if load.circuit.paths > 1
                && let Some(proof) = self.rule_out(load)
            {
                return Some(format!("service {}: {proof}", quoted(load.circuit.service)));
            }
            bound += if self.is_bound_to(load, cable) == Some(true) { load.channels } else { 0 };
        }
        let room = self.room[cable].filter(|&room| bound > room)?;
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
        let crossing = traffic.loads.iter().copied().filter(|load| load.crosses(side));
        let channels: u64 = crossing.clone().map(|load| load.channels).sum();
        (channels > room).then(|| self.describe_full(&border, crossing))
    }

    /// `loads` are those that must cross.
    pub(super) fn describe_full<'c>(
        &self,
        cables: &[usize],
        loads: impl Iterator<Item = Load<'c>>,
    ) -> String {
        let (mut circuits, mut paths, mut channels) = (0, 0, 0);
        for load in loads {
            circuits += load.circuits;
            paths += load.circuits * u64::from(load.circuit.paths);
            channels += load.channels;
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

    /// A cut with fewer cables than the `members` of a diverse group need, to cross it apart.
    pub(super) fn crowded(&mut self, members: &[&Load]) -> Option<String> {
        let study = &self.model.study;
        // Each with the cables that it needs in any cut.
        let mut needs = Vec::new();
        let mut is_open = vec![false; study.cables.len()];
        for &load in members.iter().filter(|_| study.disjoint != Disjoint::Fiber) {
            needs.push((load, if self.is_owed_cables(load)? { load.circuit.paths } else { 1 }));
            is_open.iter_mut().zip(self.open_to(load)?).for_each(|(any, own)| *any |= own);
        }
        let capacities: Vec<_> = is_open.iter().map(|&is_open| is_open.into()).collect();
        let all = needs.iter().map(|&(_, cables)| u64::from(cables)).sum();
        for &(load, _) in &needs {
            let Some(side) = self.narrowest(load.ends(), all, &capacities) else { continue };
            let mut border = self.border(&side);
            border.retain(|&cable| is_open[cable]);
            self.spend(border.len())?;
            // Services may share a cable that none of them can do without.
            let may_share =
                |load: &Load| border.iter().any(|&cable| self.risks.separates(cable, load.ends()));
            let mut services = BTreeMap::new();
            for &(load, cables) in
                needs.iter().filter(|(load, _)| load.crosses(&side) && !may_share(load))
            {
                let most = services.entry(load.circuit.service).or_default();
                *most = cables.max(*most);
            }
            let needed: u32 = services.values().sum();
            if services.len() > 1 && needed as usize > border.len() && !border.is_empty() {
                return Some(format!(
                    "{} services of its group need {needed} cables where only {} can take them; take \
                     a service out of the group, or offer a new cable",
                    services.len(),
                    self.name_cables(&border)
                ));
            }
        }
        None
    }
}
