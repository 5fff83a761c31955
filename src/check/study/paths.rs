//! What each path must meet by itself.

use super::{Circuit, Judge, Path};
use crate::model::quote::quoted;
use crate::model::study::modes::Optics;
use crate::model::study::numbered::tidy_number;
use crate::model::study::{Route, Rule, Service, State, Study, Verdict};

impl<'a> Judge<'a> {
    /// The rows that can be followed, by service and circuit.
    pub(super) fn follow(&mut self, routes: &[Route]) -> Vec<Path<'a>> {
        let mut paths = Vec::with_capacity(routes.len());
        for (row, route) in routes.iter().enumerate() {
            match self.path(row, route) {
                Ok(path) => paths.push(path),
                Err(why) => {
                    self.misses.push(self.miss_in_row(route, Rule::Consistency, None, &why))
                }
            }
        }
        paths.sort_by(|Path { route: a, .. }, Path { route: b, .. }| {
            (&a.service, a.circuit).cmp(&(&b.service, b.circuit))
        });
        let circuits = paths.chunk_by_mut(|a, b| a.route.is_sibling_of(&b.route));
        circuits.for_each(|paths| self.recognize(paths));
        paths
    }

    fn path(&self, row: usize, typed: &Route) -> Result<Path<'a>, String> {
        let (model, study) = (self.model, &self.model.study);
        let mut route = model.follow(typed)?;
        let (optics, channel) = (self.optics(&route)?, route.channel);
        study.require_in_band(channel, optics.steps).map_err(|why| format!("it is on {why}"))?;
        if let Some((stated, thz)) = route.thz.zip(study.grid.thz(channel, optics.steps))
            && study.grid.channel_near(stated, optics.steps) != Some(channel)
        {
            let channels = study.name_channels(channel, optics.steps);
            return Err(format!("the centre of its {channels} is {thz} THz, not {stated}"));
        } else if route.circuit == 0 {
            return Err("it has no number under circuit".into());
        }
        study.tune(&mut route, &optics);
        Ok(Path { row, year: model.year(route.year), route, optics, lit: None, state: State::New })
    }

    /// A row may leave out its mode if its circuit was lit, or its service allows only one.
    fn optics(&self, route: &Route) -> Result<Optics, String> {
        let (model, study) = (self.model, &self.model.study);
        let lit = model.lit_circuit(&route.service, route.circuit).first();
        let optics = match (&route.mode, lit) {
            (Some(name), _) => {
                let unknown = || format!("no mode is named {}", quoted(name));
                study.optics(Some(study.mode_named(name).ok_or_else(unknown)?))
            }
            (None, Some(lit)) => study.optics_of(lit),
            (None, None) if study.modes.is_empty() => study.optics(None),
            (None, None) => {
                let rows = model.demand(&route.service);
                let is_allowed = |&mode: &usize| rows.iter().any(|row| study.allows(row, mode));
                let mut modes = (0..study.modes.len()).filter(is_allowed);
                let only = modes.next().filter(|_| modes.next().is_none());
                study.optics(Some(only.ok_or("it names no mode")?))
            }
        };
        match route.ghz.zip(study.grid.band) {
            Some((ghz, band)) if study.grid.steps(ghz) != Some(optics.steps) => Err(format!(
                "its width is {} GHz, not {ghz}",
                band.step_ghz * f64::from(optics.steps)
            )),
            _ => Ok(optics),
        }
    }

    pub(super) fn limits(&mut self, circuit: &Circuit) {
        let model = self.model;
        for path in circuit.paths {
            self.figures(path);
            self.reach(path);
            circuit.demand.inspect(|service| self.terms(path, service));
            model.cables_of(&path.route).for_each(|cable| self.is_open(path, cable));
        }
    }

    fn is_open(&mut self, path: &Path, number: usize) {
        let (study, channel) = (&self.model.study, path.route.channel);
        let cable = &study.cables[number];
        if cable.retire.is_some() {
            let why = format!("it takes {}, which is retired", self.cable_name(number));
            self.miss(path, Rule::Retire, Some(number), why);
        }
        if path.is_kept() {
            return;
        }
        if let Some(ready) = cable.year.filter(|_| !self.model.is_ready(number, path.year)) {
            let why =
                format!("it takes {}, which cannot be had before {ready}", self.cable_name(number));
            self.miss(path, Rule::Year, Some(number), why);
        }
        let own = channel..channel + path.optics.steps;
        if let Some(&reserved) = cable.reserved.iter().find(|reserved| own.contains(reserved)) {
            let (channel, name) = (study.grid.label(reserved), self.cable_name(number));
            let why = format!("channel {channel} is reserved on {name}");
            self.miss(path, Rule::Reserved, Some(number), why);
        }
    }

    /// A sheet may round them, or leave them out.
    fn figures(&mut self, path: &Path) {
        let (route, km) = (&path.route, self.model.km(&path.route));
        let figures = [(route.km, km, 0.5), (route.ms, km * Study::MS_PER_KM, 0.05)];
        let is_off = |(stated, exact, slack): (f64, f64, f64)| {
            stated != 0.0 && (stated - exact).abs() > slack
        };
        if figures.into_iter().any(is_off) {
            self.notes.about(&route.origin.table);
            let case = format!("{} has {km} km", route.label());
            self.notes.warn_of_case("paths whose km or ms are not those of their cables", case);
        }
    }

    fn reach(&mut self, path: &Path) {
        let places = self.model.places_of(&path.route);
        places.iter().for_each(|&place| self.amplifiers_ahead[place as usize] += 1);
        let fault = self.overlong_span(path).or_else(|| self.stray_amplifier(&path.route));
        places.iter().for_each(|&place| self.amplifiers_ahead[place as usize] = 0);
        if let Some(why) = fault {
            self.miss(path, Rule::Reach, None, why);
        }
    }

    fn overlong_span(&mut self, path: &Path) -> Option<String> {
        let model = self.model;
        let (mut from, mut km, mut hops) = (&path.route.sites[0], 0.0, 0);
        for (start, section) in model.stretches(&path.route) {
            if self.amplifiers_ahead[start] > 0 {
                self.amplifiers_ahead[start] -= 1;
                (from, km, hops) = (&model.places[start], 0.0, 0);
            }
            (km, hops) = (km + section.km, hops + u64::from(section.hops));
            if !model.is_within(&path.optics, km, hops) {
                return Some(format!(
                    "from {} it runs {} km and {hops} hops with no amplifier; the reach is {} km and {} hops",
                    quoted(from),
                    tidy_number(km),
                    path.optics.reach,
                    model.study.max_hops
                ));
            }
        }
        None
    }

    /// One that is still ahead at the end of the path.
    fn stray_amplifier(&self, route: &Route) -> Option<String> {
        let is_passed = |place: usize| self.amplifiers_ahead[place] == 0;
        let mut names = route.amplifiers.iter();
        let stray = names.find(|name| !self.model.places.get(name).is_some_and(is_passed))?;
        Some(format!("its amplifier at {} is not on its route", quoted(stray)))
    }

    fn terms(&mut self, path: &Path, service: &Service) {
        let (model, route) = (self.model, &path.route);
        let km = model.km(route);
        if service.is_too_long(km) {
            let why = format!("its route is {}", service.against_limit(km));
            self.miss(path, Rule::Length, None, why);
        }
        let study = &self.model.study;
        if let Some(mode) = path.optics.mode.filter(|&mode| !study.allows(service, mode)) {
            let why = format!("its demand does not allow mode {}", quoted(&study.modes[mode].name));
            let was_lit = !self.model.lit_circuit(&service.name, path.route.circuit).is_empty();
            let verdict = if was_lit { Verdict::Lit } else { Verdict::Broken };
            self.record(std::slice::from_ref(path), Rule::Mode, verdict, None, &why);
        }
        let avoided = self.model.avoided_by(service);
        if let Some(site) = model.sites_of(route).find(|site| avoided.sites.contains(site)) {
            let why = format!("it passes {}, which it must avoid", quoted(model.site_name(site)));
            self.miss(path, Rule::Avoid, None, why);
        }
        if let Some(cable) = model.cables_of(route).find(|one| avoided.cables.contains(one)) {
            let why = format!("it takes {}, which it must avoid", self.cable_name(cable));
            self.miss(path, Rule::Avoid, Some(cable), why);
        }
    }
}
