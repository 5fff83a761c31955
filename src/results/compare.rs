//! What differs between two results.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

use serde::Serialize;

use crate::model::quote::shortened;
use crate::model::study::numbered::tidy_number;
use crate::model::study::{Circuit, Route, Tables};

/// The most cables, or services, that the text lists under one heading.
const MOST_LISTED: usize = 40;

/// What a change costs. Each pair holds a figure of the first result, and that of the second.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Comparison {
    /// As their summaries have it.
    pub cost: [f64; 2],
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
    /// Those with other cables, fibers or channels.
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
        for (side, tables) in [first, second].into_iter().enumerate() {
            for bill in &tables.summary.years {
                years.entry(bill.year).or_default().spent[side] = bill.spent;
            }
            for purchase in &tables.build {
                years.entry(purchase.year).or_default().fibers[side] += u64::from(purchase.fibers);
                cables.entry((purchase.year, &purchase.cable)).or_default()[side] +=
                    u64::from(purchase.fibers);
            }
            for route in &tables.routes {
                circuits.entry((&route.service, route.circuit)).or_default()[side]
                    .insert(place(route, first, second));
            }
        }
        let cost = [first.summary.cost, second.summary.cost];
        let has_years = years.keys().any(Option::is_some);
        let mut comparison = Self {
            cost,
            edited: [first.is_edited, second.is_edited],
            difference: (tidy_number(cost[1] - cost[0]) * 1e6).round() / 1e6,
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
    let place = (route.channel, steps.zip(&route.fibers).map(step).collect::<BTreeSet<_>>());
    BuildHasherDefault::<DefaultHasher>::new().hash_one(place)
}

impl fmt::Display for Comparison {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let ([before, after], [old, new]) = (self.cost, self.fibers);
        let share = if before > 0.0 {
            format!(", {:+.1}%", 100.0 * self.difference / before)
        } else {
            String::new()
        };
        let sign = if self.difference < 0.0 { "" } else { "+" };
        writeln!(
            f,
            "cost {} -> {} ({sign}{}{share})",
            amount(before),
            amount(after),
            amount(self.difference)
        )?;
        for (which, _) in ["first", "second"].into_iter().zip(self.edited).filter(|one| one.1) {
            let cure = "`check` counts it anew";
            writeln!(f, "  the {which} result was edited, so its cost may be from before; {cure}")?;
        }
        for YearChange { year, spent: [before, after], fibers: [old, new] } in &self.years {
            let year = year.map_or("no year".into(), |year| year.to_string());
            writeln!(
                f,
                "  {year}: spent {} -> {}, fibers {old} -> {new}",
                amount(*before),
                amount(*after)
            )?;
        }
        writeln!(f, "fibers bought {old} -> {new} ({:+})", new as i64 - old as i64)?;
        let cable = |CableChange { year, cable, fibers: [old, new] }: &CableChange| {
            let when = year.map(|year| format!(" in {year}")).unwrap_or_default();
            format!("{}{when}: {old} -> {new}", shortened(cable))
        };
        listed(self.cables.iter().map(cable))
            .iter()
            .try_for_each(|line| writeln!(f, "  {line}"))?;
        let groups = [("new", &self.new), ("gone", &self.gone), ("moved", &self.moved)];
        let counts = groups.map(|(what, circuits)| format!("{} {what}", circuits.len())).join(", ");
        write!(f, "circuits: {counts}, {} unchanged", self.unchanged)?;
        for (what, circuits) in groups.into_iter().filter(|(_, circuits)| !circuits.is_empty()) {
            let services = circuits.chunk_by(|a, b| a.service == b.service);
            let names =
                services.map(|all| format!("{} ({})", shortened(&all[0].service), all.len()));
            write!(f, "\n  {what}: {}", listed(names).join(", "))?;
        }
        Ok(())
    }
}

fn listed(mut items: impl Iterator<Item = String>) -> Vec<String> {
    let mut shown: Vec<_> = items.by_ref().take(MOST_LISTED).collect();
    shown.extend(
        Some(items.count()).filter(|&more| more > 0).map(|more| format!("and {more} more")),
    );
    shown
}

/// Money for people: to the cent, unless it is small.
pub(crate) fn amount(money: f64) -> String {
    let cents = if money.abs() < 100.0 { 1e6 } else { 1e2 };
    ((money * cents).round() / cents + 0.0).to_string()
}
