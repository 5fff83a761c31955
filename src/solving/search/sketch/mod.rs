//! The first stage: how many fibers each link should get, found with channels ignored.
//!
//! Routes follow the fibers that wide services need, and those fibers follow the load.

mod candidates;
mod curve;
mod drafter;
mod loads;
mod restrictions;
#[cfg(test)]
mod tests;

use super::budget::{Stage, cool};
use super::layout::Layout;
use super::replicas::{Replicas, Task};
use super::restarts::Cycle;
use super::tally::Tally;
use super::{Context, Rng, scale};
use crate::model::network::{Route, step_count};
use crate::model::{Bill, TraceRow};
use crate::solving::route::Estimates;
use curve::Curve;
use drafter::{Drafter, Terms};

/// More passes than this change nothing.
const MOST_PASSES: f64 = 1000.0;
/// The first pass may take this much: services that it leaves on plain routes cost many fibers.
const FIRST_PASS_SHARE: f64 = 0.5;
/// The sketch's share grows by this much where all fibers are there for wide services alone.
const SHARE_FOR_WIDTH: f64 = 0.6;
/// The most that choosing among candidates may take of a cycle, before the sketch itself.
const SHARE_FOR_CANDIDATES: f64 = 0.4;
const MOST_SHARE: f64 = 0.9;
/// A cycle that later ones build on may give its sketch this much.
const MOST_OF_A_SHORT_CYCLE: f64 = 0.25;
/// A fiber that load pays for is this much cheaper for the layout. Not free: load can move.
const LOAD_DISCOUNT: f32 = 0.85;
/// What a fiber weighs in the layout if its link has no room for it.
const OVER_CEILING: f32 = 100.0;

#[derive(Debug)]
pub(super) struct Sketch {
    /// By layer, then by link.
    pub fibers: Vec<Vec<u16>>,
    /// The same: what a path there costs the others, in slots.
    pub prices: Vec<Vec<f32>>,
    /// By path, without channels.
    pub routes: Vec<Route>,
    pub estimate: Bill,
    /// Of the time that builds on it: what a sketch of this problem deserves.
    pub share: f64,
    pub passes: u64,
    pub tally: Tally,
}

/// The part of `cycle` for a sketch that deserves `share` of all the time that builds on it.
pub(super) fn part_of(cycle: &Cycle<'_>, share: f64) -> f64 {
    (share * cycle.horizon).min(share.max(MOST_OF_A_SHORT_CYCLE))
}

/// Starts from the best routes so far, and spends a part of `cycle`. The `layout` keeps the cuts that
/// it learns, and the table of `estimates` is too large to have two.
pub(super) fn draw<'a>(
    context: &'a Context<'a>,
    layout: &mut Layout,
    estimates: &mut Estimates<'a>,
    cycle: &Cycle<'_>,
    rng: &mut Rng,
) -> Sketch {
    context.incumbent.announce("sketch");
    // Without penalties to leave room for, prices can be twice as fine.
    let (problem, slot) = (context.problem, 2.0 * scale::slot(context) as f32);
    let routes = cycle.best.unwrap_or(context.first_routes);
    let drafter = |_| Drafter::new(problem, routes, slot, terms(context, layout, &None, 0.0));
    let replicas = Replicas::new((0..context.threads).map(drafter), problem.services().len());
    Sketcher { context, layout, estimates, replicas, open: None, passes: 0 }.draw(cycle, rng)
}

struct Sketcher<'a, 's> {
    context: &'a Context<'a>,
    layout: &'s mut Layout,
    estimates: &'s mut Estimates<'a>,
    replicas: Replicas<Drafter<'a>>,
    /// As in [`Terms`].
    open: Option<Vec<bool>>,
    passes: u64,
}

impl Sketcher<'_, '_> {
    /// A first pass shows how large a part of `cycle` the sketch should take.
    fn draw(mut self, cycle: &Cycle<'_>, rng: &mut Rng) -> Sketch {
        let config = self.context.problem.config;
        let stage = cycle.stage.take(1.0);
        let pilot = stage.take(config.sketch_share);
        self.price_layout(&terms(self.context, self.layout, &self.open, 0.0));
        let work = self.layout_work();
        self.layout.anneal(&|| config.layout_temperature_start, work, &pilot);
        if config.sketch_share > 0.0 {
            self.pass(&|| 0.0, &stage.take(FIRST_PASS_SHARE), rng);
            self.choose_candidates(&stage.take(SHARE_FOR_CANDIDATES), rng);
        }
        let share = config.sketch_share + SHARE_FOR_WIDTH * self.width_share().powi(2);
        let share = share.min(MOST_SHARE);
        let stage = stage.take(part_of(cycle, share));
        loop {
            let progress = stage.progress().max(self.passes as f64 / MOST_PASSES);
            let steps = step_count(&self.replicas.leader_ref().routes);
            if progress >= 1.0
                || steps > self.context.problem.memory.most_steps
                || self.estimate().fiber_cost <= self.context.bound().fiber_cost
            {
                return self.finish(share);
            }
            self.pass(&|| stage.progress().max(progress), &stage, rng);
        }
    }

