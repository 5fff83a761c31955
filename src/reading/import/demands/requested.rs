//! The demands of SNDlib, TopoHub and GNPy.

use std::collections::BTreeSet;

use fxhash::FxHashMap;

use super::volume::Measure;
use super::{Demands, both_ways, pair};
use crate::model::limits;
use crate::model::quote::quoted;
use crate::model::study::{Notes, Service};
use crate::reading::import::directory::Directory;
use crate::reading::import::formats::requests::{Requests, leave_out};
use crate::reading::import::{Options, Refusal, names};

pub(super) fn read(
    requests: Requests,
    directory: &Directory,
    options: &Options,
    notes: &mut Notes,
) -> Result<Demands, Refusal> {
    let Requests { holder, list, is_matrix, disjoint } = requests;
    let (measure, mut demands) = (Measure::of_traffic(options, holder, notes)?, Vec::new());
    for request in list {
        let (origin, gbps) = (&request.origin, request.gbps.unwrap_or_default());
        match request.ends.each_ref().map(|end| directory.site(&site_name(end, directory), notes)) {
            [Ok(a), Ok(b)] if a == b && !is_matrix => {
                notes.fault(origin, "", format!("a demand from {} to itself", quoted(a)));
            }
            [Ok(a), Ok(b)] => {
                if gbps == 0.0 && !is_matrix {
                    notes.case("requests with no traffic, which add no service", &origin.place);
                }
                let demand =
                    Service { ends: [a.into(), b.into()], paths: options.paths, ..request };
                demands.push(measure.applied(measure.rounded(gbps), demand));
            }
            ends => ends
                .into_iter()
                .filter_map(Result::err)
                .for_each(|why| notes.fault(origin, "", why)),
        }
    }
    protect(&mut demands, &disjoint, notes);
    demands.retain(|demand| demand.circuits > 0);
    Ok(Demands::from(if is_matrix { both_ways::of_matrix(demands, notes) } else { demands }))
}

/// GNPy names a city's transceiver `trx City`.
fn site_name(end: &str, directory: &Directory) -> String {
    let name = names::tidy(end);
    let city = name.strip_prefix("trx").filter(|_| !directory.knows(&name));
    city.map_or(&*name, |city| city.trim_start_matches([' ', '_', '-'])).into()
}

/// Equal demands that must be disjoint from each other, and from no other, are one with several paths.
fn protect(demands: &mut [Service], disjoint: &[Vec<String>], notes: &mut Notes) {
    let by_id: FxHashMap<_, _> = demands.iter().map(|one| &one.name).zip(0..).collect();
    let members = |ids: &Vec<String>| -> Vec<usize> {
        Vec::from_iter(BTreeSet::from_iter(ids.iter().filter_map(|id| by_id.get(id).copied())))
    };
    let groups: BTreeSet<_> = disjoint.iter().map(members).collect();
    let mut groups_of = vec![0; demands.len()];
    groups.iter().flatten().for_each(|&member| groups_of[member] += 1);

    for group in groups.iter().filter(|group| !group.is_empty()) {
        let likeness = |&at: &usize| {
            (pair(&demands[at]), demands[at].circuits, demands[at].gbps, groups_of[at])
        };
        let is_one = (2..=limits::MAX_PATHS_PER_SERVICE as usize).contains(&group.len())
            && groups_of[group[0]] == 1
            && group.iter().all(|member| likeness(member) == likeness(&group[0]));
        if is_one {
            group[1..].iter().for_each(|&member| demands[member].circuits = 0);
            let first = &mut demands[group[0]];
            first.paths = first.paths.max(group.len() as u32);
            notes.case(
                "requests that are \"disjoint from\" their like, read as one protected service",
                &first.origin.place,
            );
        } else {
            leave_out("\"disjoint from\"", &demands[group[0]].origin.place, notes);
        }
    }
}
