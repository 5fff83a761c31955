//! Studies, from their tables to their results.

mod after;
mod bad_input;
mod changes;
mod check;
mod commands;
mod exports;
mod limits;
mod lit;
mod modes;
mod names;
mod random;
mod years;

use std::collections::BTreeMap;

use fiberplan::Config;
use fiberplan::import::Source;
use fiberplan::study::{InputError, Inputs, Outcome, Study, Tables};

use crate::common::Folder;

const BUDGET: &str = "--iterations 2000 --threads 1";
const FILES: &str = "[files]\nlinks = 'links.csv'\ndemands = 'demands.csv'\n";
/// A ring, whose shortest way from A to C is by B.
const RING: &str = "cable,source,target,km\nAB,A,B,100.5\nBC,B,C,100\nCD,C,D,300\nDA,D,A,300\n";

fn inputs(settings: &str, links: &str, demands: &str) -> Inputs {
    let mut inputs = Inputs::from_toml(settings, ".").unwrap();
    inputs.links = Some(Source::new("links", links));
    inputs.demands = Some(Source::new("demands", demands));
    inputs
}

/// With all remarks, a line each.
fn read(inputs: Inputs) -> (Result<Study, InputError>, String) {
    let mut remarks = String::new();
    let study = inputs.read(|remark| remarks += &format!("{remark}\n"));
    (study, remarks)
}

#[track_caller]
fn plan(inputs: Inputs) -> Outcome {
    plan_study(&read(inputs).0.unwrap_or_else(|error| panic!("{error}")))
}

#[track_caller]
fn plan_study(study: &Study) -> Outcome {
    study.plan(&Config::from_toml("iterations = 2000\nthreads = 1").unwrap()).unwrap()
}

#[track_caller]
fn refusal(inputs: Inputs) -> String {
    read(inputs).0.map(drop).unwrap_err().to_string()
}

fn lit(inventory: &str, mut inputs: Inputs) -> Inputs {
    inputs.lit = Some(Source::new("lit", inventory));
    inputs
}

fn after(earlier: &Tables, mut inputs: Inputs) -> Inputs {
    inputs.after = Some(earlier.clone());
    inputs
}

/// A study in files. `settings` may hold only keys of the top level, and `files` those of `[files]`.
fn folder(settings: &str, files: &str, links: &str, demands: &str) -> Folder {
    let study = format!("{settings}\n{FILES}{files}");
    Folder::with(&[("study.toml", &study), ("links.csv", links), ("demands.csv", demands)])
}

/// A path's channel, sites and fibers.
type Place = (u32, String, Vec<u32>);

/// Where each circuit lies.
fn places(tables: &Tables) -> BTreeMap<(String, u32), Vec<Place>> {
    let mut places = BTreeMap::<_, Vec<_>>::new();
    for route in &tables.routes {
        let place = (route.channel, route.sites.to_string(), route.fibers.clone());
        places.entry((route.service.clone(), route.circuit)).or_default().push(place);
    }
    places
}

#[track_caller]
fn assert_has(text: &str, words: &str) {
    assert!(text.contains(words), "no {words:?} in:\n{text}");
}
