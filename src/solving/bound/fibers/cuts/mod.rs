//! The search for inequalities that the present fibers violate.

mod grown;
mod odd;
mod parity;
mod region;
mod walk;
mod wide;

use rand::SeedableRng;
use rand_xoshiro::Xoshiro256PlusPlus;

use super::backbone::Backbone;
use super::links::Links;
use super::pool::{Family, Pool};
use crate::model::network::{Crossing, LinkId};
use crate::solving::bound::effort::Meter;
use region::Region;

/// An inequality that fails by less, in fibers, is not worth a row.
const LEAST_VIOLATION: f64 = 0.02;
/// A cut of more links is no explanation.
const MOST_LINKS_SHOWN: usize = 8;

struct Method {
    run: fn(&mut Context),
    /// Its part of the work that a round allows.
    share: f64,
    /// How often a round may call it again. It bounds the work on small networks.
    calls_per_link: usize,
}

/// The general methods have about equal shares. An odd cut is small, and takes less to find.
const METHODS: [Method; 5] = [
    Method { run: wide::separate, share: 0.3, calls_per_link: 0 },
    Method { run: grown::from_random_node, share: 0.3, calls_per_link: 2 },
    Method { run: walk::from_row, share: 0.4, calls_per_link: 1 },
    Method { run: odd::from_random_node, share: 0.1, calls_per_link: 1 },
    Method { run: parity::separate, share: 0.3, calls_per_link: 0 },
];

pub(super) struct Separator<'a> {
    region: Region<'a>,
    rng: Xoshiro256PlusPlus,
    narrow: NarrowCuts,
    /// The ticks that each method may still use. One that overdraws sits out some rounds.
    allowance: [f64; METHODS.len()],
}

/// What the methods work with during one round.
struct Context<'r, 'a> {
    region: &'r mut Region<'a>,
    rng: &'r mut Xoshiro256PlusPlus,
    narrow: &'r mut NarrowCuts,
    pool: &'r mut Pool<'a>,
    fibers: &'r [f64],
    load: &'r [f64],
    meter: &'r Meter<'r>,
}

/// For each link, the narrow cut starting with it that lacks the most fibers.
type NarrowCuts = Vec<Option<(u32, Vec<LinkId>, Crossing)>>;

impl<'a> Separator<'a> {
    pub fn new(backbone: &'a Backbone) -> Self {
        Self {
            region: Region::new(backbone),
            rng: Xoshiro256PlusPlus::seed_from_u64(0),
            narrow: vec![None; backbone.graph.link_count()],
            allowance: [0.0; METHODS.len()],
        }
    }

    /// Adds the violated cuts around single nodes. It takes no notice of the budget.
    pub fn around_each_node(&mut self, links: &Links, pool: &mut Pool<'a>, meter: &Meter) {
        let Self { region, rng, narrow, .. } = self;
        let (fibers, load) = (&links.carrying(), &links.load);
        let mut context = Context { region, rng, narrow, pool, fibers, load, meter };
        for node in context.region.backbone.graph.nodes() {
            context.region.clear();
            context.region.toggle(node, fibers, meter);
            if context.region.depth().is_some() {
                context.keep_border();
            }
        }
    }

    /// Adds rows that the fibers of `links` violate to `pool`, in about `ticks` of work.
    pub fn separate(&mut self, links: &Links, pool: &mut Pool<'a>, ticks: f64, meter: &Meter) {
        let Self { region, rng, narrow, allowance } = self;
        let (fibers, load) = (&links.carrying(), &links.load);
        let mut context = Context { region, rng, narrow, pool, fibers, load, meter };
        for (Method { run, share, calls_per_link }, allowance) in METHODS.into_iter().zip(allowance)
        {
            *allowance = allowance.min(0.0) + share * ticks;
            for _ in 0..=calls_per_link * fibers.len() {
                if *allowance <= 0.0 || meter.spent() {
                    break;
                }
                let before = meter.ticks();
                run(&mut context);
                *allowance -= (meter.ticks() - before) as f64;
            }
        }
    }

    /// The narrow cuts seen that lack the most fibers.
    pub fn narrow_cuts(&self) -> impl Iterator<Item = (&[LinkId], Crossing)> {
        self.narrow.iter().flatten().map(|(_, links, traffic)| (&links[..], *traffic))
    }
}

impl Context<'_, '_> {
    /// Makes a row of the region's border, and returns its links.
    fn keep_border(&mut self) -> Vec<LinkId> {
        let (links, needed) = (self.region.border(self.meter), self.region.needed());
        if (1..=MOST_LINKS_SHOWN).contains(&links.len()) {
            let lacking = needed.saturating_sub(self.region.backbone.floor_of(&links));
            let worst = &mut self.narrow[links[0].index()];
            if worst.as_ref().is_none_or(|worst| lacking > worst.0) {
                *worst = Some((lacking, links.clone(), self.region.traffic()));
            }
        }
        self.pool.add(links.clone(), needed, Family::Cut);
        links
    }
}
