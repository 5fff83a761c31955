//! Runs of a study: saving, bounds, modes and explanations.

mod bound;
mod explain;
mod modes;
mod run;

use fiberplan::Config;
use fiberplan::study::{Cable, Grid, Mode, Service, Study};

fn iterations(count: u64) -> Config {
    Config::from_toml(&format!("iterations = {count}\nthreads = 1")).unwrap()
}

/// One cable of 100 km for each pair of letters, named by them. Only fibers have a price.
fn network(cables: &str, channels: u32, services: Vec<Service>) -> Study {
    let cable = |name: &str| Cable::new(name, [&name[..1], &name[1..]], 100.0);
    let mut study = Study::new(cables.split(' ').map(cable).collect(), services);
    (study.prices.fiber, study.prices.amplifier, study.prices.edge) = (1000.0, 0.0, 0.0);
    study.channels = channels;
    study
}

/// Named by its ends.
fn service(ends: &str, circuits: u32) -> Service {
    Service::new(ends, [&ends[..1], &ends[1..2]], circuits)
}

/// A ring of twelve sites with chords, and more traffic than it holds.
fn mesh(channels: u32) -> Study {
    let site = |number: u8| char::from(b'A' + number % 12);
    let ends = (0..12).map(|at| [at, at + 1]).chain([[0, 4], [2, 8], [5, 10]]);
    let cables: Vec<_> = ends.map(|ends| String::from_iter(ends.map(site))).collect();
    let ends = (0..30).map(|at| [at, at + 2 + at / 12 * 2]);
    let services = ends.map(|ends| service(&String::from_iter(ends.map(site)), 2));
    network(&cables.join(" "), channels, services.collect())
}

/// Gives `study` a narrow mode that needs a regenerator at every site, and a wide one that needs none.
fn with_modes(mut study: Study, regenerator: f64) -> Study {
    study.grid = Grid::stepped(191.3, 25.0);
    for (name, ghz, reach) in [("narrow", 25.0, 100.0), ("wide", 50.0, 5000.0)] {
        let mut mode = Mode::new(name, 100.0, ghz);
        (mode.reach, mode.transponder, mode.regenerator) = (Some(reach), 5.0, Some(regenerator));
        study.modes.push(mode);
    }
    for service in &mut study.services {
        service.modes = vec!["narrow".into(), "wide".into()];
    }
    study
}
