//! The vector kernel against one scalar A* a channel, on the same queries.
//!
//! `cargo bench --bench routing [-- INSTANCE]`

use std::error::Error;

use fiberplan::bench::time_searches;
use fiberplan::{Config, Instance, solve};

const QUERIES: usize = 3000;
const REPEATS: usize = 3;

fn main() -> Result<(), Box<dyn Error>> {
    let bundled = concat!(env!("CARGO_MANIFEST_DIR"), "/instances/limit.txt");
    let file = std::env::args().skip(1).find(|argument| !argument.starts_with("--"));
    let instance = Instance::parse(&std::fs::read(file.as_deref().unwrap_or(bundled))?)?;
    let mut config = Config::default();
    (config.iterations, config.threads) = (8 * instance.services().len() as u64, 1);
    let plan = solve(&instance, &config)?.plan;
    let stride = plan.paths.len().div_ceil(QUERIES);
    let queries = plan.paths.len().div_ceil(stride);

    for (bounded, kind) in [(false, "cheapest route"), (true, "cheaper than the old route")] {
        println!("{kind}: {queries} queries, P = {}, best of {REPEATS}", instance.channels());
        let runs: Vec<_> =
            (0..REPEATS).map(|_| time_searches(&instance, &plan, stride, bounded)).collect();
        let seconds = |way: usize| {
            runs.iter().map(|run| run[way].time.as_secs_f64()).fold(f64::MAX, f64::min)
        };
        for (way, timing) in runs[0].iter().enumerate() {
            assert_eq!(timing.total_price, runs[0][0].total_price, "{} disagrees", timing.name);
            let microseconds = 1e6 * seconds(way) / queries as f64;
            println!(
                "  {:8}{microseconds:9.1} µs a route{:7.1}×",
                timing.name,
                seconds(0) / seconds(way)
            );
        }
    }
    Ok(())
}
