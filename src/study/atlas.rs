//! A settled study with its parts by number.

use super::{Cable, Route, Service, Study};
use crate::format::quote::quoted;
use crate::model::NodeId;
use crate::names::Names;
use crate::network::Graph;

/// Sums of lengths leave dust, which must not break a limit that they just meet.
pub(super) const DUST_KM: f64 = 1e-7;

/// Its sites, cables and services are in order of name, which gives the first two their numbers.
pub(super) struct Atlas {
    pub study: Study,
    pub sites: Names,
    pub cables: Names,
    /// By cable, the lower first.
    pub ends: Vec<[usize; 2]>,
    /// By cable, from its lower end. Only one that is beyond the reach has several.
    pub sections: Vec<Vec<Section>>,
    pub first_year: Option<u32>,
}

/// A stretch of cable that a signal crosses unamplified.
pub(super) struct Section {
    pub km: f64,
    pub hops: u32,
    /// The amplifier site at its far end. The last section has none.
    pub amplifier: String,
}

/// A route's sites and cables by number.
pub(super) struct Trace {
    pub sites: Vec<usize>,
    pub cables: Vec<usize>,
}

/// What a service may not use.
#[derive(Default)]
pub(super) struct Avoided {
    pub sites: Vec<usize>,
    pub cables: Vec<usize>,
}

impl Atlas {
    /// Every end of a cable must be listed as a site.
    pub fn new(study: Study) -> Self {
        let sites = Names::of(study.sites.iter().map(|site| &site.name));
        let cables = Names::of(study.cables.iter().map(|cable| &cable.name));
        let ends = study.cables.iter().map(|cable| {
            let [a, b] = cable.ends.each_ref().map(|end| sites.exact(end)[0]);
            [a.min(b), a.max(b)]
        });
        let sections = study.cables.iter().map(|cable| cable.sections(&study)).collect();
        Self {
            ends: ends.collect(),
            sections,
            first_year: study.first_year(),
            study,
            sites,
            cables,
        }
    }

    /// Link `i` is cable `i`.
    pub fn graph(&self) -> Graph {
        Graph::new(
            self.study.sites.len(),
            self.ends.iter().map(|ends| ends.map(NodeId::at)).collect(),
        )
    }

    pub fn site_name(&self, site: usize) -> &str {
        &self.study.sites[site].name
    }

    pub fn ends_of(&self, service: &Service) -> [usize; 2] {
        service.ends.each_ref().map(|end| self.sites.exact(end)[0])
    }

    pub fn avoided_by(&self, service: &Service) -> Avoided {
        let among = |names: &Names| {
            service.avoid.iter().flat_map(|name| names.exact(name)).copied().collect()
        };
        Avoided { sites: among(&self.sites), cables: among(&self.cables) }
    }

    /// The year that a row counts in. A study without years has only `None`.
    pub fn year(&self, stated: Option<u32>) -> Option<u32> {
        self.first_year.map(|first| stated.unwrap_or(first))
    }

    /// What a payment in that year is worth in the first.
    pub fn worth(&self, stated: Option<u32>) -> f64 {
        let delay =
            stated.zip(self.first_year).map_or(0, |(year, first)| year as i32 - first as i32);
        (1.0 + self.study.discount).powi(-delay)
    }

    pub fn reaches(&self, km: f64, hops: u64) -> bool {
        km <= self.study.reach + DUST_KM && hops <= self.study.max_hops.into()
    }

    /// The rows of the service with this name, by year.
    pub fn demand(&self, name: &str) -> &[Service] {
        let services = &self.study.services;
        let first = services.partition_point(|service| *service.name < *name);
        let count = services[first..].iter().take_while(|service| service.name == name).count();
        &services[first..first + count]
    }

    /// The lit paths of the service with this name, by circuit.
    pub fn lit(&self, name: &str) -> &[Route] {
        let lit = &self.study.lit;
        let first = lit.partition_point(|route| *route.service < *name);
        &lit[first..lit.partition_point(|route| *route.service <= *name)]
    }

    /// Which row of its service each lit circuit answers, and the rows of the circuits that are
    /// still to be lit, once for each and by year.
    pub fn account(&self, name: &str) -> (Vec<(u32, Option<&Service>)>, Vec<&Service>) {
        let mut open: Vec<_> = self.demand(name).iter().map(|row| (row, row.circuits)).collect();
        let circuits = self.lit(name).chunk_by(|a, b| a.circuit == b.circuit);
        let mut lit: Vec<_> = circuits.map(|paths| (paths[0].year, paths[0].circuit)).collect();
        lit.sort_unstable();
        let answer = |(year, circuit)| {
            let in_time =
                open.iter().position(|&(row, left)| left > 0 && self.year(row.year) >= year);
            let row = in_time.or_else(|| open.iter().rposition(|&(_, left)| left > 0));
            (circuit, row.inspect(|&row| open[row].1 -= 1).map(|row| open[row].0))
        };
        let answered = lit.into_iter().map(answer).collect();
        let rest = open.into_iter().flat_map(|(row, left)| std::iter::repeat_n(row, left as usize));
        (answered, rest.collect())
    }

