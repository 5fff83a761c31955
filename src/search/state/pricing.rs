//! How a link's tariff follows from its usage and from the terms that the schedule sets.
//!
//! Fiber number k of a link is its level k. A slot is one channel of one fiber.

use super::usage::Usage;
use crate::route::{MAX_LINK_PRICE, Tariff};

/// What the schedule has decided for one link.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::search) struct Terms {
    /// Paid by every path.
    pub base: u16,
    /// Levels that cost nothing more.
    pub granted: u16,
    /// A level whose price is multiplied by `pressure`.
    pub pressed: u16,
    pub pressure: f32,
    /// Paid by each path of a service beyond the fibers that the service may use.
    pub width_penalty: u16,
}

#[derive(Clone, Debug, PartialEq)]
pub(in crate::search) enum Pricing {
    /// Entry `n` is the price of entering a level that `n` channels already reach. It falls with
    /// `n`, so a thinly used fiber repels and a well used one attracts.
    Shared(Vec<f32>),
    /// Every level above the granted ones is a conflict, at this price plus the slot's penalty.
    Capped(u16),
}

impl Pricing {
    pub fn tariff(&self, usage: &Usage, terms: &Terms) -> Tariff {
        match self {
            Self::Shared(_) => {
                let full = usage.top().max(terms.granted);
                let last = (knob!("last", 0.0) * 24.0) as u16;
                let step = |level: u16| terms.base + self.level_price(usage, terms, level);
                Tariff { full, steps: [full.saturating_sub(2), full - 1, full, full + 1].map(step) }.with_last(last)
            }
            Self::Capped(conflict) => {
                let base = terms.base;
                Tariff { full: terms.granted, steps: [base, base, base, base + conflict] }.with_last((knob!("blast", 0.0) * 24.0) as u16)
            }
        }
    }

    /// What the `width`-th path of one service pays on top of its channel's price.
    pub fn width_price(&self, usage: &Usage, terms: &Terms, width: u16) -> u32 {
        if width <= terms.granted {
            return 0;
        }
        u32::from(match self {
            Self::Shared(_) if width <= usage.top() => self.level_price(usage, terms, width),
            _ => terms.width_penalty,
        })
    }

    /// The most paths of one service that do not by themselves add a fiber.
    pub fn allowed_width(&self, usage: &Usage, terms: &Terms) -> u16 {
        match self {
            Self::Shared(_) => terms.granted.max(usage.top()),
            Self::Capped(_) => terms.granted,
        }
    }

    #[inline]
    fn level_price(&self, usage: &Usage, terms: &Terms, level: u16) -> u16 {
        match self {
            Self::Shared(curve) if level > terms.granted => {
                let pressure = if level == terms.pressed { terms.pressure } else { 1.0 };
                let price = curve[usize::from(usage.channels_at(level))] * pressure;
                (price as u16).min(MAX_LINK_PRICE)
            }
            _ => 0,
        }
    }
}

impl Tariff {
    fn with_last(mut self, last: u16) -> Self {
        self.steps[2] += last;
        self.steps[1] += last / 3;
        self
    }
}
