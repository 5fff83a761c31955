//! The check.

pub(crate) mod public {}
