//! Counts the bill of materials from the rows.

use std::collections::BTreeMap;

use super::fibers::Bought;
use super::{Circuit, Path};
use crate::model::study::numbered::{Model, tidy_number};
use crate::model::study::{self, Bill, CableUse, CableYear, Equipment, SiteBill, State, Summary};

struct Tally<'a> {
    model: &'a Model,
    years: BTreeMap<Option<u32>, Bill>,
    /// By place.
    sites: Vec<SiteBill>,
    /// By year, place and mode: the transponders and the regenerators.
    equipment: BTreeMap<(Option<u32>, u32, Option<usize>), [u64; 2]>,
}

pub(super) fn summary<'a>(model: &'a Model, circuits: &[Circuit<'a>], bought: &Bought) -> Summary {
    let years = model.study.services.iter().map(|service| service.year).chain([model.first_year]);
    let mut tally = Tally {
        model,
        years: years.map(|year| (year, Bill::default())).collect(),
        sites: vec![SiteBill::default(); model.places.len()],
        equipment: BTreeMap::new(),
    };
    let (kept, new): (Vec<&Circuit>, Vec<_>) =
        circuits.iter().partition(|circuit| circuit.paths.iter().any(|path| path.lit.is_some()));
    for circuit in new {
        tally.years.entry(circuit.paths[0].year).or_default().circuits += 1;
    }
    let paths = circuits.iter().flat_map(|circuit| circuit.paths);
    paths.filter(|path| !path.is_kept()).for_each(|path| tally.light(path));
    bought.iter().enumerate().for_each(|(cable, years)| tally.buy(cable, years));

    let close = |(year, bill): (Option<u32>, Bill)| {
        let Bill { fiber_cost, build_cost, amplifier_cost, route_cost, .. } = bill;
        let equipment_cost = amplifier_cost + bill.transponder_cost;
        let spent = fiber_cost + build_cost + equipment_cost + route_cost + bill.move_cost;
        Bill { year, ..sum([Bill { spent, cost: spent * model.worth(year), ..bill }].iter()) }
    };
    let equipment = tally.equipment();
    let years: Vec<_> = tally.years.into_iter().map(close).collect();
    let bill = sum(years.iter());
    let sites =
        tally.sites.into_iter().enumerate().filter(|(_, bill)| *bill != SiteBill::default());
    let named = |(place, bill): (usize, _)| SiteBill { site: model.places[place].into(), ..bill };
    let mut sites: Vec<_> = sites.map(named).collect();
    sites.sort_by(|a, b| a.site.cmp(&b.site));
    let undemanded = kept.iter().filter(|one| one.demand.is_none()).map(|one| &one.paths[0].route);
    Summary {
        cost: bill.cost,
        fibers: bill.fibers,
        bill,
        sites,
        cables: uses(model, circuits, bought, &years),
        years,
        kept_circuits: kept.len() as u64,
        undemanded: undemanded.map(study::Route::to_circuit).collect(),
        kept_absent: model.study.kept_absent.clone(),
        ceased: model.study.ceased.clone(),
        discount: model.study.discount,
        earlier: model.study.earlier.clone(),
        equipment,
        channels: model.study.channels,
        grid: model.study.grid,
        modes: model.study.modes.clone(),
        ..Summary::default()
    }
}

impl<'a> Tally<'a> {
    /// A lit path that moves keeps its transponders, and its amplifiers where they are.
    fn light(&mut self, path: &Path) {
        let Path { route, optics, year, .. } = path;
        let (model, prices) = (self.model, &self.model.study.prices);
        let had = path.lit.map(|lit| model.places_of(lit)).unwrap_or_default();
        let mut places = model.places_of(route);
        places.retain(|place| !had.contains(place));
        let (bill, km) = (self.years.entry(*year).or_default(), model.km(route));
        bill.amplifiers += places.len() as u64;
        bill.amplifier_cost += optics.regenerator * places.len() as f64;
        bill.route_cost += prices.edge * route.cables.len() as f64 + prices.route_km * km;
        if path.is_moved() {
            bill.moves += 1;
            bill.move_cost += prices.path_move.unwrap_or_default();
        }
        for place in places {
            self.sites[place as usize].amplifiers += 1;
            self.equipment.entry((*year, place, optics.mode)).or_default()[1] += 1;
        }
        if path.state == State::New {
            bill.paths += 1;
            bill.route_km += km;
            bill.transponders += 2;
            bill.transponder_cost += 2.0 * optics.transponder;
            for end in model.ends_of_path(route) {
                self.sites[end].transponders += 1;
                self.equipment.entry((*year, end as u32, optics.mode)).or_default()[0] += 1;
            }
        }
    }

