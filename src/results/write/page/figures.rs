//! What the page says of a study, as `types.js` and `study/types.js` describe it.

use fxhash::FxHashMap;
use serde::Serialize;
use serde_json::{Value, json};

use super::numbered::Numbered;
use crate::model::study::{Bill, FailureKind, Numbering, Outcome, Route, State};

#[derive(Serialize)]
pub(super) struct Figures<'a> {
    #[serde(flatten)]
    headline: Value,
    study: StudyPart<'a>,
}

#[derive(Serialize)]
struct StudyPart<'a> {
    #[serde(flatten)]
    rest: Value,
    circuits: Vec<CircuitRow<'a>>,
}

#[derive(Serialize)]
struct CircuitRow<'a> {
    demand: usize,
    number: u32,
    year: usize,
    kept: bool,
    paths: Vec<PathRow>,
    own: &'a [String],
    misses: Vec<&'a str>,
}

#[derive(Serialize)]
struct PathRow {
    role: &'static str,
    ms: f64,
    amplifiers: usize,
}

pub(super) fn figures<'a>(outcome: &'a Outcome, numbered: &Numbered<'a>) -> Figures<'a> {
    let (study, tables, summary) = (&outcome.study, &outcome.tables, &outcome.tables.summary);
    let mut demands: Vec<_> = tables.routes.iter().map(|route| &route.service).collect();
    demands.dedup();
    let demand_numbers = Numbering::new(&demands);
    let purchases = tables.build.iter().map(|row| {
        let (year, link) = (year_number(outcome, row.year), numbered.cables.get(&row.cable));
        json!({ "year": year, "link": link, "fibers": row.fibers, "price": money(row.price) })
    });
    let bottlenecks = summary.bottlenecks.iter().map(|cut| {
        json!({
            "links": cut.cables.iter().filter_map(|name| numbered.cables.get(name)).collect::<Value>(),
            "demands": cut.services.iter().filter_map(|name| demand_numbers.get(name)).collect::<Value>(),
            "paths": cut.paths,
            "fibers": cut.fibers,
        })
    });
    let rest = json!({
        "years": summary.years.iter().map(spending).collect::<Value>(),
        "spent": money(summary.bill.spent),
        "discount": study.discount,
        "boundIsCutShort": summary.bound_is_cut_short,
        "isMet": summary.is_met(),
        "sameChannel": study.same_channel,
        "columns": tables.columns,
        "demands": demands,
        "cables": cables(outcome),
        "purchases": purchases.collect::<Value>(),
        "bottlenecks": bottlenecks.collect::<Value>(),
    });
    let circuits = circuits(outcome, numbered, &demand_numbers);
    Figures { headline: headline(outcome, &numbered.cables), study: StudyPart { rest, circuits } }
}

fn headline(outcome: &Outcome, cables: &Numbering) -> Value {
    let (study, summary) = (&outcome.study, &outcome.tables.summary);
    let bill = &summary.bill;
    let item = |count: u64, cost: f64| json!({ "count": count, "cost": money(cost) });
    let ducts = study.ducts();
    let worst = summary.worst_failure.as_ref().map(|failure| {
        let name = failure.name.as_str();
        let of_kind = |kind| Some(name).filter(|_| failure.kind == kind);
        json!({
            "link": of_kind(FailureKind::Cable).and_then(|name| cables.get(name)),
            "duct": of_kind(FailureKind::Duct).and_then(|name| ducts.keys().position(|&duct| duct == name)),
            "site": of_kind(FailureKind::Site),
            "paths": failure.paths,
            "services": failure.circuits,
            "protected_services": failure.protected_circuits,
        })
    });
    let ducts = ducts.iter().map(|(name, held)| {
        let links = held.iter().filter_map(|cable| cables.get(&cable.name));
        json!({ "name": name, "links": links.collect::<Value>() })
    });
    let convergence = outcome.history.last().map(|(seconds, _)| {
        let best: Vec<_> = outcome.history.iter().map(|&(at, cost)| (at, money(cost))).collect();
        json!({ "improvements": best, "seconds": seconds, "bound": summary.bound })
    });
    json!({
        "bought": {
            "total": money(summary.cost),
            "km": bill.fiber_km,
            "fibers": item(bill.fibers, bill.fiber_cost + bill.build_cost),
            "amplifiers": item(bill.amplifiers, bill.amplifier_cost),
            "edges": item(bill.paths, bill.route_cost),
        },
        "kept": null,
        "least": { "cost": money(summary.bound), "fibers": 0 },
        "gap": summary.gap(),
        "rules": { "prices": study.prices, "disjoint": study.disjoint, "ducts": ducts.collect::<Value>() },
        "worstCut": worst,
        "convergence": convergence,
    })
}

fn spending(bill: &Bill) -> Value {
    json!({
        "year": bill.year,
        "fibers": money(bill.fiber_cost + bill.build_cost),
        "amplifiers": money(bill.amplifier_cost),
        "routes": money(bill.route_cost),
        "total": money(bill.spent),
    })
}

fn cables(outcome: &Outcome) -> Value {
    let summary = &outcome.tables.summary;
    let mut misses = FxHashMap::<_, Vec<_>>::default();
    for miss in summary.misses.iter().filter(|miss| miss.service.is_none()) {
        misses.entry(miss.cable.as_ref()).or_default().push(&miss.message);
    }
    let rows = outcome.study.cables.iter().zip(&summary.cables).map(|(cable, used)| {
        json!({
            "name": cable.name,
            "maxFibers": cable.max_fibers,
            "reserved": cable.reserved.iter().map(|channel| channel.saturating_sub(1)).collect::<Value>(),
            "years": used.years,
            "misses": misses.remove(&Some(&cable.name)).unwrap_or_default(),
        })
    });
    rows.collect()
}

fn circuits<'a>(
    outcome: &'a Outcome,
    numbered: &Numbered<'a>,
    demands: &Numbering,
) -> Vec<CircuitRow<'a>> {
    let mut messages = FxHashMap::<_, Vec<&str>>::default();
    for miss in &outcome.tables.summary.misses {
        messages.entry((miss.service.as_ref(), miss.circuit)).or_default().push(&miss.message);
    }
    let row = |&routes: &&'a [Route]| {
        let first = &routes[0];
        let said = [Some(first.circuit), None]
            .map(|circuit| messages.get(&(Some(&first.service), circuit)));
        let mut misses: Vec<&str> = said.into_iter().flatten().flatten().copied().collect();
        if misses.is_empty() {
            misses.extend(routes.iter().flat_map(|route| &route.misses).map(String::as_str));
            misses.dedup();
        }
        let path = |route: &Route| PathRow {
            role: route.role.name(),
            ms: route.ms,
            amplifiers: route.amplifiers.len(),
        };
        let kept = routes.iter().all(|route| route.state == State::Kept);
        CircuitRow {
            demand: demands.get(&first.service).unwrap_or_default(),
            number: first.circuit,
            year: if kept { 0 } else { year_number(outcome, first.year) },
            kept,
            paths: routes.iter().map(path).collect(),
            own: &first.own,
            misses,
        }
    };
    numbered.circuits.iter().map(row).collect()
}

/// A position among the years of the summary.
fn year_number(outcome: &Outcome, year: Option<u32>) -> usize {
    outcome.tables.summary.years.iter().position(|bill| bill.year == year).unwrap_or_default()
}

/// In hundredths, as a price is shown.
fn money(amount: f64) -> f64 {
    (100.0 * amount).round() / 100.0
}
