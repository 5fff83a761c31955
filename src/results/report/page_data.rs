//! The data of the page, as `page/types.js` describes it.

use fxhash::FxHashMap;
use serde::Serialize;
use serde_json::{Value, json};

use super::Analysis;
use super::grades::grades;
use super::layout::MapLayout;
use super::link_use::{Cause, LinkUse, Peak};
use crate::check::Risk;
use crate::model::network::{Graph, LinkId};
use crate::model::{Cost, Path, Service, lower_first};

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct LinkRow {
    ends: [u32; 2],
    wrap: f32,
    lane: f32,
    distance: f64,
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
    longest: f64,
    shortest: Option<f64>,
    shared: usize,
    fatal: usize,
    unavoidable: usize,
    separating_links: Vec<u32>,
    separating_ducts: Vec<usize>,
    worst_cut: u8,
    breaks_protection: bool,
    kept: bool,
}

#[derive(Serialize)]
pub(super) struct PageData<Figures> {
    #[serde(flatten)]
    figures: Figures,
    #[serde(flatten)]
    network: Value,
    names: Option<Vec<String>>,
    points: Vec<[f32; 2]>,
    links: Vec<LinkRow>,
    services: Vec<ServiceRow>,
}

impl Analysis<'_> {
    pub(super) fn page_data<Figures>(&self, figures: Figures) -> PageData<Figures> {
        let layout = self.layout();
        let sites = self.sites.map(|sites| sites.sites.iter());
        let guessed = sites.clone().into_iter().flatten();
        let lengths = self.instance.edges().iter().map(|edge| self.km(edge.length.distance.into()));
        let Cost { amplifiers, edges, .. } = self.plan.cost();
        let links = self.links.iter().zip(lanes(&self.links.graph));
        let services = self.services().enumerate();
        PageData {
            figures,
            network: json!({
                "sizes": { "amplifiers": amplifiers, "edges": edges },
                "channels": self.instance.channels(),
                "grades": grades(&self.links),
                "automatic": layout.automatic,
                "guessedSites": guessed.filter(|site| site.placed || site.position.is_none()).count(),
                "distances": lengths.collect::<Value>(),
                "copies": self.plan.added.iter().map(|edge| edge.0).collect::<Value>(),
            }),
            names: sites.map(|sites| sites.map(|site| site.name.clone()).collect()),
            points: layout.points.iter().map(|point| point.map(|value| value as f32)).collect(),
            links: links.map(|((id, link), lane)| self.link_row(id, link, lane, &layout)).collect(),
            services: services.map(|(id, (one, paths))| self.service_row(id, one, paths)).collect(),
        }
    }

    fn km(&self, distance: u64) -> f64 {
        distance as f64 / self.units_per_km
    }

    fn link_row(&self, id: LinkId, link: &LinkUse, lane: f32, layout: &MapLayout) -> LinkRow {
        let ends = self.links.graph.ends(id);
        LinkRow {
            ends: ends.map(|node| node.0),
            wrap: layout.wrap(ends) as f32,
            lane,
            distance: self.km(link.distance.into()),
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
        let shared = self.shared(id);
        let fatal = shared.clone().filter(|(_, shared)| shared.is_fatal);
        let unavoidable = fatal.clone().filter(|(_, shared)| shared.separates);
        let duct = |(risk, _)| if let Risk::Duct(duct) = risk { Some(duct) } else { None };
        let link = |(_, shared)| Some(self.links.of(self.exposure.edge_of(&shared)?).0);
        ServiceRow {
            ends: [service.source.0, service.target.0],
            paths: service.paths,
            longest: self.km(paths.iter().map(|path| self.length(path)).max().unwrap_or(0)),
            shortest: self.shortest_lengths()[id].map(|length| self.km(length)),
            shared: shared.clone().count(),
            fatal: fatal.count(),
            unavoidable: unavoidable.clone().count(),
            separating_links: unavoidable.clone().filter_map(link).collect(),
            separating_ducts: unavoidable.filter_map(duct).collect(),
            worst_cut: shared.map(|(_, shared)| shared.paths).max().unwrap_or(1),
            breaks_protection: self.breaks_protection(id),
            kept: self.is_kept(id),
        }
    }
}

/// By link: how far it bends to its right, so that links with the same ends lie side by side.
fn lanes(graph: &Graph) -> Vec<f32> {
    let mut alike = FxHashMap::<_, Vec<LinkId>>::default();
    graph
        .links()
        .for_each(|link| alike.entry(lower_first(graph.ends(link))).or_default().push(link));
    let mut lanes = vec![0.0; graph.link_count()];
    for ([from, _], links) in alike {
        for (number, &link) in links.iter().enumerate() {
            let lane = number as f32 - (links.len() - 1) as f32 / 2.0;
            lanes[link.index()] = lane * graph.direction((from, link)) as f32;
        }
    }
    lanes
}
