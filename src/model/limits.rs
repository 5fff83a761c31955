//! The largest input the product takes. The contest's own limits are far lower.

pub(crate) const MAX_NODES: usize = 200_000;
pub(crate) const MAX_EDGES: usize = 200_000;
pub(crate) const MAX_SERVICES: usize = 500_000;
pub(crate) const MAX_PATHS: usize = 1_000_000;
pub(crate) const MAX_PATHS_PER_SERVICE: u32 = 10;
pub(crate) const MAX_CHANNELS: usize = 512;
/// For both D and H.
pub(crate) const MAX_REACH: u32 = 1_000_000_000;

/// The name, least and most of each number of `Instance::sizes`.
pub(crate) const SIZES: [(&str, usize, usize); 7] = [
    ("N (nodes)", 1, MAX_NODES),
    ("M (edges)", 0, MAX_EDGES),
    ("T (services)", 0, MAX_SERVICES),
    ("R (paths)", 0, MAX_PATHS),
    ("P (channels)", 1, MAX_CHANNELS),
    ("D (distance limit)", 1, MAX_REACH as usize),
    ("H (hop limit)", 1, MAX_REACH as usize),
];

/// The contest's cap on added edges, and the default of `max_added`.
pub(crate) const CONTEST_MAX_ADDED: u64 = 80_000;
