//! What differs between two results.

mod text;

use std::collections::{BTreeMap, BTreeSet};
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

use serde::Serialize;

use crate::model::study::numbered::tidy_number;
use crate::model::study::{Circuit, Route, Spending, Tables};

/// What a change costs. Each pair holds a figure of the first result, and that of the second.
///
/// Both count from the last network that they have in common. What the studies since then have spent
/// is part of each side's cost, so that money that is spent already does not look like a saving.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Comparison {
    /// That of each summary, with what is `already_spent`.
    pub cost: [f64; 2],
    /// What the studies that each comes `after` have spent, discounted.
    pub already_spent: [f64; 2],
    /// Whether each was edited, so that its cost may be from before.
    pub edited: [bool; 2],
    /// The second less the first.
    pub difference: f64,
    /// Those that are bought.
    pub fibers: [u64; 2],
    /// Empty if neither has years.
    pub years: Vec<YearChange>,
    /// Each cable and year in which they buy different numbers of fibers.
    pub cables: Vec<CableChange>,
    /// The circuits that only the second has.
    pub new: Vec<Circuit>,
    /// Those that only the first has.
    pub gone: Vec<Circuit>,
    /// Those with other cables, fibers, channels or modes.
    pub moved: Vec<Circuit>,
    /// The number of all others.
    pub unchanged: u64,
}

/// One year of two results.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct YearChange {
    /// `None` for a result without years.
    pub year: Option<u32>,
    /// Not discounted.
    pub spent: [f64; 2],
    /// Those that are bought.
    pub fibers: [u64; 2],
}

/// What two results buy for one cable in one year.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct CableChange {
    /// `None` for a result without years.
    pub year: Option<u32>,
    /// Its name.
    pub cable: String,
    /// Those that are bought.
    pub fibers: [u64; 2],
}

impl Comparison {
    /// Circuits are matched by service and number, and cables by name.
    pub fn new(first: &Tables, second: &Tables) -> Self {
        let mut years = BTreeMap::<_, YearChange>::new();
        let mut cables = BTreeMap::<_, [u64; 2]>::new();
        let mut circuits = BTreeMap::<_, [BTreeSet<_>; 2]>::new();
        let (mut cost, mut already_spent) = ([0.0; 2], [0.0; 2]);
        let (earlier, own) = (separate_pasts(first, second), [first, second].map(Tables::spending));
        let all = earlier.into_iter().flatten().chain(own.iter().flatten());
        // Results with the same past are each discounted to their own first year.
        let start = all
            .filter_map(|one| one.year)
            .min()
            .filter(|_| earlier.iter().any(|past| !past.is_empty()));
        for (side, tables) in [first, second].into_iter().enumerate() {
            let worth = |one: &Spending| {
                let delay = one.year.zip(start).map_or(0, |(year, start)| year - start);
                (1.0 + tables.summary.discount).powf(-f64::from(delay))
            };
            let spent_before = earlier[side].iter().map(|one| one.spent * worth(one)).sum();
            let own_cost = tables.summary.cost * own[side].first().map_or(1.0, worth);
            already_spent[side] = tidy_number(spent_before);
            cost[side] = tidy_number(spent_before + own_cost);
            for Spending { year, spent, fibers } in earlier[side].iter().chain(&own[side]) {
                let change = years.entry(*year).or_default();
                change.spent[side] += spent;
                for (cable, &fibers) in fibers {
                    change.fibers[side] += u64::from(fibers);
                    cables.entry((*year, cable)).or_default()[side] += u64::from(fibers);
                }
            }
            for route in &tables.routes {
                circuits.entry((&route.service, route.circuit)).or_default()[side]
                    .insert(place(route, first, second));
            }
        }
        let has_years = years.keys().any(Option::is_some);
        let mut comparison = Self {
            cost,
            already_spent,
            edited: [first.is_edited, second.is_edited],
            difference: (tidy_number(cost[1] - cost[0]) * 1e6).round() / 1e6 + 0.0,
            fibers: [0, 1].map(|side| years.values().map(|year| year.fibers[side]).sum()),
            years: years
                .into_iter()
                .filter(|_| has_years)
                .map(|(year, one)| YearChange { year, ..one })
                .collect(),
            cables: (cables.into_iter().filter(|(_, [before, after])| before != after))
                .map(|((year, cable), fibers)| CableChange { year, cable: cable.clone(), fibers })
                .collect(),
            ..Self::default()
        };
        for ((service, circuit), [before, after]) in circuits {
            let circuit = Circuit { service: service.clone(), circuit };
            match (before.is_empty(), after.is_empty()) {
                (true, _) => comparison.new.push(circuit),
                (_, true) => comparison.gone.push(circuit),
                _ if before != after => comparison.moved.push(circuit),
                _ => comparison.unchanged += 1,
            }
        }
        comparison
    }
}

/// What the studies before each result have spent, without the start that they have in common.
fn separate_pasts<'a>(first: &'a Tables, second: &'a Tables) -> [&'a [Spending]; 2] {
    let [first, second] = [&first.summary.earlier, &second.summary.earlier];
    let shared = first.iter().zip(second).take_while(|(a, b)| a == b).count();
    [&first[shared..], &second[shared..]]
}

/// A digest of where a path lies, whichever way it is listed. A cable that only one result has may
/// be the other's under a new name, so it counts by its ends.
fn place<'a>(route: &'a Route, first: &Tables, second: &Tables) -> u64 {
    let is_in = |tables: &Tables, name| {
        tables.summary.cables.binary_search_by(|one| one.cable.as_str().cmp(name)).is_ok()
    };
    let steps = route.sites.iter().zip(route.sites.iter().skip(1)).zip(route.cables.iter());
    let step = |(((from, to), cable), &fiber): (((&'a str, &'a str), &'a str), &u32)| {
        let name = Some(cable).filter(|&name| is_in(first, name) && is_in(second, name));
        ([from.min(to), from.max(to)], name, fiber)
    };
    let place =
        (route.channel, &route.mode, steps.zip(&route.fibers).map(step).collect::<BTreeSet<_>>());
    BuildHasherDefault::<DefaultHasher>::new().hash_one(place)
}
