//! Where the routes need more fibers than are granted.

use crate::network::LinkId;
use crate::search::state::State;

#[derive(Debug, Default)]
pub(super) struct Census {
    pub overloaded: Vec<LinkId>,
    /// Links that need fewer fibers than they are granted.
    pub underused: Vec<LinkId>,
    /// Overloaded slots, plus services that are too wide for a link.
    pub conflicts: u32,
    /// The overloaded links that have just lost a fiber.
    pub narrowed: Vec<LinkId>,
}

impl Census {
    pub fn take(&mut self, state: &State<'_>) {
        self.overloaded.clear();
        self.underused.clear();
        self.conflicts = 0;
        for link in state.problem.links() {
            let (usage, granted) = (state.usage(link), state.granted(link));
            if usage.fibers() > granted {
                self.overloaded.push(link);
                self.conflicts += usage.conflicts(granted);
            } else if usage.fibers() < granted {
                self.underused.push(link);
            }
        }
    }
}
