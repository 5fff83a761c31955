//! From a route's names to the numbers of the model, and back.

use crate::model::names::Names;
use crate::model::quote::quoted;
use crate::model::study::modes::Optics;
use crate::model::study::numbered::{Model, Section, tidy_number};
use crate::model::study::slots::Fiber;
use crate::model::study::{NameList, Numbering, Route, Study};

/// A route's sites and cables by number.
pub(crate) struct Course {
    pub sites: Vec<u32>,
    pub cables: Vec<u32>,
}

impl Course {
    pub fn sites(&self) -> impl Iterator<Item = usize> + Clone {
        self.sites.iter().map(|&site| site as usize)
    }

    pub fn cables(&self) -> impl Iterator<Item = usize> + Clone {
        self.cables.iter().map(|&cable| cable as usize)
    }

    pub fn ends(&self) -> [usize; 2] {
        [self.sites[0], self.sites[self.sites.len() - 1]].map(|site| site as usize)
    }

    /// Those that `route` takes, of which this is the course.
    pub fn fibers<'a>(&'a self, route: &'a Route) -> impl Iterator<Item = Fiber> {
        self.cables().zip(&route.fibers).map(|(cable, &number)| Fiber { cable, number })
    }

    pub fn reverse(&mut self) {
        self.sites.reverse();
        self.cables.reverse();
    }
}

impl Model {
    /// Finds the sites and cables of `route`, or says under which column they do not fit.
    pub fn course(&self, route: &Route) -> Result<Course, (&'static str, String)> {
        let sites = self.sites_of(route)?;
        let cables = numbers_of(&route.cables, "cable", &self.cable_numbers, &self.cables);
        let cables = cables.map_err(|why| ("cables", why))?;
        if cables.len() + 1 != sites.len() {
            return Err((
                "cables",
                format!("{} cables between {} sites", cables.len(), sites.len()),
            ));
        }
        for (&cable, step) in cables.iter().zip(sites.windows(2)) {
            let (cable, [a, b]) = (cable as usize, [step[0] as usize, step[1] as usize]);
            if self.ends[cable] != [a.min(b), a.max(b)] {
                let [a, b] = [a, b].map(|site| quoted(self.site_name(site)));
                let cable = quoted(&self.study.cables[cable].name);
                return Err(("cables", format!("cable {cable} does not join {a} and {b}")));
            }
        }
        Ok(Course { sites, cables })
    }

    pub fn sites_of(&self, route: &Route) -> Result<Vec<u32>, (&'static str, String)> {
        let sites = numbers_of(&route.sites, "site", &self.site_numbers, &self.sites);
        let sites = sites.map_err(|why| ("sites", why))?;
        if sites.first() == sites.last() {
            return Err(("sites", "expected a route between two sites, as in A | B | C".into()));
        }
        Ok(sites)
    }

    /// The cables of a route that is valid, or that the search has made.
    pub fn cables_of(&self, route: &Route) -> impl Iterator<Item = usize> + use<> {
        self.cable_numbers.numbers_of(&route.cables).into_iter().map(|cable| cable as usize)
    }

    /// Its fibers.
    pub fn fibers_of<'a>(&self, route: &'a Route) -> impl Iterator<Item = Fiber> + use<'a> {
        self.cables_of(route).zip(&route.fibers).map(|(cable, &number)| Fiber { cable, number })
    }

    /// The places of the amplifiers of `route`, without those that are at none.
    pub fn places_of(&self, route: &Route) -> Vec<u32> {
        self.places.all_numbers_of(&route.amplifiers).unwrap_or_else(|| {
            route.amplifiers.iter().filter_map(|name| Some(self.place(name)? as u32)).collect()
        })
    }

    /// The place that a listed amplifier is at.
    pub fn place(&self, name: &str) -> Option<usize> {
        self.places.get(name).or_else(|| match *self.sites.alike(name) {
            [site] => Some(site),
            _ => None,
        })
    }

    /// Those of `route`, with each site in its listed spelling.
    pub fn amplifiers<'a>(&'a self, route: &'a Route) -> impl Iterator<Item = &'a str> {
        route.amplifiers.iter().map(|name| self.place(name).map_or(name, |at| &self.places[at]))
    }

    /// The sections of a route in order, each with the place where it is entered.
    pub fn stretches<'a>(
        &'a self,
        course: &'a Course,
    ) -> impl Iterator<Item = (usize, &'a Section)> {
        course.cables().zip(course.sites()).flat_map(move |(cable, from)| {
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

    /// The places of the fewest amplifiers that `course` needs, each as late as the reach allows.
    pub fn least_amplifiers(&self, course: &Course, optics: &Optics) -> Vec<u32> {
        let (mut km, mut hops, mut places) = (0.0, 0, Vec::new());
        for (start, section) in self.stretches(course) {
            (km, hops) = (km + section.km, hops + u64::from(section.hops));
            if !self.is_within(optics, km, hops) && start != course.ends()[0] {
                places.push(start as u32);
                (km, hops) = (section.km, section.hops.into());
            }
        }
        places
    }

    /// Gives `route` the names and figures of `course`.
    pub fn describe(&self, course: Course, route: &mut Route) {
        route.km = self.km(&course);
        route.ms = tidy_number(route.km * Study::MS_PER_KM);
        route.sites = self.site_numbers.list(course.sites);
        route.cables = self.cable_numbers.list(course.cables);
    }

    pub fn km(&self, course: &Course) -> f64 {
        tidy_number(course.cables().map(|cable| self.study.cables[cable].km).sum())
    }
}

/// The listed spellings are quick to find. `names` also knows the others.
fn numbers_of(
    list: &NameList,
    kind: &str,
    listed: &Numbering,
    names: &Names,
) -> Result<Vec<u32>, String> {
    let by_name = || list.iter().map(|name| Ok(names.find_item(kind, name)? as u32)).collect();
    listed.all_numbers_of(list).map_or_else(by_name, Ok)
}