    fn equipment(&self) -> Vec<Equipment> {
        let rows =
            self.equipment.iter().map(|(&(year, place, mode), &[transponders, regenerators])| {
                let optics = self.model.optics(mode);
                let price = optics.transponder * transponders as f64
                    + optics.regenerator * regenerators as f64;
                let site = self.model.places[place as usize].into();
                let mode = mode.map(|mode| self.model.study.modes[mode].name.clone());
                Equipment {
                    year,
                    site,
                    mode,
                    transponders,
                    regenerators,
                    price: tidy_number(price),
                }
            });
        let mut rows: Vec<_> = rows.collect();
        rows.sort_by(|a, b| (a.year, &a.site).cmp(&(b.year, &b.site)));
        rows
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
        transponders: count(|bill| bill.transponders),
        moves: count(|bill| bill.moves),
        fibers: count(|bill| bill.fibers),
        fiber_km: amount(|bill| bill.fiber_km),
        new_cables: count(|bill| bill.new_cables),
        fiber_cost: amount(|bill| bill.fiber_cost),
        build_cost: amount(|bill| bill.build_cost),
        amplifier_cost: amount(|bill| bill.amplifier_cost),
        route_cost: amount(|bill| bill.route_cost),
        transponder_cost: amount(|bill| bill.transponder_cost),
        move_cost: amount(|bill| bill.move_cost),
        spent: amount(|bill| bill.spent),
        cost: amount(|bill| bill.cost),
    }
}

fn uses(model: &Model, circuits: &[Circuit], bought: &Bought, years: &[Bill]) -> Vec<CableUse> {
    // What was lit for a year outside the study's counts from the nearest one within.
    let place =
        |year| years.partition_point(|bill| bill.year < model.year(year)).min(years.len() - 1);
    // By cable and year: the paths that come or go, and the channels that they take.
    let mut changes = vec![vec![[0i64; 2]; years.len()]; bought.len()];
    let mut count = |cable: usize, year, sign: i64, path: &Path| {
        let [paths, channels] = &mut changes[cable][place(year)];
        (*paths, *channels) = (*paths + sign, *channels + sign * i64::from(path.optics.steps));
    };
    for path in circuits.iter().flat_map(|circuit| circuit.paths) {
        model.cables_of(&path.route).for_each(|cable| count(cable, path.year, 1, path));
        let left = path.lit.filter(|_| !path.is_kept());
        for cable in left.into_iter().flat_map(|lit| model.cables_of(lit)) {
            count(cable, None, 1, path);
            count(cable, path.year, -1, path);
        }
    }
    let cables = changes.into_iter().enumerate();
    let describe = |(number, changes): (usize, Vec<[i64; 2]>)| {
        let (cable, bought) = (&model.study.cables[number], &bought[number]);
        let mut last = CableYear { fibers: cable.fibers, ..CableYear::default() };
        let mut taken = 0;
        let years = changes.into_iter().enumerate().map(|(at, [paths, channels])| {
            let added = bought.iter().filter(|&&(year, _)| place(year) == at);
            last.fibers = added.fold(last.fibers, |sum, &(_, more)| sum.saturating_add(more));
            (last.paths, taken) = ((i64::from(last.paths) + paths) as u32, taken + channels);
            let all = f64::from(last.fibers.max(1)) * f64::from(model.study.channels);
            last.fill = (taken as f64 / all * 1e4).round() / 1e4;
            last
        });
        let years = years.collect();
        let cuts = cable.cuts(model.section_reach, model.study.max_hops);
        let [source, target] = cable.ends.clone();
        CableUse {
            cable: cable.name.clone(),
            source,
            target,
            km: cable.km,
            amplifier_sites: cuts.iter().map(|&cut| cut as f64 / 1e3).collect(),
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
