//! A circuit runs both ways, so of the two directions of a demand only the larger counts.

use fxhash::{FxHashMap, FxHashSet};

use super::pair;
use crate::model::fault::Choice;
use crate::model::quote::quoted;
use crate::model::study::{Notes, Service};
use crate::reading::import::Options;
use crate::reading::import::directions::opposites;
use crate::reading::schema::Word;

pub(super) fn of_matrix(cells: Vec<Service>, notes: &mut Notes) -> Vec<Service> {
    let (mut demands, mut places) = (Vec::<Service>::new(), FxHashMap::default());
    for cell in cells {
        let next = demands.len();
        if cell.ends[0] == cell.ends[1] {
            notes.case("demands from a site to itself, ignored", quoted(&cell.ends[0]));
        } else if let Some(sum) = demands.get_mut(*places.entry(cell.ends.clone()).or_insert(next))
        {
            sum.circuits = sum.circuits.saturating_add(cell.circuits);
            sum.gbps = sum.gbps.into_iter().chain(cell.gbps).reduce(|a, b| a + b);
        } else {
            demands.push(cell);
        }
    }
    let pairs = opposites(demands.iter().map(|demand| (pair(demand), runs_back(demand))));
    larger(demands, pairs, notes)
}

/// Each row comes with the way that it states. Rows that only look like directions are asked about.
pub(super) fn of_list(
    mut rows: Vec<(Service, Option<Word>)>,
    is_traffic: bool,
    options: &Options,
    notes: &mut Notes,
) -> Vec<Service> {
    let is_stated = rows.iter().any(|(_, way)| *way == Some(Word::Backward));
    let answer = options.answers.directed_demands;
    let is_directed = answer.or(is_stated.then_some(true));
    if is_directed == Some(true) {
        rows.sort_by_cached_key(|(row, _)| (row.name.clone(), row.ends[0].clone(), row.circuits));
    }
    let ways = rows.iter().map(|(row, way)| {
        let is_back = way.map_or(runs_back(row), |way| way == Word::Backward);
        ((pair(row), row.year, way.is_some()), is_back)
    });
    let mut pairs = opposites(ways.clone());
    pairs.retain(|&[there, _]| answer.is_some() || rows[there].1.is_some() == is_stated);
    let is_flat_matrix = FxHashSet::from_iter(ways).len() == rows.len()
        && 10 * pairs.len() >= 4 * rows.len()
        && (pairs.len() > 1 || is_traffic);
    let demands: Vec<_> = rows.into_iter().map(|(demand, _)| demand).collect();
    let has_one_id =
        |&[a, b]: &[usize; 2]| !demands[a].name.is_empty() && demands[a].name == demands[b].name;
    let share_ids = pairs.iter().any(has_one_id);
    match (is_directed, pairs.first()) {
        (Some(true), _) => return larger(demands, pairs, notes),
        (None, Some(&[a, b])) if is_flat_matrix || share_ids => {
            let doubt = format!(
                "{} of {} demands are listed in both directions, as in {} and {}, but one circuit carries both",
                2 * pairs.len(),
                demands.len(),
                demands[a.min(b)].origin.place,
                demands[a.max(b)].origin.place
            );
            let answers = [
                (true, "two such rows are one demand, of the larger amount"),
                (false, "each row needs circuits of its own"),
            ];
            // Two services cannot have one id.
            let offered = if share_ids { 1 } else { 2 };
            notes.doubt("", doubt, &Choice::either("directed_demands", answers)[..offered]);
        }
        _ => {}
    }
    demands
}

fn runs_back(demand: &Service) -> bool {
    demand.ends[0] > demand.ends[1]
}

/// Makes one demand of each pair, with the larger amount and the stricter limits.
fn larger(demands: Vec<Service>, pairs: Vec<[usize; 2]>, notes: &mut Notes) -> Vec<Service> {
    let mut demands: Vec<_> = demands.into_iter().map(Some).collect();
    for [a, b] in pairs {
        let (Some(back), Some(kept)) = (demands[a.max(b)].take(), &mut demands[a.min(b)]) else {
            continue;
        };
        let name = format!("{} and {}", quoted(&kept.ends[0]), quoted(&kept.ends[1]));
        match (kept.circuits, kept.gbps) == (back.circuits, back.gbps) {
            true => notes.case("pairs with the same demand both ways, counted once", name),
            false => notes.case("pairs with unequal directions, counted by the larger", name),
        }
        kept.circuits = kept.circuits.max(back.circuits);
        kept.paths = kept.paths.max(back.paths);
        kept.gbps = kept.gbps.into_iter().chain(back.gbps).reduce(f64::max);
        kept.max_km = kept.max_km.into_iter().chain(back.max_km).reduce(f64::min);
        kept.max_ms = kept.max_ms.into_iter().chain(back.max_ms).reduce(f64::min);
        kept.avoid.extend(back.avoid);
        kept.diverse = kept.diverse.take().or(back.diverse);
        if kept.modes.is_empty() {
            kept.modes = back.modes;
        }
    }
    demands.into_iter().flatten().collect()
}
