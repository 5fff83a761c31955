//! A study's result as the report's network: each cable is a link.

use std::borrow::Cow;
use std::ops::Range;

use crate::check::Exposure;
use crate::check::study::plant;
use crate::model::limits::MAX_PATHS_PER_SERVICE;
use crate::model::network::{Graph, LinkId};
use crate::model::quote::quoted;
use crate::model::sites::{Coordinates, Sites};
use crate::model::study::{Move, Numbering, Outcome, Route, State};
use crate::model::{NodeId, Service};
use crate::results::report::network::{self, Circuit, Link, METRES_PER_KM, Network, Path};

/// A result, with the numbers that the page gives to its names.
pub(super) struct Numbered<'a> {
    pub outcome: &'a Outcome,
    pub sites: Numbering,
    pub cables: Numbering,
    pub services: Numbering,
    /// The paths of each.
    pub circuits: Vec<Vec<Place<'a>>>,
    /// The study's, and those of lit paths that lie outside them.
    pub channels: Range<u32>,
}

/// A row of the route sheet, or the place that a moved path leaves. That one comes before its row.
#[derive(Clone, Copy)]
pub(super) struct Place<'a> {
    pub route: &'a Route,
    pub left_by: Option<&'a Move>,
}

impl<'a> Numbered<'a> {
    pub fn new(outcome: &'a Outcome) -> Self {
        let Outcome { study, tables, .. } = outcome;
        let rows: Vec<_> = tables.with_moves().collect();
        // A path that was only planned may have left a cable or a fiber that the result lacks.
        let is_there = |(name, &fiber): (&str, &u32)| {
            let cables = &tables.summary.cables;
            let found = cables.binary_search_by(|used| used.cable.as_str().cmp(name));
            found.is_ok_and(|at| fiber <= cables[at].old_fibers + cables[at].new_fibers)
        };
        let places = |&(route, moved): &(&'a Route, Option<&'a Move>)| {
            let moved =
                moved.filter(|one| one.before.cables.iter().zip(&one.before.fibers).all(is_there));
            let former = moved.map(|one| Place { route: &one.before, left_by: Some(one) });
            former.into_iter().chain([Place { route, left_by: None }])
        };
        let circuits = rows.chunk_by(|a, b| is_one_circuit(a.0, b.0));
        let circuits: Vec<Vec<_>> =
            circuits.map(|rows| rows.iter().flat_map(places).collect()).collect();
        let mut channels = study.grid.first..study.grid.first + study.channels;
        let mut services = Numbering::default();
        for Place { route, .. } in circuits.iter().flatten() {
            let end = route.channel + study.steps(route);
            channels = channels.start.min(route.channel)..channels.end.max(end);
            services.enter(&route.service);
        }
        let sites = Numbering::new(study.sites.iter().map(|site| &site.name));
        let cables = Numbering::new(study.cables.iter().map(|cable| &cable.name));
        Self { outcome, sites, cables, services, circuits, channels }
    }

