//! What the page and the workbook are given. `tests/browser` drives the page itself.

mod workbook;

use fiberplan::{Config, Instance, Report, TraceRow, solve};

use crate::common::Folder;

const NETWORK: &str = "2 1 1 2 4 10 5\n0 1 6 1\n0 1 2\n";

#[test]
fn a_trace_must_be_one_and_is_not_overwritten() {
    let folder = Folder::with(&[("net.txt", NETWORK)]);
    folder.run("solve net.txt -o plan.txt --trace trace.csv --iterations 10 --threads 1").exits(0);
    let report = |flags: &str| folder.run(&format!("report net.txt plan.txt {flags}"));
    report("--trace plan.txt -o a.html").is_refused("plan.txt, line 1");
    report("--trace trace.csv -o trace.csv").is_refused("the trace");
    report("--trace trace.csv -o a.html").exits(0);
}

#[test]
fn the_library_puts_a_trace_in_the_page() {
    let instance = Instance::parse(NETWORK.as_bytes()).unwrap();
    let run = solve(&instance, &Config::from_toml("iterations = 10").unwrap()).unwrap();
    let page = |trace| {
        let mut page = Vec::new();
        Report::of_run(&instance, &run).with_trace(trace).write_html(&mut page).unwrap();
        page
    };
    let trace = [TraceRow::default()];
    assert!(page(&trace).len() > page(&[]).len());
}
