//! The format.

pub(crate) mod public {}
