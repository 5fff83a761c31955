//! Plans two years under an operator's rules. The second moves no path that the first has lit.
//!
//! `cargo run --example growth`

use std::error::Error;

use fiberplan::import::{Import, Imported, Source};
use fiberplan::{Config, Rules, Solver};

const FOLDER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/instances/planner");

fn network(demands: &str) -> Result<Imported, Box<dyn Error>> {
    let mut import = Import::new(Source::read(format!("{FOLDER}/links.csv"))?);
    import.demands = Some(Source::read(format!("{FOLDER}/{demands}"))?);
    import.channels = 40;
    Ok(import.run(|remark| eprintln!("{remark}"))?)
}

fn main() -> Result<(), Box<dyn Error>> {
    let (now, next) = (network("demands.csv")?, network("demands-next-year.csv")?);
    let text = std::fs::read_to_string(format!("{FOLDER}/rules.toml"))?;
    let rules = Rules::from_toml(&text, &now.instance, &now.sites.names())?;
    let config = Config::from_toml("iterations = 20_000")?;

    let first = Solver::new(&now.instance, &config).under(rules.clone()).run()?;
    println!("this year: {} fibers, for {}", first.cost.fibers, first.total);

    let solver = Solver::new(&next.instance, &config).under(rules);
    let second = solver.keeping(&now.instance, &first.plan)?.run()?;
    let more = second.cost.fibers - first.cost.fibers;
    println!("next year: {more} more, for {}", second.total - second.kept_total);
    second.unprotected.iter().for_each(|service| eprintln!("{service}"));
    Ok(())
}
