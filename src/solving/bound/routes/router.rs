//! The cheapest paths of one service under all its rules, by conflict-based search (Sharon et al.).
//!
//! Each path takes its cheapest route. Where too many run one risk, one of them must avoid it, and
//! each choice is a branch. The cheapest branch that is still open is a lower bound.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::rc::Rc;

use super::labels::{Cheapest, LabelSearch, Tariff};
use crate::model::network::LinkId;
use crate::solving::bound::demands::Demand;
use crate::solving::bound::effort::Meter;
use crate::solving::bound::family::{Family, overstated};
use crate::solving::bound::plant::{Owed, Plant, Protection, Risk};

pub(in crate::solving::bound) struct Router<'a> {
    plant: &'a Plant<'a>,
    pub protection: Option<Protection<'a>>,
    search: LabelSearch<'a>,
}

/// One path of a branch.
struct Leg {
    /// Sorted.
    avoids: Vec<Risk>,
    cheapest: Cheapest<Vec<LinkId>>,
}

impl<'a> Router<'a> {
    pub fn new(plant: &'a Plant) -> Self {
        Self { plant, protection: Protection::new(plant), search: LabelSearch::new(plant) }
    }

    pub fn owed(&mut self, demand: &Demand, meter: &Meter) -> Option<Owed> {
        let ends = [demand.source, demand.target];
        self.protection.as_mut()?.owed(ends, demand.traffic.widest, meter)
    }

    /// The limit on the length of each path of `demand`.
    pub fn most_distance(&self, demand: &Demand) -> Option<u64> {
        let most = self.plant.rules.service_terms(demand.kind).most_distance?;
        Some(most.saturating_sub(overstated(Family::Length).into()))
    }

    /// The cheapest path that keeps the limits of `demand`, and `avoids` these risks too.
    fn leg(
        &mut self,
        demand: &Demand,
        avoids: Vec<Risk>,
        tariff: &impl Tariff,
        meter: &Meter,
    ) -> Option<Rc<Leg>> {
        let mut barred: Vec<_> =
            self.plant.avoided(self.plant.rules.service_terms(demand.kind)).collect();
        if let Some(protection) = &self.protection {
            barred.extend(avoids.iter().flat_map(|&risk| protection.cables_in(risk)));
        }
        meter.charge(200 + 10 * barred.len());
        barred.iter().for_each(|cable| self.search.bars[cable.index()] += 1);
        let cheapest = self.search.cheapest(demand, self.most_distance(demand), tariff, meter);
        barred.iter().for_each(|cable| self.search.bars[cable.index()] -= 1);
        Some(Rc::new(Leg { avoids, cheapest: cheapest? }))
    }

    /// For all paths of one service, after at most so many `branchings`. `None` if no routes meet
    /// its rules.
    pub fn cheapest(
        &mut self,
        demand: &Demand,
        (owed, branchings): (Option<Owed>, usize),
        tariff: &impl Tariff,
        meter: &Meter,
    ) -> Option<Cheapest<Vec<Vec<LinkId>>>> {
        let total = |legs: &[Rc<Leg>]| {
            legs.iter().map(|leg| leg.cheapest.price).fold(0, u64::saturating_add)
        };
        let mut branches = vec![vec![
            self.leg(demand, Vec::new(), tariff, meter)?;
            demand.traffic.widest as usize
        ]];
        // The newest first among equals, which soonest reaches routes without a conflict.
        let mut open = BinaryHeap::from([(Reverse(total(&branches[0])), 0)]);
        for done in 0.. {
            let (Reverse(price), index) = open.pop()?;
            let legs = std::mem::take(&mut branches[index]);
            let routes: Option<Vec<_>> =
                legs.iter().map(|leg| leg.cheapest.routes.clone()).collect();
            let conflict = owed.zip(routes.as_ref());
            let conflict = conflict.and_then(|(owed, all)| self.conflict(demand, owed, all, meter));
            let Some((risk, paths)) = conflict else { return Some(Cheapest { price, routes }) };
            if done == branchings || meter.spent() {
                return Some(Cheapest { price, routes: None });
            }
            for (place, &path) in paths.iter().enumerate() {
                if paths[..place].iter().any(|&twin| legs[twin].avoids == legs[path].avoids) {
                    continue;
                }
                let mut avoids = legs[path].avoids.clone();
                avoids.insert(avoids.partition_point(|&other| other < risk), risk);
                if let Some(rerouted) = self.leg(demand, avoids, tariff, meter) {
                    let mut branch = legs.clone();
                    branch[path] = rerouted;
                    open.push((Reverse(total(&branch).max(price)), branches.len()));
                    branches.push(branch);
                }
            }
        }
        unreachable!("the branchings are limited")
    }

    /// A risk that too many of `routes` run, and one more of them than may. It may miss one once
    /// the budget is spent.
    pub fn conflict(
        &mut self,
        demand: &Demand,
        owed: Owed,
        routes: &[Vec<LinkId>],
        meter: &Meter,
    ) -> Option<(Risk, Vec<usize>)> {
        let protection = self.protection.as_mut()?;
        let mut runs = Vec::new();
        for (path, route) in routes.iter().enumerate() {
            let risks = route.iter().flat_map(|&cable| protection.risks_of(cable));
            runs.extend(risks.map(|risk| (risk, path)));
        }
        meter.charge(200 + 40 * runs.len());
        runs.retain(|&(risk, _)| ![demand.source, demand.target].map(Risk::Site).contains(&risk));
        runs.sort_unstable();
        runs.dedup();
        let shared = runs.chunk_by(|a, b| a.0 == b.0).filter(|same| same.len() > 1);
        shared.take_while(|_| !meter.spent()).find_map(|same| {
            let too_many = same.get(..=protection.most(demand, owed, same[0].0, meter) as usize)?;
            Some((same[0].0, too_many.iter().map(|&(_, path)| path).collect()))
        })
    }
}
