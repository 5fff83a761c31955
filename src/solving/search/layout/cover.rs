//! Fiber counts that cover a pool of cuts, annealed against weights on the cuts.

use fxhash::FxHashSet;
use rand::RngExt;

use crate::model::limits::MAX_PATHS_PER_SERVICE;
use crate::solving::search::Rng;
use crate::solving::search::budget::Stage;

/// No service needs more fibers than this on one link.
pub(super) const MOST: u8 = MAX_PATHS_PER_SERVICE as u8;

const THRESHOLDS: usize = 2048;
/// A new cut's weight, in fibers.
const FIRST_WEIGHT: f32 = 0.3;
/// What a sweep adds to the weight of a short cut, in temperatures.
const RAISE: f32 = 0.3;
/// After every so many sweeps all weights fade, by this share of a raise.
const SWEEPS_PER_DECAY: usize = 8;
const DECAY: f32 = 0.1;
/// Cuts that had fibers to spare at this many decays in a row are forgotten.
const MOST_IDLE: u16 = 100;

/// Entry `k`: what fiber number `k` of a chain costs, in fibers.
pub(super) type LevelCosts = [f32; MOST as usize + 1];

#[derive(Clone, Copy, Debug)]
struct Cut {
    /// Fibers across it, less those it needs.
    slack: i16,
    /// Rounds of decay since it was last short.
    idle: u16,
    weight: f32,
}

#[derive(Clone, Copy, Debug, Default)]
struct Pull {
    /// The weight of the cuts that one more fiber would help.
    up: f32,
    /// The weight of the cuts that one fewer would harm.
    down: f32,
}

#[derive(Debug)]
pub(super) struct Cover {
    /// By chain.
    pub levels: Vec<u8>,
    pub costs: Vec<LevelCosts>,
    least: Vec<u8>,
    pulls: Vec<Pull>,
    cuts_of: Vec<Vec<u32>>,
    cuts: Vec<Cut>,
    members: Vec<Box<[u32]>>,
    known: FxHashSet<u64>,
    /// Quantiles of the exponential distribution: the Metropolis rule without `exp`.
    thresholds: [f32; THRESHOLDS],
    /// Steps done, as a measure of time that repeats.
    pub work: u64,
}

impl Cover {
    pub fn new(least: Vec<u8>) -> Self {
        let chains = least.len();
        Self {
            levels: least.clone(),
            costs: vec![[1.0; MOST as usize + 1]; chains],
            least,
            pulls: vec![Pull::default(); chains],
            cuts_of: vec![Vec::new(); chains],
            cuts: Vec::new(),
            members: Vec::new(),
            known: FxHashSet::default(),
            thresholds: std::array::from_fn(|rank| -((rank as f32 + 0.5) / THRESHOLDS as f32).ln()),
            work: 0,
        }
    }

    pub fn cost(&self, levels: &[u8]) -> f32 {
        (0..levels.len())
            .map(|t| {
                (self.least[t] + 1..=levels[t]).map(|k| self.costs[t][k as usize]).sum::<f32>()
            })
            .sum()
    }

    /// Requires `need` fibers across `members`, which are sorted.
    pub fn add_cut(&mut self, members: &[u32], need: u8) {
        if !self.known.insert(fxhash::hash64(members)) {
            return;
        }
        let across: i16 = members.iter().map(|&chain| i16::from(self.levels[chain as usize])).sum();
        for &chain in members {
            self.cuts_of[chain as usize].push(self.cuts.len() as u32);
        }
        self.cuts.push(Cut { slack: across - i16::from(need), idle: 0, weight: 0.0 });
        self.members.push(members.into());
        self.add_weight(self.cuts.len() - 1, FIRST_WEIGHT);
    }

    /// Whether every known cut through `chain` can spare a fiber.
    pub fn can_spare(&self, chain: usize) -> bool {
        self.cuts_of[chain].iter().all(|&cut| self.cuts[cut as usize].slack > 0)
    }

    /// Sweeps until [`Self::work`] reaches `until`, or the stage ends.
    pub fn anneal(&mut self, temperature: f32, until: u64, stage: &Stage<'_>, rng: &mut Rng) {
        let raise = RAISE * temperature;
        while self.work < until && !stage.is_over() {
            (0..SWEEPS_PER_DECAY).for_each(|_| self.sweep(temperature, raise, rng));
            self.decay(1.0 - DECAY * raise);
        }
        if 8 * self.cuts.iter().filter(|cut| cut.idle > MOST_IDLE).count() > self.cuts.len() {
            self.forget();
        }
    }

    /// Offers each chain one fiber more or fewer, then raises the weight of each short cut.
    fn sweep(&mut self, temperature: f32, raise: f32, rng: &mut Rng) {
        for chain in 0..self.levels.len() {
            let (level, pull) = (self.levels[chain], self.pulls[chain]);
            let draw = rng.random::<u32>();
            let (step, change) = if draw & 1 == 0 {
                let Some(cost) = self.costs[chain].get(usize::from(level) + 1) else { continue };
                (1, cost - pull.up)
            } else if level > self.least[chain] {
                (-1, pull.down - self.costs[chain][usize::from(level)])
            } else {
                continue;
            };
            if change <= temperature * self.thresholds[(draw >> 1) as usize % THRESHOLDS] {
                self.shift(chain, step);
            }
        }
        for cut in 0..self.cuts.len() {
            if self.cuts[cut].slack < 0 {
                self.cuts[cut].idle = 0;
                self.add_weight(cut, raise);
            }
        }
        self.work += (8 * self.levels.len() + self.cuts.len()) as u64;
    }

