//! Turns what the readers found into the parts of a study.

use fxhash::{FxHashMap, FxHashSet};

use super::demands::Demand;
use super::names::UniqueNames;
use super::topology::{Link, Topology, year_of};
use super::{Figures, Import, ImportError, Inputs, Inventory, Network, Options, Source, Spectrum};
use super::{cables, inventory, read};
use crate::model::study::notes::{Notes, quoted};
use crate::model::study::{Cable, Purchase, Service, Study};

/// Reads the tables of a study. What is wrong with them is kept in the notes.
pub(crate) struct StudyImport {
    inputs: Inputs,
    options: Options,
    is_of_results: bool,
}

impl StudyImport {
    pub fn new(
        import: Import,
        forecast: Option<Figures>,
        lit_sheet: Option<String>,
        spectrum: &Spectrum,
    ) -> Result<Self, ImportError> {
        let mut options = Options { is_for_study: true, forecast, ..import.options()? };
        options.sheets.lit = lit_sheet;
        options.spectrum = spectrum.clone();
        Ok(Self { inputs: import.inputs()?, options, is_of_results: false })
    }

    /// For the tables that fiberplan has written, to which no setting applies.
    pub fn of_results() -> Self {
        let usual = Self::new(Import::new(Source::new("", [])), None, None, &Spectrum::numbered(1));
        Self { is_of_results: true, ..usual.expect("the defaults are valid") }
    }

    /// A service with no id has an empty name here: what is lit has a say in it.
    pub fn study(&self, notes: &mut Notes) -> Option<Study> {
        let network = read(&self.inputs, &self.options, notes);
        Some(study(kept(network, notes)?, &self.inputs, &self.options, notes))
    }

    pub fn routes(&self, file: &Source, notes: &mut Notes) -> Option<Inventory> {
        kept(
            notes.on(file, |notes| {
                inventory::routes(file, &self.options, self.is_of_results, notes)
            }),
            notes,
        )
    }

    /// Each row of a table of a result that has the column `service`: its cells under `titles`.
    pub fn cells(
        &self,
        file: &Source,
        titles: &[&str],
        notes: &mut Notes,
    ) -> Option<Vec<(crate::model::study::Origin, Vec<String>)>> {
        kept(notes.on(file, |notes| inventory::cells(file, titles, &self.options, notes)), notes)
    }

    pub fn purchases(&self, file: &Source, notes: &mut Notes) -> Option<Vec<Purchase>> {
        kept(notes.on(file, |notes| inventory::purchases(file, &self.options, notes)), notes)
    }
}

/// Keeps an error among the faults, unless it may only follow from rows of its file that are there.
fn kept<T>(result: Result<T, ImportError>, notes: &mut Notes) -> Option<T> {
    let table = notes.origin(String::new()).table;
    let error = match result {
        Ok(value) => return Some(value),
        Err(error) => error.to_string(),
    };
    if !notes.faults.has_any_in(&table) {
        notes.faults.add_told(&table, &error);
    }
    None
}

fn study(network: Network, inputs: &Inputs, options: &Options, notes: &mut Notes) -> Study {
    let Network { mut topology, demands, .. } = network;
    notes.about(&inputs.topology.name);
    topology.links.retain(|link| link.ends[0] != link.ends[1]);
    let groups = cables::group(&mut topology, notes);
    let mut cables: Vec<_> = groups.iter().map(|links| cable(&topology, links, notes)).collect();
    name_cables(&mut cables);

    notes.about(&inputs.demands_file().name);
    if options.forecast.is_some() && demands.iter().any(|demand| demand.terms.year.is_none()) {
        let why = "`forecast` is set, but these demands have no column for each year";
        notes.fault(&notes.origin(String::new()), "forecast", why);
    }
    let (services, columns) = services(demands, &topology, notes);
    let sites = topology.into_sites();
    Study {
        channels: options.spectrum.channels,
        grid: options.spectrum.grid,
        modes: options.spectrum.modes.clone(),
        reach: options.reach.distance.into(),
        max_hops: options.reach.hops,
        split_long_links: options.split_long_links,
        is_geographic: sites.is_geographic(),
        sites: sites.sites,
        columns,
        ..Study::new(cables, services)
    }
}

