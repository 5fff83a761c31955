//! A study's lower bound, without a plan.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::{Duration, Instant};

use super::modes::AllModes;
use super::planner::PlanError;
use super::restriction::Restriction;
use crate::model::study::numbered::tidy_number;
use crate::model::study::validate::validate;
use crate::model::study::{Bottleneck, InputError, Notes, Study};
use crate::solving::bound::{BoundError, Effort};

/// What every plan that meets a study costs at least. Costs are discounted to the first year.
#[derive(Clone, Debug, Default, PartialEq, serde::Serialize, serde::Deserialize)]
#[non_exhaustive]
pub struct LowerBound {
    /// No plan costs less. It includes `fiber_cost` and `route_cost`.
    pub cost: f64,
    /// No plan adds fewer fibers.
    pub fibers: u64,
    /// No plan pays less for fibers and for building candidates.
    pub fiber_cost: f64,
    /// No plan pays less for equipment, and for the cables and the km of its paths.
    pub route_cost: f64,
    /// The cuts that force the most fibers, worst first.
    pub bottlenecks: Vec<Bottleneck>,
    /// Whether the proof ran out of time, so that more of it might prove more.
    pub is_cut_short: bool,
    /// Whether it is proven that no plan meets the study. The figures then say nothing.
    pub is_impossible: bool,
}

impl Study {
    /// Proves a lower bound on the cost of any plan, in at most about `seconds` on one thread.
    pub fn bound(&self, seconds: f64) -> Result<LowerBound, PlanError> {
        self.bound_until(seconds, &AtomicBool::new(false))
    }

    /// [`Self::bound`], which returns the bound so far soon after `interrupt` is set.
    pub fn bound_until(
        &self,
        seconds: f64,
        interrupt: &AtomicBool,
    ) -> Result<LowerBound, PlanError> {
        let started = Instant::now();
        if seconds.is_nan() || seconds < 0.0 {
            return Err(InputError::told("", BoundError::Seconds(seconds)).into());
        }
        let model = validate(self.clone(), &mut Notes::default())?;
        let all_modes = AllModes::new(&model, Restriction::None)?;
        let time = Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX);
        let effort = Effort::time(time.saturating_sub(started.elapsed()));
        let proof = all_modes.prove(effort, &|| interrupt.load(Relaxed))?;
        let (bound, money) = (&proof.bound, |total| tidy_number(total as f64 / proof.lowered.unit));
        Ok(LowerBound {
            cost: money(bound.cost),
            fibers: proof.fibers(),
            fiber_cost: money(bound.fiber_cost),
            route_cost: money(bound.route_cost),
            bottlenecks: proof.bottlenecks(),
            is_cut_short: bound.is_cut_short,
            is_impossible: !bound.obstacles.is_empty(),
        })
    }
}
