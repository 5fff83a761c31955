//! Judges a result from its tables alone. It shares no code with the search.

mod circuits;
mod fibers;
mod paths;
mod protection;
mod tally;

use crate::model::quote::quoted;
use crate::model::study::numbered::Model;
use crate::model::study::trace::Trace;
use crate::model::study::validate::validate;
use crate::model::study::{
    InputError, Miss, Notes, Purchase, Remark, Route, Rule, Service, Study, Summary, Tables,
    Verdict,
};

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
    route: &'a Route,
    trace: Trace,
    /// The places of those that are at one.
    amplifiers: Vec<u32>,
    /// Whether the study has it lit. What the row says of itself does not count.
    is_kept: bool,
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
    /// Judges the routes and purchases of a result, also one that was edited by hand.
    pub fn check(&self, tables: &Tables) -> Result<Judgement, InputError> {
        let model = validate(self.clone(), &mut Notes::default())?;
        let Findings { summary, notes, .. } = judge(&model, &tables.routes, &tables.build);
        Ok(Judgement { summary, remarks: notes.into_remarks() })
    }
}

pub(crate) fn judge(model: &Model, routes: &[Route], build: &[Purchase]) -> Findings {
    let (misses, marks, notes) = Default::default();
    let mut judge =
        Judge { model, misses, marks, notes, amplifiers_ahead: vec![0; model.places.len()] };
    let paths = judge.trace(routes);
    let bought = judge.purchases(build);
    judge.fibers(&paths, &bought);
    let circuits = judge.circuits(&paths, routes);
    circuits.iter().for_each(|circuit| judge.limits(circuit));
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
        let is_fact = path.is_kept && rule != Rule::Consistency;
        self.miss_in_row(path.route, rule, cable, &why);
        if let Some(miss) = self.misses.last_mut().filter(|_| is_fact) {
            miss.verdict = Verdict::Lit;
        }
        self.marks.push((path.row, why.replace('|', "/")));
    }

    /// The same for what all paths of a circuit miss together.
    fn miss_together(&mut self, paths: &[Path], rule: Rule, cable: Option<usize>, why: String) {
        self.marks.extend(paths[1..].iter().map(|path| (path.row, why.replace('|', "/"))));
        self.miss(&paths[0], rule, cable, why);
    }

    fn miss_in_row(&mut self, route: &Route, rule: Rule, cable: Option<usize>, why: &str) {
        let message = format!("{}{}: {why}", route.origin.prefix(), route.label());
        let (service, circuit) = (Some(route.service.clone()), Some(route.circuit));
        self.misses.push(Miss { service, circuit, ..self.bare_miss(rule, cable, message) });
    }

    fn bare_miss(&self, rule: Rule, cable: Option<usize>, message: String) -> Miss {
        let cable = cable.map(|cable| self.model.study.cables[cable].name.clone());
        Miss { rule, verdict: Verdict::Broken, service: None, circuit: None, cable, message }
    }

    fn cable_name(&self, cable: usize) -> String {
        format!("cable {}", quoted(&self.model.study.cables[cable].name))
    }
}
