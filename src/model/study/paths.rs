//! A path in the numbers of the model.
//!
//! The lit paths of a model and the rows that the search makes hold those numbers already. Any other
//! row must first pass [`Model::follow`], which finds its names as they are typed.

use std::ops::Range;

use crate::model::names::Names;
use crate::model::quote::quoted;
use crate::model::study::modes::Optics;
use crate::model::study::numbered::{Model, Section, tidy_number};
use crate::model::study::occupancy::Fiber;
use crate::model::study::validate::Refusal;
use crate::model::study::{NameList, Numbering, Route, Study};

impl Model {
    /// `row` in the numbers of the model, if it has a cable and a fiber for each of its steps.
    pub fn follow(&self, row: &Route) -> Result<Route, String> {
        let mut route = row.clone();
        self.number(&mut route).map_err(|(_, why)| why)?;
        match route.cables.is_empty() || route.fibers.is_empty() {
            true => Err("it must list its cables, and a fiber for each".into()),
            false => Ok(route),
        }
    }

    /// The same for a path that may leave out its cables or its fibers.
    pub fn number(&self, route: &mut Route) -> Result<(), Refusal> {
        let sites = numbered(&route.sites, "site", &self.places, &self.sites);
        route.sites = sites.map_err(|why| ("sites", why))?;
        if route.sites.first() == route.sites.last() {
            return Err(("sites", "expected a route between two sites, as in A | B | C".into()));
        }
        let cables = numbered(&route.cables, "cable", &self.cable_numbers, &self.cables);
        route.cables = cables.map_err(|why| ("cables", why))?;
        let sites = route.sites.len();
        for (column, count) in [("cables", route.cables.len()), ("fibers", route.fibers.len())] {
            if count > 0 && count + 1 != sites {
                return Err((column, format!("{count} {column} between {sites} sites")));
            }
        }
        for (cable, [a, b]) in self.cables_of(route).zip(self.steps_of(route)) {
            if self.ends[cable] != [a.min(b), a.max(b)] {
                let [a, b] = [a, b].map(|site| quoted(self.site_name(site)));
                let cable = quoted(&self.study.cables[cable].name);
                return Err(("cables", format!("cable {cable} does not join {a} and {b}")));
            }
        }
        if !self.places.is_native(&route.amplifiers) {
            route.amplifiers = self.number_amplifiers(&route.amplifiers);
        }
        Ok(())
    }

    /// One that is at no place keeps its name, for the checker to report.
    fn number_amplifiers(&self, typed: &NameList) -> NameList {
        let place = |name| self.places.get(name).or_else(|| self.sites.find("site", name).ok());
        match typed.iter().map(|name| Some(place(name)? as u32)).collect() {
            Some(places) => self.places.list(places),
            None => {
                typed.iter().map(|name| place(name).map_or(name, |at| &self.places[at])).collect()
            }
        }
    }

    pub fn sites_of(&self, route: &Route) -> impl DoubleEndedIterator<Item = usize> + Clone {
        self.places.numbers(&route.sites)
    }

    /// Each two of its sites that follow each other.
    pub fn steps_of(&self, route: &Route) -> impl Iterator<Item = [usize; 2]> {
        self.sites_of(route).zip(self.sites_of(route).skip(1)).map(Into::into)
    }

    /// The lower first.
    pub fn ends_of_path(&self, route: &Route) -> [usize; 2] {
        let mut sites = self.sites_of(route);
        let [a, b] = [sites.next(), sites.next_back()].map(Option::unwrap_or_default);
        [a.min(b), a.max(b)]
    }

    pub fn cables_of(&self, route: &Route) -> impl Iterator<Item = usize> + Clone {
        self.cable_numbers.numbers(&route.cables)
    }

    pub fn fibers_of(&self, route: &Route) -> impl Iterator<Item = Fiber> {
        self.cables_of(route).zip(&route.fibers).map(|(cable, &number)| Fiber { cable, number })
    }

    /// The places of its amplifiers, without those that are at none.
    pub fn places_of(&self, route: &Route) -> Vec<u32> {
        self.places.numbers_of(&route.amplifiers)
    }

    /// The channels of a path that lies in the band, counted from 0.
    pub fn slots(&self, route: &Route) -> Range<u16> {
        let lowest = (route.channel - self.study.grid.first) as u16;
        lowest..lowest + self.study.steps(route) as u16
    }

    /// The sections of a route in order, each with the place where it is entered.
    pub fn stretches(&self, route: &Route) -> impl Iterator<Item = (usize, &Section)> {
        self.cables_of(route).zip(self.sites_of(route)).flat_map(move |(cable, from)| {
            let (sections, is_forward) = (&self.sections[cable], self.ends[cable][0] == from);
            (0..sections.len()).map(move |step| {
                let index = if is_forward { step } else { sections.len() - 1 - step };
                let start = match step {
                    0 => from,
                    _ => sections[index - usize::from(is_forward)].end,
                };
                (start, &sections[index])
            })
        })
    }

    /// The places of the fewest amplifiers that `route` needs beside those that it `has`, each as
    /// late as the reach allows.
    pub fn missing_amplifiers(&self, route: &Route, optics: &Optics, has: &[u32]) -> Vec<u32> {
        let (mut km, mut hops, mut places) = (0.0, 0, Vec::new());
        for (step, (start, section)) in self.stretches(route).enumerate() {
            (km, hops) = (km + section.km, hops + u64::from(section.hops));
            let is_there = has.contains(&(start as u32));
            if is_there || step > 0 && !self.is_within(optics, km, hops) {
                places.extend((!is_there).then_some(start as u32));
                (km, hops) = (section.km, section.hops.into());
            }
        }
        places
    }

    /// Gives `route` the length and the delay of its cables.
    pub fn measure(&self, route: &mut Route) {
        route.km = self.km(route);
        route.ms = tidy_number(route.km * Study::MS_PER_KM);
    }

    pub fn km(&self, route: &Route) -> f64 {
        tidy_number(self.cables_of(route).map(|cable| self.study.cables[cable].km).sum())
    }
}

/// `names` knows the spellings of those that are `listed`.
fn numbered(
    list: &NameList,
    kind: &str,
    listed: &Numbering,
    names: &Names,
) -> Result<NameList, String> {
    if listed.is_native(list) {
        return Ok(list.clone());
    }
    let numbers = list.iter().map(|name| Ok(names.find_item(kind, name)? as u32));
    Ok(listed.list(numbers.collect::<Result<_, String>>()?))
}
