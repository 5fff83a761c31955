//! The search.

#[macro_use]
mod knob;
mod budget;
mod crew;
mod heat;
mod incumbent;
mod layout;
mod moves;
mod plain;
mod problem;
mod shape;
mod squeeze;
mod state;
mod tally;

use rand::SeedableRng;

pub(crate) use budget::{Budget, Limit};
pub(crate) use incumbent::Incumbent;
pub(crate) use plain::plain_routes;
pub(crate) use problem::Problem;
pub(crate) use tally::Tally;

use crate::bound::Bound;
use crate::network::Route;
use crate::route::Estimates;

type Rng = rand_xoshiro::Xoshiro256PlusPlus;

struct Search<'a> {
    problem: &'a Problem<'a>,
    incumbent: &'a Incumbent<'a>,
    budget: &'a Budget<'a>,
    least_fibers: u64,
    crew: crew::Crew<'a>,
    guides: moves::Guides<'a>,
    layout: layout::Layout,
    rng: Rng,
    slot: f64,
    bases: Vec<f32>,
    loads: Vec<f32>,
}

impl Search<'_> {
    fn keep_best(&self) {
        let state = self.crew.state();
        self.incumbent.offer_routes(state.added_fibers(), state.routes());
    }
    fn fibers_are_least(&self) -> bool {
        self.incumbent.fibers() <= self.least_fibers
    }
    fn incumbent_seconds(&self) -> f64 {
        self.budget.seconds()
    }
}

pub(crate) fn run(problem: &Problem<'_>, plain: &[Route], bound: &Bound, threads: usize, budget: &Budget<'_>, incumbent: &Incumbent<'_>, tally: &mut Tally) {
    let mut rng = Rng::seed_from_u64(problem.config.seed);
    let links = problem.network.links.len();
    let mut search = Search {
        problem,
        incumbent,
        budget,
        least_fibers: bound.fibers,
        crew: crew::Crew::new(state::State::new(problem), threads, &mut rng),
        guides: moves::Guides { estimates: Estimates::new(&problem.chains, &problem.network.graph), heat: heat::Heat::new(problem.channels(), &mut rng) },
        layout: layout::Layout::new(problem, Rng::from_rng(&mut rng)),
        rng,
        slot: 24.0,
        bases: vec![0.0; links],
        loads: vec![0.0; links],
    };
    let all = budget.rest();
    search.greedy(plain, &all);
    if knob!("trace", 0) > 0.0 { search.trace("greedy"); }
    search.shape(&all.take(knob!("shape", 0.6)));
    search.squeeze(&all.take(1.0));
    search.crew.report(tally);
}
