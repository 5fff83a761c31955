//! The data of the page, as `page/types.js` describes it.

use serde::Serialize;
use serde_json::{Value, json};

use super::grades::grades;
use super::layout::MapLayout;
use super::link_use::{Cause, LinkUse, Peak};
use super::planning::cost_json;
use super::{Analysis, Convergence, LowerBound};
use crate::check::Risk;
use crate::model::{Bill, Path, Service};
use crate::network::LinkId;

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct LinkRow {
    ends: [u32; 2],
    wrap: f32,
    distance: u32,
    before: usize,
    cables: usize,
    edges: Vec<u32>,
    paths: u32,
    cause: Cause,
    bridge_floor: Option<u32>,
    busiest_channel: Peak,
    widest_service: Peak,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct ServiceRow {
    ends: [u32; 2],
    paths: u32,
    longest: u64,
    shortest: Option<u64>,
    shared: usize,
    fatal: usize,
    unavoidable: usize,
    separating_ducts: Vec<usize>,
    worst_cut: u8,
    breaks_protection: bool,
    kept: bool,
}

#[derive(Serialize)]
pub(super) struct PageData {
    #[serde(flatten)]
    summary: Value,
    names: Option<Vec<String>>,
    points: Vec<[f32; 2]>,
    links: Vec<LinkRow>,
    services: Vec<ServiceRow>,
}

impl Analysis<'_> {
    pub(super) fn page_data(
        &self,
        bound: LowerBound,
        convergence: Option<&Convergence>,
    ) -> PageData {
        let layout = self.layout();
        let sites = self.sites.map(|sites| sites.sites.iter());
        let guessed = sites.clone().into_iter().flatten();
        let lengths = self.instance.edges().iter().map(|edge| edge.length.distance);
        let (bought, kept) = (self.new_bill(), self.kept_bill());
        let least = bound.cost.saturating_sub(kept.total);
        let least_fibers = bound.fibers.saturating_sub(kept.amounts.fibers);
        let services = self.services().enumerate();
        PageData {
            summary: json!({
                "cost": cost_json(self.bill()),
                "bound": bound,
                "bought": self.exact_bill(bought),
                "kept": self.kept.map(|_| self.exact_bill(kept)),
                "least": { "cost": least.to_string(), "fibers": least_fibers },
                "gap": bought.gap(least),
                "rules": self.rules_json(),
                "worstCut": self.worst_cut_json(),
                "convergence": convergence,
                "channels": self.instance.channels(),
                "grades": grades(&self.links),
                "automatic": layout.automatic,
                "guessedSites": guessed.filter(|site| site.placed || site.position.is_none()).count(),
                "distances": lengths.collect::<Value>(),
                "copies": self.plan.added.iter().map(|edge| edge.0).collect::<Value>(),
            }),
            names: sites.map(|sites| sites.map(|site| site.name.clone()).collect()),
            points: layout.points.iter().map(|point| point.map(|value| value as f32)).collect(),
            links: self.links.iter().map(|(id, link)| self.link_row(id, link, &layout)).collect(),
            services: services.map(|(id, (one, paths))| self.service_row(id, one, paths)).collect(),
        }
    }

    /// Sums of money go as text: JavaScript's numbers would round the largest.
    fn exact_bill(&self, Bill { total, amounts, km, .. }: Bill) -> Value {
        let prices = self.rules.prices;
        let (amplifiers, edges) =
            (prices.of_routes(amounts.amplifiers, 0), prices.of_routes(0, amounts.edges));
        let item = |count: u64, cost: u64| json!({ "count": count, "cost": cost.to_string() });
        json!({
            "total": total.to_string(),
            "km": km,
            "fibers": item(amounts.fibers, total - amplifiers - edges),
            "amplifiers": item(amounts.amplifiers, amplifiers),
            "edges": item(amounts.edges, edges),
        })
    }

    fn link_row(&self, id: LinkId, link: &LinkUse, layout: &MapLayout) -> LinkRow {
        let ends = self.links.graph.ends(id);
        LinkRow {
            ends: ends.map(|node| node.0),
            wrap: layout.wrap(ends) as f32,
            distance: link.distance,
            before: link.before,
            cables: link.cables,
            edges: link.fibers.iter().map(|edge| edge.0).collect(),
            paths: link.paths,
            cause: link.cause(self.instance.channels()),
            bridge_floor: link.bridge_floor,
            busiest_channel: link.busiest_channel,
            widest_service: link.widest_service,
        }
    }

    fn service_row(&self, id: usize, service: &Service, paths: &[Path]) -> ServiceRow {
        let fatal = self.shared(id).filter(|(_, shared)| shared.is_fatal);
        let unavoidable = fatal.clone().filter(|(_, shared)| shared.separates);
        let duct = |(risk, _)| if let Risk::Duct(duct) = risk { Some(duct) } else { None };
        ServiceRow {
            ends: [service.source.0, service.target.0],
            paths: service.paths,
            longest: paths.iter().map(|path| self.length(path)).max().unwrap_or(0),
            shortest: self.shortest_lengths()[id],
            shared: self.shared(id).count(),
            fatal: fatal.count(),
            unavoidable: unavoidable.clone().count(),
            separating_ducts: unavoidable.filter_map(duct).collect(),
            worst_cut: self.shared(id).map(|(_, shared)| shared.paths).max().unwrap_or(1),
            breaks_protection: self.breaks_protection(id),
            kept: self.is_kept(id),
        }
    }
}
