//! What the paths of each service may have in common, where each link is one cable.
//!
//! The first routes show what the network allows, and set each service's limits. Every later
//! route keeps within them, so no plan of the search is less protected than the first.

use fxhash::FxHashMap;

use super::disjoint::DisjointRoutes;
use super::ducts::untangle;
use super::risks::{Limits, Risks};
use crate::model::{Instance, Rules, Service};
use crate::network::{LinkId, Network, Route};

/// The share of the time after which services are left unprotected, so that there is a plan.
const LAST_CALL: f64 = 0.8;
/// About 0.1 s. This much is done however short the time is.
const LEAST_NODE_VISITS: usize = 10_000_000;

#[derive(Debug)]
pub(super) struct Protection {
    risks: Risks,
    /// By service.
    limits: Vec<Limits>,
}

/// Protected routes for all services with these ends and this K.
pub(super) struct Template {
    pub service: Service,
    pub per_cable: usize,
    pub routes: Vec<Vec<LinkId>>,
}

impl Protection {
    pub fn establish(
        instance: &Instance,
        network: &Network,
        rules: &Rules,
        routes: &mut [Route],
        is_late: &dyn Fn(f64) -> bool,
    ) -> Self {
        let risks = Risks::new(network, rules, instance);
        let (mut search, mut numbers) = (DisjointRoutes::new(network), FxHashMap::default());
        let mut templates = Vec::new();
        let template_of = instance.services().iter().map(|service| {
            *numbers.entry((service.source, service.target, service.paths)).or_insert_with(|| {
                let gives_up = search.visits > LEAST_NODE_VISITS && is_late(LAST_CALL);
                (service.paths > 1 && !gives_up).then(|| {
                    templates.push(search.find(service));
                    templates.len() - 1
                })
            })
        });
        let template_of: Vec<Option<usize>> = template_of.collect();
        untangle(&network.graph, &risks, &mut templates, is_late);

        let limits = instance.path_ranges().zip(template_of).map(|(paths, template)| {
            let routes = &mut routes[paths];
            let Some(template) = template.map(|number| &templates[number]) else {
                return risks.limits(routes.len(), &links_of(routes));
            };
            if !risks.allow(&risks.limits(template.per_cable, &template.routes), &links_of(routes))
            {
                for (route, links) in routes.iter_mut().zip(&template.routes) {
                    route.links.clone_from(links);
                }
            }
            risks.limits(template.per_cable, &links_of(routes))
        });
        Self { limits: limits.collect(), risks }
    }

    /// The links that one more of the `paths` paths of `service` may not take beside those `laid`.
    pub fn barred(&self, service: usize, paths: u32, laid: &[&[LinkId]]) -> Vec<LinkId> {
        let limits = &self.limits[service];
        let mut barred = self.risks.crowded_cables(laid, limits.per_cable);
        if laid.len() + 1 == paths as usize {
            for duct in self.risks.common_ducts(laid, &limits.shared_ducts) {
                barred.extend(&self.risks.links_of_duct[duct]);
            }
            barred.sort_unstable();
            barred.dedup();
        }
        barred
    }

    pub fn allows(&self, service: usize, routes: &[Route]) -> bool {
        routes.len() == 1 || self.risks.allow(&self.limits[service], &links_of(routes))
    }
}

fn links_of(routes: &[Route]) -> Vec<&[LinkId]> {
    routes.iter().map(|route| &route.links[..]).collect()
}
