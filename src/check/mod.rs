//! The judge. It uses the model and nothing of the search.

mod judge;
mod kept;
mod protection;
#[cfg(feature = "import")]
pub(crate) mod study;
mod violation;

use crate::model::limits::CONTEST_MAX_ADDED;
use crate::model::{Cost, Instance, Plan, Rules};

pub(crate) use judge::{Revisit, check_added_count, check_path_counts};
pub use kept::check_keeping;
pub(crate) use kept::{check_kept, take_over};
#[cfg(feature = "import")]
pub(crate) use protection::Risks;
pub(crate) use protection::{Cut, Exposure, Plant, Risk, Shared, Standing, unprotected};
pub(crate) use violation::Place;
pub use violation::Violation;

/// Judges `plan` by the contest's rules, and gives its cost or the first rule that it breaks.
pub fn check(instance: &Instance, plan: &Plan) -> Result<Cost, Violation> {
    check_with_max_added(instance, plan, CONTEST_MAX_ADDED)
}

/// [`check`] with another cap than 80,000 on added edges. The cap on the cost moves by the price
/// of the difference.
pub fn check_with_max_added(
    instance: &Instance,
    plan: &Plan,
    max_added: u64,
) -> Result<Cost, Violation> {
    examine(instance, plan, max_added).map(|(cost, _)| cost)
}

/// [`check_with_max_added`], which also gives the paths that come back to a node.
pub(crate) fn examine(
    instance: &Instance,
    plan: &Plan,
    max_added: u64,
) -> Result<(Cost, Vec<Revisit>), Violation> {
    check_added_count(plan.added.len() as u64, max_added)?;
    let revisits = judge::check_paths(instance, plan, &Rules::default())?;
    Ok((check_cost(plan.cost(), max_added)?, revisits))
}

/// The rules on paths alone, with the widths, reaches and lit channels of `rules`.
pub(crate) fn check_paths_under(
    instance: &Instance,
    plan: &Plan,
    rules: &Rules,
) -> Result<(), Violation> {
    judge::check_paths(instance, plan, rules).map(drop)
}

/// The check of the solver's own plans: any number of added edges, but no path with a loop.
pub(crate) fn check_own(instance: &Instance, plan: &Plan, rules: &Rules) -> Result<Cost, String> {
    let revisits = judge::check_paths(instance, plan, rules).map_err(|why| why.to_string())?;
    match revisits.first() {
        Some(Revisit { service, node, .. }) => {
            Err(format!("a path of service {service} visits node {node} twice"))
        }
        None => Ok(plan.cost()),
    }
}

/// Judges `plan` by the contest's rules and by `rules`, and gives what it costs at their prices.
/// `max_added` is the cap on added edges, as in [`check_with_max_added`].
pub fn check_under(
    instance: &Instance,
    plan: &Plan,
    rules: &Rules,
    max_added: u64,
) -> Result<u64, Violation> {
    check_with_max_added(instance, plan, max_added)?;
    let total = rules.bill(instance, plan).total;
    if total == u64::MAX {
        let reason = "at these prices the cost does not fit in 64 bits";
        return Err(Violation::new(14, Place::Whole, reason.into()));
    }
    unprotected(instance, plan, rules).into_iter().next().map_or(Ok(total), Err)
}

fn check_cost(cost: Cost, max_added: u64) -> Result<Cost, Violation> {
    const BESIDES_FIBERS: u64 = 99_999_999_999 - CONTEST_MAX_ADDED * Cost::PER_FIBER;
    let cap = max_added.saturating_mul(Cost::PER_FIBER).saturating_add(BESIDES_FIBERS);
    if cost.total() > cap {
        let reason = format!("the cost is {}, above the cap of {cap}", cost.total());
        return Err(Violation::new(14, Place::Whole, reason));
    }
    Ok(cost)
}

#[cfg(test)]
mod tests {
    use super::*;

    // A plan that breaks this rule alone would take gigabytes.
    #[test]
    fn error_14_is_a_cost_above_a_cap_that_moves_with_max_added() {
        let at_cap = Cost { fibers: 80_000, amplifiers: 199_999_999, edges: 99 };
        let above = Cost { edges: 100, ..at_cap };
        assert_eq!(check_cost(at_cap, 80_000).map(Cost::total), Ok(99_999_999_999));
        assert_eq!(check_cost(above, 80_000).unwrap_err().number(), 14);
        assert_eq!(check_cost(at_cap, 79_999).unwrap_err().number(), 14);
        assert_eq!(check_cost(above, 80_001), Ok(above));
        assert_eq!(check_cost(above, u64::MAX), Ok(above));
    }
}
