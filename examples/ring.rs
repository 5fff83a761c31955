//! Builds a small network in code, solves it, checks the plan, and proves a bound.
//!
//! `cargo run --no-default-features --example ring`

use fiberplan::{Config, Edge, Instance, NodeId, Reach, Service, bound, check, solve};

const NODES: u32 = 8;
const CHANNELS: usize = 4;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let node = |number: u32| NodeId(number % NODES);
    let length = Reach { distance: 80, hops: 1 };
    let edges = (0..NODES).map(|at| Edge { ends: [node(at), node(at + 1)], length });
    // Two paths from each node to the third one on.
    let services =
        (0..NODES).map(|at| Service { source: node(at), target: node(at + 3), paths: 2 });
    let reach = Reach { distance: 200, hops: 5 };
    let instance =
        Instance::new(NODES as usize, CHANNELS, reach, edges.collect(), services.collect())?;

    let mut config = Config::default();
    config.iterations = 5_000;
    let solution = solve(&instance, &config)?;

    let cost = check(&instance, &solution.plan)?;
    println!("add {} fibers and {} amplifiers, for {}", cost.fibers, cost.amplifiers, cost.total());
    println!("no plan costs less than {}", bound(&instance, 1.0)?.cost);
    Ok(())
}
