//! Why a result buys a fiber, and whether a candidate is worth building.

mod answers;
mod question;
mod rounds;

pub use answers::{Alternative, Explanation, FiberChange, Finding};

use super::budget::Budget;
use super::lower::circuits;
use super::planner::{PlanError, Progress, unproven};
use super::restriction::Restriction;
use super::searches::{Checked, lower};
use super::{modes, timing};
use crate::model::study::numbered::Model;
use crate::model::study::{InputError, Tables};
use question::Subject;
use rounds::Rounds;

/// Searches until the budget ends.
pub(super) fn explain(
    model: &Model,
    tables: &Tables,
    budget: Budget<'_>,
    observer: &mut dyn FnMut(Progress),
) -> Result<Explanation, PlanError> {
    let subject = subject(model, tables.clone())?;
    let mut rounds = Rounds::new(&subject, budget);
    rounds.run(observer)?;
    let Rounds { questions, budget, cheaper, .. } = rounds;
    let outcome = |best: Checked| unproven(model, best.tables, "found by explain", budget.config);
    Ok(Explanation {
        cost: subject.result.rank.cost,
        rows: questions.into_iter().map(|question| question.answer).collect(),
        cheaper: cheaper.map(|(_, best)| outcome(best)),
        was_interrupted: budget.is_interrupted(),
    })
}

fn subject(model: &Model, mut tables: Tables) -> Result<Subject<'_>, PlanError> {
    // Other plans are compared with it by name. A row that does not fit is refused below.
    tables.routes.iter_mut().for_each(|route| _ = model.number(route));
    let any_modes = model.choices.iter().map(|choice| choice.modes[0]).collect();
    let modes = modes::in_routes(model, &tables.routes, any_modes);
    let result = Checked::new(model, tables, &modes, Restriction::None).map_err(|why| {
        InputError::told("", format!("the result is no valid plan for this study: {why}"))
    })?;
    let lowered = lower(model, circuits(model, &modes), Restriction::None)?;
    Ok(Subject { model, result, is_tiny: timing::is_tiny(&lowered.instance) })
}
