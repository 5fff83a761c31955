//! The integration tests. They are modules of one binary, because each binary is linked anew.

mod bound;
mod check;
mod common;
mod config;
mod files;
mod generate;
mod import;
mod layers;
mod library;
mod optimum;
#[cfg(unix)]
mod output;
mod oversized;
mod page;
mod parser_fuzz;
mod planner;
mod planning;
mod quality;
mod report;
mod results;
mod search;
#[cfg(unix)]
mod signals;
#[cfg(unix)]
mod slurm;
mod solve;
mod solve_command;
mod study;
mod sweep;
mod tables;
