//! Where the routes need more fibers than a link's capacity.

use super::capacities::is_at_ceiling;
use crate::model::network::LinkId;
use crate::solving::search::state::State;

#[derive(Debug, Default)]
pub(super) struct Overloads {
    pub links: Vec<LinkId>,
    /// Those of them that have just lost a fiber.
    pub narrowed: Vec<LinkId>,
    /// Links that were among them, and have just got a fiber.
    pub widened: Vec<LinkId>,
    /// The overloaded channels, as of [`Self::list_slots`].
    pub slots: Vec<(LinkId, usize)>,
    /// Overloaded channels, plus services that are too wide for a link.
    pub conflicts: u32,
    /// Links that need fewer fibers than their capacity.
    pub underused: Vec<LinkId>,
}

impl Overloads {
    pub fn count(&mut self, state: &State<'_>) {
        self.links.clear();
        self.narrowed.clear();
        self.widened.clear();
        self.underused.clear();
        self.conflicts = 0;
        for link in state.problem.links() {
            let (usage, capacity) = (state.usage(link), state.capacity(link));
            if usage.fibers() > capacity {
                self.links.push(link);
                // Where no fiber can be bought, conflicts may be there to stay.
                let most = if is_at_ceiling(state, link) { 1 } else { u32::MAX };
                self.conflicts +=
                    usage.conflicts(capacity, state.problem.mean_bandwidth()).min(most);
            } else if usage.fibers() < capacity {
                self.underused.push(link);
            }
        }
    }

    /// Whether there was no conflict, and no fiber was closed since.
    pub fn is_empty(&self) -> bool {
        self.conflicts == 0 && self.links.is_empty()
    }

    pub fn list_slots(&mut self, state: &State<'_>) {
        self.slots.clear();
        for &link in &self.links {
            let (uses, capacity) = (state.prices().uses(link), state.capacity(link));
            let channels = (0..uses.len()).filter(|&channel| uses[channel] > capacity);
            self.slots.extend(channels.map(|channel| (link, channel)));
        }
    }
}
