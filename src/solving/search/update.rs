//! What a search tells the thread that watches it.

use std::sync::Arc;

use crate::model::{Bill, Plan};

#[derive(Debug)]
pub(crate) enum Update {
    /// The stage of this name has begun.
    Stage(&'static str),
    /// A checked plan, cheaper than any before, and the seconds since the start.
    Best(Arc<Plan>, Bill, f64),
    /// A plan was dropped because it failed its check for this reason: a bug.
    Rejected(String),
}

pub(crate) type Listener<'a> = &'a (dyn Fn(Update) + Sync);
