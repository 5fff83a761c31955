//! The moves that change the fiber layout: `close` takes a fiber away, `buy` grants one.
//!
//! They steer the number of conflicts along a target that cools to 0. Below it, the fibers that
//! look least needed are closed. Above it, the links that have hurt longest get one more.

use rand::RngExt;

use super::census::Census;
use crate::network::LinkId;
use crate::search::Rng;
use crate::search::layout::Layout;
use crate::search::state::State;

#[derive(Clone, Copy, Debug, Default)]
struct Record {
    /// A fading sum of its conflicts. A link that was just closed starts below 0.
    pain: f32,
    /// Fibers bought for it.
    purchases: f32,
}

pub(super) struct Grants<'s> {
    pub layout: &'s mut Layout,
    slot: f32,
    records: Vec<Record>,
    first_conflicts: Option<u32>,
    /// Purchases that may be made now.
    credit: f64,
    rounds_since_close: u32,
    round: u64,
    progress: f64,
    pub closes: u64,
    pub buys: u64,
}

impl<'s> Grants<'s> {
    pub fn new(state: &State<'_>, layout: &'s mut Layout, slot: f64) -> Self {
        state.problem.links().for_each(|link| layout.follow(link, |link| state.granted(link)));
        let records = vec![Record::default(); state.problem.network.links.len()];
        Self {
            layout,
            slot: slot as f32,
            records,
            first_conflicts: None,
            credit: 0.0,
            rounds_since_close: 0,
            round: 1000,
            progress: 0.0,
            closes: 0,
            buys: 0,
        }
    }

    /// Updates the grants, and `census` with them. Returns whether any link was closed.
    pub fn revise(
        &mut self,
        state: &mut State<'_>,
        census: &mut Census,
        progress: f64,
        rng: &mut Rng,
    ) -> bool {
        self.round += 1;
        for &link in &census.underused {
            self.grant(state, link, state.usage(link).fibers());
        }
        let first = f64::from(*self.first_conflicts.get_or_insert(census.conflicts));
        let left = (1.0 - progress / knob!("finish", 0.97)).max(0.0);
        let target = self.records.len() as f64 * knob!("open", 0.04) * left;
        let tolerated = target + first * knob!("first", 0.1) * left.powf(knob!("tpow", 3.0));
        self.buy(state, census, tolerated, progress);
        self.rounds_since_close += 1;
        let room = target - f64::from(census.conflicts);
        let is_due = census.conflicts == 0
            || (room >= 0.0 && self.rounds_since_close > knob!("cgap", 3) as u32);
        if is_due {
            self.close(state, census, room, rng);
            self.rounds_since_close = 0;
        }
        is_due
    }

    pub fn grant(&mut self, state: &mut State<'_>, link: LinkId, fibers: u16) {
        state.edit_tariff(link, |tariff| tariff.full = fibers);
        self.layout.follow(link, |link| state.granted(link));
    }

    fn buy(&mut self, state: &mut State<'_>, census: &mut Census, target: f64, progress: f64) {
        let keep = 1.0 - knob!("pdecay", 0.004) as f32;
        self.records.iter_mut().for_each(|record| {
            record.pain = if record.pain.abs() < 0.01 { 0.0 } else { record.pain * keep }
        });
        for &link in &census.overloaded {
            let record = &mut self.records[link.index()];
            let factor = 1.0
                + knob!("bpar", 2.0) as f32 * (shortage(state, link, 0) - shortage(state, link, 1));
            record.pain += factor
                * (state.usage(link).conflicts(state.granted(link)) as f32)
                    .powf(knob!("ppow", 0.6) as f32);
        }
        let (conflicts, overloaded) = (f64::from(census.conflicts), census.overloaded.len() as f64);
        let excess = (conflicts - target * knob!("band", 1.3)).max(0.0) / conflicts.max(1.0);
        // With few rounds left, each must do more.
        let pace = (progress - std::mem::replace(&mut self.progress, progress))
            / (1.0 - progress).max(0.01);
        let haste = knob!("haste", 1.0) * pace * (1.0 + knob!("haste2", 3.0) * progress);
        self.credit =
            (self.credit + overloaded * (haste * excess).min(0.5)).min(1.0 + overloaded / 2.0);
        if target == 0.0 {
            self.credit += knob!("endrate", 0.02) * (overloaded + 5.0);
        }
        let pain = |link: &LinkId| self.records[link.index()].pain;
        census.overloaded.sort_unstable_by(|a, b| pain(a).total_cmp(&pain(b)));
        let limit = knob!("pain", 300) as f32
            * (knob!("hastep", 0.0003) / pace.max(1e-9)).min(1.0).sqrt() as f32;
        let mut stuck = self.round % knob!("buygap", 20) as u64 == 0;
        while let Some(link) = census
            .overloaded
            .pop_if(|link| self.credit >= 1.0 || (stuck && self.records[link.index()].pain > limit))
        {
            stuck = false;
            self.grant(state, link, state.granted(link) + 1);
            state.edit_penalties(link, |_, old| old / 2);
            let record = &mut self.records[link.index()];
            (record.pain, record.purchases) = (0.0, record.purchases + 1.0);
            self.credit = (self.credit - 1.0).max(0.0);
            self.buys += 1;
        }
    }

