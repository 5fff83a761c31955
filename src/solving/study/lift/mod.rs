//! The search's plan as rows in the names of its study.

mod defer;
mod moves;
mod order;
pub(super) mod purchases;

use std::collections::BTreeSet;

use fxhash::FxHashMap;

use crate::model::study::numbered::Model;
use crate::model::study::{Bottleneck, Role, Route, State, Tables};
use crate::model::{EdgeId, Path, Plan};
use crate::solving::bound;
use crate::solving::study::lower::{Circuit, Lowered, Piece};

/// A row of the route sheet, while its fibers and its year may still change.
struct Row<'a> {
    route: Route,
    /// The lit path that it is or was.
    lit: Option<&'a Route>,
    /// For a path that is not lit, its row in the result that the study starts from.
    planned: Option<&'a Route>,
    /// Whether it lies where that path does.
    stays: bool,
    /// Rows with the same may not share a fiber: those of one circuit, or of one `diverse` group.
    party: Option<usize>,
}

/// The added fibers that paths use.
struct Additions {
    /// By cable: the section whose fibers stand for those of the whole cable. Every path crosses
    /// all sections on one channel, so the way in which any one of them is filled suits them all.
    leading: Vec<usize>,
    /// By edge of the plan. Added edges of those sections have their numbers on the cable.
    pieces: Vec<Piece>,
}

impl<'a> Lowered<'a> {
    /// With the paths that were lit before, and without a summary.
    pub fn lift(&self, plan: &Plan) -> Tables {
        let (model, additions) = (self.model, self.additions(plan));
        let mut rows: Vec<_> = self.fixed().map(|lit| Row::kept(lit, None)).collect();
        let circuits = self.circuits.iter().zip(self.instance.path_ranges());
        for (number, (circuit, paths)) in circuits.enumerate() {
            let routes = plan.paths[paths].iter().map(|path| self.route(circuit, path, &additions));
            let group = circuit.member.map(|member| self.circuits.len() + member.group as usize);
            let party = group.or((circuit.paths > 1).then_some(number));
            rows.extend(self.rows(circuit, routes.collect(), party));
        }
        rows.sort_by(|Row { route: a, .. }, Row { route: b, .. }| {
            (&a.service, a.circuit, a.role).cmp(&(&b.service, b.circuit, b.role))
        });
        moves::date(model, &mut rows);
        defer::defer(model, &mut rows);
        for row in &mut rows {
            // Its move may have been no more than a change of fiber, which is now undone.
            if let Some(lit) = row.lit.filter(|lit| !row.stays && row.route.cmp_course(lit).is_eq())
            {
                *row = Row::kept(lit, row.party);
            }
        }
        take_own_cells(model, &mut rows);
        let build = purchases::buy(model, &mut rows);
        let moves = moves::list(model, &rows);
        let routes = rows.into_iter().map(|row| row.route).collect();
        Tables { columns: model.study.columns.clone(), routes, build, moves, ..Tables::default() }
    }

    pub fn name_bottleneck(&self, cut: &bound::Bottleneck) -> Bottleneck {
        let cable =
            |edge: &EdgeId| self.model.study.cables[self.pieces[edge.index()].cable].name.clone();
        let service = |&service: &usize| self.circuits[service].service.into();
        let distinct = |names: BTreeSet<String>| names.into_iter().collect();
        Bottleneck {
            cables: distinct(cut.edges.iter().map(cable).collect()),
            paths: cut.paths.into(),
            channels: cut.channels.into(),
            lit: cut.lit_channels.into(),
            free: cut.free_channels.into(),
            services: distinct(cut.services.iter().map(service).collect()),
            fibers: cut.needed.saturating_sub(cut.existing).into(),
        }
    }

