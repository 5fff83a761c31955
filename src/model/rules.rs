//! What an operator asks of a plan beyond the contest's rules.

use std::collections::BTreeSet;

use fxhash::FxHashMap;

use super::{
    CableId, CableTerms, Edge, EdgeId, Instance, NodeId, Place, PriceList, Reach, ServiceTerms,
    Terms,
};

/// Prices and protection. The default adds nothing to the contest's rules, and a plan made under
/// any rules is still valid by those. `docs/planning.md` has the details.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Rules {
    /// What a plan pays for its parts.
    pub prices: PriceList,
    /// How far apart the paths of one service must run.
    pub disjoint: Disjoint,
    /// Links that one accident cuts together. With [`Disjoint::Fiber`] they change no route.
    pub ducts: Vec<Duct>,
    pub(crate) terms: Terms,
}

/// What the paths of a service with K ≥ 2 may not have in common.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Disjoint {
    /// A fiber: the contest's rule. They may all lie in one cable.
    #[default]
    Fiber,
    /// No one cable or duct carries them all, unless cutting it separates the service's ends. And
    /// no two share a cable if the network has K routes of which no two do.
    ///
    /// A cable is all edges with the same two ends and the same distance, and their copies.
    Cable,
    /// As `Cable`, and the same for the nodes other than the service's ends.
    Site,
}

/// Links that one accident cuts together.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Duct {
    /// What messages and reports call it.
    pub name: String,
    /// Each is two nodes, in either order, and stands for every cable between them.
    pub links: Vec<[NodeId; 2]>,
}

/// What the edges of one cable have in common.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Cable {
    /// The lower node first.
    pub ends: [NodeId; 2],
    pub distance: u32,
}

impl Edge {
    pub(crate) fn cable(&self) -> Cable {
        Cable { ends: lower_first(self.ends), distance: self.length.distance }
    }
}

impl Rules {
    /// By edge: its cable. They are numbered from 0.
    pub(crate) fn cables(&self, instance: &Instance) -> Vec<CableId> {
        if !self.terms.cable_of.is_empty() {
            return self.terms.cable_of.clone();
        }
        let mut numbers = FxHashMap::default();
        let number = |edge: &Edge| {
            let next = CableId::at(numbers.len());
            *numbers.entry(edge.cable()).or_insert(next)
        };
        instance.edges().iter().map(number).collect()
    }

    /// By duct: the first that holds the same links and cables. Such ducts are one risk.
    pub(crate) fn first_equal_ducts(&self) -> Vec<usize> {
        let mut cables = vec![Vec::new(); self.ducts.len()];
        for (cable, terms) in self.terms.cables.iter().enumerate() {
            terms.ducts.iter().for_each(|&duct| cables[duct].push(cable));
        }
        let mut firsts = FxHashMap::default();
        let first = |(number, (duct, cables)): (usize, (&Duct, Vec<usize>))| {
            let links: BTreeSet<_> = duct.links.iter().copied().map(lower_first).collect();
            *firsts.entry((links, cables)).or_insert(number)
        };
        self.ducts.iter().zip(cables).enumerate().map(first).collect()
    }

    /// By edge: the ducts that hold it, in order, with only the first of equal ones.
    pub(crate) fn ducts_of_edges(&self, instance: &Instance) -> Vec<Vec<usize>> {
        let firsts = self.first_equal_ducts();
        let mut by_ends = FxHashMap::<_, Vec<usize>>::default();
        for (number, duct) in self.ducts.iter().enumerate().filter(|&(one, _)| firsts[one] == one) {
            duct.links
                .iter()
                .for_each(|&link| by_ends.entry(lower_first(link)).or_default().push(number));
        }
        let of_edge = |(number, edge): (usize, &Edge)| {
            let mut ducts = by_ends.get(&lower_first(edge.ends)).cloned().unwrap_or_default();
            ducts.extend(
                self.cable_terms(EdgeId::at(number)).ducts.iter().map(|&duct| firsts[duct]),
            );
            ducts.sort_unstable();
            ducts.dedup();
            ducts
        };
        instance.edges().iter().enumerate().map(of_edge).collect()
    }

    /// Those of the cable of an original `edge`.
    #[inline]
    pub(crate) fn cable_terms(&self, edge: EdgeId) -> &CableTerms {
        let cable = self.terms.cable_of.get(edge.index());
        cable.and_then(|cable| self.terms.cables.get(cable.index())).unwrap_or(CableTerms::NONE)
    }