    /// Closes fibers until their paths have used up `room`.
    fn close(&mut self, state: &mut State<'_>, census: &mut Census, mut room: f64, rng: &mut Rng) {
        let closable = state.problem.links().filter(|&link| is_closable(state, link));
        let mut candidates: Vec<_> = closable
            .map(|link| {
                (
                    self.reluctance(state, link)
                        * (1.0 + knob!("cnoise", 0.5) as f32 * rng.random::<f32>()),
                    link,
                )
            })
            .collect();
        candidates.sort_unstable_by_key(|candidate| candidate.0.to_bits());
        for (_, link) in candidates {
            let granted = state.granted(link);
            if !is_closable(state, link) || !self.layout.can_spare(link, granted) {
                continue;
            }
            room -= f64::from(state.usage(link).channels_at(granted)) + 1.0;
            for mate in mates(state, link).collect::<Vec<_>>() {
                if self.layout.can_spare(mate, granted) {
                    self.grant(state, mate, granted - 1);
                    self.records[mate.index()].pain = -(knob!("grace", 60) as f32);
                    census.overloaded.push(mate);
                    self.closes += 1;
                }
            }
            if room < 0.0 {
                break;
            }
        }
    }

    /// How hard it looks to do without the last fiber of `link`, for each fiber that this saves.
    fn reluctance(&self, state: &State<'_>, link: LinkId) -> f32 {
        let (usage, fewer) = (state.usage(link), state.granted(link) - 1);
        let displaced = f32::from(usage.channels_at(fewer + 1))
            + knob!("wdisp", 2.0) as f32 * usage.services_above(fewer) as f32;
        let room = f32::from(fewer) * state.problem.channels() as f32 * knob!("srho", 0.9) as f32;
        let contest = state.prices().penalty_sum(link) as f32 / self.slot;
        let work = 1.0
            + knob!("dmix", 0.5) as f32 * displaced
            + (usage.load as f32 - room).max(0.0)
            + knob!("cpar", 0.5) as f32
                * state.problem.channels() as f32
                * shortage(state, link, -1)
            + knob!("chist", 0.1) as f32 * contest;
        let history = 1.0 + knob!("fail", 0.1) as f32 * self.records[link.index()].purchases;
        work * history / (mates(state, link).count() as f32).powf(knob!("mates", 0.5) as f32)
    }
}

fn is_closable(state: &State<'_>, link: LinkId) -> bool {
    let usage = state.usage(link);
    state.granted(link) > usage.floor && state.granted(link) == usage.fibers()
}

/// The links of the same chain that carry much the same paths, and so can be closed with `link`.
fn mates(state: &State<'_>, link: LinkId) -> impl Iterator<Item = LinkId> {
    let chains = &state.problem.chains;
    let most_load = state.usage(link).load + state.problem.channels() as u32 / 10;
    chains.links(chains.chain_of(link)).iter().copied().filter(move |&mate| {
        is_closable(state, mate)
            && state.granted(mate) == state.granted(link)
            && state.usage(mate).load <= most_load
    })
}

/// How short of slots the junctions at the ends of `link`'s chain would be with `change` fibers more on it.
fn shortage(state: &State<'_>, link: LinkId, change: i32) -> f32 {
    let problem = state.problem;
    let chain = problem.chains.chain_of(link);
    let links = problem.chains.links(chain);
    let ends = problem.chains.graph.ends(chain).map(|j| problem.chains.node_of(j));
    [links[0], links[links.len() - 1]]
        .into_iter()
        .zip(ends)
        .map(|(last, node)| {
            let moves = state.granted(last) == state.granted(link);
            let room = problem.headroom(node, |l| {
                (
                    u32::from(state.granted(l)).wrapping_add_signed(if l == last && moves {
                        change
                    } else {
                        0
                    }),
                    state.usage(l).load,
                )
            });
            (knob!("nroom", 0.3) as f32 - room).max(0.0)
        })
        .sum()
}
