//! The second stage: fix each link's fibers, take some away, and negotiate the conflicts.

use rand::RngExt;
use rand::seq::SliceRandom;

use super::Search;
use super::budget::Stage;
use super::moves::Task;
use super::shape::cool;
use super::state::Pricing;
use crate::network::LinkId;

impl Search<'_> {
    fn grant(&mut self, link: LinkId, fibers: u16) {
        let state = self.crew.state_mut();
        state.edit_terms(link, |terms| terms.granted = fibers);
        self.layout.follow(link, |link| state.terms(link).granted);
    }

    pub(super) fn squeeze(&mut self, stage: &Stage<'_>) {
        let problem = self.problem;
        let links = || problem.network.graph.links();
        let (slot, channels) = (self.slot, problem.channels());
        let conflict = (slot * knob!("conflict", 2.0)) as u16;
        let wbase = (slot * knob!("wconf", 10.0)) as u16;
        let raise = (slot * knob!("sraise", 0.5)) as u16;
        self.crew.state_mut().set_pricing(Pricing::Capped(conflict));
        for link in links() {
            let fibers = self.crew.state().usage(link).fibers();
            self.grant(link, fibers);
            self.crew.state_mut().edit_terms(link, |t| t.width_penalty = wbase);
        }
        let n = problem.network.links.len();
        let mut pain = vec![0f32; n];
        let mut failures = vec![0f32; n];
        let mut stamp = vec![0u64; problem.services().len()];
        let wide: Vec<usize> = problem.services().filter(|&s| problem.service(s).paths > 2).collect();
        let mut tasks = Vec::new();
        let mut over: Vec<(LinkId, u32)> = Vec::new();
        let mut since_measure = usize::MAX / 2;
        let (mut shown, mut closes, mut buys, mut total_tasks) = (0.0, 0, 0, 0);
        let mut order = Vec::new();
        let mut candidates: Vec<(f32, LinkId)> = Vec::new();
        let mut since_decay = 0.0;
        let mut last_close = 0;
        for round in 1u64.. {
            let progress = stage.progress();
            if progress >= 1.0 || self.fibers_are_least() {
                break;
            }
            if since_measure >= problem.services().len() / 2 {
                since_measure = 0;
                self.guides.heat.set(slot * cool(knob!("st0", 0.2), knob!("st1", 0.2), progress));
                let state = self.crew.state_mut();
                for link in links() {
                    let wanted = Self::wanted_base(state, link, state.terms(link).granted);
                    let history = state.prices().penalties(link).iter().map(|&p| p as f32).sum::<f32>() / channels as f32 / slot as f32;
                    let base = &mut self.bases[link.index()];
                    *base += knob!("ssmooth", 0.3) as f32 * (wanted + history * knob!("hbase", 0.0) as f32 - *base);
                    state.edit_terms(link, |terms| terms.base = ((*base * slot as f32) as u16).clamp(1, 1000));
                }
                self.measure();
            }
            since_decay += knob!("sdecay", 0.01);
            if since_decay >= 0.1 {
                since_decay = 0.0;
                let state = self.crew.state_mut();
                for link in links() {
                    state.edit_penalties(link, |_, old| (old as u32 * 9 / 10) as u16);
                    state.edit_terms(link, |t| t.width_penalty = wbase + ((t.width_penalty - wbase) as u32 * 9 / 10) as u16);
                }
            }
            over.clear();
            let mut conflicts = 0;
            for link in links() {
                let state = self.crew.state();
                let (usage, granted) = (state.usage(link), state.terms(link).granted);
                let fibers = usage.fibers();
                pain[link.index()] *= 1.0 - knob!("pdecay", 0.02) as f32;
                if fibers > granted {
                    let count = usage.channels_at(granted + 1) as u32 + usage.services_above(granted);
                    conflicts += count;
                    over.push((link, count));
                    pain[link.index()] += (count as f32).powf(knob!("ppow", 0.5) as f32);
                } else if fibers < granted {
                    self.grant(link, fibers);
                }
            }
            // buy
            let limit = knob!("pain", 40) as f32 * ((1.0 - progress) * 20.0).min(1.0) as f32;
            over.sort_by(|a, b| pain[b.0.index()].total_cmp(&pain[a.0.index()]));
            let mut bought = 0;
            for i in 0..over.len() {
                let link = over[i].0;
                if pain[link.index()] > limit && (round % knob!("buygap", 3) as u64 == 0) && bought <= over.len() / knob!("buyshare", 20) as usize {
                    let granted = self.crew.state().terms(link).granted;
                    self.grant(link, granted + 1);
                    pain[link.index()] = 0.0;
                    failures[link.index()] += 1.0;
                    bought += 1;
                    buys += 1;
                }
            }
            // close
            let target = (n as f64 * knob!("open", 0.02) * (1.0 - progress / 0.9)).max(0.0) as u32;
            if conflicts <= target && (conflicts == 0 || round > last_close + 1) {
                last_close = round;
                let state = self.crew.state();
                candidates.clear();
                for chain in problem.chains.graph.links() {
                    let members = problem.chains.links(chain);
                    for &link in members {
                        let (usage, granted) = (state.usage(link), state.terms(link).granted);
                        if granted <= usage.floor || usage.fibers() > granted { continue; }
                        let displaced = usage.channels_at(granted) as f32 + knob!("wdisp", 2.0) as f32 * usage.services_above(granted - 1) as f32;
                        let excess = (usage.load as f32 - (granted - 1) as f32 * channels as f32 * knob!("srho", 0.9) as f32).max(0.0);
                        let mates = members.iter().filter(|&&m| state.terms(m).granted == granted && state.usage(m).floor < granted && state.usage(m).load <= usage.load + channels as u32 / 10).count();
                        let score = (displaced * knob!("dmix", 0.5) as f32 + excess + 1.0) / (mates as f32).powf(knob!("mates", 0.5) as f32) * (1.0 + knob!("fail", 0.5) as f32 * failures[link.index()]) * (1.0 + knob!("cnoise", 0.5) as f32 * self.rng.random::<f32>());
                        candidates.push((score, link));
                    }
                }
                candidates.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
                for &(_, link) in &candidates {
                    let state = self.crew.state();
                    let (granted, load) = (state.terms(link).granted, state.usage(link).load);
                    if state.usage(link).fibers() > granted || !self.layout.can_spare(link, granted) { continue; }
                    conflicts += state.usage(link).channels_at(granted) as u32 + 1;
                    for &m in problem.chains.links(problem.chains.chain_of(link)) {
                        let state = self.crew.state();
                        if state.terms(m).granted == granted && state.usage(m).fibers() == granted && state.usage(m).floor < granted && state.usage(m).load <= load + channels as u32 / 10 && self.layout.can_spare(m, granted) {
                            self.grant(m, granted - 1);
                            over.push((m, 0));
                            pain[m.index()] = -(knob!("grace", 20) as f32);
                            closes += 1;
                        }
                    }
                    if conflicts > target { break; }
                }
            }
            tasks.clear();
            let state = self.crew.state_mut();
            let mut push = |tasks: &mut Vec<Task>, service: usize, conflicts_only| {
                if std::mem::replace(&mut stamp[service], round) != round {
                    tasks.push(Task { service, conflicts_only });
                }
            };
            let mut any_wide = false;
            for &(link, _) in &over {
                let granted = state.terms(link).granted;
                state.edit_penalties(link, |uses, old| if uses > granted { (old + raise).min(4000) } else { old });
                for (channel, &uses) in state.prices().uses(link).iter().enumerate() {
                    if uses > granted {
                        state.users(link, channel).for_each(|path| push(&mut tasks, problem.service_of[path], true));
                    }
                }
                if state.usage(link).widest > granted {
                    any_wide = true;
                    state.edit_terms(link, |t| t.width_penalty = (t.width_penalty + (raise as f64 * knob!("wraise", 4.0)) as u16).min(20000));
                }
            }
            if any_wide {
                for &service in &wide {
                    state.open(service);
                    if state.routes_of(service).iter().flat_map(|r| &r.links).any(|&l| state.width(l) > state.terms(l).granted) {
                        push(&mut tasks, service, true);
                    }
                }
            }
            for _ in 0..(tasks.len() as f64 * knob!("refresh", 0.3)) as usize + 1 {
                if order.is_empty() {
                    order.extend(problem.services());
                    order.shuffle(&mut self.rng);
                }
                push(&mut tasks, order.pop().unwrap(), false);
            }
            tasks.shuffle(&mut self.rng);
            since_measure += tasks.len();
            total_tasks += tasks.len();
            self.crew.perform(&tasks, &self.guides, stage, || {});
            self.keep_best();
            if knob!("trace", 0) > 0.0 && stage.progress() >= shown {
                shown += 0.1;
                self.trace(&format!("round {round} tasks {total_tasks} conflicts {conflicts} over {} closes {closes} buys {buys}", over.len()));
            }
        }
    }
}
