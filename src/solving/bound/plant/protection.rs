//! The protection that a service is owed: what the cables that exist allow.

use super::Plant;
use crate::model::network::{Graph, LargestFlow, LinkId};
use crate::model::{Disjoint, NodeId};
use crate::solving::bound::demands::Demand;
use crate::solving::bound::effort::Meter;
use crate::solving::bound::family::{Family, overstated};

/// What one accident takes down.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::solving::bound) enum Risk {
    Cable(LinkId),
    Duct(usize),
    Site(NodeId),
}

/// The most paths of a service that may run one risk, unless that separates its ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::solving::bound) struct Owed {
    pub per_cable: u32,
    pub per_duct_or_site: u32,
}

pub(in crate::solving::bound) struct Protection<'a> {
    plant: &'a Plant<'a>,
    /// The plant's graph, where a candidate leads nowhere.
    laid: Graph,
    /// By node: the lowest that laid cables lead to.
    roots: Vec<NodeId>,
    is_bridge: Vec<bool>,
    ducts_of_cable: Vec<Vec<usize>>,
    cables_of_duct: Vec<Vec<LinkId>>,
    search: LargestFlow,
}

impl<'a> Protection<'a> {
    /// `None` if the rules ask for none.
    pub fn new(plant: &'a Plant) -> Option<Self> {
        if plant.rules.disjoint == Disjoint::Fiber {
            return None;
        }
        let ends = plant.graph.links().map(|cable| match plant.graph.ends(cable) {
            [end, _] if plant.cable(cable).fibers == 0 => [end; 2],
            ends => ends,
        });
        let laid = Graph::new(plant.graph.node_count(), ends.collect());
        let of_edges = plant.rules.ducts_of_edges(plant.instance);
        let ducts_of_cable: Vec<_> =
            plant.cables.iter().map(|cable| of_edges[cable.edges[0].index()].clone()).collect();
        let mut cables_of_duct = vec![Vec::new(); plant.rules.ducts.len()];
        for (cable, ducts) in laid.links().zip(&ducts_of_cable) {
            ducts.iter().for_each(|&duct| cables_of_duct[duct].push(cable));
        }
        let (roots, is_bridge) = (laid.component_roots(|_| true), laid.bridges());
        let search = LargestFlow::new(&laid);
        Some(Self { plant, laid, roots, is_bridge, ducts_of_cable, cables_of_duct, search })
    }

    /// `None` for a single path, and for ends that only candidates join. Once the budget is
    /// spent, it may give less than is owed.
    pub fn owed(&mut self, ends: [NodeId; 2], paths: u32, meter: &Meter) -> Option<Owed> {
        if paths == 1 || self.roots[ends[0].index()] != self.roots[ends[1].index()] {
            return None;
        }
        let are_apart = paths > 2 && !meter.spent() && self.has_routes(ends, paths, &[], meter);
        let per_cable = if are_apart { 1 } else { paths - 1 };
        Some(Owed { per_cable, per_duct_or_site: paths - 1 })
    }

    /// Whether every route between two parts of the laid cables needs the cable at this place.
    pub fn is_bridge(&self, cable: usize) -> bool {
        self.is_bridge[cable]
    }

    /// The most paths of `demand` that may run `risk`.
    pub fn most(&mut self, demand: &Demand, owed: Owed, risk: Risk, meter: &Meter) -> u32 {
        let ends = [demand.source, demand.target];
        let (is_avoidable, most) = match risk {
            Risk::Cable(cable) => (!self.is_bridge[cable.index()], owed.per_cable),
            _ => (self.has_routes(ends, 1, &self.cables_in(risk), meter), owed.per_duct_or_site),
        };
        if is_avoidable { most - overstated(Family::Protection) } else { demand.traffic.widest }
    }

    /// Those that a path on `cable` runs.
    pub fn risks_of(&self, cable: LinkId) -> impl Iterator<Item = Risk> {
        let sites = self.plant.graph.ends(cable).into_iter();
        let sites = sites.filter(|_| self.plant.rules.disjoint == Disjoint::Site).map(Risk::Site);
        let ducts = self.ducts_of_cable[cable.index()].iter().copied().map(Risk::Duct);
        std::iter::once(Risk::Cable(cable)).chain(ducts).chain(sites)
    }

    /// Sorted.
    pub fn cables_in(&self, risk: Risk) -> Vec<LinkId> {
        match risk {
            Risk::Cable(cable) => vec![cable],
            Risk::Duct(duct) => self.cables_of_duct[duct].clone(),
            Risk::Site(site) => self.plant.graph.arcs(site).iter().map(|arc| arc.link).collect(),
        }
    }

    /// Whether `count` routes join `ends`, on laid cables of their own that are not `cut`.
    fn has_routes(&mut self, ends: [NodeId; 2], count: u32, cut: &[LinkId], meter: &Meter) -> bool {
        let capacity = |cable| u32::from(cut.binary_search(&cable).is_err());
        self.search.flow.clear();
        (0..count).all(|_| {
            let fits = self.search.send(&self.laid, ends, 1, capacity, |_, _| false).is_ok();
            meter.charge(50 + 25 * self.search.reached_count());
            fits
        })
    }
}
