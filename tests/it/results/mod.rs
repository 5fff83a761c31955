//! The result folder, and the questions that are asked of it.

mod answers;
mod compare;
mod export;
#[cfg(unix)]
mod folder;
mod records;

use std::collections::BTreeMap;

use crate::common::Folder;

const BUDGET: &str = "--iterations 2000 --threads 1";
/// A ring, whose short way from A to C is by B, and a spur. Two cables share a duct.
const LINKS: &str = "cable,source,target,km,risks\nAB,A,B,100,\nBC,B,C,100,tunnel\nCD,C,D,300,\n\
                     DA,D,A,300,\nCE,C,E,50,tunnel\n";
const DEMANDS: &str = "id,source,target,count,protection,customer\nsafe,A,C,2,1+1,bank\n\
                       spur,C,E,1,none,=shop\nwest,A,B,1,none,\n";

fn study(settings: &str, links: &str, demands: &str) -> Folder {
    let study = format!("files = {{ links = 'links.csv', demands = 'demands.csv' }}\n{settings}");
    Folder::with(&[("study.toml", &study), ("links.csv", links), ("demands.csv", demands)])
}

/// With its result in `out`.
fn planned(settings: &str, links: &str, demands: &str) -> Folder {
    let folder = study(settings, links, demands);
    folder.run(&format!("plan study.toml -o out {BUDGET}")).exits(0);
    folder
}

/// The rows of a CSV file, each with its cells by title.
fn rows(folder: &Folder, name: &str) -> Vec<BTreeMap<String, String>> {
    let mut table = csv::Reader::from_path(folder.path(name)).unwrap();
    table.deserialize().map(Result::unwrap).collect()
}