fn cable(topology: &Topology, links: &[usize], notes: &mut Notes) -> Cable {
    let links: Vec<_> = links.iter().map(|&link| &topology.links[link]).collect();
    let first = links[0];
    let ends = first.ends.map(|end| &topology.nodes[end].site.name);
    let name = first.terms.cable.clone().unwrap_or_default();
    let cable = Cable {
        hops: links.iter().map(|link| link.hops).max().unwrap_or(1),
        fibers: links.iter().fold(0, |sum, link| link.fibers.saturating_add(sum)),
        price: agreed(&links, "price", |link| link.terms.price, notes),
        build_price: agreed(&links, "build_price", |link| link.terms.build_price, notes)
            .unwrap_or_default(),
        max_fibers: agreed(&links, "max_fibers", |link| link.terms.max_fibers, notes),
        reserved: links.iter().flat_map(|link| link.terms.reserved.clone()).collect(),
        risks: links.iter().flat_map(|link| link.terms.risks.clone()).collect(),
        retire: links.iter().filter_map(|link| link.terms.retire).min_by_key(year_of),
        year: agreed(&links, "year", |link| link.terms.year, notes),
        origin: notes.origin(first.origin.clone()),
        ..Cable::new(name, ends, cables::millimetres(first) as f64 / 1e6)
    };
    if let Some(most) = cable.max_fibers.filter(|&most| most < cable.fibers) {
        let why = format!("{most}, but the cable has {} fibers already", cable.fibers);
        notes.fault(&cable.origin, "max_fibers", why);
    }
    if cable.fibers > 0 && cable.build_price > 0.0 {
        notes.case("build prices of cables that have fibers, not paid", &first.origin);
    }
    cable
}

/// The value that the rows of one cable give, if any does.
fn agreed<T: PartialEq + std::fmt::Display>(
    links: &[&Link],
    column: &str,
    value: impl Fn(&Link) -> Option<T>,
    notes: &mut Notes,
) -> Option<T> {
    let mut given = links.iter().filter_map(|link| Some((link, value(link)?)));
    let (first, agreed) = given.next()?;
    if let Some((link, other)) = given.find(|(_, other)| *other != agreed) {
        let why = format!("{other}, but {} gives the same cable {agreed}", first.origin);
        notes.fault(&notes.origin(link.origin.clone()), column, why);
    }
    Some(agreed)
}

/// Names the others by their ends, and by their length where that tells them apart.
fn name_cables(cables: &mut [Cable]) {
    let mut side_by_side = FxHashMap::<_, usize>::default();
    for cable in cables.iter() {
        *side_by_side.entry(Study::name_between(&cable.ends)).or_default() += 1;
    }
    let mut names = UniqueNames::new(cables.iter().map(|cable| cable.name.clone()));
    cables.sort_by_cached_key(|cable| cable.ends.iter().min().cloned());
    for cable in cables.iter_mut().filter(|cable| cable.name.is_empty()) {
        let name = Study::name_between(&cable.ends);
        let is_alone = side_by_side[&name] == 1;
        cable.name = names.claim(if is_alone { name } else { format!("{name} ({} km)", cable.km) });
    }
}

/// With the titles of the user's own columns.
fn services(
    demands: Vec<Demand>,
    topology: &Topology,
    notes: &mut Notes,
) -> (Vec<Service>, Vec<String>) {
    let mut seen = FxHashSet::default();
    let titles = demands.iter().flat_map(|demand| &demand.terms.own).map(|(title, _)| title);
    let columns: Vec<_> = titles.filter(|&title| seen.insert(title)).cloned().collect();
    if !columns.is_empty() {
        notes.list(
            "columns carried into the route sheet",
            columns.iter().map(|c| quoted(c)).collect(),
        );
    }
    let service = |Demand { origin, ends, paths, count, terms }: Demand| {
        let mut own: FxHashMap<_, _> = terms.own.into_iter().collect();
        let ends = ends.map(|end| &topology.nodes[end].site.name);
        Service {
            paths,
            max_km: terms.max_km,
            max_ms: terms.max_ms,
            avoid: terms.avoid,
            year: terms.year,
            modes: terms.modes,
            gbps: terms.gbps,
            diverse: terms.diverse,
            own: columns.iter().map(|title| own.remove(title).unwrap_or_default()).collect(),
            origin: notes.origin(origin),
            ..Service::new(terms.id.unwrap_or_default(), ends, count as u32)
        }
    };
    (demands.into_iter().map(service).collect(), columns)
}
