//! Made-up sweeps for unit tests.

use super::record::Figures;
use super::{Manifest, Outcome, Record, Records, Run, Spec, Subject};
use crate::{Config, Edge, Instance, NodeId, Reach, Rules};

pub(super) fn chain(edges: u32) -> Subject {
    let name = format!("{edges}.txt");
    let length = Reach { distance: 1, hops: 1 };
    let edges: Vec<_> =
        (0..edges).map(|n| Edge { ends: [NodeId(n), NodeId(n + 1)], length }).collect();
    let instance = Instance::new(edges.len() + 1, 2, length, edges, Vec::new()).unwrap();
    Subject { name, instance, rules: Rules::default() }
}

pub(super) fn manifest(candidates: u32, instances: u32, seeds: u32) -> Manifest {
    let values: Vec<_> = (1..=candidates).collect();
    let spec = format!("instances = ['unread']\nseeds = {seeds}\n[vary]\nseconds = {values:?}");
    let instances: Vec<_> = (1..=instances).map(chain).collect();
    Manifest::new(&Spec::parse(&spec).unwrap(), &Config::default(), &instances, "build".into())
        .unwrap()
}

/// A record for every run; a cost of `None` is a failure.
pub(super) fn records(manifest: &Manifest, cost: impl Fn(&Run) -> Option<u64>) -> Records {
    let record = |run: &Run| {
        let outcome = match cost(run) {
            Some(cost) => Outcome::Ok(Figures { cost, ..Figures::default() }),
            None => Outcome::Failed { error: "made up".into() },
        };
        (run.id.clone(), Record::new(manifest, run, 1.0, outcome))
    };
    manifest.runs().iter().map(record).collect()
}
