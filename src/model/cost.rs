//! What a plan costs.

/// The three things a plan pays for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Cost {
    /// Added edges.
    pub fibers: u64,
    /// Amplifiers, summed over all paths.
    pub amplifiers: u64,
    /// Edges traversed, summed over all paths.
    pub edges: u64,
}

impl Cost {
    /// The price of one added edge.
    pub const PER_FIBER: u64 = 1_000_000;
    /// The price of one amplifier. One traversed edge costs 1.
    pub const PER_AMPLIFIER: u64 = 100;

    /// The number that the judge scores.
    pub const fn total(self) -> u64 {
        Self::PER_FIBER * self.fibers + Self::PER_AMPLIFIER * self.amplifiers + self.edges
    }
}
