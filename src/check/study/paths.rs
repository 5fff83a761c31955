//! What each path must meet by itself.

use super::{Circuit, Judge, Path};
use crate::model::quote::quoted;
use crate::model::study::numbered::{DUST_KM, tidy_number};
use crate::model::study::{Route, Rule, Service, Study};

impl Judge<'_> {
    /// The rows that can be followed, by service and circuit.
    pub(super) fn trace<'r>(&mut self, routes: &'r [Route]) -> Vec<Path<'r>> {
        let (model, mut paths) = (self.model, Vec::new());
        for (row, route) in routes.iter().enumerate() {
            let (channel, channels) = (route.channel, model.study.channels);
            let (fibers, cables) = (route.fibers.len(), route.cables.len());
            let why = match model.trace(route) {
                Err((_, why)) => why,
                Ok(_) if !(1..=channels).contains(&channel) => {
                    format!("it is on channel {channel}, but a fiber has 1 to {channels}")
                }
                Ok(_) if fibers != cables => format!("it has {fibers} fibers for {cables} cables"),
                Ok(_) if route.circuit == 0 => "it has no number under circuit".into(),
                Ok(trace) => {
                    let lit = model.lit(&route.service);
                    let is_kept =
                        lit.binary_search_by_key(&route.circuit, |lit| lit.circuit).is_ok();
                    let amplifiers = model.places_of(route);
                    paths.push(Path { row, route, trace, amplifiers, is_kept });
                    continue;
                }
            };
            self.miss_in_row(route, Rule::Consistency, None, &why);
        }
        paths.sort_by_key(|path| (&path.route.service, path.route.circuit));
        paths
    }

    pub(super) fn limits(&mut self, circuit: &Circuit) {
        for path in circuit.paths {
            self.figures(path);
            self.reach(path);
            circuit.demand.inspect(|service| self.terms(path, service));
            for cable in path.trace.cables().filter(|_| !path.is_kept) {
                let channel = path.route.channel;
                if self.model.study.cables[cable].reserved.contains(&channel) {
                    let why =
                        format!("channel {channel} is reserved on {}", self.cable_name(cable));
                    self.miss(path, Rule::Reserved, Some(cable), why);
                }
            }
        }
    }

    /// A sheet may round them, or leave them out.
    fn figures(&mut self, path: &Path) {
        let (route, km) = (path.route, self.model.km(&path.trace));
        let figures = [(route.km, km, 0.5), (route.ms, km * Study::MS_PER_KM, 0.05)];
        if figures
            .iter()
            .any(|(stated, true_one, slack)| *stated != 0.0 && (stated - true_one).abs() > *slack)
        {
            self.notes.about(&route.origin.table);
            let case = format!("{} has {km} km", route.label());
            self.notes.warn_of_case("paths whose km or ms are not those of their cables", case);
        }
    }

    fn reach(&mut self, path: &Path) {
        path.amplifiers.iter().for_each(|&place| self.amplifiers_ahead[place as usize] += 1);
        let fault = self.overlong_span(path).or_else(|| self.stray_amplifier(path));
        path.amplifiers.iter().for_each(|&place| self.amplifiers_ahead[place as usize] = 0);
        if let Some(why) = fault {
            self.miss(path, Rule::Reach, None, why);
        }
    }

    fn overlong_span(&mut self, path: &Path) -> Option<String> {
        let model = self.model;
        let (mut from, mut km, mut hops) = (path.trace.ends()[0], 0.0, 0);
        for (start, section) in model.stretches(&path.trace) {
            if self.amplifiers_ahead[start] > 0 {
                self.amplifiers_ahead[start] -= 1;
                (from, km, hops) = (start, 0.0, 0);
            }
            (km, hops) = (km + section.km, hops + u64::from(section.hops));
            if !model.reaches(km, hops) {
                return Some(format!(
                    "from {} it runs {} km and {hops} hops with no amplifier; the reach is {} km and {} hops",
                    quoted(&model.places[from]),
                    tidy_number(km),
                    model.study.reach,
                    model.study.max_hops
                ));
            }
        }
        None
    }

    /// One that is still ahead at the end of the path.
    fn stray_amplifier(&self, Path { route, amplifiers, .. }: &Path) -> Option<String> {
        let is_passed = |place: usize| self.amplifiers_ahead[place] == 0;
        if amplifiers.len() == route.amplifiers.len()
            && amplifiers.iter().all(|&place| is_passed(place as usize))
        {
            return None;
        }
        let mut names = self.model.amplifiers(route);
        let stray = names.find(|name| !self.model.place(name).is_some_and(is_passed))?;
        Some(format!("its amplifier at {} is not on its route", quoted(stray)))
    }

    fn terms(&mut self, path: &Path, service: &Service) {
        let km = self.model.km(&path.trace);
        if service.longest().is_some_and(|longest| km > longest + DUST_KM) {
            let why = format!("its route is {}", service.against_limit(km));
            self.miss(path, Rule::Length, None, why);
        }
        let avoided = self.model.avoided_by(service);
        if let Some(site) = path.trace.sites().find(|site| avoided.sites.contains(site)) {
            let why =
                format!("it passes {}, which it must avoid", quoted(self.model.site_name(site)));
            self.miss(path, Rule::Avoid, None, why);
        }
        if let Some(cable) = path.trace.cables().find(|one| avoided.cables.contains(one)) {
            let why = format!("it takes {}, which it must avoid", self.cable_name(cable));
            self.miss(path, Rule::Avoid, Some(cable), why);
        }
    }
}

impl Service {
    /// Such as `200 km, and its limit 150 km`, in the unit of the stricter limit.
    pub(crate) fn against_limit(&self, km: f64) -> String {
        match self.max_ms.filter(|_| self.longest() != self.max_km) {
            Some(ms) => format!(
                "{km} km or {} ms, and its limit {ms} ms",
                tidy_number(km * Study::MS_PER_KM)
            ),
            None => format!("{km} km, and its limit {} km", self.max_km.unwrap_or_default()),
        }
    }
}
