//! Turns what the readers found into the parts of a study.

use fxhash::FxHashMap;
use petgraph::unionfind::UnionFind;

use crate::model::names::UniqueNames;
use crate::model::study::error::Choice;
use crate::model::study::notes::{Notes, quoted};
use crate::model::study::{Cable, Service, Study};
use crate::reading::import::demands::{Demand, Demands};
use crate::reading::import::topology::{Link, Topology, year_of};
use crate::reading::import::{self, Inputs, Network, Options, cables};

/// A service with no id has an empty name here: what is lit has a say in it.
pub(super) fn read(inputs: &Inputs, options: &Options, notes: &mut Notes) -> Option<Study> {
    let Network { mut topology, demands, straight_lines, .. } =
        import::read(inputs, options, |_, _| {}, notes)?;
    let Demands { list: demands, columns } = demands;
    notes.about(&inputs.topology.name);
    topology.links.retain(|link| link.ends[0] != link.ends[1]);
    let groups = cables::group(&mut topology, notes);
    let mut cables: Vec<_> = groups.iter().map(|links| cable(&topology, links, notes)).collect();
    name_cables(&mut cables);

    notes.about(&inputs.demands_file().name);
    if options.answers.forecast.is_some()
        && demands.iter().any(|demand| demand.terms.year.is_none())
    {
        let why = "`forecast` is set, but these demands have no column for each year";
        notes.fault(&notes.origin(String::new()), "forecast", why);
    }
    notes.list(
        "columns carried into the route sheet",
        columns.iter().map(|title| quoted(title)).collect(),
    );
    let mut services: Vec<_> =
        demands.into_iter().map(|demand| service(demand, &topology, notes)).collect();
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
        notes.ask(
            &service.origin,
            limit,
            doubt,
            answers.map(|(factor, meaning)| Choice::set("detour", factor, meaning)).into(),
        );
    }
    let sites = topology.into_sites();
    Some(Study {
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
    })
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

fn service(
    Demand { origin, ends, paths, count, terms }: Demand,
    topology: &Topology,
    notes: &Notes,
) -> Service {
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
        own: terms.own,
        origin: notes.origin(origin),
        ..Service::new(terms.id.unwrap_or_default(), ends, count as u32)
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
