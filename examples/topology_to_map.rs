//! From a topology file and a table of demands to a map of the plan, on standard output.
//!
//! `cargo run --example topology_to_map instances/planner/{links,demands,sites}.csv > map.svg`

use fiberplan::import::{Import, Imported, Source};
use fiberplan::{Config, Report, solve};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut files = std::env::args_os().skip(1).map(Source::read);
    let mut import = Import::new(files.next().ok_or("give TOPOLOGY [DEMANDS [SITES]]")??);
    import.demands = files.next().transpose()?;
    import.sites = files.next().transpose()?;
    import.channels = 40;
    let Imported { instance, sites, .. } = import.run(|remark| eprintln!("{remark}"))?;

    let solution = solve(&instance, &Config::from_toml("seconds = 2")?)?;
    for original in &solution.plan.added {
        let [from, to] = instance.edges()[original.index()].ends;
        eprintln!("add a fiber from {} to {}", sites[from].name, sites[to].name);
    }

    Report::of_run(&instance, &solution).with_sites(&sites).write_svg(std::io::stdout().lock())?;
    Ok(())
}
