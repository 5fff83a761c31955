//! The bound.

pub(crate) mod public {}