    /// Finds the sites and cables of `route`, or says under which column they do not fit.
    pub fn trace(&self, route: &Route) -> Result<Trace, (&'static str, String)> {
        let sites = self.sites_of(route)?;
        let cables = route.cables.iter().map(|name| self.cables.find_item("cable", name));
        let cables: Vec<_> = cables.collect::<Result<_, _>>().map_err(|why| ("cables", why))?;
        if cables.len() + 1 != sites.len() {
            return Err((
                "cables",
                format!("{} cables between {} sites", cables.len(), sites.len()),
            ));
        }
        for (&cable, step) in cables.iter().zip(sites.windows(2)) {
            if self.ends[cable] != [step[0].min(step[1]), step[0].max(step[1])] {
                let [a, b] = [step[0], step[1]].map(|site| quoted(self.site_name(site)));
                let cable = quoted(&self.study.cables[cable].name);
                return Err(("cables", format!("cable {cable} does not join {a} and {b}")));
            }
        }
        Ok(Trace { sites, cables })
    }

    pub fn sites_of(&self, route: &Route) -> Result<Vec<usize>, (&'static str, String)> {
        let sites = route.sites.iter().map(|name| self.sites.find_item("site", name));
        let sites: Vec<_> = sites.collect::<Result<_, _>>().map_err(|why| ("sites", why))?;
        if sites.first() == sites.last() {
            return Err(("sites", "expected a route between two sites, as in A | B | C".into()));
        }
        Ok(sites)
    }

    /// Those of `route`, with each site in its listed spelling.
    pub fn amplifiers<'a>(&'a self, route: &'a Route) -> Vec<&'a str> {
        let listed = |place: &'a String| match *self.sites.alike(place) {
            [site] => self.site_name(site),
            _ => place.as_str(),
        };
        route.amplifiers.iter().map(listed).collect()
    }

    /// The sections of a route in order, each with the site or amplifier site where it is entered.
    pub fn stretches<'a>(
        &'a self,
        trace: &'a Trace,
    ) -> impl Iterator<Item = (&'a str, &'a Section)> {
        trace.cables.iter().zip(&trace.sites).flat_map(move |(&cable, &from)| {
            let (sections, is_forward) = (&self.sections[cable], self.ends[cable][0] == from);
            (0..sections.len()).map(move |step| {
                let index = if is_forward { step } else { sections.len() - 1 - step };
                let start = match step {
                    0 => self.site_name(from),
                    _ => &sections[index - usize::from(is_forward)].amplifier,
                };
                (start, &sections[index])
            })
        })
    }

    /// Gives `route` the names and figures of `trace`.
    pub fn describe(&self, trace: &Trace, route: &mut Route) {
        route.sites = trace.sites.iter().map(|&site| self.site_name(site).into()).collect();
        route.cables =
            trace.cables.iter().map(|&one| self.study.cables[one].name.clone()).collect();
        route.km = self.km(trace);
        route.ms = tidy_number(route.km * Study::MS_PER_KM);
    }

    pub fn km(&self, trace: &Trace) -> f64 {
        tidy_number(trace.cables.iter().map(|&cable| self.study.cables[cable].km).sum())
    }
}

impl Cable {
    /// How many sections it needs.
    pub(super) fn section_count(&self, study: &Study) -> u64 {
        let by_length = metres(self.km).div_ceil(metres_within(study.reach));
        by_length.max(self.hops.div_ceil(study.max_hops).into()).max(1)
    }

    /// Its amplifier sites, in metres from the end whose name comes first. Those that it has stay
    /// while they keep the reach. Else they are evenly spaced.
    pub(super) fn cuts(&self, study: &Study) -> Vec<u64> {
        let (count, length) = (self.section_count(study), metres(self.km));
        let built: Vec<_> =
            self.amplifier_sites.iter().map(|km| (km * 1e3).round() as u64).collect();
        let mut spans = [0].iter().chain(&built).zip(built.iter().chain(std::iter::once(&length)));
        let still_do = built.len() as u64 + 1 >= count
            && spans.all(|(from, to)| from < to && to - from <= metres_within(study.reach));
        if still_do { built } else { (1..count).map(|number| length * number / count).collect() }
    }

    /// An amplifier site is named by its place, so the name means the same under another reach.
    fn sections(&self, study: &Study) -> Vec<Section> {
        let bounds = [vec![0], self.cuts(study), vec![metres(self.km)]].concat();
        let count = bounds.len() as u64 - 1;
        let up_to = |total: u64, sections: u64| total * sections / count;
        let km_up_to = |sections: u64| (bounds[sections as usize] as f64 / 1e3).min(self.km);
        let section = |number| Section {
            km: km_up_to(number) - km_up_to(number - 1),
            hops: (up_to(self.hops.into(), number) - up_to(self.hops.into(), number - 1))
                .max(self.hops.min(1).into()) as u32,
            amplifier: match number < count {
                true => format!("{} at {} km", self.name, km_up_to(number)),
                false => String::new(),
            },
        };
        (1..=count).map(section).collect()
    }
}

impl Service {
    /// The stricter of its two limits, in km.
    pub(super) fn longest(&self) -> Option<f64> {
        self.max_km.into_iter().chain(self.max_ms.map(|ms| ms / Study::MS_PER_KM)).reduce(f64::min)
    }
}

/// A length rounded up, and [`metres_within`] a limit rounded down: what fits then, fits.
pub(super) fn metres(km: f64) -> u64 {
    ((km - DUST_KM / 1e2) * 1e3).ceil() as u64
}

pub(super) fn metres_within(km: f64) -> u64 {
    ((km + DUST_KM / 2.0) * 1e3).floor() as u64
}

/// Without the dust of sums and products.
pub(super) fn tidy_number(number: f64) -> f64 {
    // Adding 0 turns the -0 of an empty sum into 0.
    format!("{number:.12e}").parse().unwrap_or(number) + 0.0
}
