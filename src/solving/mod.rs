//! From the model to a plan, and to a lower bound on its cost.

pub(crate) mod bound;
pub(crate) mod growth;
pub(crate) mod realize;
pub(crate) mod route;
pub(crate) mod search;
pub(crate) mod solver;
#[cfg(feature = "import")]
pub(crate) mod study;
