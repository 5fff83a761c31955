//! The routes of an earlier result in the names, modes and channels of today's study.

use fxhash::FxHashMap;

use super::after::successors;
use super::identity::respell;
use crate::model::names::Names;
use crate::model::quote::quoted;
use crate::model::study::{NameList, Notes, Route, Study, Summary, Tables};

impl Study {
    /// This study, to be planned from an earlier `result` of which nothing is bought or lit yet.
    /// Each path that still fits stays, unless moving it saves more than `prices.move`.
    #[must_use]
    pub fn starting_from(mut self, result: &Tables) -> Self {
        let (mut routes, summary) = (result.routes.clone(), &result.summary);
        let ends = self.cables.iter().flat_map(|cable| &cable.ends);
        let names: std::collections::BTreeSet<_> = ends.collect();
        let sites = Names::of(&names);
        let cables = summary.cables.iter().zip(successors(&summary.cables, &self));
        let cables = cables
            .filter_map(|(old, new)| Some((old.cable.clone(), self.cables[new?].name.clone())));
        rename_cables(&mut routes, &cables.collect(), &sites);
        let names = Vec::from_iter(names);
        let today = |name: &str| Some(names[sites.find("site", name).ok()?].clone());
        NameList::rename(routes.iter_mut().map(|route| &mut route.sites), today);
        let mut unheard = Notes::default();
        respell(&self, &mut routes, &mut unheard);
        retune(&mut routes, summary, &self, &mut unheard);
        for route in &mut routes {
            let steps = self.steps(route);
            let found = route.thz.filter(|_| route.channel == 0);
            let found = found.and_then(|thz| self.grid.channel_near(thz, steps));
            route.channel = found.unwrap_or(route.channel);
        }
        routes
            .sort_by(|a, b| (&a.service, a.circuit, a.role).cmp(&(&b.service, b.circuit, b.role)));
        self.start = routes;
        self
    }
}

/// Gives the cables of `routes` today's `names`, and so the amplifier sites inside them.
pub(super) fn rename_cables(
    routes: &mut [Route],
    names: &FxHashMap<String, String>,
    sites: &Names,
) {
    let inside = |place: &str| {
        let (cable, km) = place.rsplit_once(" at ").filter(|_| sites.exact(place).is_empty())?;
        Some(format!("{} at {km}", names.get(cable)?))
    };
    NameList::rename(routes.iter_mut().map(|route| &mut route.cables), |name| {
        names.get(name).cloned()
    });
    NameList::rename(routes.iter_mut().map(|route| &mut route.amplifiers), inside);
}

/// Where both studies know frequencies, a path keeps its frequency and its width, and validation
/// finds its channel. Else it keeps the number of its channel.
pub(super) fn retune(routes: &mut [Route], earlier: &Summary, study: &Study, notes: &mut Notes) {
    let (before, today) = (earlier.grid, study.grid);
    let is_flexible = today.band.is_some() && !today.has_labels;
    let has_no_frequency = |route: &Route| route.thz.is_none() && before.band.is_none();
    if is_flexible && earlier.channels != study.channels && routes.iter().any(has_no_frequency) {
        let why = "the result knows no frequencies, so its paths have no place on the `[grid]`; add \
                   `thz` and `ghz` to its routes.csv, and give that as `lit`";
        notes.fault(&notes.origin(String::new()), "grid", why);
    }
    let modes = Names::of(study.modes.iter().map(|mode| &mode.name));
    for route in routes {
        if let Some(name) = route.mode.take() {
            match *modes.alike(&name) {
                [mode] => route.mode = Some(study.modes[mode].name.clone()),
                _ => notes.case("paths in a mode that is gone, kept at their width", quoted(&name)),
            }
        }
        let steps = route.ghz.and_then(|ghz| before.steps(ghz)).unwrap_or(1);
        match today.band {
            Some(_) if before.band.is_some() => {
                route.thz = before.thz(route.channel, steps);
                route.ghz = route.ghz.or(before.band.map(|band| band.step_ghz));
                route.channel = 0;
            }
            Some(band) if route.mode.is_none() => route.ghz = route.ghz.or(Some(band.step_ghz)),
            Some(_) => {}
            None if steps == 1 => (route.thz, route.ghz) = (None, None),
            None => {
                let why =
                    format!("{}: it is several channels wide, and needs a `[grid]`", route.label());
                notes.fault(&route.origin, "ghz", why);
            }
        }
    }
}
