//! The cables, ducts and sites that a service's routes have in common.

use crate::model::network::{LinkId, Network};
use crate::model::{Disjoint, Instance, NodeId, Rules, Service, typed_id};

typed_id!(
    /// What one accident takes. The links come first, as cables, then the ducts, then the sites.
    pub(super) RiskId
);

#[derive(Clone, Debug)]
pub(super) struct Risks {
    /// By link. A bridge is not its own risk: a service that crosses it has no other way.
    of_link: Vec<Vec<RiskId>>,
    /// By risk.
    links: Vec<Vec<LinkId>>,
    link_count: usize,
    first_site: usize,
}

/// How many paths of one service may run the same risk.
#[derive(Clone, Debug)]
pub(super) struct Sharing {
    pub per_cable: u8,
    pub per_duct: u8,
    pub per_site: u8,
    /// Risks that any number may run.
    pub excused: Vec<RiskId>,
}

impl Risks {
    /// There are none if the rules ask for no protection.
    pub fn new(instance: &Instance, network: &Network, rules: &Rules) -> Self {
        let (graph, link_count) = (&network.graph, network.links.len());
        let first_site = link_count + rules.ducts.len();
        let mut risks = Self { of_link: Vec::new(), links: Vec::new(), link_count, first_site };
        if rules.disjoint == Disjoint::Fiber {
            return risks;
        }
        let sites = if rules.disjoint == Disjoint::Site { graph.node_count() } else { 0 };
        let ducts = rules.ducts_of_edges(instance);
        risks.links = vec![Vec::new(); first_site + sites];
        for (id, link) in graph.links().zip(&network.links) {
            let cable = link.bridge.is_none().then_some(Self::cable(id));
            let ducts = ducts[link.copied.index()].iter().map(|duct| RiskId::at(link_count + duct));
            let sites = graph.ends(id).into_iter().filter_map(|end| risks.site(end));
            let of_link: Vec<_> = cable.into_iter().chain(ducts).chain(sites).collect();
            of_link.iter().for_each(|risk| risks.links[risk.index()].push(id));
            risks.of_link.push(of_link);
        }
        risks
    }

    pub fn cable(link: LinkId) -> RiskId {
        RiskId(link.0)
    }

    /// `None` unless sites count.
    pub fn site(&self, node: NodeId) -> Option<RiskId> {
        Some(RiskId::at(self.first_site + node.index()))
            .filter(|risk| risk.index() < self.links.len())
    }

    pub fn is_duct(&self, risk: RiskId) -> bool {
        (self.link_count..self.first_site).contains(&risk.index())
    }

    /// Those that a path on `link` runs.
    pub fn of(&self, link: LinkId) -> &[RiskId] {
        self.of_link.get(link.index()).map_or(&[], Vec::as_slice)
    }

    pub fn holds(&self, risk: RiskId, link: LinkId) -> bool {
        self.of_link[link.index()].contains(&risk)
    }

    /// The least that protection means: no risk takes all paths, but for the service's own ends.
    pub fn never_all(&self, service: &Service) -> Sharing {
        let most = service.paths as u8 - 1;
        let ends = [service.source, service.target].into_iter().filter_map(|end| self.site(end));
        Sharing { per_cable: most, per_duct: most, per_site: most, excused: ends.collect() }
    }

    /// The risks that one more path may not run beside `routes`.
    pub fn crowded(&self, sharing: &Sharing, routes: &[impl AsRef<[LinkId]>]) -> Vec<RiskId> {
        self.run_by(sharing, 0, routes)
    }

    /// The risks that too many of `routes` run.
    pub fn overrun(&self, sharing: &Sharing, routes: &[impl AsRef<[LinkId]>]) -> Vec<RiskId> {
        self.run_by(sharing, 1, routes)
    }

    /// The links of `risks`, and `others`. Each comes once.
    pub fn links_of(&self, risks: &[RiskId], others: &[LinkId]) -> Vec<LinkId> {
        if risks.is_empty() {
            return others.to_vec();
        }
        let mut is_listed = vec![false; self.link_count];
        let links = risks.iter().flat_map(|risk| &self.links[risk.index()]).chain(others).copied();
        links.filter(|link| !std::mem::replace(&mut is_listed[link.index()], true)).collect()
    }

    /// The risks that at least `beyond` more of `routes` run than may.
    fn run_by(
        &self,
        sharing: &Sharing,
        beyond: u8,
        routes: &[impl AsRef<[LinkId]>],
    ) -> Vec<RiskId> {
        /// In place of the last route: none counts.
        const EXCUSED: u8 = u8::MAX;
        let most = |risk: RiskId| match risk.index() {
            number if number < self.link_count => sharing.per_cable,
            number if number < self.first_site => sharing.per_duct,
            _ => sharing.per_site,
        };
        // By risk: the routes that run it, and the last of them, from 1.
        let (mut counts, mut found) = (vec![[0u8; 2]; self.links.len()], Vec::new());
        sharing.excused.iter().for_each(|risk| counts[risk.index()][1] = EXCUSED);
        for (number, route) in (1..).zip(routes) {
            for &risk in route.as_ref().iter().flat_map(|link| &self.of_link[link.index()]) {
                let [count, last] = &mut counts[risk.index()];
                if *last < number {
                    (*count, *last) = (*count + 1, number);
                    found.extend((*count == most(risk) + beyond).then_some(risk));
                }
            }
        }
        found
    }
}
