//! One sweep's work on a bush: flow shifts to its cheaper side, and its surcharges move.

use super::bush::{Arc, Bush, PATH, Segment};
use crate::solving::bound::demands::Demand;
use crate::solving::bound::effort::Meter;
use crate::solving::bound::fibers::backbone::Backbone;
use crate::solving::bound::fibers::links::{LinkView, Links};
use crate::solving::bound::line_search::{Hinge, line_search};

/// Routes whose prices differ by less, in average fibers, are in balance.
pub(super) const LEAST_GAP: f32 = 0.005;

pub(super) struct Balancer<'a> {
    backbone: &'a Backbone,
    links: &'a mut Links,
    meter: &'a Meter<'a>,
    views: Vec<LinkView>,
    /// For each junction, the cheapest route to it and the dearest used one.
    labels: Vec<[Label; 2]>,
    /// The segments of those two routes, back to where they part.
    sides: [Vec<usize>; 2],
    hinges: Vec<Hinge>,
}

#[derive(Clone, Copy)]
struct Label {
    price: f32,
    last_segment: u32,
}

const CHEAP: usize = 0;
const DEAR: usize = 1;
/// How the flow on each side changes.
const SIGNS: [i32; 2] = [1, -1];

impl<'a> Balancer<'a> {
    pub fn new(backbone: &'a Backbone, links: &'a mut Links, meter: &'a Meter<'a>) -> Self {
        links.surcharges.fill(Default::default());
        let (labels, sides, hinges) = Default::default();
        Self { backbone, views: links.views(), links, meter, labels, sides, hinges }
    }

    /// At each junction, shifts flow from the dearest used route there to the cheapest.
    /// Returns whether any flow moved.
    pub fn shift_flow(&mut self, bush: &mut Bush, demand: &Demand) -> bool {
        self.label(bush, demand);
        let mut moved = false;
        for junction in (1..self.labels.len()).rev() {
            let [cheap, dear] = self.labels[junction];
            if cheap.last_segment == dear.last_segment || dear.price < cheap.price + LEAST_GAP {
                continue;
            }
            if self.meter.spent() {
                break;
            }
            let fork = self.trace_sides(bush, junction);
            let [cheap_before, dear_before] = self.labels[fork];
            self.meter.charge(15 + 8 * (self.sides[CHEAP].len() + self.sides[DEAR].len()));
            let gap = (dear.price - dear_before.price) - (cheap.price - cheap_before.price);
            let most = self.sides[DEAR].iter().map(|&index| bush.segments[index].flow).min();
            if let Some(most) = most.filter(|&most| most > 0 && gap > LEAST_GAP) {
                self.shift(bush, most, demand);
                self.meter.charge(100 + 10 * self.hinges.len());
                moved = true;
            }
        }
        moved
    }

    fn label(&mut self, bush: &Bush, demand: &Demand) {
        let label = |price| Label { price, last_segment: 0 };
        self.labels.clear();
        self.labels.push([label(0.0); 2]);
        self.labels.resize(bush.junction_count(), [label(f32::INFINITY), label(f32::NEG_INFINITY)]);
        for (last_segment, segment) in (0..).zip(&bush.segments) {
            let price_of = |arc: &Arc| {
                let view = &self.views[arc.link.index()];
                let cap = self.backbone.cap(demand, arc.link);
                view.trial_weight.max(0.0)
                    + trial_surcharge(arc, segment.paths(), view, cap).max(0.0)
            };
            let price: f32 = bush.arcs[segment.arcs()].iter().map(price_of).sum();
            let [cheap, dear] = self.labels[segment.from as usize]
                .map(|from| Label { price: from.price + price, last_segment });
            let known = &mut self.labels[segment.to as usize];
            if cheap.price < known[CHEAP].price {
                known[CHEAP] = cheap;
            }
            if dear.price > known[DEAR].price && segment.flow > 0 {
                known[DEAR] = dear;
            }
        }
        self.meter.charge(50 + 20 * bush.segments.len() + 3 * bush.arcs.len());
    }

