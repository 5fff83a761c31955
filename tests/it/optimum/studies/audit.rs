//! A result judged and priced once more, with none of the library's code.

use std::collections::{BTreeMap, HashSet};

use fiberplan::study::{Route, State, Study};

use crate::common::cuts::{Protection, are_apart};
use crate::common::tiny::{Circuit, Decisions, Tiny, positions, site_names};
use crate::optimum::routes;

/// A row of the sheet, from the first end of its circuit.
struct Path<'a> {
    row: &'a Route,
    links: Vec<usize>,
    /// From 0.
    fibers: Vec<usize>,
    /// Bit `i` puts one before link `i`.
    amplifiers: u32,
}

/// The present value of a route sheet that meets every rule, or the first that it misses.
pub fn audit(study: &Study, sheet: &[Route]) -> Result<f64, String> {
    let tiny = Tiny::of_study(study, &decisions(study, sheet)?);
    let mut by_circuit = BTreeMap::<_, Vec<_>>::new();
    for row in sheet.iter().filter(|row| row.state != State::Kept) {
        let key = (&row.service, row.state == State::Moved, row.circuit);
        by_circuit.entry(key).or_default().push(row);
    }
    let (mut cost, mut taken, mut placed) = (0.0, HashSet::new(), Vec::<(&Circuit, Path)>::new());
    let mut laid: Vec<_> = tiny.links.iter().map(|link| link.fibers).collect();
    for circuit in &tiny.circuits {
        let name = match circuit.lit {
            Some(lit) => &study.lit[lit].service,
            None => &study.services[circuit.service].name,
        };
        let key =
            by_circuit.keys().find(|key| (key.0, key.1) == (name, circuit.lit.is_some())).copied();
        let rows = by_circuit.remove(&key.ok_or(format!("{name} lacks a circuit"))?).unwrap();
        let paths: Vec<_> = rows.into_iter().map(|row| Path::new(study, circuit, row)).collect();
        audit_circuit(&tiny, circuit, &paths)?;
        let siblings_from = placed.len();
        for path in paths {
            let price = routes::price(&tiny, circuit, &path.links, path.amplifiers);
            require(price.is_some(), "a span is too long", path.row)?;
            cost += circuit.weight * price.unwrap();
            for (at, (other, theirs)) in placed.iter().enumerate() {
                let is_rival = circuit.is_rival_of(other);
                let shares = path.hops().any(|hop| theirs.hops().any(|their| their == hop));
                require(!shares || !is_rival && at < siblings_from, "it shares a fiber", path.row)?;
                let both = [(circuit, &path.links[..]), (*other, &theirs.links[..])];
                require(!is_rival || are_apart(&tiny, both), "it meets its group", path.row)?;
            }
            let lowest = path.row.channel as usize - 1;
            for (index, fiber) in path.hops() {
                let link = &tiny.links[index];
                let is_free = (lowest..lowest + circuit.optics.width).all(|channel| {
                    channel < tiny.channels
                        && !link.lit.contains(&[fiber, channel])
                        && !link.reserved.contains(&channel)
                        && taken.insert((index, fiber, channel))
                });
                require(is_free, "its channels are not free", path.row)?;
                cost += circuit.weight
                    * (laid[index]..=fiber).map(|new| link.price_of(new)).sum::<f64>();
                laid[index] = laid[index].max(fiber + 1);
                require(cost.is_finite(), "a cable is too full", path.row)?;
            }
            placed.push((circuit, path));
        }
    }
    by_circuit.values().try_for_each(|rows| require(false, "nobody asked for it", rows[0]))?;
    Ok(cost)
}

/// The modes and the moves of `sheet`, if the study allows them.
fn decisions(study: &Study, sheet: &[Route]) -> Result<Decisions, String> {
    let place = |path: &Route| {
        let cables = path.cables.iter().map(String::from);
        (path.channel, cables.zip(path.fibers.clone()).collect::<BTreeMap<_, _>>())
    };
    let moved = positions(&study.lit, |lit| {
        let is_it = |path: &Route| path.service == lit.service && place(path) == place(lit);
        !sheet.iter().any(|path| path.state == State::Kept && is_it(path))
    });
    let fits = |decisions: &Decisions| {
        let new = || sheet.iter().filter(|path| path.state == State::New);
        let mut modes = study.services.iter().zip(&decisions.modes);
        decisions.moved == moved
            && modes.all(|(service, mode)| {
                new().all(|path| path.service != service.name || path.mode == *mode)
            })
    };
    Decisions::all(study).into_iter().find(fits).ok_or("a mode or a move is not allowed".into())
}

fn audit_circuit(tiny: &Tiny, circuit: &Circuit, paths: &[Path]) -> Result<(), String> {
    let (first, allowed) = (paths[0].row, routes::all(tiny, circuit));
    require(paths.len() == circuit.paths, "its circuit has too many paths or too few", first)?;
    let links: Vec<_> = paths.iter().map(|path| &path.links).collect();
    let is_protected = Protection::owed(tiny, circuit.ends, circuit.paths).admits(&links);
    require(is_protected, "its circuit is not protected", first)?;
    let is_pair = tiny.same_channel && circuit.paths == 2;
    paths.iter().try_for_each(|Path { row, links, .. }| {
        require(allowed.iter().any(|route| route.links == *links), "it may not go that way", row)?;
        require(!is_pair || row.channel == first.channel, "its pair has two channels", row)
    })
}

impl<'a> Path<'a> {
    fn new(study: &Study, circuit: &Circuit, row: &'a Route) -> Self {
        let link_of = |name: &str| study.cables.iter().position(|one| one.name == name).unwrap();
        let mut links: Vec<_> = row.cables.iter().map(link_of).collect();
        let mut fibers: Vec<_> = row.fibers.iter().map(|&fiber| fiber as usize - 1).collect();
        let mut sites: Vec<_> = row.sites.iter().collect();
        if sites[0] != site_names(study)[circuit.ends[0]] {
            links.reverse();
            fibers.reverse();
            sites.reverse();
        }
        let amplified = (0..links.len()).filter(|&step| row.amplifiers.contains(sites[step]));
        let amplifiers = amplified.map(|step| 1 << step).sum();
        Self { row, links, fibers, amplifiers }
    }

    /// Each link with its fiber.
    fn hops(&self) -> impl Iterator<Item = (usize, usize)> {
        self.links.iter().copied().zip(self.fibers.iter().copied())
    }
}

fn require(holds: bool, why: &str, path: &Route) -> Result<(), String> {
    if holds { Ok(()) } else { Err(format!("{}, circuit {}: {why}", path.service, path.circuit)) }
}
