//! The search's plan as rows in the names of its study.

use std::collections::BTreeMap;

use fxhash::FxHashMap;

use crate::model::study::numbered::{Model, tidy_number};
use crate::model::study::trace::Trace;
use crate::model::study::{Bottleneck, Purchase, Route, Service, State};
use crate::model::{EdgeId, Path, Plan};
use crate::solving::bound;
use crate::solving::study::lower::{Lowered, Piece};

/// The added fibers that paths use.
struct Additions {
    /// By cable: the section whose fibers stand for those of the whole cable. Every path crosses
    /// all sections on one channel, so the way in which any one of them is filled suits them all.
    leading: Vec<usize>,
    /// By edge of the plan. Added edges of those sections have their numbers on the cable.
    pieces: Vec<Piece>,
    /// By year and cable.
    bought: BTreeMap<(Option<u32>, usize), u32>,
}

impl Lowered<'_> {
    /// With the paths that were lit before.
    pub fn lift(&self, model: &Model, plan: &Plan) -> (Vec<Route>, Vec<Purchase>) {
        let additions = self.additions(model, plan);
        let mut routes = kept(model);
        for (&(service, circuit), paths) in self.circuits.iter().zip(self.instance.path_ranges()) {
            let first = routes.len();
            let route = |path| Route { circuit, ..self.route(model, path, service, &additions) };
            routes.extend(plan.paths[paths].iter().map(route));
            Route::cast(&mut routes[first..]);
        }
        routes
            .sort_by(|a, b| (&a.service, a.circuit, a.role).cmp(&(&b.service, b.circuit, b.role)));
        (routes, purchases(model, additions.bought))
    }

    pub fn name_bottleneck(&self, model: &Model, cut: &bound::Bottleneck) -> Bottleneck {
        let cable =
            |edge: &EdgeId| model.study.cables[self.pieces[edge.index()].cable].name.clone();
        let service = |&service: &usize| self.circuits[service].0.name.clone();
        let distinct = |names: std::collections::BTreeSet<String>| names.into_iter().collect();
        Bottleneck {
            cables: distinct(cut.edges.iter().map(cable).collect()),
            paths: cut.paths.into(),
            services: distinct(cut.services.iter().map(service).collect()),
            fibers: cut.needed.saturating_sub(cut.existing).into(),
        }
    }

    fn additions(&self, model: &Model, plan: &Plan) -> Additions {
        let copies = plan.added.iter().map(|original| &self.pieces[original.index()]);
        let mut pieces: Vec<_> = self.pieces.iter().chain(copies).copied().collect();
        let mut first_years = vec![None; pieces.len()];
        for (path, service) in plan.paths.iter().zip(self.instance.path_services()) {
            let year = self.circuits[service].0.year;
            for edge in &path.edges {
                let first = first_years[edge.index()].get_or_insert(year);
                *first = year.min(*first);
            }
        }
        let mut added: Vec<_> =
            model.sections.iter().map(|all| vec![Vec::new(); all.len()]).collect();
        for (edge, year) in first_years.into_iter().enumerate().skip(self.pieces.len()) {
            let Piece { cable, section, .. } = pieces[edge];
            added[cable][section].extend(year.map(|year| (year, edge)));
        }
        let (mut leading, mut bought) = (Vec::new(), BTreeMap::new());
        for (cable, mut sections) in added.into_iter().enumerate() {
            sections.iter_mut().for_each(|fibers| fibers.sort_unstable());
            let worth =
                |at: usize| sections[at].iter().map(|&(year, _)| model.worth(year)).sum::<f64>();
            let cheaper = |&a: &usize, &b: &usize| {
                sections[a].len().cmp(&sections[b].len()).then(worth(a).total_cmp(&worth(b)))
            };
            let cheapest = (0..sections.len()).min_by(cheaper).unwrap_or(0);
            for (&(year, edge), number) in
                sections[cheapest].iter().zip(model.study.cables[cable].fibers + 1..)
            {
                pieces[edge].fiber = number;
                *bought.entry((year, cable)).or_default() += 1;
            }
            leading.push(cheapest);
        }
        Additions { leading, pieces, bought }
    }

    fn route(&self, model: &Model, path: &Path, service: &Service, additions: &Additions) -> Route {
        let [source, target] = model.ends_of(service);
        let steps = path.edges.len();
        let mut amplifiers: Vec<_> = path.amplifiers.iter().map(|node| node.0).collect();
        let mut trace =
            Trace { sites: Vec::with_capacity(steps + 1), cables: Vec::with_capacity(steps) };
        let mut here = source.min(target);
        trace.sites.push(here as u32);
        let mut route = Route {
            service: service.name.clone(),
            state: State::New,
            year: service.year,
            channel: path.channel + 1,
            fibers: Vec::with_capacity(steps),
            own: service.own.clone(),
            ..Route::default()
        };
        for &edge in &path.edges {
            let Piece { cable, section, fiber } = additions.pieces[edge.index()];
            if section == additions.leading[cable] {
                let [a, b] = model.ends[cable];
                here = if here == a { b } else { a };
                trace.sites.push(here as u32);
                trace.cables.push(cable as u32);
                route.fibers.push(fiber);
            }
        }
        if source > target {
            trace.sites.reverse();
            trace.cables.reverse();
            route.fibers.reverse();
            amplifiers.reverse();
        }
        route.amplifiers = model.places.list(amplifiers);
        model.describe(trace, &mut route);
        route
    }
}

/// The lit paths, with the own cells of the demands that they answer.
fn kept(model: &Model) -> Vec<Route> {
    let mut routes = model.study.lit.clone();
    for paths in routes.chunk_by_mut(|a, b| a.service == b.service) {
        let rows: FxHashMap<_, _> = model.account(&paths[0].service).0.into_iter().collect();
        for path in paths {
            if let Some(row) = rows[&path.circuit] {
                path.own.clone_from(&row.own);
            }
        }
    }
    routes
}

fn purchases(model: &Model, bought: BTreeMap<(Option<u32>, usize), u32>) -> Vec<Purchase> {
    let mut is_built: Vec<_> = model.study.cables.iter().map(|cable| cable.fibers > 0).collect();
    let purchase = |((year, number), fibers): ((_, usize), u32)| {
        let cable = &model.study.cables[number];
        let building =
            if std::mem::replace(&mut is_built[number], true) { 0.0 } else { cable.build_price };
        let [source, target] = cable.ends.clone();
        let price =
            tidy_number(building + f64::from(fibers) * cable.fiber_price(&model.study.prices));
        let (cable, km) = (cable.name.clone(), cable.km);
        Purchase { year, cable, source, target, km, fibers, price, ..Purchase::default() }
    };
    bought.into_iter().map(purchase).collect()
}
