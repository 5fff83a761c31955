//! On a tiny study, choices of modes that differ in one service, in the order of their bounds.
//!
//! The bound of a tiny study is quick and nearly exact, so most choices need no search.

use std::cmp::Reverse;
use std::collections::{BTreeSet, BinaryHeap};

use super::options::ModeOption;
use super::trial;
use crate::solving::bound;
use crate::solving::study::planner::PlanError;
use crate::solving::study::searches::{Proof, Searches};

/// A proof takes about a millisecond, which a budget of iterations does not count.
const MOST_PROOFS: usize = 1000;
/// Of the budget that is left, for each search. Most end sooner, at their bound.
const SEARCH_SHARE: f64 = 0.3;

#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Choice {
    bound: u64,
    /// Whether its neighbors are in the queue, so that its own search is next.
    is_expanded: bool,
    modes: Vec<usize>,
}

/// Starts from the choices of `first`, and ends early at the `proof` for all modes. Returns a bound
/// for all choices, if it has bounded each.
pub(super) fn search(
    searches: &mut Searches<'_>,
    options: &[Vec<ModeOption>],
    first: Vec<Vec<usize>>,
    proof: &Proof<'_>,
) -> Result<Option<u64>, PlanError> {
    let (mut seen, mut queue, mut least) = (BTreeSet::new(), BinaryHeap::new(), u64::MAX);
    let (mut waiting, mut is_complete) = (first, true);
    loop {
        for modes in waiting.drain(..) {
            if seen.contains(&modes) {
                continue;
            }
            if seen.len() >= MOST_PROOFS || searches.budget.left() <= super::LAST_SHARE_IF_TINY {
                is_complete = false;
                break;
            }
            let bound = prove(searches, &modes)?;
            least = least.min(bound);
            seen.insert(modes.clone());
            queue.push(Reverse(Choice { bound, is_expanded: false, modes }));
        }
        let Some(Reverse(choice)) = queue.pop() else { return Ok(is_complete.then_some(least)) };
        let left = searches.budget.left() - super::LAST_SHARE_IF_TINY;
        if left <= 0.0 || searches.has_reached(proof.as_cheap_as(proof.bound.cost)) {
            return Ok(None);
        }
        searches.announce("modes");
        if !choice.is_expanded {
            waiting = neighbors(&choice.modes, options);
            queue.push(Reverse(Choice { is_expanded: true, ..choice }));
        } else if choice.bound < u64::MAX && !searches.has_reached(proof.as_cheap_as(choice.bound))
        {
            trial(searches, &choice.modes, SEARCH_SHARE * left, false)?;
        }
    }
}

/// `u64::MAX` if no plan has these `modes`.
fn prove(searches: &Searches<'_>, modes: &[usize]) -> Result<u64, PlanError> {
    let lowered = searches.lower(modes)?;
    let proof =
        bound::prove(&lowered.instance, &lowered.rules, searches.budget.effort(0.0), &|| false);
    Ok(proof.ok().filter(|bound| bound.obstacles.is_empty()).map_or(u64::MAX, |bound| bound.cost))
}

fn neighbors(modes: &[usize], options: &[Vec<ModeOption>]) -> Vec<Vec<usize>> {
    let changes = options.iter().enumerate().flat_map(|(choice, options)| {
        options.iter().map(move |option| {
            let mut changed = modes.to_vec();
            changed[choice] = option.mode;
            changed
        })
    });
    changes.collect()
}
