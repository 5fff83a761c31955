//! Plans the cheapest fiber expansion of an optical network.
//!
//! An [`Instance`] is a network and the services that it must carry. A [`Plan`] says which fibers
//! to add, and gives every path its route, channel and amplifiers. Its [`Cost`] is 1,000,000 for
//! each added fiber, 100 for each amplifier and 1 for each traversed edge. `docs/problem.md` has
//! the rules and the file formats.
//!
//! ```
//! use fiberplan::{Config, Instance, bound, check, solve};
//!
//! let instance = Instance::parse(include_bytes!("../instances/sample.txt"))?;
//!
//! // With iterations in place of the clock, a seed and a thread count always give the same plan.
//! let mut config = Config::default();
//! config.iterations = 2_000;
//! config.threads = 1;
//! let solution = solve(&instance, &config)?;
//!
//! let cost = check(&instance, &solution.plan)?;
//! assert_eq!(cost.fibers, 1);
//!
//! let proven = bound(&instance, 0.1)?;
//! assert!(proven.cost <= cost.total());
//!
//! solution.plan.write(std::io::stdout())?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! | to | use |
//! |---|---|
//! | read or build an instance | [`Instance::parse`], [`Instance::new`] |
//! | set the budget and the parameters | [`Config`], [`Config::from_toml`] |
//! | find a plan | [`solve`] |
//! | continue from a plan, follow a run or interrupt it | [`Solver`] |
//! | plan at real prices and on separate cables | [`Rules`], [`Solver::under`], [`check_under`], [`bound_under`] |
//! | plan growth on a network that is lit | [`Solver::keeping`], [`check_keeping`] |
//! | judge a plan, with code that the search does not share | [`check()`] |
//! | prove what any plan must cost | [`bound()`] |
//! | store a plan and read it back | [`Plan::write`], [`Plan::parse`] |
//!
//! All of that needs no Cargo feature. The default is `cli`, which includes the others.
//!
//! | feature | adds |
//! |---|---|
//! | `sites` | `Sites`: the names and positions of nodes |
//! | `import` | the modules `import` and `study`: instances, and plans in a planner's own names |
//! | `report` | `Report`: a plan as a page, a map, a table or JSON |
//! | `study` | a study's result as a folder, a workbook, a map and a page |
//! | `cli` | the `fiberplan` command |

// Helpers that only the command calls stay beside their data. The default build finds dead code.
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports))]

// The layers, each of which imports only from those above it in this list.
mod model;

mod check;

mod reading;

mod solving;

mod results;

#[cfg(feature = "cli")]
mod front;

#[cfg(feature = "import")]
pub mod study;

pub use check::{Violation, check, check_keeping, check_under, check_with_max_added};
#[cfg(feature = "cli")]
#[doc(hidden)]
pub use front::cli;
pub use model::config::{Config, ConfigError};
#[cfg(feature = "sites")]
pub use model::sites::{Site, Sites};
pub use model::{
    Cost, Disjoint, Duct, Edge, EdgeId, Instance, InstanceError, NodeId, Path, Plan, PriceList,
    Reach, Rules, Service, TraceRow,
};
pub use reading::format::FormatError;
#[cfg(feature = "import")]
pub use reading::import;
#[cfg(feature = "sites")]
pub use reading::sites::SitesError;
#[cfg(feature = "report")]
pub use results::report::{Report, ReportError};
pub use solving::bound::{Bottleneck, Bound, BoundError, bound, bound_under};
#[doc(hidden)]
pub use solving::route::bench;
pub use solving::solver::{
    Event, Improvement, MoveStats, Solution, SolveError, Solver, StopReason, solve,
};
