//! A valid plan as people read it: a page, a map, a table of what to build, or JSON with names.

mod csv;
mod grades;
mod html;
mod json;
mod layout;
mod lengths;
mod link_use;
mod links;
mod page_data;
mod planning;
mod protection;
mod routes;
mod svg;

use std::borrow::Cow;
use std::cell::OnceCell;

use crate::check::{Exposure, Violation, unprotected};
use crate::keep::Kept;
use crate::model::{Instance, NodeId, Path, Plan, Rules, Service};
use crate::sites::Sites;
use layout::MapLayout;
use links::Links;

/// What no plan can beat.
#[derive(Clone, Copy, Debug, Default, serde::Serialize)]
pub(crate) struct LowerBound {
    pub cost: u64,
    pub fibers: u64,
}

/// How the best cost fell during the run that made the plan.
#[derive(Clone, Debug, serde::Serialize)]
pub(crate) struct Convergence {
    /// Seconds from the start, and the cost reached then.
    pub improvements: Vec<(f64, u64)>,
    pub seconds: f64,
}

#[derive(Debug)]
pub(crate) struct Report<'a> {
    title: &'a str,
    instance: &'a Instance,
    plan: &'a Plan,
    sites: Option<&'a Sites>,
    rules: &'a Rules,
    kept: Option<&'a Kept>,
    links: Links,
    exposure: Exposure,
    /// The services that break the rules' protection, in order.
    unprotected: Vec<Violation>,
    shortest_lengths: OnceCell<Vec<Option<u64>>>,
}

impl<'a> Report<'a> {
    /// The plan must have passed the contest's check, and hold all that is `kept`.
    pub fn new(
        title: &'a str,
        instance: &'a Instance,
        plan: &'a Plan,
        sites: Option<&'a Sites>,
        rules: &'a Rules,
        kept: Option<&'a Kept>,
    ) -> Self {
        Self {
            title,
            instance,
            plan,
            sites,
            rules,
            kept,
            links: Links::new(instance, plan, rules, kept),
            exposure: Exposure::new(instance, plan, rules),
            unprotected: unprotected(instance, plan, rules),
            shortest_lengths: OnceCell::new(),
        }
    }

    pub fn unprotected(&self) -> &[Violation] {
        &self.unprotected
    }

    fn breaks_protection(&self, service: usize) -> bool {
        self.unprotected.binary_search_by_key(&Some(service), Violation::service).is_ok()
    }

    /// The site's name, or else the node's number.
    fn name(&self, node: NodeId) -> Cow<'a, str> {
        self.sites.map_or_else(|| node.to_string().into(), |sites| sites[node].name.as_str().into())
    }

    fn services(&self) -> impl Iterator<Item = (&'a Service, &'a [Path])> + use<'a> {
        self.instance.services().iter().zip(paths_by_service(self.instance, self.plan))
    }

    fn layout(&self) -> MapLayout {
        let distances: Vec<u32> = self.links.uses.iter().map(|link| link.distance).collect();
        MapLayout::new(&self.links.graph, &distances, self.sites)
    }
}

fn paths_by_service<'a>(
    instance: &'a Instance,
    plan: &'a Plan,
) -> impl Iterator<Item = &'a [Path]> {
    instance.path_ranges().map(|range| &plan.paths[range])
}
