//! Counts the bill of materials from the rows.

use std::collections::BTreeMap;

use super::fibers::Bought;
use super::{Circuit, Path};
use crate::model::study::numbered::{Model, tidy_number};
use crate::model::study::{self, Bill, CableUse, CableYear, SiteBill, Summary};

struct Tally<'a> {
    model: &'a Model,
    years: BTreeMap<Option<u32>, Bill>,
    /// By place.
    sites: Vec<SiteBill>,
}

pub(super) fn summary<'a>(model: &'a Model, circuits: &[Circuit<'a>], bought: &Bought) -> Summary {
    let years = model.study.services.iter().map(|service| service.year).chain([model.first_year]);
    let mut tally = Tally {
        model,
        years: years.map(|year| (year, Bill::default())).collect(),
        sites: vec![SiteBill::default(); model.places.len()],
    };
    let (kept, new): (Vec<_>, Vec<_>) =
        circuits.iter().partition(|circuit| circuit.paths[0].is_kept);
    new.iter().for_each(|circuit| tally.light(circuit.paths));
    bought.iter().enumerate().for_each(|(cable, years)| tally.buy(cable, years));

    let close = |(year, bill): (Option<u32>, Bill)| {
        let spent = bill.fiber_cost + bill.build_cost + bill.amplifier_cost + bill.route_cost;
        Bill { year, ..sum([Bill { spent, cost: spent * model.worth(year), ..bill }].iter()) }
    };
    let years: Vec<_> = tally.years.into_iter().map(close).collect();
    let bill = sum(years.iter());
    let sites =
        tally.sites.into_iter().enumerate().filter(|(_, bill)| *bill != SiteBill::default());
    let named = |(place, bill): (usize, _)| SiteBill { site: model.places[place].into(), ..bill };
    let mut sites: Vec<_> = sites.map(named).collect();
    sites.sort_by(|a, b| a.site.cmp(&b.site));
    let undemanded = kept.iter().filter(|one| one.demand.is_none()).map(|one| one.paths[0].route);
    Summary {
        cost: bill.cost,
        fibers: bill.fibers,
        bill,
        sites,
        cables: uses(model, circuits, bought, &years),
        years,
        kept_circuits: kept.len() as u64,
        undemanded: undemanded
            .map(|route| study::Circuit { service: route.service.clone(), circuit: route.circuit })
            .collect(),
        ..Summary::default()
    }
}

impl<'a> Tally<'a> {
    fn light(&mut self, paths: &[Path<'a>]) {
        let (model, prices) = (self.model, &self.model.study.prices);
        for (index, Path { route, trace, amplifiers, .. }) in paths.iter().enumerate() {
            let (bill, km) =
                (self.years.entry(model.year(route.year)).or_default(), model.km(trace));
            bill.circuits += u64::from(index == 0);
            bill.paths += 1;
            bill.route_km += km;
            bill.amplifiers += route.amplifiers.len() as u64;
            bill.amplifier_cost += prices.amplifier * route.amplifiers.len() as f64;
            bill.route_cost += prices.edge * trace.cables.len() as f64 + prices.route_km * km;
            amplifiers.iter().for_each(|&place| self.sites[place as usize].amplifiers += 1);
            for end in trace.ends() {
                self.sites[end].transponders += 1;
            }
        }
    }

    fn buy(&mut self, cable: usize, years: &[(Option<u32>, u32)]) {
        let ends = self.model.ends[cable];
        let (cable, prices) = (&self.model.study.cables[cable], &self.model.study.prices);
        for (index, &(year, fibers)) in years.iter().enumerate() {
            let bill = self.years.entry(year).or_default();
            bill.fibers += u64::from(fibers);
            bill.fiber_km += f64::from(fibers) * cable.km;
            bill.fiber_cost += f64::from(fibers) * cable.fiber_price(prices);
            if index == 0 && cable.fibers == 0 {
                bill.new_cables += 1;
                bill.build_cost += cable.build_price;
            }
            ends.iter().for_each(|&end| self.sites[end].fiber_ends += u64::from(fibers));
        }
    }
}

fn sum<'a>(bills: impl Iterator<Item = &'a Bill> + Clone) -> Bill {
    let count = |part: fn(&Bill) -> u64| bills.clone().map(part).sum();
    let amount = |part: fn(&Bill) -> f64| tidy_number(bills.clone().map(part).sum());
    Bill {
        year: None,
        circuits: count(|bill| bill.circuits),
        paths: count(|bill| bill.paths),
        route_km: amount(|bill| bill.route_km),
        amplifiers: count(|bill| bill.amplifiers),
        fibers: count(|bill| bill.fibers),
        fiber_km: amount(|bill| bill.fiber_km),
        new_cables: count(|bill| bill.new_cables),
        fiber_cost: amount(|bill| bill.fiber_cost),
        build_cost: amount(|bill| bill.build_cost),
        amplifier_cost: amount(|bill| bill.amplifier_cost),
        route_cost: amount(|bill| bill.route_cost),
        spent: amount(|bill| bill.spent),
        cost: amount(|bill| bill.cost),
    }
}

fn uses(model: &Model, circuits: &[Circuit], bought: &Bought, years: &[Bill]) -> Vec<CableUse> {
    // What was lit for a year outside the study's counts from the nearest one within.
    let place =
        |year| years.partition_point(|bill| bill.year < model.year(year)).min(years.len() - 1);
    let mut added = vec![vec![CableYear::default(); years.len()]; bought.len()];
    for path in circuits.iter().flat_map(|circuit| circuit.paths) {
        let year = place(path.route.year);
        path.trace.cables().for_each(|cable| added[cable][year].paths += 1);
    }
    let cables = model.study.cables.iter().zip(bought).zip(added);
    let describe = |((cable, bought), mut years): ((&study::Cable, &Vec<_>), Vec<CableYear>)| {
        for &(year, fibers) in bought {
            years[place(year)].fibers = years[place(year)].fibers.saturating_add(fibers);
        }
        let mut last = CableYear { fibers: cable.fibers, ..CableYear::default() };
        for year in &mut years {
            let (fibers, paths) =
                (last.fibers.saturating_add(year.fibers), last.paths + year.paths);
            let slots = f64::from(fibers.max(1)) * f64::from(model.study.channels);
            last =
                CableYear { fibers, paths, fill: (f64::from(paths) / slots * 1e4).round() / 1e4 };
            *year = last;
        }
        let [source, target] = cable.ends.clone();
        CableUse {
            cable: cable.name.clone(),
            source,
            target,
            km: cable.km,
            amplifier_sites: cable.cuts(&model.study).iter().map(|&cut| cut as f64 / 1e3).collect(),
            old_fibers: cable.fibers,
            laid_fibers: cable.laid,
            laid_years: cable.laid_years.clone(),
            new_fibers: last.fibers - cable.fibers,
            paths: last.paths,
            fill: last.fill,
            years,
        }
    };
    cables.map(describe).collect()
}