    fn additions(&self, plan: &Plan) -> Additions {
        let model = self.model;
        let copies = plan.added.iter().map(|original| &self.pieces[original.index()]);
        let mut pieces: Vec<_> = self.pieces.iter().chain(copies).copied().collect();
        let mut first_years = vec![None; pieces.len()];
        for (path, service) in plan.paths.iter().zip(self.instance.path_services()) {
            let year = self.circuits[service].year;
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
        let mut leading = Vec::new();
        for (cable, mut sections) in model.study.cables.iter().zip(added) {
            sections.iter_mut().for_each(|fibers| fibers.sort_unstable());
            let worth =
                |at: usize| sections[at].iter().map(|&(year, _)| model.worth(year)).sum::<f64>();
            let cheaper = |&a: &usize, &b: &usize| {
                sections[a].len().cmp(&sections[b].len()).then(worth(a).total_cmp(&worth(b)))
            };
            let cheapest = (0..sections.len()).min_by(cheaper).unwrap_or(0);
            for (&(_, edge), number) in sections[cheapest].iter().zip(cable.fibers + 1..) {
                pieces[edge].fiber = number;
            }
            leading.push(cheapest);
        }
        Additions { leading, pieces }
    }

    /// It is listed from the source of its demand, or else as its circuit was lit.
    fn route(&self, circuit: &Circuit, path: &Path, additions: &Additions) -> Route {
        let (model, mut here) = (self.model, circuit.ends[0]);
        let [mut sites, mut cables, mut fibers] =
            [(); 3].map(|()| Vec::with_capacity(path.edges.len() + 1));
        sites.push(here as u32);
        for &edge in &path.edges {
            let Piece { cable, section, fiber } = additions.pieces[edge.index()];
            if section == additions.leading[cable] {
                let [a, b] = model.ends[cable];
                here = if here == a { b } else { a };
                sites.push(here as u32);
                cables.push(cable as u32);
                fibers.push(fiber);
            }
        }
        let mut amplifiers: Vec<_> = path.amplifiers.iter().map(|node| node.0).collect();
        let is_backward = match circuit.lit.first() {
            Some(lit) => &lit.sites[0] == model.site_name(here),
            None => circuit.row.is_some_and(|row| row.ends[0] == model.site_name(here)),
        };
        if is_backward {
            for list in [&mut sites, &mut cables, &mut fibers, &mut amplifiers] {
                list.reverse();
            }
        }
        let mut route = Route {
            service: circuit.service.into(),
            circuit: circuit.number,
            role: Role::Protection,
            state: State::New,
            year: circuit.year,
            channel: path.channel + model.study.grid.first,
            sites: model.places.list(sites),
            cables: model.cable_numbers.list(cables),
            fibers,
            amplifiers: model.places.list(amplifiers),
            own: circuit.row.map_or_else(|| circuit.lit[0].own.clone(), |row| row.own.clone()),
            ..Route::default()
        };
        model.measure(&mut route);
        model.study.tune(&mut route, &circuit.optics);
        route
    }

    /// Tells which of the `routes` of `circuit` stay, which have moved, and which are new.
    fn rows(
        &self,
        circuit: &Circuit<'a>,
        mut routes: Vec<Route>,
        party: Option<usize>,
    ) -> Vec<Row<'a>> {
        let (model, lit) = (self.model, circuit.lit);
        if lit.is_empty() {
            Route::cast(&mut routes);
        }
        let mut take_copy_of = |lit: &Route| {
            let at = routes.iter().position(|route| route.cmp_course(lit).is_eq());
            at.map(|at| routes.remove(at))
        };
        let stay: Vec<_> = lit.iter().map(|lit| take_copy_of(lit).is_some()).collect();
        let (mut routes, mut rows) = (routes.into_iter(), Vec::new());
        for (lit, stays) in lit.iter().zip(stay) {
            rows.extend(match stays {
                true => Some(Row::kept(lit, party)),
                false => routes.next().map(|route| {
                    let route = Route { role: lit.role, state: State::Moved, ..route };
                    Row { route, lit: Some(lit), planned: None, stays, party }
                }),
            });
        }
        let (first_new, mut planned) = (rows.len(), self.planned(circuit));
        let year = match circuit.row {
            Some(row) if !lit.is_empty() => model.year_of_leg(row),
            _ => circuit.year,
        };
        for route in routes {
            let at = planned.iter().position(|planned| self.is_as_planned(&route, planned));
            let (planned, stays) = (at.map(|at| planned.remove(at)), at.is_some());
            rows.push(Row { route: Route { year, ..route }, lit: None, planned, stays, party });
        }
        let left = rows[first_new..].iter_mut().filter(|row| !row.stays);
        for (row, planned) in left.zip(planned).filter(|_| model.study.prices.path_move.is_some()) {
            (row.planned, row.route.state) = (Some(planned), State::Moved);
        }
        rows
    }

    /// The numbers of fibers that are not bought yet mean nothing.
    fn is_as_planned(&self, route: &Route, planned: &Route) -> bool {
        let model = self.model;
        let fibers = |route| {
            let fibers = model.fibers_of(route);
            let fibers =
                fibers.map(|at| (at.cable, at.number.min(model.study.cables[at.cable].fibers + 1)));
            fibers.collect::<BTreeSet<_>>()
        };
        (route.channel, &route.mode) == (planned.channel, &planned.mode)
            && route.cmp_route(planned).is_eq()
            && fibers(route) == fibers(planned)
    }
}

impl<'a> Row<'a> {
    fn kept(lit: &'a Route, party: Option<usize>) -> Self {
        Self { route: lit.clone(), lit: Some(lit), planned: None, stays: true, party }
    }
}

/// The first year in which any path is lit or moved.
fn first_year(rows: &[Row]) -> Option<u32> {
    rows.iter().filter(|row| row.route.state != State::Kept).filter_map(|row| row.route.year).min()
}

/// Gives the lit paths the own cells of the demands that they answer.
fn take_own_cells(model: &Model, rows: &mut [Row]) {
    let services = rows.chunk_by_mut(|a, b| a.route.service == b.route.service);
    for rows in services.filter(|rows| rows.iter().any(|row| row.lit.is_some())) {
        let demands = FxHashMap::from_iter(model.account(&rows[0].route.service).lit);
        for Row { route, .. } in rows {
            if let Some(&Some(demand)) = demands.get(&route.circuit) {
                route.own.clone_from(&model.row(demand).own);
            }
        }
    }
}
