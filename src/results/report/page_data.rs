//! The data of the page, as `page/types.js` describes it.

use fxhash::FxHashMap;
use serde::Serialize;
use serde_json::Value;

use super::Network;
use super::grades::{Grade, grades};
use super::network::{Circuit, METRES_PER_KM};
use crate::model::network::{Graph, LinkId};
use crate::model::{Disjoint, TraceRow, lower_first};

/// What the page says of the cost and of the run.
#[derive(Serialize)]
pub(super) struct Figures<'a, Own> {
    /// Of what is newly bought, as are the next two.
    pub bill: Value,
    pub bound: Value,
    pub gap: f64,
    pub prices: Value,
    pub convergence: Value,
    pub trace: &'a [TraceRow],
    /// An object with one field, which is `contest` or `study`.
    #[serde(flatten)]
    pub own: Own,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct PageData<'a, Own> {
    #[serde(flatten)]
    figures: Figures<'a, Own>,
    sizes: Sizes,
    channels: usize,
    disjoint: Disjoint,
    grades: Vec<Grade>,
    automatic: bool,
    guessed_sites: usize,
    names: Option<Vec<&'a str>>,
    points: Vec<[f32; 2]>,
    links: Vec<LinkRow<'a>>,
    cables: Vec<CableRow<'a>>,
    ducts: &'a [&'a str],
    circuits: Vec<CircuitRow<'a>>,
}

#[derive(Serialize)]
struct Sizes {
    amplifiers: usize,
    steps: usize,
}

#[derive(Serialize)]
struct LinkRow<'a> {
    ends: [u32; 2],
    wrap: f32,
    lane: f32,
    distance: f64,
    fibers: &'a [u32],
    before: usize,
}

#[derive(Serialize)]
struct CableRow<'a> {
    link: u32,
    distance: f64,
    ducts: &'a [usize],
}

#[derive(Serialize)]
struct CircuitRow<'a> {
    ends: [u32; 2],
    paths: usize,
    shortest: Option<f64>,
    unavoidable: &'a [u32],
    kept: bool,
}

impl Network<'_> {
    pub(super) fn page_data<'a, Own>(&'a self, figures: Figures<'a, Own>) -> PageData<'a, Own> {
        let (layout, lanes) = (self.layout(), lanes(&self.graph));
        let sites = self.sites.as_ref().map(|sites| sites.sites.iter());
        let guessed = sites.clone().into_iter().flatten();
        let links = self.graph.links().zip(&self.links).map(|(id, link)| LinkRow {
            ends: self.graph.ends(id).map(|node| node.0),
            wrap: layout.wrap(self.graph.ends(id)) as f32,
            lane: lanes[id.index()],
            distance: km(link.metres),
            fibers: &link.fibers,
            before: link.before,
        });
        let cables = self.cables.iter().map(|cable| CableRow {
            link: cable.link.0,
            distance: km(cable.metres),
            ducts: &cable.ducts,
        });
        PageData {
            figures,
            sizes: Sizes {
                amplifiers: self.paths().map(|path| path.amplifiers.len()).sum(),
                steps: self.paths().map(|path| path.steps.len()).sum(),
            },
            channels: self.channels,
            disjoint: self.disjoint,
            grades: grades(&self.links),
            automatic: layout.automatic,
            guessed_sites: guessed.filter(|site| site.placed || site.position.is_none()).count(),
            names: sites.map(|sites| sites.map(|site| &*site.name).collect()),
            points: layout.points.iter().map(|point| point.map(|value| value as f32)).collect(),
            links: links.collect(),
            cables: cables.collect(),
            ducts: &self.ducts,
            circuits: self.circuits.iter().zip(self.shortest_routes()).map(circuit_row).collect(),
        }
    }
}

fn circuit_row((circuit, shortest): (&Circuit, Option<u64>)) -> CircuitRow<'_> {
    CircuitRow {
        ends: circuit.ends.map(|node| node.0),
        paths: circuit.paths.len(),
        shortest: shortest.map(km),
        unavoidable: &circuit.unavoidable,
        kept: circuit.is_kept,
    }
}

fn km(metres: u64) -> f64 {
    metres as f64 / METRES_PER_KM as f64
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
