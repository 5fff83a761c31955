//! The flow of one demand, on an acyclic part of the network: a bush, as in Dial's algorithm B for
//! traffic assignment.
//!
//! A long route has many detours that are independent of each other. A list of routes would need
//! their combinations; a bush holds each once.

use std::ops::Range;

use crate::model::network::LinkId;

/// The flow of one path. Flows are integers, so that they stay conserved.
pub(super) const PATH: u32 = 1 << 20;

/// A link of the bush.
#[derive(Clone, Copy)]
pub(super) struct Arc {
    pub link: LinkId,
    /// The multiplier of "one service has no more paths here than the link has fibers", or than its cap.
    pub surcharge: f32,
}

/// The arcs from one junction to the next. Junctions are numbered in topological order, from the
/// source to the target.
#[derive(Clone)]
pub(super) struct Segment {
    pub from: u32,
    pub to: u32,
    pub arcs: Range<u32>,
    /// Of one service.
    pub flow: u32,
    /// Whether any arc has a surcharge.
    pub surcharged: bool,
    /// The rounds since it last had flow.
    pub idle_rounds: u8,
}

#[derive(Default)]
pub(super) struct Bush {
    /// Sorted by the junction they lead to.
    pub segments: Box<[Segment]>,
    pub arcs: Box<[Arc]>,
    /// The sweeps that it still sits out, because it was in balance.
    pub rest: u8,
}

impl Segment {
    pub fn arcs(&self) -> Range<usize> {
        self.arcs.start as usize..self.arcs.end as usize
    }

    pub fn paths(&self) -> f32 {
        self.flow as f32 / PATH as f32
    }
}

impl Bush {
    /// All `paths` on one route.
    pub fn along(route: &[LinkId], paths: u32) -> Self {
        let (arcs, flow) = (0..route.len() as u32, paths * PATH);
        Self {
            segments: [Segment { from: 0, to: 1, arcs, flow, surcharged: false, idle_rounds: 0 }]
                .into(),
            arcs: route.iter().map(|&link| Arc { link, surcharge: 0.0 }).collect(),
            rest: 0,
        }
    }

    pub fn is_split(&self) -> bool {
        self.segments.len() > 1
    }

    pub fn junction_count(&self) -> usize {
        self.segments.last().map_or(0, |last| last.to as usize + 1)
    }

    pub fn bytes(&self) -> isize {
        (size_of_val(&*self.segments) + size_of_val(&*self.arcs)) as isize
    }

    pub fn surcharged_arcs(&self) -> impl Iterator<Item = &Arc> {
        let segments = self.segments.iter().filter(|segment| segment.surcharged);
        segments.flat_map(|segment| &self.arcs[segment.arcs()])
    }
}
