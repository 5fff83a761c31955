//! The generate.
