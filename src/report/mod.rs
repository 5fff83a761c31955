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
mod request;
mod routes;
mod svg;

use std::borrow::Cow;
use std::cell::OnceCell;
use std::time::Duration;

use crate::check::{Exposure, Violation, unprotected};
use crate::keep::{Growth, Kept};
use crate::model::{Instance, NodeId, Path, Plan, Rules, Service};
use crate::sites::Sites;
use layout::MapLayout;
use links::Links;
pub use request::{Report, ReportError};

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

/// What every format shows of a valid plan.
#[derive(Debug)]
pub(crate) struct Analysis<'a> {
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

impl<'a> Analysis<'a> {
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

    /// The best bound that `time` buys.
    pub fn prove_bound(&self, time: Duration) -> LowerBound {
        let growth = Growth::new(self.instance, self.kept);
        let bound = growth.prove_whole(self.rules, (time, u64::MAX), &|| false);
        let bound = bound.expect("a valid plan connects every service");
        LowerBound { cost: bound.cost, fibers: bound.fibers }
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
