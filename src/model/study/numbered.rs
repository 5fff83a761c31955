//! A valid study with its parts by number.

use std::ops::Range;

use crate::model::NodeId;
use crate::model::names::Names;
use crate::model::network::Graph;
use crate::model::sections::{self, Remainder};
use crate::model::study::modes::ModeChoice;
use crate::model::study::{Cable, Numbering, Route, Service, Study};

/// Sums of lengths leave dust, which must not break a limit that they just meet.
pub(crate) const DUST_KM: f64 = 1e-7;

/// Its sites, cables and services are in order of name, which gives the first two their numbers.
pub(crate) struct Model {
    pub study: Study,
    pub sites: Names,
    pub cables: Names,
    /// By cable, the lower first.
    pub ends: Vec<[usize; 2]>,
    /// By cable, from its lower end. Only one that is beyond the reach has several.
    pub sections: Vec<Vec<Section>>,
    pub first_year: Option<u32>,
    /// The first year in which a lit circuit can change: none before all that is taken over is there.
    pub present: Option<u32>,
    /// Where a path may be amplified: the sites, then the amplifier sites inside cables.
    pub places: Numbering,
    pub cable_numbers: Numbering,
    /// The most km in a section.
    pub section_reach: f64,
    /// Empty in a study without modes.
    pub choices: Vec<ModeChoice>,
    /// By row of the services, or empty: its position in `choices`.
    pub choice_of: Vec<usize>,
    /// By row, or empty without a `scale`: what is still to be lit.
    pub(super) scaled: Vec<f64>,
}

/// A stretch of cable that a signal crosses unamplified.
pub(crate) struct Section {
    pub km: f64,
    pub hops: u32,
    /// The place at its far end.
    pub end: usize,
}

/// What a service may not use.
#[derive(Default)]
pub(crate) struct Avoided {
    pub sites: Vec<usize>,
    pub cables: Vec<usize>,
}

impl Model {
    /// Every end of a cable must be listed as a site.
    pub fn new(study: Study) -> Self {
        let sites = Names::of(study.sites.iter().map(|site| &site.name));
        let cables = Names::of(study.cables.iter().map(|cable| &cable.name));
        let ends = study.cables.iter().map(|cable| {
            let [a, b] = cable.ends.each_ref().map(|end| sites.exact(end)[0]);
            [a.min(b), a.max(b)]
        });
        let ends: Vec<_> = ends.collect();
        let mut places: Vec<_> = study.sites.iter().map(|site| site.name.clone()).collect();
        let section_reach = study.section_reach();
        let sections = study.cables.iter().zip(&ends).map(|(cable, ends)| {
            cable.sections(section_reach, study.max_hops, ends[1], &mut places)
        });
        let sections = sections.collect();
        let laid = study.cables.iter().flat_map(|cable| cable.laid_years.iter().copied());
        let taken_over = laid.chain(study.lit.iter().filter_map(|route| route.year));
        Self {
            present: study.first_year().map(|first| taken_over.fold(first, u32::max)),
            places: Numbering::new(places),
            cable_numbers: Numbering::new(study.cables.iter().map(|cable| &cable.name)),
            ends,
            sections,
            first_year: study.first_year(),
            section_reach,
            choices: Vec::new(),
            choice_of: Vec::new(),
            scaled: Vec::new(),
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
        &self.places[site]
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

    pub fn row(&self, row: usize) -> &Service {
        &self.study.services[row]
    }

    /// The positions of [`Self::demand`].
    pub fn rows_of(&self, name: &str) -> Range<usize> {
        let rows = &self.study.services;
        rows.partition_point(|row| *row.name < *name)
            ..rows.partition_point(|row| *row.name <= *name)
    }

    /// The rows of the service with this name, by year.
    pub fn demand(&self, name: &str) -> &[Service] {
        &self.study.services[self.rows_of(name)]
    }

    /// The lit paths of the service with this name, by circuit.
    pub fn lit(&self, name: &str) -> &[Route] {
        of_service(&self.study.lit, name)
    }

    pub fn lit_circuit(&self, name: &str, circuit: u32) -> &[Route] {
        of_circuit(self.lit(name), circuit)
    }

    /// Its paths in the result that the study starts from, by circuit.
    pub fn planned(&self, name: &str) -> &[Route] {
        of_service(&self.study.start, name)
    }
}

fn of_service<'a>(sorted: &'a [Route], name: &str) -> &'a [Route] {
    let first = sorted.partition_point(|route| *route.service < *name);
    &sorted[first..sorted.partition_point(|route| *route.service <= *name)]
}

/// Among the `sorted` paths of one service.
pub(crate) fn of_circuit(sorted: &[Route], circuit: u32) -> &[Route] {
    let first = sorted.partition_point(|route| route.circuit < circuit);
    &sorted[first..sorted.partition_point(|route| route.circuit <= circuit)]
}

