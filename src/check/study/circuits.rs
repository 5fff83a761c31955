//! Whether the circuits are those that are demanded and those that were lit.

use std::collections::{BTreeMap, BTreeSet};

use fxhash::FxHashSet;

use super::{Circuit, Judge, Path};
use crate::model::quote::quoted;
use crate::model::study::{Miss, Role, Route, Rule, Service};

impl<'a> Judge<'a> {
    /// Pairs the circuits of `paths` with the demands. `routes` are all rows, traced or not.
    pub(super) fn circuits<'p>(
        &mut self,
        paths: &'p [Path<'p>],
        routes: &[Route],
    ) -> Vec<Circuit<'p>>
    where
        'a: 'p,
    {
        let study = &self.model.study;
        let mut by_service = BTreeMap::<&str, &[Path]>::new();
        by_service.extend(study.services.iter().map(|service| (&*service.name, &[][..])));
        by_service.extend(study.lit.iter().map(|route| (&*route.service, &[][..])));
        let services = paths.chunk_by(|a, b| a.route.service == b.route.service);
        by_service.extend(services.map(|paths| (&*paths[0].route.service, paths)));
        // A row that could not be followed is named already, and is not missing too.
        let traced: FxHashSet<_> = paths.iter().map(|path| path.row).collect();
        let others = routes.iter().enumerate().filter(|(row, _)| !traced.contains(row));
        let damaged: FxHashSet<_> = others.map(|(_, route)| &*route.service).collect();
        let mut circuits = Vec::new();
        for (name, paths) in by_service.into_iter().filter(|(name, _)| !damaged.contains(name)) {
            circuits.extend(self.service(name, paths));
        }
        circuits
    }

    fn service<'p>(&mut self, name: &str, paths: &'p [Path<'p>]) -> Vec<Circuit<'p>>
    where
        'a: 'p,
    {
        let model = self.model;
        let (lit, wanted) = model.account(name);
        let (mut lit, mut wanted) = (BTreeMap::from_iter(lit), wanted.into_iter());
        let mut groups: Vec<_> =
            paths.chunk_by(|a, b| a.route.circuit == b.route.circuit).collect();
        groups.sort_by_key(|paths| model.year(paths[0].route.year));
        let mut circuits = Vec::new();
        for paths in groups {
            let demand = lit.remove(&paths[0].route.circuit).unwrap_or_else(|| wanted.next());
            if paths[0].is_kept {
                self.kept(paths);
            } else if demand.is_none() {
                self.miss_together(paths, Rule::Demand, None, "no demand asks for it".into());
            }
            demand.inspect(|service| self.answers(paths, service));
            circuits.push(Circuit { paths, demand });
        }
        let gone =
            lit.into_keys().map(|one| (Some(one), format!("circuit {one} was lit, and is gone")));
        let lacking = Some(wanted.count()).filter(|&count| count > 0);
        let lacking = lacking.map(|count| (None, format!("{count} of its circuits have no rows")));
        for (circuit, why) in gone.chain(lacking) {
            let miss =
                self.bare_miss(Rule::Demand, None, format!("service {}: {why}", quoted(name)));
            self.misses.push(Miss { service: Some(name.into()), circuit, ..miss });
        }
        circuits
    }

    fn kept(&mut self, paths: &[Path]) {
        let (model, route) = (self.model, paths[0].route);
        let lit = model.lit(&route.service);
        let lit = &lit[lit.partition_point(|lit| lit.circuit < route.circuit)..];
        let mut lit: Vec<_> = lit.iter().take_while(|lit| lit.circuit == route.circuit).collect();
        let has_more = paths.len() > lit.len();
        for path in paths {
            let Route { channel, cables, fibers, .. } = path.route;
            let is_copy = |lit: &&Route| {
                (&lit.channel, &lit.cables, &lit.fibers) == (channel, cables, fibers)
            };
            // It may be listed from its other end, or be spelled in another way.
            let has_same_slots = |lit: &&Route| {
                lit.channel == *channel
                    && BTreeSet::from_iter(model.cables_of(lit).zip(&lit.fibers))
                        == path.trace.cables().zip(fibers).collect()
            };
            let place = lit.iter().position(is_copy);
            if let Some(place) = place.or_else(|| lit.iter().position(has_same_slots)) {
                self.unchanged(path, lit.swap_remove(place));
            }
        }
        let why = match lit.first() {
            Some(Route { channel, cables, .. }) => {
                format!(
                    "its path on channel {channel} of {} was lit, and has moved",
                    quoted(&cables.joined())
                )
            }
            None if has_more => "it has more paths than were lit".into(),
            None => return,
        };
        self.miss_together(paths, Rule::Consistency, None, why);
    }

    /// `path` lies where `lit` does.
    fn unchanged(&mut self, path: &Path, lit: &Route) {
        let model = self.model;
        let places = |route| BTreeSet::from_iter(model.amplifiers(route));
        if lit.amplifiers != path.route.amplifiers && places(lit) != places(path.route) {
            let why =
                format!("it was lit with the amplifiers {}", quoted(&lit.amplifiers.joined()));
            let why =
                if lit.amplifiers.is_empty() { "it was lit with no amplifier".into() } else { why };
            self.miss(path, Rule::Consistency, None, why);
        }
        let years = model.year(lit.year).zip(model.year(path.route.year));
        if let Some((before, now)) = years.filter(|(before, now)| before != now) {
            self.miss(path, Rule::Consistency, None, format!("it was lit in {before}, not {now}"));
        }
    }

    fn answers(&mut self, paths: &[Path], service: &Service) {
        let (model, [source, target]) = (self.model, self.model.ends_of(service));
        for path in paths {
            let ends = path.trace.ends();
            let year = model.year(path.route.year);
            if ends != [source, target] && ends != [target, source] {
                let [a, b] = service.ends.each_ref().map(|end| quoted(end));
                self.miss(path, Rule::Demand, None, format!("it does not join {a} and {b}"));
            } else if let Some((lit, needed)) =
                year.zip(service.year).filter(|(lit, needed)| lit > needed)
            {
                self.miss(
                    path,
                    Rule::Demand,
                    None,
                    format!("it is lit in {lit}, and needed in {needed}"),
                );
            }
        }
        let (count, wanted) = (paths.len(), service.paths as usize);
        let working = paths.iter().filter(|path| path.route.role == Role::Working).count();
        if count < wanted || count > wanted && !paths[0].is_kept {
            let why = format!("its protection takes {wanted} paths, and it has {count}");
            self.miss_together(paths, Rule::Demand, None, why);
        } else if working != 1 {
            self.notes.about(&paths[0].route.origin.table);
            self.notes
                .warn_of_case("circuits without exactly one working path", paths[0].route.label());
        }
        if let [a, b] = paths
            && model.study.same_channel
            && a.route.channel != b.route.channel
        {
            let (a, b) = (a.route.channel, b.route.channel);
            let why = format!("its paths take channels {a} and {b}, but `same_channel` is set");
            self.miss_together(paths, Rule::SameChannel, None, why);
        }
    }
}