    #[inline]
    pub(crate) fn service_terms(&self, service: usize) -> &ServiceTerms {
        self.terms.services.get(service).unwrap_or(ServiceTerms::NONE)
    }

    /// The adjacent channels that each path of `service` takes.
    #[inline]
    pub(crate) fn width(&self, service: usize) -> u32 {
        self.service_terms(service).mode.map_or(1, |mode| mode.width)
    }

    /// Those that a path of `service` takes if `first` is its lowest.
    #[inline]
    pub(crate) fn channels(&self, service: usize, first: usize) -> std::ops::Range<usize> {
        first..first + self.width(service) as usize
    }

    /// The longest span of `service` between amplifiers.
    #[inline]
    pub(crate) fn reach(&self, instance: &Instance, service: usize) -> Reach {
        let usual = instance.reach();
        self.service_terms(service)
            .mode
            .map_or(usual, |mode| Reach { distance: mode.reach, ..usual })
    }

    #[inline]
    pub(crate) fn amplifier_price(&self, service: usize) -> u64 {
        self.service_terms(service).mode.map_or(self.prices.amplifier, |mode| mode.amplifier_price)
    }

    #[inline]
    pub(crate) fn place(&self, path: usize) -> Option<&Place> {
        self.terms.places.get(path)?.as_ref()
    }

    pub(crate) fn is_candidate(&self, edge: EdgeId) -> bool {
        self.cable_terms(edge).build_price.is_some()
    }

    /// Whether both paths of a service with so many `paths` take one channel.
    #[inline]
    pub(crate) fn ties_channels(&self, paths: u32) -> bool {
        paths == 2 && !self.terms.frees_pair_channels
    }

    /// Of a copy of `edge`, without a build price.
    pub(crate) fn fiber_price(&self, instance: &Instance, edge: EdgeId) -> u64 {
        let listed = || self.prices.of_copy(&instance.edges()[edge.index()]);
        self.cable_terms(edge).fiber_price.unwrap_or_else(listed)
    }

    /// Of a copy of `edge` that is the `count`-th fiber added to its cable, from 1.
    pub(crate) fn price_of_added(&self, instance: &Instance, edge: EdgeId, count: u32) -> u64 {
        let build = self.cable_terms(edge).build_price.filter(|_| count == 1);
        self.fiber_price(instance, edge).saturating_add(build.unwrap_or(0))
    }

    /// What each path on `edge` or a copy of it pays.
    pub(crate) fn crossing_price(&self, edge: EdgeId) -> u64 {
        self.prices.edge.saturating_add(self.cable_terms(edge).crossing_price)
    }

    /// What `payments`, one for each year, are worth in the first. It is rounded down once, and
    /// saturated if one of them is.
    pub(crate) fn present_value(&self, payments: impl IntoIterator<Item = u64>) -> u64 {
        let weighed = payments.into_iter().enumerate().map(|(year, payment)| {
            let weight =
                if payment == u64::MAX { Terms::FULL_WEIGHT } else { self.terms.weight(year) };
            u128::from(payment) * u128::from(weight)
        });
        (weighed.sum::<u128>() / u128::from(Terms::FULL_WEIGHT)).try_into().unwrap_or(u64::MAX)
    }
}

/// Two nodes in the order that makes a link equal to its reverse.
pub(crate) fn lower_first([a, b]: [NodeId; 2]) -> [NodeId; 2] {
    [a.min(b), a.max(b)]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn of_equal_ducts_an_edge_lists_the_first() {
        let instance = Instance::parse(b"3 2 0 0 1 9 9  0 1 1 1  1 2 1 1").unwrap();
        let duct = |links: &[[u32; 2]]| Duct {
            name: String::new(),
            links: links.iter().map(|link| link.map(NodeId)).collect(),
        };
        let ducts = [&[[0, 1], [1, 2]][..], &[[0, 1]], &[[2, 1], [1, 0], [0, 1]], &[], &[], &[]];
        let mut rules = Rules { ducts: ducts.map(duct).into(), ..Rules::default() };
        rules.terms.cable_of = vec![CableId(0), CableId(1)];
        let terms = |ducts| CableTerms { ducts, ..CableTerms::default() };
        rules.terms.cables = vec![terms(vec![4]), terms(vec![3, 5])];
        assert_eq!(rules.first_equal_ducts(), [0, 1, 0, 3, 4, 3]);
        assert_eq!(rules.ducts_of_edges(&instance), [vec![0, 1, 4], vec![0, 3]]);
    }
}
