//! Made-up sweeps for unit tests.

use super::record::Figures;
use super::{Input, Manifest, Outcome, Record, Records, Run, Spec, Subject};
use crate::{Config, Edge, Instance, NodeId, Reach, Rules};

pub(super) fn chain(edges: u32) -> Subject {
    let name = format!("{edges}.txt");
    let length = Reach { distance: 1, hops: 1 };
    let edges: Vec<_> =
        (0..edges).map(|n| Edge { ends: [NodeId(n), NodeId(n + 1)], length }).collect();
    let instance = Instance::new(edges.len() + 1, 2, length, edges, Vec::new()).unwrap();
    Subject { name, input: Input::Instance(instance, Rules::default()) }
}

/// `text` is a sweep file without its instances.
pub(super) fn manifest_of(text: &str, instances: u32) -> (Spec, Manifest) {
    let spec = Spec::parse(&format!("instances = ['unread']\n{text}")).unwrap();
    let instances: Vec<_> = (1..=instances).map(chain).collect();
    let manifest = Manifest::new(&spec, &Config::default(), &instances, "build".into()).unwrap();
    (spec, manifest)
}

pub(super) fn manifest(candidates: u32, instances: u32, seeds: u32) -> Manifest {
    let values: Vec<_> = (1..=candidates).collect();
    manifest_of(&format!("seeds = {seeds}\n[vary]\nseconds = {values:?}"), instances).1
}

/// A record for every run; a cost of `None` is a failure.
pub(super) fn records(manifest: &Manifest, cost: impl Fn(&Run) -> Option<u64>) -> Records {
    manifest.runs().iter().map(|run| record(manifest, run, cost(run))).collect()
}

pub(super) fn record(manifest: &Manifest, run: &Run, cost: Option<u64>) -> (String, Record) {
    let figures = |cost: u64| Figures {
        cost: cost.into(),
        fibers: 0,
        amplifiers: 0,
        edges: 0,
        bound: 0.into(),
        iterations: 0,
        routes: 0,
        stop: String::new(),
    };
    let outcome =
        cost.map(figures).map_or(Outcome::Failed { error: "made up".into() }, Outcome::Ok);
    (run.id.clone(), Record::new(manifest, run, 1.0, outcome))
}

/// Evenly from -1 to 1, and always the same for one run.
pub(super) fn noise(run: &Run) -> f64 {
    f64::from(u16::from_str_radix(&run.id[..4], 16).unwrap()) / 32768.0 - 1.0
}
