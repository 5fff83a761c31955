//! The first stage: passes over all services, with the price of each fiber shared by its users.

use rand::seq::SliceRandom;

use super::Search;
use super::budget::Stage;
use super::moves::Task;
use super::state::{Pricing, State};
use crate::network::{LinkId, Route};

/// From `start` at progress 0 to `end` at 1, by equal ratios.
pub(super) fn cool(start: f64, end: f64, progress: f64) -> f64 {
    start * (end / start).powf(progress)
}

impl Search<'_> {
    pub(super) fn greedy(&mut self, plain: &[Route], stage: &Stage<'_>) {
        let mut loads = vec![0u32; self.problem.network.links.len()];
        plain.iter().flat_map(|route| &route.links).for_each(|link| loads[link.index()] += 1);
        self.loads = loads.iter().map(|&l| l as f32 * knob!("load0", 0.7) as f32).collect();
        if self.layout.is_needed() {
            self.set_layout_costs();
            self.layout.anneal(knob!("lt0", 0.2) as f32, self.layout_work(self.problem.services().len()), &|| stage.is_over());
        }
        self.set_prices(0.0, 1.0);
        self.measure();
        let tasks = self.shuffled_tasks();
        self.crew.perform(&tasks, &self.guides, stage, || {});
        let state = self.crew.state_mut();
        for service in self.problem.services() {
            if state.routes_of(service)[0].links.is_empty() {
                state.replace(service, &plain[self.problem.paths(service)]);
            }
        }
        self.keep_best();
    }

    pub(super) fn shuffled_tasks(&mut self) -> Vec<Task> {
        let mut tasks: Vec<_> = self.problem.services().map(|service| Task { service, conflicts_only: false }).collect();
        tasks.shuffle(&mut self.rng);
        tasks
    }

    fn layout_work(&self, tasks: usize) -> u64 {
        let per_task = self.problem.service_of.len() as f64 / self.problem.services().len() as f64;
        (tasks as f64 * per_task * self.problem.network.links.len() as f64 * knob!("lwork", 1.0)) as u64
    }

    pub(super) fn shape(&mut self, stage: &Stage<'_>) {
        let mut pass = 0;
        let mut shown = 0.0;
        while !stage.is_over() && !self.fibers_are_least() {
            let tasks = self.shuffled_tasks();
            let parts = tasks.len().div_ceil(knob!("round", 6000) as usize);
            for tasks in tasks.chunks(tasks.len().div_ceil(parts)) {
                let progress = stage.progress();
                if progress >= 1.0 {
                    break;
                }
                self.set_prices(progress, knob!("smooth", 0.3) as f32);
                self.measure();
                self.set_layout_costs();
                let work = self.layout_work(tasks.len());
                let layout = &mut self.layout;
                let temperature = cool(knob!("lt0", 0.2), knob!("lt1", 0.04), (progress / knob!("lend", 0.9)).min(1.0)) as f32;
                self.crew.perform(tasks, &self.guides, stage, || {
                    if layout.is_needed() && progress < knob!("lend", 0.9) {
                        layout.anneal(temperature, work, &|| stage.is_over());
                    }
                });
                self.keep_best();
            }
            self.press();
            pass += 1;
            if knob!("trace", 0) > 0.0 && stage.progress() >= shown {
                shown += 0.1;
                self.trace(&format!("pass {pass}"));
            }
        }
    }

    pub(super) fn trace(&self, what: &str) {
        let s = self.crew.state();
        let links = || self.problem.network.graph.links();
        let sum = |f: &dyn Fn(LinkId) -> u32| links().map(f).sum::<u32>();
        let floor = |l: LinkId| self.problem.network.link(l).edges.len() as u32;
        let p = self.problem.channels() as u32;
        eprintln!("{:6.1}s {what} fibers {} best {} granted {} bytop {} byload {} wideonly {} load {} thin {}", self.incumbent_seconds(), s.added_fibers(), self.incumbent.fibers(),
            sum(&|l| s.terms(l).granted as u32 - floor(l)), sum(&|l| (s.usage(l).top() as u32).saturating_sub(floor(l))), sum(&|l| s.usage(l).load.div_ceil(p).saturating_sub(floor(l))),
            sum(&|l| (s.usage(l).fibers() - s.usage(l).top().max(s.terms(l).granted).min(s.usage(l).fibers())) as u32), sum(&|l| s.usage(l).load) / p,
            sum(&|l| (s.usage(l).top() > s.terms(l).granted && s.usage(l).channels_at(s.usage(l).top()) as u32 * 10 <= p) as u32));
    }

    fn set_layout_costs(&mut self) {
        let (state, channels) = (self.crew.state(), self.problem.channels() as f32);
        let loads = &self.loads;
        self.layout.set_costs(|link, level| {
            if level <= state.usage(link).floor {
                return 0.0;
            }
            let filled = (loads[link.index()] / (channels * knob!("rho", 0.85) as f32) - f32::from(level - 1)).clamp(0.0, 1.0);
            1.0 - knob!("beta", 0.8) as f32 * filled.powf(knob!("lpow", 1.0) as f32)
        });
    }

    pub(super) fn measure(&mut self) {
        let (state, threads) = (self.crew.state(), self.crew.threads());
        self.guides.estimates.measure(|link| state.terms(link).base, threads);
    }

    pub(super) fn wanted_base(state: &State<'_>, link: LinkId, fibers: u16) -> f32 {
        let channels = state.problem.channels() as f32;
        let free = (f32::from(fibers) * channels - state.usage(link).load as f32).max(0.0);
        knob!("b0", 0.25) as f32 + knob!("b1", 0.85) as f32 * (-free / (knob!("b2", 0.3) as f32 * channels * f32::from(fibers).powf(knob!("b3", 0.0) as f32))).exp()
    }

    fn set_prices(&mut self, progress: f64, smoothing: f32) {
        let (channels, slot) = (self.problem.channels() as f64, self.slot);
        let spread = cool(knob!("a0", 0.2) * channels, knob!("a1", 0.5), progress);
        let mut curve: Vec<f32> = (0..=self.problem.channels())
            .map(|n| (slot * channels * (1.0 / (n as f64 + spread)).ln_1p() / (channels / spread).ln_1p()) as f32)
            .collect();
        curve[0] *= cool(knob!("e0", 1.0), knob!("e1", 4.0), progress) as f32;
        self.guides.heat.set(slot * cool(knob!("t0", 1.2), knob!("t1", 0.3), progress));
        let state = self.crew.state_mut();
        state.set_pricing(Pricing::Shared(curve));
        for link in self.problem.network.graph.links() {
            let usage = state.usage(link);
            if smoothing < 1.0 {
                self.loads[link.index()] += smoothing * (usage.load as f32 - self.loads[link.index()]);
            }
            let granted = usage.floor.max(self.layout.fibers(link));
            let base = &mut self.bases[link.index()];
            let wanted = if smoothing < 1.0 { Self::wanted_base(state, link, granted.max(usage.top())) } else { knob!("binit", 0.5) as f32 };
            *base += smoothing * (wanted - *base);
            state.edit_terms(link, |terms| {
                terms.base = ((*base * slot as f32) as u16).max(1);
                terms.granted = granted;
                terms.width_penalty = (slot * channels * knob!("wpen", 0.5)) as u16;
            });
        }
    }

    /// Raises the price of thinly used top fibers until they empty or prove their worth.
    fn press(&mut self) {
        let state = self.crew.state_mut();
        let thin = (self.problem.channels() as f64 * knob!("thin", 0.1)).ceil() as u16;
        let limit = knob!("plimit", 30) as f32;
        for link in self.problem.network.graph.links() {
            let (top, users) = (state.usage(link).top(), state.usage(link).channels_at(state.usage(link).top()));
            state.edit_terms(link, |terms| {
                if top > terms.granted && users <= thin {
                    if terms.pressed != top {
                        (terms.pressed, terms.pressure) = (top, 1.0);
                    }
                    terms.pressure *= knob!("press", 1.3) as f32;
                    if terms.pressure > limit {
                        terms.pressure = 1.0 / limit;
                    }
                } else {
                    terms.pressure = terms.pressure.powf(knob!("relax", 0.9) as f32);
                }
            });
        }
    }
}
