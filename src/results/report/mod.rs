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
mod page_figures;
mod planning;
mod protection;
mod request;
mod routes;
mod svg;

use std::borrow::Cow;
use std::cell::OnceCell;
use std::time::Duration;

use crate::check::{Exposure, Violation, unprotected};
use crate::model::sites::Sites;
use crate::model::{Instance, NodeId, Path, Plan, Rules, Service};
use crate::solving::keep::{Growth, Kept};
use layout::MapLayout;
use links::Links;
pub use request::{Report, ReportError};

pub(crate) const METRES_PER_KM: f64 = 1000.0;

/// What no plan can beat.
#[derive(Clone, Copy, Debug, Default, serde::Serialize)]
pub(crate) struct LowerBound {
    pub cost: u64,
    pub fibers: u64,
}

/// How the best cost fell during the run that made the plan.
#[derive(Clone, Debug)]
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
    /// Of the instance's distances.
    units_per_km: f64,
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
        let links = Links::new(instance, plan, rules, kept);
        Self { kept, ..Self::of_links(title, (instance, plan, rules), sites, links) }
    }

    /// For the page of a study. Each edge of the instance is the first fiber of a cable, unless
    /// the rules call it a candidate, and its distance is in metres.
    pub fn of_cables(
        title: &'a str,
        (instance, plan, rules): (&'a Instance, &'a Plan, &'a Rules),
        sites: &'a Sites,
        old_fibers: impl Iterator<Item = usize>,
    ) -> Self {
        let links = Links::of_cables(instance, plan, rules, old_fibers);
        let analysis = Self::of_links(title, (instance, plan, rules), Some(sites), links);
        Self { units_per_km: METRES_PER_KM, ..analysis }
    }

    fn of_links(
        title: &'a str,
        (instance, plan, rules): (&'a Instance, &'a Plan, &'a Rules),
        sites: Option<&'a Sites>,
        links: Links,
    ) -> Self {
        Self {
            title,
            instance,
            plan,
            sites,
            rules,
            kept: None,
            links,
            units_per_km: 1.0,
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
