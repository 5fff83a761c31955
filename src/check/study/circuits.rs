//! Whether the circuits are those that are demanded and those that were lit.

use std::collections::BTreeMap;

use fxhash::FxHashSet;

use super::{Circuit, Judge, Path};
use crate::model::quote::quoted;
use crate::model::study::account::Account;
use crate::model::study::{Miss, Role, Route, Rule, Service, State, Verdict};

impl<'a> Judge<'a> {
    /// Pairs the circuits of `paths` with the demands. `routes` are all rows, followed or not.
    pub(super) fn circuits(&mut self, paths: &'a [Path<'a>], routes: &[Route]) -> Vec<Circuit<'a>> {
        let study = &self.model.study;
        let mut by_service = BTreeMap::<&str, &[Path]>::new();
        by_service.extend(study.services.iter().map(|service| (&*service.name, &[][..])));
        by_service.extend(study.lit.iter().map(|route| (&*route.service, &[][..])));
        let services = paths.chunk_by(|a, b| a.route.service == b.route.service);
        by_service.extend(services.map(|paths| (&*paths[0].route.service, paths)));
        // A row that could not be followed is named already, and is not missing too.
        let followed: FxHashSet<_> = paths.iter().map(|path| path.row).collect();
        let others = routes.iter().enumerate().filter(|(row, _)| !followed.contains(row));
        let damaged: FxHashSet<_> = others.map(|(_, route)| &*route.service).collect();
        let mut circuits = Vec::new();
        for (name, paths) in by_service.into_iter().filter(|(name, _)| !damaged.contains(name)) {
            circuits.extend(self.service(name, paths));
        }
        circuits
    }

    fn service(&mut self, name: &str, paths: &'a [Path<'a>]) -> Vec<Circuit<'a>> {
        let model = self.model;
        let Account { lit, mut open } = model.account(name);
        let mut lit = BTreeMap::from_iter(lit);
        let mut groups: Vec<_> =
            paths.chunk_by(|a, b| a.route.circuit == b.route.circuit).collect();
        groups.sort_by_key(|paths| paths[0].year);
        // By choice: the mode of its first new circuit.
        let (mut circuits, mut modes) = (Vec::new(), BTreeMap::new());
        for paths in groups {
            let (was_lit, optics) = (lit.remove(&paths[0].route.circuit), paths[0].optics);
            let row = was_lit.unwrap_or_else(|| open.take(optics.gbps));
            let demand = row.map(|row| model.row(row));
            let carries_traffic = |&row: &usize| model.row(row).gbps.is_some();
            if was_lit.is_some() {
                self.changes(paths, demand);
            } else if demand.is_none() {
                self.miss_together(paths, Rule::Demand, None, "no demand asks for it".into());
            } else if let Some(row) = row.filter(carries_traffic)
                && *modes.entry(model.choice_of[row]).or_insert(optics.mode) != optics.mode
            {
                let why = "its mode is not that of the service's other new circuits";
                self.miss_together(paths, Rule::Mode, None, why.into());
            }
            if paths.iter().any(|path| path.optics.mode != optics.mode) {
                self.miss_together(paths, Rule::Mode, None, "its paths differ in mode".into());
            }
            demand.inspect(|service| self.answers(paths, service));
            circuits.push(Circuit { paths, demand });
        }
        let gone =
            lit.into_keys().map(|one| (Some(one), format!("circuit {one} was lit, and is gone")));
        let lacking = open.shortfall().map(|why| (None, why));
        for (circuit, why) in gone.chain(lacking) {
            let miss =
                self.bare_miss(Rule::Demand, None, format!("service {}: {why}", quoted(name)));
            self.misses.push(Miss { service: Some(name.into()), circuit, ..miss });
        }
        circuits
    }

    fn answers(&mut self, paths: &[Path], service: &Service) {
        let (model, [source, target]) = (self.model, self.model.ends_of(service));
        let was_lit = paths.iter().any(|path| path.lit.is_some());
        for path in paths {
            let is_leg = was_lit && path.lit.is_none();
            let needed = if is_leg { model.year_of_leg(service) } else { service.year };
            let ends = model.ends_of_path(&path.route);
            let year = path.year.filter(|_| path.state != State::Moved);
            if ends != [source, target] && ends != [target, source] {
                let [a, b] = service.ends.each_ref().map(|end| quoted(end));
                self.miss(path, Rule::Demand, None, format!("it does not join {a} and {b}"));
            } else if let Some((lit, needed)) =
                year.zip(needed).filter(|(lit, needed)| lit > needed)
            {
                let why = format!("it is lit in {lit}, and needed in {needed}");
                self.miss(path, Rule::Demand, None, why);
            }
        }
        let (count, wanted) = (paths.len(), service.paths as usize);
        let working = paths.iter().filter(|path| path.route.role == Role::Working).count();
        if count < wanted || count > wanted && !was_lit {
            let why = format!("its protection takes {wanted} paths, and it has {count}");
            self.record(paths, Rule::Demand, Verdict::Broken, None, &why);
        } else if working != 1 {
            self.notes.about(&paths[0].route.origin.table);
            self.notes
                .warn_of_case("circuits without exactly one working path", paths[0].route.label());
        }
        if let [a, b] = paths
            && model.study.same_channel
            && a.route.channel != b.route.channel
        {
            let [a, b] = [a, b].map(|path| model.study.grid.label(path.route.channel));
            let why = format!("its paths take channels {a} and {b}, but `same_channel` is set");
            self.miss_together(paths, Rule::SameChannel, None, why);
        }
    }
}
