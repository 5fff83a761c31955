//! The first stage: how many fibers each link should get, found with channels ignored.
//!
//! Routes follow the fibers that wide services need, and those fibers follow the load.

mod curve;
mod drafter;

use rand::seq::SliceRandom;

use super::budget::{Stage, cool};
use super::crew::{Crew, Task};
use super::layout::Layout;
use super::tally::Tally;
use super::{Context, Rng};
use crate::route::Estimates;
use curve::Curve;
use drafter::{Drafter, Terms};

/// Passes before the sketch's share of the budget is decided.
const PILOT_PASSES: u64 = 1;

#[derive(Debug)]
pub(super) struct Sketch {
    /// By link.
    pub fibers: Vec<u16>,
    /// By link: what a path there costs the others, in slots.
    pub prices: Vec<f32>,
}

pub(super) struct Sketcher<'a, 's> {
    context: &'a Context<'a>,
    layout: &'s mut Layout,
    estimates: &'s mut Estimates<'a>,
    crew: Crew<Drafter<'a>>,
    slot: f32,
    passes: u64,
}

impl<'a, 's> Sketcher<'a, 's> {
    pub fn new(
        context: &'a Context<'a>,
        layout: &'s mut Layout,
        estimates: &'s mut Estimates<'a>,
    ) -> Self {
        let (problem, slot) = (context.problem, 2.0 * context.slot() as f32);
        let terms = terms(context, layout, 0.0);
        let drafters = (0..context.threads)
            .map(|_| Drafter::new(problem, context.first_routes, slot, terms.clone()));
        Self {
            context,
            layout,
            estimates,
            crew: Crew::new(drafters, problem.services().len()),
            slot,
            passes: 0,
        }
    }

    /// Spends a share of `stage`: more, the more of the fibers are there for wide services alone.
    pub fn draw(mut self, stage: &Stage<'_>, rng: &mut Rng, tally: &mut Tally) -> Sketch {
        let pilot = stage.take(knob!("sketch", 0.15));
        self.price_layout(&terms(self.context, self.layout, 0.0));
        let work = self.layout_work();
        self.layout.anneal(&|| knob!("lt0", 0.2) as f32, work, &|| stage.is_over());
        while self.passes < PILOT_PASSES && !pilot.is_over() {
            self.pass(&|| 0.0, &pilot, rng);
        }
        let share = knob!("sketch", 0.15) + knob!("wsketch", 0.6) * self.width_share().powi(2);
        let stage = stage.take(share.min(1.0));
        let most = knob!("kpasses", 1000);
        loop {
            let progress = stage.progress().max(self.passes as f64 / most);
            if progress >= 1.0 || self.added_fibers() <= self.context.bound.fibers {
                break;
            }
            self.pass(&|| stage.progress().max(progress), &stage, rng);
        }
        if knob!("trace", 0) > 0.0 {
            eprintln!(
                "{:6.1}s sketch passes {} fibers {} net {:.0} share {share:.2}",
                stage.budget.seconds(),
                { self.passes },
                self.added_fibers(),
                self.layout.cost()
            );
        }
        tally.routes += self.crew.members().map(|drafter| drafter.router.searches).sum::<u64>();
        let (drafter, links) = (self.crew.leader(), || self.context.problem.links());
        drafter.set_terms(&terms(self.context, self.layout, 1.0));
        if knob!("only", 0) > 0.0 {
            println!(
                "{}",
                links()
                    .map(|l| drafter.fibers(l).max(self.layout.fibers(l) as u32)
                        - self.context.problem.network.link(l).edges.len() as u32)
                    .sum::<u32>()
            );
            std::process::exit(0);
        }
        Sketch {
            fibers: links().map(|link| drafter.fibers(link) as u16).collect(),
            prices: links().map(|link| f32::from(drafter.price(link)) / self.slot).collect(),
        }
    }

    fn pass(&mut self, now: &dyn Fn() -> f64, stage: &Stage<'_>, rng: &mut Rng) {
        let progress = now();
        let (problem, layout_work) = (self.context.problem, self.layout_work());
        let terms = terms(self.context, self.layout, progress);
        let drafter = self.crew.leader();
        drafter.set_terms(&terms);
        self.estimates.measure(|link| drafter.price(link), self.context.threads);
        self.price_layout(&terms);
        let mut tasks: Vec<_> =
            problem.services().map(|service| Task { service, conflicts_only: false }).collect();
        tasks.shuffle(rng);
        let temperature = || cool(knob!("lt0", 0.2), knob!("lt1", 0.04), now()) as f32;
        self.crew.perform(&tasks, self.estimates, stage, || {
            self.layout.anneal(&temperature, layout_work, &|| stage.is_over());
        });
        self.passes += 1;
        if knob!("trace", 0) > 1.0 {
            let (steps, routes) =
                (self.crew.leader().router.steps(), self.crew.leader().router.searches);
            eprintln!(
                "{:6.1}s pass {} fibers {} net {:.0} work {} steps {steps} routes {routes}",
                stage.budget.seconds(),
                { self.passes },
                self.added_fibers(),
                self.layout.cost(),
                layout_work / 1000000
            );
        }
    }

    fn price_layout(&mut self, terms: &Terms) {
        let (network, drafter) = (self.context.problem.network, self.crew.leader());
        self.layout.set_costs(|link, level| match u32::from(level) > network.link(link).floor {
            true => 1.0 - knob!("beta", 0.85) as f32 * terms.curve.paid(drafter.load(link), level),
            false => 0.0,
        });
    }

    fn added_fibers(&mut self) -> u64 {
        let (network, drafter) = (self.context.problem.network, self.crew.leader());
        network
            .graph
            .links()
            .map(|link| u64::from(drafter.fibers(link)) - network.link(link).edges.len() as u64)
            .sum()
    }

    /// The share of the added fibers that the load alone would not pay for.
    fn width_share(&mut self) -> f64 {
        let open = self.added_fibers().saturating_sub(self.context.bound.bridge_fibers);
        (f64::from(self.layout.cost()) / open.max(1) as f64).min(1.0)
    }

    /// The layout's part of a pass, in nanoseconds that are counted rather than timed.
    fn layout_work(&mut self) -> u64 {
        const PER_SEARCH: u64 = 2000;
        const PER_STEP: u64 = 60;
        let steps: u64 = self.crew.members().map(|drafter| drafter.router.steps()).sum();
        let routing = PER_SEARCH * self.context.first_routes.len() as u64
            + PER_STEP * steps / self.passes.max(1);
        let share = if self.passes == 0 { 0.5 } else { self.width_share().clamp(0.1, 0.85) };
        (routing as f64 * knob!("lwork", 1.0) * share / (1.0 - share)) as u64
    }
}

fn terms(context: &Context<'_>, layout: &Layout, progress: f64) -> Terms {
    let problem = context.problem;
    let before = cool(knob!("kl0", 0.2), knob!("kl1", 0.07), progress) as f32;
    let after = cool(knob!("kr0", 0.5), knob!("kr1", 0.3), progress) as f32;
    let granted = problem
        .links()
        .map(|link| problem.network.link(link).floor.max(u32::from(layout.fibers(link))));
    Terms {
        curve: Curve::new(problem.channels(), knob!("kspare", 0.03) as f32, before, after),
        granted: granted.collect(),
    }
}
