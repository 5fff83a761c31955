//! The demands of SNDlib, TopoHub and GNPy.

use fxhash::FxHashMap;

use super::volume::Measure;
use super::{Demand, Demands, both_ways};
use crate::model::limits;
use crate::model::study::notes::{Notes, refuse};
use crate::reading::import::directory::Directory;
use crate::reading::import::formats::{Request, Requests};
use crate::reading::import::topology::Topology;
use crate::reading::import::{Options, Refusal, names};

pub(super) fn read(
    mut requests: Requests,
    topology: &Topology,
    options: &Options,
    notes: &mut Notes,
) -> Result<Demands, Refusal> {
    let measure = Measure::of_traffic(options, requests.holder, notes)?;
    let directory = Directory::new(topology);
    let (mut demands, mut faults) = (Vec::new(), Vec::new());
    for Request { origin, id, ends, gbps, .. } in &requests.list {
        let [a, b] = ends.each_ref().map(|end| site_name(end, &directory));
        match directory.find_ends([&a, &b], notes) {
            Ok([a, b]) if a == b && !requests.is_matrix => {
                faults.push(format!("{origin}: a demand from {} to itself", topology.name(a)));
            }
            Ok(ends) => {
                if *gbps == 0.0 && !requests.is_matrix {
                    notes.case("requests with no traffic, which add no service", origin);
                }
                let mut demand = Demand::new(origin.clone(), ends, options.paths, 0);
                demand.terms.id.clone_from(id);
                demands.push(measure.applied(measure.rounded(*gbps), demand));
            }
            Err(why) => faults.push(format!("{origin}: {why}")),
        }
    }
    refuse(faults.into_iter(), "Correct each demand, or leave it out.")?;
    protect(&mut demands, &mut requests, notes);
    requests.note_unheld(notes);
    demands.retain(|demand| demand.count > 0);
    Ok(if requests.is_matrix { both_ways::of_matrix(demands, topology, notes) } else { demands }
        .into())
}

/// GNPy names a city's transceiver `trx City`.
fn site_name(end: &str, directory: &Directory) -> String {
    let name = names::tidy(end);
    let city = name.strip_prefix("trx").filter(|_| !directory.knows(&name));
    city.map_or(&*name, |city| city.trim_start_matches([' ', '_', '-'])).into()
}

/// Equal demands that must be disjoint from each other, and from no other, are one with several paths.
fn protect(demands: &mut [Demand], requests: &mut Requests, notes: &mut Notes) {
    let ids = requests.list.iter().enumerate();
    let by_id: FxHashMap<_, _> = ids.filter_map(|(at, one)| Some((one.id.clone()?, at))).collect();
    let members = |ids: &Vec<String>| {
        let members = ids.iter().filter_map(|id| by_id.get(id).copied());
        Vec::from_iter(members.collect::<std::collections::BTreeSet<_>>())
    };
    let groups: std::collections::BTreeSet<_> = requests.disjoint.iter().map(members).collect();
    let mut groups_of = vec![0; demands.len()];
    groups.iter().flatten().for_each(|&member| groups_of[member] += 1);

    for group in groups.iter().filter(|group| !group.is_empty()) {
        let likeness = |&at: &usize| {
            let Demand { ends: [a, b], count, .. } = demands[at];
            (a.min(b), a.max(b), count, groups_of[at])
        };
        let is_one = (2..=limits::MAX_PATHS_PER_SERVICE as usize).contains(&group.len())
            && groups_of[group[0]] == 1
            && group.iter().all(|member| likeness(member) == likeness(&group[0]));
        if is_one {
            group[1..].iter().for_each(|&member| demands[member].count = 0);
            let first = &mut demands[group[0]];
            first.paths = first.paths.max(group.len() as u32);
            notes.case(
                "requests that are \"disjoint from\" their like, read as one protected service",
                &first.origin,
            );
        } else {
            requests.list[group[0]].unheld.push("\"disjoint from\"");
        }
    }
}