impl Cable {
    /// How many sections it needs.
    pub(crate) fn section_count(&self, reach: f64, max_hops: u32) -> u64 {
        sections::count(metres(self.km), metres_within(reach), self.hops, max_hops)
    }

    /// Its amplifier sites, in metres from the end whose name comes first. Those that it has stay
    /// while they keep the reach. Else they are evenly spaced.
    pub(crate) fn cuts(&self, reach: f64, max_hops: u32) -> Vec<u64> {
        let (count, length) = (self.section_count(reach, max_hops), metres(self.km));
        let built: Vec<_> =
            self.amplifier_sites.iter().map(|km| (km * 1e3).round() as u64).collect();
        let mut spans = [0].iter().chain(&built).zip(built.iter().chain(std::iter::once(&length)));
        let still_do = built.len() as u64 + 1 >= count
            && spans.all(|(from, to)| from < to && to - from <= metres_within(reach));
        if still_do {
            return built;
        }
        let ends = Remainder::Spread.divide(length, count).scan(0, |sum, part| {
            *sum += part;
            Some(*sum)
        });
        ends.take(count as usize - 1).collect()
    }

    /// Adds its amplifier sites to `places`. They are named by their km, so a name means the same
    /// under another reach.
    fn sections(
        &self,
        reach: f64,
        max_hops: u32,
        far_end: usize,
        places: &mut Vec<String>,
    ) -> Vec<Section> {
        let bounds = [vec![0], self.cuts(reach, max_hops), vec![metres(self.km)]].concat();
        let count = bounds.len() as u64 - 1;
        let km_up_to = |sections: u64| (bounds[sections as usize] as f64 / 1e3).min(self.km);
        let section = |(number, hops)| Section {
            km: km_up_to(number) - km_up_to(number - 1),
            hops,
            end: if number < count {
                places.push(amplifier_site(&self.name, km_up_to(number)));
                places.len() - 1
            } else {
                far_end
            },
        };
        (1..).zip(Remainder::Spread.divide_hops(self.hops, count)).map(section).collect()
    }
}

impl Service {
    /// Whether a path of so many `km` is beyond its limit.
    pub(crate) fn is_too_long(&self, km: f64) -> bool {
        self.longest().is_some_and(|longest| km > longest + DUST_KM)
    }

    /// Such as `200 km, and its limit 150 km`, in the unit of the stricter limit.
    pub(crate) fn against_limit(&self, km: f64) -> String {
        let ms = tidy_number(km * Study::MS_PER_KM);
        match self.max_ms.filter(|_| self.longest() != self.max_km) {
            Some(most) => format!("{km} km or {ms} ms, and its limit {most} ms"),
            None => format!("{km} km, and its limit {} km", self.max_km.unwrap_or_default()),
        }
    }

    /// The stricter of its two limits, in km.
    pub(crate) fn longest(&self) -> Option<f64> {
        self.max_km.into_iter().chain(self.max_ms.map(|ms| ms / Study::MS_PER_KM)).reduce(f64::min)
    }
}

/// The name of an amplifier site inside a cable.
pub(crate) fn amplifier_site(cable: &str, km: f64) -> String {
    format!("{cable} at {km} km")
}

/// A length rounded up, and [`metres_within`] a limit rounded down: what fits then, fits.
pub(crate) fn metres(km: f64) -> u64 {
    ((km - DUST_KM / 1e2) * 1e3).ceil() as u64
}

pub(crate) fn metres_within(km: f64) -> u64 {
    ((km + DUST_KM / 2.0) * 1e3).floor() as u64
}

/// Without the dust of sums and products: to 13 digits.
pub(crate) fn tidy_number(number: f64) -> f64 {
    /// Higher powers of ten are not exact.
    const MOST_DECIMALS: f64 = 22.0;
    let decimals = (12.0 - number.abs().log10().floor()).min(MOST_DECIMALS) as i32;
    let scale = 10f64.powi(decimals.abs());
    let tidy = if decimals >= 0 {
        (number * scale).round() / scale
    } else {
        (number / scale).round() * scale
    };
    // Adding 0 turns the -0 of an empty sum into 0.
    tidy + 0.0
}

#[cfg(test)]
mod tests {
    use super::tidy_number;

    #[test]
    fn a_tidy_number_is_the_nearest_to_its_first_digits() {
        for number in
            [0.1 + 0.2, 465.2 * 0.0049, 1e3 / 3.0, 1e-7 / 3.0, 7e17 / 3.0, -1.1 * 3.0, 1e3]
        {
            assert_eq!(Ok(tidy_number(number)), format!("{number:.12e}").parse());
        }
        assert_eq!(tidy_number(-0.0).to_string(), "0");
    }
}
