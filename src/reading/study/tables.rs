//! Turns what the readers found into the parts of a study.

use fxhash::FxHashMap;
use petgraph::unionfind::UnionFind;

use super::settings::Settings;
use crate::model::fault::Choice;
use crate::model::names::UniqueNames;
use crate::model::study::notes::{Notes, quoted};
use crate::model::study::{Cable, Service, Study};
use crate::reading::import::demands::Demands;
use crate::reading::import::topology::{Link, Topology};
use crate::reading::import::{self, Files, Network, cables};

/// A service with no id has an empty name here: what is lit has a say in it.
pub(super) fn read(files: &Files, settings: &Settings, notes: &mut Notes) -> Option<Study> {
    let options = &settings.options;
    let Network { mut topology, demands, straight_lines, .. } =
        import::read(files, options, |_, _| {}, notes)?;
    let Demands { list: mut services, columns } = demands;
    notes.about(&files.topology.name);
    topology.links.retain(|link| link.ends[0] != link.ends[1]);
    let groups = cables::group(&mut topology, notes);
    let mut cables: Vec<_> = groups.iter().map(|links| cable(&topology, links, notes)).collect();
    name_cables(&mut cables);

    notes.about(&files.of_demands().name);
    if options.answers.forecast.is_some() && services.iter().any(|one| one.year.is_none()) {
        let why = "`forecast` is set, but these demands have no column for each year";
        notes.fault(&notes.origin(String::new()), "forecast", why);
    }
    notes.list(
        "columns carried into the route sheet",
        columns.iter().map(|title| quoted(title)).collect(),
    );
    join_diverse(&mut services);
    let limited = services.iter().find(|one| one.max_km.or(one.max_ms).is_some());
    if let Some(service) =
        limited.filter(|_| straight_lines > 0 && options.answers.detour.is_none())
    {
        let limit = if service.max_km.is_some() { "max_km" } else { "max_ms" };
        let doubt = format!(
            "it would be judged on great-circle lengths, which are shorter than any real cable; \
             state the `km` of the links that have none ({straight_lines})"
        );
        let answers = [
            (1.3, "a cable is so many times as long as the straight line"),
            (1.0, "take the straight lines"),
        ];
        notes.ask(&service.origin, limit, doubt, Choice::either("detour", answers));
    }
    let sites = topology.into_sites();
    Some(Study {
        channels: options.spectrum.channels,
        grid: options.spectrum.grid,
        modes: options.spectrum.modes.clone(),
        title: settings.title.as_ref().unwrap_or(&settings.study.title).clone(),
        is_geographic: sites.is_geographic(),
        sites: sites.sites,
        columns,
        cables,
        services,
        ..settings.study.clone()
    })
}

fn cable(topology: &Topology, links: &[usize], notes: &mut Notes) -> Cable {
    let links: Vec<_> = links.iter().map(|&link| &topology.links[link]).collect();
    let first = links[0];
    let build_price = |one: &Cable| Some(one.build_price).filter(|&price| price > 0.0);
    let mut cable = Cable {
        ends: first.ends.map(|end| topology.nodes[end].site.name.clone()),
        km: cables::millimetres(first) as f64 / 1e6,
        origin: notes.origin(first.origin.clone()),
        price: agreed(&links, "price", |one| one.price, notes),
        build_price: agreed(&links, "build_price", build_price, notes).unwrap_or_default(),
        max_fibers: agreed(&links, "max_fibers", |one| one.max_fibers, notes),
        year: agreed(&links, "year", |one| one.year, notes),
        ..first.cable.clone()
    };
    for link in &links[1..] {
        cable.fibers = cable.fibers.saturating_add(link.cable.fibers);
        cables::add_limits(&mut cable, &link.cable);
    }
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
    value: impl Fn(&Cable) -> Option<T>,
    notes: &mut Notes,
) -> Option<T> {
    let mut given = links.iter().filter_map(|link| Some((link, value(&link.cable)?)));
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

/// Under `diverse`, a cell may name the other services in place of a group. All that are joined so
/// become one group.
fn join_diverse(services: &mut [Service]) {
    let row_of: FxHashMap<_, _> = services.iter().map(|one| &*one.name).zip(0..).collect();
    let (mut groups, mut first_in, mut are_joined) =
        (UnionFind::<usize>::new(services.len()), FxHashMap::default(), false);
    for (row, service) in services.iter().enumerate() {
        if !service.name.is_empty() {
            groups.union(row, row_of[&*service.name]);
        }
        let Some(cell) = &service.diverse else { continue };
        let others: Option<Vec<_>> =
            cell.split(['|', ',', ';']).map(|name| row_of.get(name.trim()).copied()).collect();
        are_joined |= others.is_some();
        let others = others.unwrap_or_else(|| vec![*first_in.entry(cell).or_insert(row)]);
        others.into_iter().for_each(|other| _ = groups.union(row, other));
    }
    let mut names = FxHashMap::<_, String>::default();
    for (row, cell) in
        services.iter().enumerate().filter_map(|(row, one)| Some((row, one.diverse.as_ref()?)))
    {
        let name = names.entry(groups.find(row)).or_insert_with(|| cell.clone());
        *name = cell.min(name).clone();
    }
    for (row, service) in services.iter_mut().enumerate().filter(|_| are_joined) {
        service.diverse = names.get(&groups.find(row)).cloned();
    }
}