    /// Reroutes every service once, while one thread anneals the layout.
    fn pass(&mut self, progress: &dyn Fn() -> f64, stage: &Stage<'_>, rng: &mut Rng) {
        let (problem, layout_work) = (self.context.problem, self.layout_work());
        let mut terms = terms(self.context, self.layout, &self.open, progress());
        // Early passes move prices far from their estimates, so a careful search is slow and wasted.
        terms.greed += terms.greed / (1 + self.passes as u32);
        self.price_layout(&terms);
        self.set_terms(terms);
        let config = problem.config;
        let temperature =
            || cool(config.layout_temperature_start, config.layout_temperature_end, progress());
        self.replicas.perform(&Task::for_all(problem, rng), self.estimates, stage, || {
            self.layout.anneal(&temperature, layout_work, stage);
        });
        self.passes += 1;
        self.context.trace(stage, || TraceRow {
            fibers: self.estimate().amounts.fibers,
            ..TraceRow::default()
        });
    }

    fn set_terms(&mut self, terms: Terms) {
        let drafter = self.replicas.leader();
        drafter.set_terms(terms);
        self.estimates.measure(|link| drafter.loads.price(link), self.context.threads);
    }

    fn finish(mut self, share: f64) -> Sketch {
        let mut tally = Tally::default();
        tally.routes = self.replicas.iter().map(|drafter| drafter.router.searches).sum();
        let (problem, drafter) = (self.context.problem, self.replicas.leader());
        drafter.set_terms(terms(self.context, self.layout, &self.open, 1.0));
        let (mut fibers, mut prices) = (Vec::new(), Vec::new());
        let estimate = problem.over_the_years(|number| {
            let (loads, mut paths) =
                (drafter.nth_layer(number), vec![0; problem.network.links.len()]);
            let routes = drafter.routes.iter().zip(&problem.service_of);
            let routes = routes.filter(|&(_, &service)| problem.is_in(loads.layer, service));
            for (route, &service) in routes {
                route
                    .links
                    .iter()
                    .for_each(|link| paths[link.index()] += problem.rules.width(service));
            }
            fibers.push(
                problem.links().map(|link| loads.fibers(link, &drafter.terms) as u16).collect(),
            );
            prices.push(problem.links().map(|link| loads.slots(link)).collect());
            problem.estimate(|link| (loads.fibers(link, &drafter.terms), paths[link.index()]))
        });
        let estimate = problem
            .with_moves(estimate, |path, present| drafter.routes[path].links == present.links);
        Sketch {
            fibers,
            prices,
            routes: std::mem::take(&mut drafter.routes),
            estimate,
            share,
            passes: self.passes,
            tally,
        }
    }

    fn price_layout(&mut self, terms: &Terms) {
        let (problem, drafter) = (self.context.problem, self.replicas.leader());
        self.layout.set_costs(|link, level| {
            if u32::from(level) <= problem.network.link(link).floor {
                return 0.0;
            }
            if u32::from(level) > problem.network.link(link).most_fibers() {
                return OVER_CEILING;
            }
            let unpaid = 1.0 - LOAD_DISCOUNT * terms.curve.paid(drafter.loads.counted(link), level);
            problem.level_weight(link, level) * unpaid
        });
    }

    /// Of the fibers alone.
    fn estimate(&self) -> Bill {
        let drafter = self.replicas.leader_ref();
        self.context.problem.estimate(|link| (drafter.loads.fibers(link, &drafter.terms), 0))
    }

    /// The share of the added fibers, bridges aside, that the load alone would not pay for.
    fn width_share(&mut self) -> f64 {
        let open =
            self.estimate().amounts.fibers.saturating_sub(self.context.bound().bridge_fibers);
        (f64::from(self.layout.cost()) / open.max(1) as f64).min(1.0)
    }

    /// The layout's part of a pass, in nanoseconds that are counted rather than timed.
    fn layout_work(&mut self) -> u64 {
        const PER_SEARCH: u64 = 2000;
        const PER_STEP: u64 = 60;
        let steps = self.replicas.steps();
        let searches = self.context.first_routes.len() as u64;
        let routing = PER_SEARCH * searches + PER_STEP * steps / self.passes.max(1);
        let share = if self.passes == 0 { 0.5 } else { self.width_share().clamp(0.1, 0.85) };
        (routing as f64 * self.context.problem.config.layout_effort * share / (1.0 - share)) as u64
    }
}

fn terms(context: &Context<'_>, layout: &Layout, open: &Option<Vec<bool>>, progress: f64) -> Terms {
    let problem = context.problem;
    let capacity = |id| {
        let link = problem.network.link(id);
        u32::from(layout.fibers(id)).clamp(link.floor, link.most_fibers())
    };
    let curve = Curve::new(problem.channels(), problem.config, problem.unevenness(), progress);
    Terms {
        curve,
        open: open.clone(),
        greed: problem.greed(),
        capacity: problem.links().map(capacity).collect(),
    }
}
