//! The first stage: how many fibers each link should get, found with channels ignored.
//!
//! Routes follow the fibers that wide services need, and those fibers follow the load.

mod curve;
mod drafter;
mod quirks;

use rand::SeedableRng;

use super::budget::{Stage, cool};
use super::crew::{Crew, Task};
use super::layout::Layout;
use super::tally::Tally;
use super::{Context, Rng, scale};
use crate::model::Bill;
use crate::network::Route;
use crate::route::Estimates;
use curve::Curve;
use drafter::{Drafter, Terms};

/// More passes than this change nothing.
const MOST_PASSES: f64 = 1000.0;
/// The first pass may take this much: services that it leaves on plain routes cost many fibers.
const FIRST_PASS_SHARE: f64 = 0.5;
/// The sketch's share grows by this much where all fibers are there for wide services alone.
const SHARE_FOR_WIDTH: f64 = 0.6;
const MOST_SHARE: f64 = 0.9;
/// A fiber that load pays for is this much cheaper for the layout. Not free: load can move.
const LOAD_DISCOUNT: f32 = 0.85;
/// What a fiber weighs in the layout if its link has no room for it.
const OVER_CEILING: f32 = 100.0;

#[derive(Debug)]
pub(super) struct Sketch<'a> {
    /// By link.
    pub fibers: Vec<u16>,
    /// By link: what a path there costs the others, in slots.
    pub prices: Vec<f32>,
    /// By path, without channels.
    pub routes: Vec<Route>,
    pub tally: Tally,
    /// With the cuts that it has learned.
    pub layout: Layout,
    /// Their table is large, so the negotiation takes it over.
    pub estimates: Estimates<'a>,
}

/// Spends a share of `stage`.
pub(super) fn draw<'a>(context: &'a Context<'a>, stage: &Stage<'_>, rng: &mut Rng) -> Sketch<'a> {
    context.incumbent.announce("sketch");
    Sketcher::new(context, rng).draw(stage, rng)
}

struct Sketcher<'a> {
    context: &'a Context<'a>,
    layout: Layout,
    estimates: Estimates<'a>,
    crew: Crew<Drafter<'a>>,
    passes: u64,
}

impl<'a> Sketcher<'a> {
    fn new(context: &'a Context<'a>, rng: &mut Rng) -> Self {
        // Without penalties to leave room for, prices can be twice as fine.
        let (problem, slot) = (context.problem, 2.0 * scale::slot(context) as f32);
        let layout = Layout::new(problem, Rng::from_rng(rng));
        let estimates = Estimates::new(&problem.chains, &problem.network.graph);
        let drafter =
            |_| Drafter::new(problem, context.first_routes, slot, terms(context, &layout, 0.0));
        let crew = Crew::new((0..context.threads).map(drafter), problem.services().len());
        Self { context, layout, estimates, crew, passes: 0 }
    }

    /// A first pass shows how large a share of `stage` the sketch should take.
    fn draw(mut self, stage: &Stage<'_>, rng: &mut Rng) -> Sketch<'a> {
        let config = self.context.problem.config;
        let stage = stage.take(1.0);
        let pilot = stage.take(config.sketch_share);
        self.price_layout(&terms(self.context, &self.layout, 0.0));
        let work = self.layout_work();
        self.layout.anneal(&|| config.layout_temperature_start, work, &pilot);
        if config.sketch_share > 0.0 {
            self.pass(&|| 0.0, &stage.take(FIRST_PASS_SHARE), rng);
        }
        let share = config.sketch_share + SHARE_FOR_WIDTH * self.width_share().powi(2);
        let stage = stage.take(share.min(MOST_SHARE));
        loop {
            let progress = stage.progress().max(self.passes as f64 / MOST_PASSES);
            if progress >= 1.0 || self.estimate().fiber_cost <= self.context.bound.fiber_cost {
                return self.finish();
            }
            self.pass(&|| stage.progress().max(progress), &stage, rng);
        }
    }

    /// Reroutes every service once, while one thread anneals the layout.
    fn pass(&mut self, progress: &dyn Fn() -> f64, stage: &Stage<'_>, rng: &mut Rng) {
        let (problem, layout_work) = (self.context.problem, self.layout_work());
        let mut terms = terms(self.context, &self.layout, progress());
        // Early passes move prices far from their estimates, so a careful search is slow and wasted.
        terms.greed += terms.greed / (1 + self.passes as u32);
        self.price_layout(&terms);
        let drafter = self.crew.leader();
        drafter.set_terms(terms);
        self.estimates.measure(|link| drafter.price(link), self.context.threads);
        let config = problem.config;
        let temperature =
            || cool(config.layout_temperature_start, config.layout_temperature_end, progress());
        self.crew.perform(
            &Task::whole_pass(problem.services(), rng),
            &self.estimates,
            stage,
            || {
                self.layout.anneal(&temperature, layout_work, stage);
            },
        );
        self.passes += 1;
    }

    fn finish(mut self) -> Sketch<'a> {
        let mut tally = Tally::default();
        tally.routes = self.crew.members().map(|drafter| drafter.router.searches).sum();
        let (drafter, links) = (self.crew.leader(), || self.context.problem.links());
        drafter.set_terms(terms(self.context, &self.layout, 1.0));
        Sketch {
            fibers: links().map(|link| drafter.fibers(link) as u16).collect(),
            prices: links().map(|link| drafter.slots(link)).collect(),
            routes: std::mem::take(&mut drafter.routes),
            tally,
            layout: self.layout,
            estimates: self.estimates,
        }
    }

    fn price_layout(&mut self, terms: &Terms) {
        let (problem, drafter) = (self.context.problem, self.crew.leader());
        self.layout.set_costs(|link, level| {
            if u32::from(level) <= problem.network.link(link).floor {
                return 0.0;
            }
            if u32::from(level) > problem.network.link(link).most_fibers() {
                return OVER_CEILING;
            }
            let unpaid = 1.0 - LOAD_DISCOUNT * terms.curve.paid(drafter.counted_load(link), level);
            problem.level_weight(link, level) * unpaid
        });
    }

    /// Of the fibers alone.
    fn estimate(&self) -> Bill {
        self.context.problem.estimate(|link| (self.crew.leader_ref().fibers(link), 0))
    }

    /// The share of the added fibers, bridges aside, that the load alone would not pay for.
    fn width_share(&mut self) -> f64 {
        let open = self.estimate().amounts.fibers.saturating_sub(self.context.bound.bridge_fibers);
        (f64::from(self.layout.cost()) / open.max(1) as f64).min(1.0)
    }

    /// The layout's part of a pass, in nanoseconds that are counted rather than timed.
    fn layout_work(&mut self) -> u64 {
        const PER_SEARCH: u64 = 2000;
        const PER_STEP: u64 = 60;
        let steps = self.crew.steps();
        let searches = self.context.first_routes.len() as u64;
        let routing = PER_SEARCH * searches + PER_STEP * steps / self.passes.max(1);
        let share = if self.passes == 0 { 0.5 } else { self.width_share().clamp(0.1, 0.85) };
        (routing as f64 * self.context.problem.config.layout_effort * share / (1.0 - share)) as u64
    }
}

fn terms(context: &Context<'_>, layout: &Layout, progress: f64) -> Terms {
    let problem = context.problem;
    let granted = |id| {
        let link = problem.network.link(id);
        u32::from(layout.fibers(id)).clamp(link.floor, link.most_fibers())
    };
    let curve = Curve::new(problem.channels(), problem.config, progress);
    Terms { curve, greed: problem.greed(), granted: problem.links().map(granted).collect() }
}
