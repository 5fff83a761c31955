//! The front ends: the command with its tools, and the Python package.

pub mod cli;
mod generate;
#[cfg(feature = "python")]
mod python;
mod sweep;
