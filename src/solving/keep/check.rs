//! Whether a plan has kept what was lit: error 16.

use super::{Kept, Moved};
use crate::check::{Place, Violation, check_with_max_added};
use crate::model::{Instance, Plan};

const NOT_KEPT: u8 = 16;

/// Judges `plan` as growth on a network that `old_plan` has lit: it is valid, and holds the fibers
/// and paths that [`Solver::keeping`](crate::Solver::keeping) keeps. It may add any number of edges.
///
/// # Errors
///
/// The first rule that `plan` breaks, or error 16. That is also the error if `old_plan` is invalid,
/// or if `instance` is not `old` grown.
pub fn check_keeping(
    instance: &Instance,
    plan: &Plan,
    old: &Instance,
    old_plan: &Plan,
) -> Result<(), Violation> {
    let unfit = |reason| Violation::new(NOT_KEPT, Place::Whole, reason);
    check_with_max_added(old, old_plan, u64::MAX)
        .map_err(|why| unfit(format!("the old plan is invalid: {why}")))?;
    let kept = Kept::new(old, old_plan, instance)
        .map_err(|why| unfit(format!("the network is not the old one grown: {why}")))?;
    check_with_max_added(instance, plan, u64::MAX)?;
    check_kept(instance, plan, &kept)
}

/// The first thing that a valid `plan` has not kept.
pub(crate) fn check_kept(instance: &Instance, plan: &Plan, kept: &Kept) -> Result<(), Violation> {
    let Some(moved) = kept.first_moved(instance, plan) else { return Ok(()) };
    let (place, reason) = match moved {
        Moved::Fiber(index) if index < plan.added.len() => (Place::Added(index), moved.to_string()),
        Moved::Fiber(_) => (Place::AddedCount, moved.to_string()),
        Moved::Path { index, service } => {
            (Place::Path { index, service }, "a lit path has changed".into())
        }
    };
    Err(Violation::new(NOT_KEPT, place, reason))
}
