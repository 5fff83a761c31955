//! Whether an old plan can be kept, and whether a plan has kept it: error 16.

use super::{Place, Violation, check_with_max_added};
use crate::model::{Instance, Kept, Plan};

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
    let kept = take_over(old, old_plan, instance)
        .map_err(|why| unfit(format!("the network is not the old one grown: {why}")))?;
    check_with_max_added(instance, plan, u64::MAX)?;
    check_kept(instance, plan, &kept)
}

/// What `instance` keeps of `old_plan`, judged on both networks. Fails if that plan is invalid, or
/// with the first way in which the networks differ, other than by growth.
pub(crate) fn take_over(
    old: &Instance,
    old_plan: &Plan,
    instance: &Instance,
) -> Result<Kept, String> {
    check_with_max_added(old, old_plan, u64::MAX).map_err(|why| why.to_string())?;
    let kept = Kept::new(old, old_plan, instance)?;
    // Only the sections of a split link can have changed their lengths.
    if old.labels.amplifier_sites > 0 {
        let services = instance.services().iter().enumerate().filter(|&(one, _)| kept.has(one));
        let lit = instance.with_copies(&[], services.map(|(_, &service)| service).collect());
        check_with_max_added(&lit, &kept.plan, u64::MAX).map_err(|_| {
            "a split link has turned round, and with its sections rounded anew a lit path misses \
             the reach; list its ends as before"
        })?;
    }
    Ok(kept)
}

/// The first thing that a valid `plan` has not kept.
pub(crate) fn check_kept(instance: &Instance, plan: &Plan, kept: &Kept) -> Result<(), Violation> {
    for (index, laid) in kept.plan.added.iter().enumerate() {
        let place = match plan.added.get(index) {
            Some(added) if added == laid => continue,
            Some(_) => Place::Added(index),
            None => Place::AddedCount,
        };
        let reason = format!("added edge {} is not the laid fiber", index + 1);
        return Err(Violation::new(NOT_KEPT, place, reason));
    }
    for (service, paths) in instance.path_ranges().enumerate() {
        let mut paths = paths.zip(kept.paths(service));
        if let Some((index, _)) = paths.find(|&(index, kept)| plan.paths[index] != *kept) {
            let place = Place::Path { index, service };
            return Err(Violation::new(NOT_KEPT, place, "a lit path has changed".into()));
        }
    }
    Ok(())
}
