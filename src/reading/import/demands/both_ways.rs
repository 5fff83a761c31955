//! A circuit runs both ways, so of the two directions of a demand only the larger counts.

use fxhash::FxHashMap;

use super::Demand;
use crate::model::study::Notes;
use crate::model::study::error::Choice;
use crate::reading::import::Options;
use crate::reading::import::directions::opposites;
use crate::reading::import::topology::Topology;
use crate::reading::schema::Word;

pub(super) fn of_matrix(cells: Vec<Demand>, topology: &Topology, notes: &mut Notes) -> Vec<Demand> {
    let (mut demands, mut places) = (Vec::<Demand>::new(), FxHashMap::default());
    for cell in cells {
        let next = demands.len();
        if cell.ends[0] == cell.ends[1] {
            notes.case("demands from a site to itself, ignored", topology.name(cell.ends[0]));
        } else if let Some(sum) = demands.get_mut(*places.entry(cell.ends).or_insert(next)) {
            sum.count = sum.count.saturating_add(cell.count);
            sum.terms.gbps = sum.terms.gbps.into_iter().chain(cell.terms.gbps).reduce(|a, b| a + b);
        } else {
            demands.push(cell);
        }
    }
    let pairs =
        opposites(demands.iter().map(|demand| (demand.pair(), demand.ends != demand.pair())));
    larger(demands, pairs, topology, notes)
}

/// Each row comes with the way that it states. Rows that only look like directions are asked about.
pub(super) fn of_list(
    mut rows: Vec<(Demand, Option<Word>)>,
    is_traffic: bool,
    topology: &Topology,
    options: &Options,
    notes: &mut Notes,
) -> Vec<Demand> {
    let is_stated = rows.iter().any(|(_, way)| *way == Some(Word::Backward));
    let is_directed = options.answers.directed_demands.or(is_stated.then_some(true));
    if is_directed == Some(true) {
        rows.sort_by_cached_key(|(row, _)| {
            (row.terms.id.clone(), topology.name(row.ends[0]), row.count)
        });
    }
    let way = |(row, way): &(Demand, Option<Word>)| {
        let is_back = way.map_or(row.ends != row.pair(), |way| way == Word::Backward);
        ((row.pair(), row.terms.year, way.is_some()), is_back)
    };
    let mut pairs = opposites(rows.iter().map(way));
    pairs.retain(|&[there, _]| {
        options.answers.directed_demands.is_some() || rows[there].1.is_some() == is_stated
    });
    let slots: fxhash::FxHashSet<_> = rows.iter().map(way).collect();
    let demands: Vec<_> = rows.into_iter().map(|(demand, _)| demand).collect();
    let has_one_id = |&[a, b]: &[usize; 2]| {
        demands[a].terms.id.is_some() && demands[a].terms.id == demands[b].terms.id
    };
    let is_flat_matrix = slots.len() == demands.len()
        && 10 * pairs.len() >= 4 * demands.len()
        && (pairs.len() > 1 || is_traffic);
    match (is_directed, pairs.first()) {
        (Some(true), _) => return larger(demands, pairs, topology, notes),
        (None, Some(&[a, b])) if is_flat_matrix || pairs.iter().any(has_one_id) => {
            let doubt = format!(
                "{} of {} demands are listed in both directions, as in {} and {}, but one circuit carries both",
                2 * pairs.len(),
                demands.len(),
                demands[a.min(b)].origin,
                demands[a.max(b)].origin
            );
            let mut choices = vec![Choice::set(
                "directed_demands",
                true,
                "two such rows are one demand, of the larger amount",
            )];
            choices.extend((!pairs.iter().any(has_one_id)).then(|| {
                Choice::set("directed_demands", false, "each row needs circuits of its own")
            }));
            notes.doubt("", doubt, choices);
        }
        _ => {}
    }
    demands
}

fn larger(
    mut demands: Vec<Demand>,
    pairs: Vec<[usize; 2]>,
    topology: &Topology,
    notes: &mut Notes,
) -> Vec<Demand> {
    let mut is_kept = vec![true; demands.len()];
    for [a, b] in pairs {
        let (back, kept) = (demands[a.max(b)].clone(), &mut demands[a.min(b)]);
        let name = format!("{} and {}", topology.name(kept.ends[0]), topology.name(kept.ends[1]));
        match (kept.count, kept.terms.gbps) == (back.count, back.terms.gbps) {
            true => notes.case("pairs with the same demand both ways, counted once", name),
            false => notes.case("pairs with unequal directions, counted by the larger", name),
        }
        (kept.count, kept.paths) = (kept.count.max(back.count), kept.paths.max(back.paths));
        let (terms, back) = (&mut kept.terms, back.terms);
        terms.gbps = terms.gbps.into_iter().chain(back.gbps).reduce(f64::max);
        terms.max_km = terms.max_km.into_iter().chain(back.max_km).reduce(f64::min);
        terms.max_ms = terms.max_ms.into_iter().chain(back.max_ms).reduce(f64::min);
        terms.avoid.extend(back.avoid);
        is_kept[a.max(b)] = false;
    }
    demands
        .into_iter()
        .zip(is_kept)
        .filter_map(|(demand, is_kept)| is_kept.then_some(demand))
        .collect()
}
