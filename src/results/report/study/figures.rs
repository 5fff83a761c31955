//! What the page says of a study's prices, cables and purchases, as `study-types.js` describes it.

use std::collections::BTreeMap;

use serde::Serialize;
use serde_json::{Value, json};

use super::circuits::Rows;
use super::network::Numbered;
use crate::model::study::numbered::amplifier_site;
use crate::model::study::{Bottleneck, Cable, CableUse, Numbering, Outcome, Retire};
use crate::results::report::page_data::Figures;
use crate::solving::study::public::Alternative;

#[derive(Serialize)]
struct StudyPart<'a> {
    #[serde(flatten)]
    rest: Value,
    #[serde(flatten)]
    rows: Rows<'a>,
}

impl<'a> Numbered<'a> {
    pub fn figures(&self, answers: &[Alternative]) -> Figures<'a, impl Serialize> {
        let Outcome { study, tables, history, trace, .. } = self.outcome;
        let (summary, grid, inner) = (&tables.summary, study.grid, self.inner_sites());
        let channels = self.channels.clone();
        let channels = channels.map(|at| json!({ "name": grid.label(at), "thz": grid.thz(at, 1) }));
        let cables = study.cables.iter().zip(&summary.cables);
        let purchases = tables.build.iter().filter_map(|row| {
            let (year, link) = (self.year_number(row.year), self.cables.get(&row.cable)?);
            Some(json!({ "year": year, "link": link, "fibers": row.fibers, "price": row.price }))
        });
        let equipment = summary.equipment.iter().map(|row| {
            json!({
                "year": self.year_number(row.year),
                "site": self.sites.get(&row.site),
                "link": inner.cable_of(&row.site),
                "name": row.site,
                "mode": row.mode,
                "transponders": row.transponders,
                "regenerators": row.regenerators,
                "price": row.price,
            })
        });
        let rest = json!({
            "years": summary.years,
            "discount": study.discount,
            "boundIsCutShort": summary.bound_is_cut_short,
            "isMet": summary.is_met(),
            "sameChannel": study.same_channel,
            "modes": study.modes,
            "channels": channels.collect::<Value>(),
            "channelsPerFiber": study.channels,
            "stepGhz": grid.band.map(|band| band.step_ghz),
            "cables": cables.map(|(cable, used)| self.cable(cable, used)).collect::<Value>(),
            "services": (0..self.services.len()).map(|at| &self.services[at]).collect::<Value>(),
            "columns": tables.columns,
            "purchases": purchases.collect::<Value>(),
            "equipment": equipment.collect::<Value>(),
            "bottlenecks": summary.bottlenecks.iter().map(|cut| self.bottleneck(cut)).collect::<Value>(),
            "answers": answers.iter().filter_map(|row| self.answer(row)).collect::<Value>(),
        });
        let mut improvements = history.clone();
        // The search rounds its prices, so its last cost may be some cents off.
        if let Some((_, cost)) = improvements.last_mut() {
            *cost = summary.cost;
        }
        Figures {
            bill: json!(summary.bill),
            bound: summary.bound.into(),
            gap: summary.gap(),
            prices: json!(study.prices),
            convergence: json!({
                "improvements": improvements,
                "seconds": history.last().map_or(0.0, |&(seconds, _)| seconds),
                "bound": summary.bound,
            }),
            trace,
            own: BTreeMap::from([("study", StudyPart { rest, rows: self.rows(&inner) })]),
        }
    }

    /// The first of the summary's years that is not before `year`, or else the last.
    pub fn year_number(&self, year: Option<u32>) -> usize {
        let years = &self.outcome.tables.summary.years;
        let later = years.iter().position(|bill| bill.year >= year);
        later.unwrap_or(years.len().saturating_sub(1))
    }

    fn cable(&self, cable: &Cable, used: &CableUse) -> Value {
        let sites = used.amplifier_sites.iter().map(|&km| {
            // Their km count from the end that is first by name.
            let from_first = if cable.ends.is_sorted() { km } else { cable.km - km };
            json!({ "name": amplifier_site(&cable.name, km), "share": from_first / cable.km })
        });
        let retired = cable.retire.map(|retire| {
            let when = if let Retire::In(year) = retire { Some(year) } else { None };
            json!({ "year": self.year_number(when), "when": when })
        });
        let reserved = cable.reserved.iter().filter_map(|at| at.checked_sub(self.channels.start));
        json!({
            "name": cable.name,
            "price": cable.fiber_price(&self.outcome.study.prices),
            "hasOwnPrice": cable.price.is_some(),
            "buildPrice": if cable.fibers == 0 { cable.build_price } else { 0.0 },
            "maxFibers": cable.max_fibers,
            "reserved": reserved.collect::<Value>(),
            "amplifierSites": sites.collect::<Value>(),
            "retired": retired,
            "offered": cable.year,
            "years": used.years,
        })
    }

    fn bottleneck(&self, cut: &Bottleneck) -> Value {
        json!({
            "links": numbers(&self.cables, &cut.cables),
            "services": numbers(&self.services, &cut.services),
            "paths": cut.paths,
            "channels": cut.channels,
            "lit": cut.lit,
            "free": cut.free,
            "fibers": cut.fibers,
        })
    }

    fn answer(&self, row: &Alternative) -> Option<Value> {
        let instead = row.instead.iter().filter_map(|change| {
            Some(json!({ "link": self.cables.get(&change.cable)?, "fibers": change.fibers }))
        });
        Some(json!({
            "link": self.cables.get(&row.cable)?,
            "bought": row.bought,
            "otherwise": row.otherwise,
            "finding": row.finding,
            "instead": instead.collect::<Value>(),
            "services": numbers(&self.services, &row.services),
        }))
    }
}

fn numbers(numbering: &Numbering, names: &[String]) -> Vec<usize> {
    names.iter().filter_map(|name| numbering.get(name)).collect()
}