    /// Follows both routes back from `junction`, and returns the junction where they part.
    fn trace_sides(&mut self, bush: &Bush, junction: usize) -> usize {
        self.sides.iter_mut().for_each(Vec::clear);
        let mut at = [junction; 2];
        loop {
            let side = usize::from(at[DEAR] > at[CHEAP]);
            let index = self.labels[at[side]][side].last_segment as usize;
            self.sides[side].push(index);
            at[side] = bush.segments[index].from as usize;
            if at[CHEAP] == at[DEAR] {
                return at[CHEAP];
            }
        }
    }

    fn shift(&mut self, bush: &mut Bush, most: u32, demand: &Demand) {
        let load_per_path = self.load_per_path(demand);
        let Self { backbone, links, views, sides, hinges, .. } = self;
        let signed = || {
            sides
                .iter()
                .zip(SIGNS)
                .flat_map(|(side, sign)| side.iter().map(move |&index| (index, sign)))
        };
        hinges.clear();
        signed().for_each(|(index, sign)| {
            let (segment, sign) = (&bush.segments[index], sign as f32);
            hinges.extend(bush.arcs[segment.arcs()].iter().flat_map(|arc| {
                let view = &views[arc.link.index()];
                let level =
                    trial_surcharge(arc, segment.paths(), view, backbone.cap(demand, arc.link));
                [
                    Hinge { level: view.trial_weight, slope: sign * view.penalty * load_per_path },
                    Hinge { level, slope: sign * view.surcharge_penalty },
                ]
            }));
        });
        let shift = (line_search(hinges, most as f32 / PATH as f32) * PATH as f32) as u32;
        signed().for_each(|(index, sign)| {
            let (segment, change) = (&mut bush.segments[index], sign * shift.min(most) as i32);
            segment.flow = segment.flow.saturating_add_signed(change);
            let load = change as f32 / PATH as f32 * load_per_path;
            for link in bush.arcs[segment.arcs()].iter().map(|arc| arc.link.index()) {
                views[link].trial_weight += load * views[link].penalty;
                links.load[link] += f64::from(load);
            }
        });
    }

    fn load_per_path(&self, demand: &Demand) -> f32 {
        demand.services() as f32 / self.backbone.channels as f32
    }

    pub fn update_surcharges(&mut self, bush: &mut Bush, demand: &Demand) {
        let load_per_path = self.load_per_path(demand);
        self.meter.charge(2 * bush.segments.len());
        // Every link but a candidate has room for one path.
        let may_pay = |segment: &&mut Segment| segment.surcharged || segment.flow > PATH;
        for segment in bush.segments.iter_mut().filter(may_pay) {
            segment.surcharged = false;
            for arc in &mut bush.arcs[segment.arcs()] {
                let (view, cap) =
                    (&self.views[arc.link.index()], self.backbone.cap(demand, arc.link));
                arc.surcharge = trial_surcharge(arc, segment.paths(), view, cap).max(0.0);
                segment.surcharged |= arc.surcharge > 0.0;
                // More fibers would not lift a cap, so its surcharge does not pull at them.
                if cap.is_none() {
                    let sums = &mut self.links.surcharges[arc.link.index()];
                    sums.total += load_per_path * arc.surcharge;
                    sums.payers += load_per_path * f32::from(arc.surcharge > 0.0);
                    sums.most_paths = sums.most_paths.max(segment.paths());
                }
            }
            self.meter.charge(15 + 3 * segment.arcs().len());
        }
    }
}

/// The surcharge on `arc` with so many `paths` on it, if that could be negative.
#[inline]
fn trial_surcharge(arc: &Arc, paths: f32, view: &LinkView, cap: Option<u32>) -> f32 {
    arc.surcharge + view.surcharge_penalty * (paths - cap.map_or(view.fibers, |cap| cap as f32))
}
