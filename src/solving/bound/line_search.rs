//! How much flow to shift from one route to another, until their prices meet.

/// Evaluations of one search. The next sweep goes on where it ends.
const NEWTON_STEPS: usize = 3;
/// The search goes on to a finer gap than its callers ask, so that routes stay in balance a while.
const FINE_GAP: f32 = 1e-4;

/// A price of `max(0, level + slope * shift)`. It falls on the route that the flow leaves.
#[derive(Clone, Copy)]
pub(super) struct Hinge {
    pub level: f32,
    pub slope: f32,
}

/// The shift, up to `most`, at which both routes have about the same price: Newton's method, kept
/// inside a bracket.
pub(super) fn line_search(hinges: &[Hinge], most: f32) -> f32 {
    let (mut shift, mut low, mut high) = (0.0, 0.0, f32::INFINITY);
    for _ in 0..NEWTON_STEPS {
        let (gap, slope) = gap_at(hinges, shift);
        if gap.abs() < FINE_GAP || gap > 0.0 && shift == most {
            break;
        }
        *(if gap > 0.0 { &mut low } else { &mut high }) = shift;
        shift = (shift + gap / slope).min(most);
        if shift <= low || shift >= high {
            shift = low.midpoint(high.min(most));
        }
    }
    shift
}

/// How much dearer the route that the flow leaves still is after `shift`, and how fast that falls.
fn gap_at(hinges: &[Hinge], shift: f32) -> (f32, f32) {
    let (mut gap, mut slope) = (0.0, f32::MIN_POSITIVE);
    for hinge in hinges {
        let price = (hinge.level + hinge.slope * shift).max(0.0);
        gap -= price.copysign(hinge.slope);
        slope += f32::from(price > 0.0) * hinge.slope.abs();
    }
    (gap, slope)
}
