//! The distances inside a bush, and the segments that are worth keeping.

use super::bush::Bush;

/// The rounds that a segment may go without flow. Each one kept slows every sweep.
const MOST_IDLE_ROUNDS: u8 = 3;

/// Scratch space for one bush after another.
#[derive(Default)]
pub(super) struct Pruner {
    junctions: Vec<Junction>,
    /// For each segment, the distance of its far end by way of it.
    distances_by: Vec<u32>,
    stays: Vec<bool>,
}

#[derive(Clone, Copy)]
struct Junction {
    /// From the source.
    distance: u32,
    has_flow: bool,
    /// Whether segments that stay lead from it to the target.
    leads_on: bool,
}

impl Pruner {
    /// Returns the length of the shortest route in `bush`, which is not empty.
    pub fn measure(&mut self, bush: &Bush, lengths: &[u32]) -> u32 {
        let unreached = Junction { distance: u32::MAX, has_flow: false, leads_on: false };
        self.junctions.clear();
        self.junctions.push(Junction { distance: 0, ..unreached });
        self.junctions.resize(bush.junction_count(), unreached);
        self.distances_by.clear();
        for segment in &bush.segments {
            let lengths = bush.arcs[segment.arcs()].iter().map(|arc| lengths[arc.link.index()]);
            let start = self.junctions[segment.from as usize].distance;
            let distance = lengths.fold(start, u32::saturating_add);
            let end = &mut self.junctions[segment.to as usize];
            end.distance = end.distance.min(distance);
            end.has_flow |= segment.flow > 0;
            self.distances_by.push(distance);
        }
        let target = &mut self.junctions[bush.junction_count() - 1];
        target.leads_on = true;
        target.distance
    }

    /// Which segments of the bush just measured stay: those with flow, those that had some lately
    /// and are a detour of at most `margin`, and those that are needed to reach the others.
    pub fn choose_segments(&mut self, bush: &mut Bush, margin: u32) -> &[bool] {
        self.stays.resize(bush.segments.len(), false);
        for (index, segment) in bush.segments.iter_mut().enumerate().rev() {
            let used = segment.flow > 0;
            segment.idle_rounds = if used { 0 } else { segment.idle_rounds.saturating_add(1) };
            let end = self.junctions[segment.to as usize];
            let detour = self.distances_by[index] - end.distance;
            let close = detour <= margin && segment.idle_rounds <= MOST_IDLE_ROUNDS;
            let needed = detour == 0 && !end.has_flow;
            self.stays[index] = end.leads_on && (used || close || needed);
            self.junctions[segment.from as usize].leads_on |= self.stays[index];
        }
        &self.stays
    }
}
