//! Judges a result from its tables alone. It shares no code with the search.

mod changes;
mod circuits;
mod failures;
mod fibers;
mod moves;
mod paths;
mod protection;
mod tally;

use crate::model::quote::quoted;
use crate::model::study::modes::Optics;
use crate::model::study::numbered::Model;
use crate::model::study::validate::validate;
use crate::model::study::{
    InputError, Miss, Notes, Remark, Route, Rule, Service, State, Study, Summary, Tables, Verdict,
};

pub(crate) use failures::{failures, plant};

/// What [`Study::check`] finds.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Judgement {
    /// Counted from the rows, with every miss. It has no bound.
    pub summary: Summary,
    /// The figures in the tables that do not follow from their rows.
    pub remarks: Vec<Remark>,
}

pub(crate) struct Findings {
    pub summary: Summary,
    /// Rows of the route sheet, each with a rule that it misses.
    pub marks: Vec<(usize, String)>,
    notes: Notes,
}

/// A row of the route sheet whose sites and cables exist.
struct Path<'a> {
    row: usize,
    /// In the numbers of the model.
    route: Route,
    optics: Optics,
    /// The year that it counts in.
    year: Option<u32>,
    /// The lit path that it is, or was.
    lit: Option<&'a Route>,
    /// As against what is lit. What the row says of itself does not count.
    state: State,
}

impl Path<'_> {
    fn is_kept(&self) -> bool {
        self.state == State::Kept
    }

    /// Only its row tells that a path which is not lit has moved from an earlier plan.
    fn is_moved(&self) -> bool {
        self.state == State::Moved || self.lit.is_none() && self.route.state == State::Moved
    }
}

/// The paths of one circuit, and the row of demands that it answers.
struct Circuit<'a> {
    paths: &'a [Path<'a>],
    demand: Option<&'a Service>,
}

struct Judge<'a> {
    model: &'a Model,
    misses: Vec<Miss>,
    marks: Vec<(usize, String)>,
    notes: Notes,
    /// By place: the amplifiers there that the path at hand has yet to pass.
    amplifiers_ahead: Vec<u32>,
}

impl Study {
    /// Judges the routes, purchases and moves of a result, also one that was edited by hand.
    pub fn check(&self, tables: &Tables) -> Result<Judgement, InputError> {
        let model = validate(self.clone(), &mut Notes::default())?;
        let Findings { summary, notes, .. } = judge(&model, tables);
        Ok(Judgement { summary, remarks: notes.into_remarks() })
    }
}

pub(crate) fn judge(model: &Model, Tables { routes, build, moves, .. }: &Tables) -> Findings {
    let (misses, marks, notes) = Default::default();
    let mut judge =
        Judge { model, misses, marks, notes, amplifiers_ahead: vec![0; model.places.len()] };
    let paths = judge.follow(routes);
    let bought = judge.purchases(build);
    judge.fibers(&paths, &bought);
    let circuits = judge.circuits(&paths, routes);
    circuits.iter().for_each(|circuit| judge.limits(circuit));
    judge.early_purchases(&bought);
    judge.moves(&paths, moves);
    let (worst_failure, exposed) = judge.protection(&circuits);
    let Judge { mut misses, marks, notes, .. } = judge;
    misses.sort_by_key(|miss| (miss.verdict == Verdict::Lit, miss.rule));
    let summary =
        Summary { misses, worst_failure, exposed, ..tally::summary(model, &circuits, &bought) };
    Findings { summary, marks, notes }
}

impl Judge<'_> {
    /// Records that `path` misses `rule`, on `cable` if it is known.
    fn miss(&mut self, path: &Path, rule: Rule, cable: Option<usize>, why: String) {
        self.miss_together(std::slice::from_ref(path), rule, cable, why);
    }

    /// The same for what all paths of a circuit miss together. What they missed as they were lit is
    /// a fact, unless the study asks to change it.
    fn miss_together(&mut self, paths: &[Path], rule: Rule, cable: Option<usize>, why: String) {
        let is_fact =
            paths.iter().all(Path::is_kept) && !matches!(rule, Rule::Consistency | Rule::Retire);
        self.record(paths, rule, if is_fact { Verdict::Lit } else { Verdict::Broken }, cable, &why);
    }

    fn record(
        &mut self,
        paths: &[Path],
        rule: Rule,
        verdict: Verdict,
        cable: Option<usize>,
        why: &str,
    ) {
        self.marks.extend(paths.iter().map(|path| (path.row, why.replace('|', "/"))));
        let miss = self.miss_in_row(&paths[0].route, rule, cable, why);
        self.misses.push(Miss { verdict, ..miss });
    }

    fn miss_in_row(&self, route: &Route, rule: Rule, cable: Option<usize>, why: &str) -> Miss {
        let message = format!("{}{}: {why}", route.origin.prefix(), route.label());
        let (service, circuit) = (Some(route.service.clone()), Some(route.circuit));
        Miss { service, circuit, ..self.bare_miss(rule, cable, message) }
    }

    fn bare_miss(&self, rule: Rule, cable: Option<usize>, message: String) -> Miss {
        let cable = cable.map(|cable| self.model.study.cables[cable].name.clone());
        Miss { rule, verdict: Verdict::Broken, service: None, circuit: None, cable, message }
    }

    fn cable_name(&self, cable: usize) -> String {
        format!("cable {}", quoted(&self.model.study.cables[cable].name))
    }
}