    /// Fails if the tables name what their study lacks.
    pub fn network(&self) -> Result<Network<'a>, String> {
        let Outcome { study, tables, .. } = self.outcome;
        let (mut ends, mut links) = (Vec::new(), Vec::new());
        for (number, (cable, used)) in (0..).zip(study.cables.iter().zip(&tables.summary.cables)) {
            ends.push([self.site(&cable.ends[0])?, self.site(&cable.ends[1])?]);
            links.push(Link {
                fibers: vec![number; (used.old_fibers + used.new_fibers) as usize],
                before: used.old_fibers as usize,
                metres: (cable.km * METRES_PER_KM as f64).round() as u64,
            });
        }
        let graph = Graph::new(study.sites.len(), ends);
        let circuits = self.circuits.iter().map(|places| self.circuit(places, &graph, &links));
        let mut circuits = circuits.collect::<Result<Vec<_>, _>>()?;
        let plant = plant(study);
        let cables = network::cables(&plant, |cable| (LinkId::at(cable), links[cable].metres));
        let exposure = Exposure::of(plant, circuits.iter().map(as_judged), |_| false);
        for (number, circuit) in circuits.iter_mut().enumerate() {
            circuit.unavoidable = network::unavoidable(&exposure, number);
        }
        let coordinates =
            if study.is_geographic { Coordinates::Geographic } else { Coordinates::Planar };
        Ok(Network {
            title: &study.title,
            sites: Some(Cow::Owned(Sites::new(coordinates, study.sites.clone()))),
            graph,
            links,
            cables,
            ducts: study.ducts().into_keys().collect(),
            circuits,
            channels: self.channels.len(),
            disjoint: study.disjoint,
        })
    }

    fn circuit(&self, places: &[Place], graph: &Graph, links: &[Link]) -> Result<Circuit, String> {
        let [source, target] = ends(places[0].route).map(|name| self.site(name));
        let ends = [source?, target?];
        let paths = places.iter().map(|&place| self.path(place, ends[0], graph, links));
        Ok(Circuit {
            ends,
            paths: paths.collect::<Result<_, _>>()?,
            is_kept: places.iter().all(|place| place.route.state == State::Kept),
            unavoidable: Vec::new(),
        })
    }

    /// From `source` on, whichever way its row lists it. Amplifiers inside a cable are left out.
    fn path(
        &self,
        Place { route, left_by }: Place,
        source: NodeId,
        graph: &Graph,
        links: &[Link],
    ) -> Result<Path, String> {
        let cables = self.cables.all_numbers_of(&route.cables);
        let cables = cables.ok_or_else(|| format!("{}: a cable is unknown", route.label()))?;
        let step = |(cable, &fiber): (u32, &u32)| match links.get(cable as usize) {
            Some(link) if (1..=link.fibers.len()).contains(&(fiber as usize)) => {
                Ok((LinkId(cable), fiber - 1))
            }
            _ => {
                Err(format!("cable {} has no fiber {fiber}", quoted(&self.cables[cable as usize])))
            }
        };
        let steps = cables.into_iter().zip(&route.fibers).map(step);
        let mut steps = steps.collect::<Result<Vec<_>, _>>()?;
        let mut amplifiers = self.sites.numbers_of(&route.amplifiers);
        if self.site(ends(route)[0])? != source {
            steps.reverse();
            amplifiers.reverse();
        }
        let is_entered = |(node, &(link, _)): (NodeId, &_)| graph.ends(link).contains(&node);
        if !network::walk(graph, source, &steps).zip(&steps).all(is_entered) {
            return Err(format!("{}: its cables do not join", route.label()));
        }
        let nodes = network::walk(graph, source, &steps);
        Ok(Path {
            channel: route.channel - self.channels.start,
            width: self.outcome.study.steps(route),
            amplifiers: network::positions(nodes, amplifiers.into_iter().map(NodeId)),
            steps,
            is_former: left_by.is_some(),
        })
    }

    fn site(&self, name: &str) -> Result<NodeId, String> {
        let site = self.sites.get(name).map(NodeId::at);
        site.ok_or_else(|| format!("the result names {}, which its study lacks", quoted(name)))
    }
}

pub(super) fn ends(route: &Route) -> [&str; 2] {
    [route.sites.first(), route.sites.last()].map(|site| site.unwrap_or_default())
}

/// An inventory may list the paths of a circuit from either end.
fn is_one_circuit(a: &Route, b: &Route) -> bool {
    let [from, to] = ends(b);
    a.is_sibling_of(b) && [[from, to], [to, from]].contains(&ends(a))
}

/// Its ends, and the cables of each path that it has in the end.
fn as_judged(circuit: &Circuit) -> (Service, impl Iterator<Item = impl Iterator<Item = u32>>) {
    let paths = circuit.paths.iter().filter(|path| !path.is_former);
    let paths = paths.take(MAX_PATHS_PER_SERVICE as usize);
    let [source, target] = circuit.ends;
    let service = Service { source, target, paths: paths.clone().count() as u32 };
    (service, paths.map(|path| path.steps.iter().map(|(link, _)| link.0)))
}
