//! A result judged and priced once more, with none of the library's code.

use std::collections::{BTreeMap, HashSet};

use fiberplan::study::{Route, State, Study};

use crate::common::cuts::Protection;
use crate::common::tiny::Tiny;
use crate::optimum::routes;

/// The present value of a route sheet that meets every rule, or the first that it misses.
pub fn audit(study: &Study, sheet: &[Route]) -> Result<f64, String> {
    let place = |path: &Route| {
        (
            path.channel,
            path.cables
                .iter()
                .map(String::from)
                .zip(path.fibers.clone())
                .collect::<BTreeMap<_, _>>(),
        )
    };
    for lit in &study.lit {
        let is_it = |path: &Route| {
            path.state == State::Kept && path.service == lit.service && place(path) == place(lit)
        };
        require(sheet.iter().any(is_it), "it has moved", lit)?;
    }
    let mut by_circuit = BTreeMap::<_, Vec<_>>::new();
    for path in sheet.iter().filter(|path| path.state == State::New) {
        by_circuit.entry((&path.service, path.circuit)).or_default().push(path);
    }

    let tiny = Tiny::of_study(study);
    let link_of = |name: &str| study.cables.iter().position(|cable| cable.name == name).unwrap();
    let (mut cost, mut taken) = (0.0, HashSet::new());
    let mut laid: Vec<_> = tiny.links.iter().map(|link| link.fibers).collect();
    for circuit in &tiny.circuits {
        let service = &study.services[circuit.service];
        let key = by_circuit.keys().find(|(name, _)| **name == service.name).copied();
        let paths =
            by_circuit.remove(&key.ok_or(format!("{} lacks a circuit", service.name))?).unwrap();
        let (allowed, mut own_fibers) = (routes::all(&tiny, circuit), HashSet::new());
        let chosen: Vec<Vec<_>> =
            paths.iter().map(|path| path.cables.iter().map(link_of).collect()).collect();
        require(
            paths.len() == circuit.paths,
            "its circuit has too many paths or too few",
            paths[0],
        )?;
        let protection = Protection::owed(&tiny, circuit.ends, circuit.paths);
        require(protection.admits(&chosen), "its circuit is not protected", paths[0])?;
        for (path, links) in paths.iter().zip(&chosen) {
            let (channel, is_pair) =
                (path.channel as usize - 1, tiny.same_channel && circuit.paths == 2);
            let amplified =
                (0..links.len()).filter(|&step| path.amplifiers.contains(&path.sites[step]));
            let amplifiers: u32 = amplified.map(|step| 1 << step).sum();
            require(
                allowed.iter().any(|route| route.links == *links),
                "it may not go that way",
                path,
            )?;
            require(routes::is_in_reach(&tiny, links, amplifiers), "a span is too long", path)?;
            require(channel < tiny.channels, "there is no such channel", path)?;
            require(
                !is_pair || path.channel == paths[0].channel,
                "its pair has two channels",
                path,
            )?;
            cost += circuit.weight * routes::price(&tiny, links, path.amplifiers.len() as u32);
            for (&index, &fiber) in links.iter().zip(&path.fibers) {
                let (link, fiber) = (&tiny.links[index], fiber as usize - 1);
                let is_free =
                    !link.lit.contains(&[fiber, channel]) && taken.insert((index, fiber, channel));
                require(
                    is_free && !link.reserved.contains(&channel),
                    "its channel is not free",
                    path,
                )?;
                require(
                    own_fibers.insert((index, fiber)),
                    "it shares a fiber with its sibling",
                    path,
                )?;
                cost += circuit.weight
                    * (laid[index]..=fiber).map(|new| link.price_of(new)).sum::<f64>();
                laid[index] = laid[index].max(fiber + 1);
                require(cost.is_finite(), "a cable is too full", path)?;
            }
        }
    }
    by_circuit.values().try_for_each(|paths| require(false, "nobody asked for it", paths[0]))?;
    Ok(cost)
}

fn require(holds: bool, why: &str, path: &Route) -> Result<(), String> {
    if holds { Ok(()) } else { Err(format!("{}, circuit {}: {why}", path.service, path.circuit)) }
}
