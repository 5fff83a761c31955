//! A maximum flow by augmenting routes, which cost only as much as the part of the graph they touch.

use super::Flow;
use crate::model::NodeId;
use crate::model::network::meet::Enclosure;
use crate::model::network::{Graph, LinkId, Meeting, Step};

#[derive(Debug)]
pub(crate) struct LargestFlow {
    pub flow: Flow,
    meeting: Meeting,
}

impl LargestFlow {
    pub fn new(graph: &Graph) -> Self {
        Self { flow: Flow::new(graph), meeting: Meeting::new(graph) }
    }

    /// Sends up to `most` more units between `ends` along one route, and returns how many. If none
    /// fits, it gives one side of a minimum cut. Capacities may rise between calls, and
    /// `stands_for` is that of [`Meeting::connect`].
    pub fn send(
        &mut self,
        graph: &Graph,
        ends: [NodeId; 2],
        most: u32,
        capacity: impl Fn(LinkId) -> u32,
        stands_for: impl Fn(NodeId, usize) -> bool,
    ) -> Result<u32, Enclosure<'_>> {
        self.send_directed(graph, ends, most, |(_, link)| capacity(link), stands_for)
    }

    /// [`Self::send`], where a link's capacity depends on the end at which a route enters it.
    pub fn send_directed(
        &mut self,
        graph: &Graph,
        ends: [NodeId; 2],
        most: u32,
        capacity: impl Fn(Step) -> u32,
        stands_for: impl Fn(NodeId, usize) -> bool,
    ) -> Result<u32, Enclosure<'_>> {
        let room = |step: Step| capacity(step).saturating_add_signed(-self.flow.along(graph, step));
        let steps = self.meeting.connect(graph, ends, |step| room(step) > 0, stands_for)?;
        let units = steps.iter().map(|&step| room(step)).fold(most, u32::min);
        self.flow.add(graph, steps, units);
        Ok(units)
    }

    /// The nodes that the last [`Self::send`] reached: a measure of work that repeats.
    pub fn reached_count(&self) -> usize {
        self.meeting.reached_count()
    }
}
