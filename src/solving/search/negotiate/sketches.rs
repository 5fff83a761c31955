//! When a cycle draws a new sketch, and when that replaces the routes that have been negotiated.

use crate::model::Bill;

/// A sketch has converged after this many passes, times the share of the time that it deserves.
const PASSES_TO_CONVERGE: f64 = 300.0;
/// One that has not is drawn again if it can have this many times as long.
const LONGER: f64 = 1.5;
/// What a sketch must save on the earlier one, to be worth losing the negotiation since.
const LEAST_SAVING: f64 = 0.015;
/// A sketch that deserves this share decides the cost alone, and any saving will do.
const DECISIVE_SHARE: f64 = 0.7;
/// What it must save on routes that came from elsewhere. Channels then take some back.
const LEAST_SAVING_ON_ROUTES: f64 = 0.04;

#[derive(Default)]
pub(super) struct Sketches {
    last: Option<Drawn>,
    /// The estimate of the sketch that the routes rest on.
    promised: Option<Bill>,
}

#[derive(Clone, Copy)]
struct Drawn {
    share: f64,
    passes: u64,
    /// As a share of the budget.
    length: f64,
}

impl Sketches {
    pub fn drawn(&mut self, share: f64, passes: u64, length: f64) {
        self.last = Some(Drawn { share, passes, length });
    }

    pub fn adopted(&mut self, estimate: Bill) {
        self.promised = Some(estimate);
    }

    /// `length_for` tells how long a sketch could now be, from the share that it deserves.
    pub fn can_be_bettered(&self, length_for: impl Fn(f64) -> f64) -> bool {
        self.last.is_none_or(|Drawn { share, passes, length }| {
            (passes as f64) < PASSES_TO_CONVERGE * share && length_for(share) > LONGER * length
        })
    }

    /// The estimate below which a sketch that deserves `share` replaces routes that cost `present`.
    pub fn to_beat(&self, share: f64, present: Bill) -> Bill {
        let (saving, bill) = match self.promised {
            Some(promised) => (LEAST_SAVING * (1.0 - share / DECISIVE_SHARE).max(0.0), promised),
            None => (LEAST_SAVING_ON_ROUTES, present),
        };
        Bill { total: ((1.0 - saving) * bill.total as f64) as u64, ..bill }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn bill(total: u64) -> Bill {
        Bill { total, ..Bill::default() }
    }

    #[test]
    fn a_sketch_is_drawn_again_only_if_it_was_short_and_can_be_longer() {
        let is_redrawn = |passes, length| {
            let mut sketches = Sketches::default();
            sketches.drawn(0.1, passes, 0.01);
            sketches.can_be_bettered(|_| length)
        };
        assert!(Sketches::default().can_be_bettered(|_| 0.0));
        assert!(is_redrawn(10, 0.02));
        assert!(!is_redrawn(10, 0.012));
        assert!(!is_redrawn(40, 0.02));
    }

    #[test]
    fn a_sketch_is_compared_with_the_one_that_the_routes_rest_on() {
        let mut sketches = Sketches::default();
        assert_eq!(sketches.to_beat(0.0, bill(1000)).total, 960);
        sketches.adopted(bill(2000));
        assert_eq!(sketches.to_beat(0.0, bill(1000)).total, 1970);
        assert_eq!(sketches.to_beat(0.9, bill(1000)).total, 2000);
    }
}