    /// Multiplies all weights by `factor`.
    fn decay(&mut self, factor: f32) {
        for cut in &mut self.cuts {
            cut.weight *= factor;
            cut.idle = if cut.slack > 0 { cut.idle.saturating_add(1) } else { 0 };
        }
        for pull in &mut self.pulls {
            (pull.up, pull.down) = (pull.up * factor, pull.down * factor);
        }
    }

    /// Drops the cuts that have long had fibers to spare.
    fn forget(&mut self) {
        let (cuts, members) = (std::mem::take(&mut self.cuts), std::mem::take(&mut self.members));
        self.cuts_of.iter_mut().for_each(Vec::clear);
        self.pulls.fill(Pull::default());
        for (cut, members) in cuts.into_iter().zip(members) {
            if cut.idle > MOST_IDLE {
                self.known.remove(&fxhash::hash64(&members[..]));
                continue;
            }
            members
                .iter()
                .for_each(|&chain| self.cuts_of[chain as usize].push(self.cuts.len() as u32));
            self.cuts.push(Cut { weight: 0.0, ..cut });
            self.members.push(members);
            self.add_weight(self.cuts.len() - 1, cut.weight);
        }
    }

    /// Adds fibers until no known cut is short, then drops those that none needs.
    pub fn complete(&mut self) {
        for cut in 0..self.cuts.len() {
            while self.cuts[cut].slack < 0 {
                let price = |chain: &&u32| {
                    let chain = **chain as usize;
                    let next = self.costs[chain].get(usize::from(self.levels[chain]) + 1);
                    next.map_or(f32::MAX, |cost| cost / self.pulls[chain].up.max(1e-6))
                };
                let best = self.members[cut].iter().min_by(|a, b| price(a).total_cmp(&price(b)));
                let Some(&chain) = best else { break };
                self.shift(chain as usize, 1);
            }
        }
        for chain in 0..self.levels.len() {
            while self.levels[chain] > self.least[chain] && self.can_spare(chain) {
                self.shift(chain, -1);
            }
        }
    }

    pub fn set_level(&mut self, chain: usize, level: u8) {
        while self.levels[chain] != level {
            self.shift(chain, if level > self.levels[chain] { 1 } else { -1 });
        }
    }

    fn shift(&mut self, chain: usize, step: i8) {
        self.levels[chain] = self.levels[chain].wrapping_add_signed(step);
        for &index in &self.cuts_of[chain] {
            let cut = &mut self.cuts[index as usize];
            let lower = cut.slack.min(cut.slack + i16::from(step));
            cut.slack += i16::from(step);
            if lower == 0 || lower == -1 {
                let change = -f32::from(step) * cut.weight;
                let (up, down) = if lower == 0 { (0.0, change) } else { (change, 0.0) };
                Self::pull(&mut self.pulls, &self.members[index as usize], up, down);
                self.work += 10 + self.members[index as usize].len() as u64;
            }
        }
        self.work += 2 * self.cuts_of[chain].len() as u64;
    }

    fn add_weight(&mut self, index: usize, weight: f32) {
        let cut = &mut self.cuts[index];
        cut.weight += weight;
        if cut.slack <= 0 {
            let up = if cut.slack < 0 { weight } else { 0.0 };
            Self::pull(&mut self.pulls, &self.members[index], up, weight);
        }
    }

    fn pull(pulls: &mut [Pull], members: &[u32], up: f32, down: f32) {
        for &chain in members {
            let pull = &mut pulls[chain as usize];
            (pull.up, pull.down) = (pull.up + up, pull.down + down);
        }
    }
}

#[cfg(test)]
impl Cover {
    /// Asserts that slacks, pulls and memberships equal a recount. Returns the short cuts.
    pub fn recount(&self, need: impl Fn(&[u32]) -> u8) -> usize {
        let mut pulls = vec![Pull::default(); self.levels.len()];
        let mut cuts_of = vec![Vec::new(); self.levels.len()];
        for (number, (cut, members)) in (0..).zip(self.cuts.iter().zip(&self.members)) {
            let levels = members.iter().map(|&chain| i16::from(self.levels[chain as usize]));
            assert_eq!(cut.slack, levels.sum::<i16>() - i16::from(need(members)));
            let [up, down] = [0, 1].map(|below| if cut.slack < below { cut.weight } else { 0.0 });
            Self::pull(&mut pulls, members, up, down);
            members.iter().for_each(|&chain| cuts_of[chain as usize].push(number));
        }
        for (kept, recounted) in self.pulls.iter().zip(pulls) {
            let error = (kept.up - recounted.up).abs() + (kept.down - recounted.down).abs();
            assert!(error < 0.01, "{kept:?} for {recounted:?}");
        }
        assert_eq!(self.cuts_of, cuts_of);
        assert_eq!(self.known, self.members.iter().map(|all| fxhash::hash64(&all[..])).collect());
        self.cuts.iter().filter(|cut| cut.slack < 0).count()
    }

    pub fn cut_count(&self) -> usize {
        self.cuts.len()
    }
}
