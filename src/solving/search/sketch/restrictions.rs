//! What bends a link's cost away from the plain staircase: reserved channels, a ceiling on its
//! fibers, and a price for building it.

use crate::solving::search::problem::Problem;

/// In slots: the price of a path on a link that is full to its ceiling, and the fibers below that
/// over which it falls by a factor of e.
const CEILING_PRICE: f32 = 4.0;
const CEILING_WIDTH: f32 = 0.07;
const MOST_CEILING_PRICE: f32 = 40.0;
/// Until candidates are chosen, their paths share the build price as if there were this many fibers' worth more.
const HOPED_FILL: f32 = 0.5;
/// Above the price of any way round.
const SHUT_PRICE: f32 = 1000.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Restrictions {
    /// All channels, in multiples of those that are not reserved.
    pub stretch: f32,
    ceiling: f32,
    /// For a candidate, in mean fibers.
    build: Option<f32>,
}

impl Restrictions {
    const NONE: Self = Self { stretch: 1.0, ceiling: f32::INFINITY, build: None };

    /// By link. `None` if no link has any.
    pub fn of_links(problem: &Problem<'_>) -> Option<Vec<Self>> {
        let channels = problem.channels() as f32;
        let restrictions = problem.links().zip(&problem.network.links).map(|(id, link)| {
            let open = channels - link.reserved.len() as f32;
            let ceiling = link.ceiling.map_or(f32::INFINITY, |_| link.most_fibers() as f32);
            Self {
                stretch: channels / open.max(1.0),
                ceiling: if open == 0.0 { 0.0 } else { ceiling },
                build: link.edges.is_empty().then(|| problem.build_weight(id)),
            }
        });
        Some(restrictions.collect())
            .filter(|restrictions: &Vec<_>| restrictions.iter().any(|&one| one != Self::NONE))
    }

    /// What a path pays for them, in slots, where the load fills so many fibers.
    #[inline]
    pub fn price(&self, fill: f32, is_open: Option<bool>) -> f32 {
        let crowding = CEILING_PRICE * ((fill - self.ceiling) / CEILING_WIDTH).exp();
        let building = self.build.map_or(0.0, |build| match is_open {
            None => build / (fill + HOPED_FILL),
            Some(true) => 0.0,
            Some(false) => SHUT_PRICE,
        });
        crowding.min(MOST_CEILING_PRICE) + building
    }
}
