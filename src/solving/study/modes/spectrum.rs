//! Modes that suit a plan, judged by how full its cables are. Each service keeps its routes here,
//! and a search then tells what the modes really cost.

use std::collections::BTreeMap;

use super::options::ModeOption;
use crate::model::study::numbered::Model;
use crate::model::study::{State, Tables};
use crate::solving::study::searches::Checked;

/// The share of a fiber's channels that a good plan fills where it buys fibers.
const USUAL_FILL: f64 = 0.85;

#[derive(Clone)]
pub(super) struct Spectrum<'a> {
    /// By choice.
    options: &'a [Vec<ModeOption>],
    /// By choice: its present option.
    chosen: Vec<ModeOption>,
    /// By choice: the cables that it crosses, each with its paths there for each of its circuits.
    routes: Vec<Vec<(usize, f64)>>,
    cables: Vec<Load>,
}

#[derive(Clone, Copy)]
struct Load {
    /// The channels that paths take.
    taken: f64,
    /// Those of one fiber that are not reserved.
    per_fiber: f64,
    fibers: u32,
    /// Those among them that the plan buys.
    bought: u32,
    fiber_price: f64,
}

impl<'a> Spectrum<'a> {
    pub fn of(model: &Model, options: &'a [Vec<ModeOption>], plan: &Checked) -> Self {
        let (study, Tables { routes: paths, summary, .. }) = (&model.study, &plan.tables);
        let loads = study.cables.iter().zip(&summary.cables).map(|(cable, used)| Load {
            taken: 0.0,
            per_fiber: (f64::from(study.channels) - cable.reserved.len() as f64).max(1.0),
            fibers: used.old_fibers + used.new_fibers,
            bought: used.new_fibers,
            fiber_price: cable.fiber_price(&study.prices),
        });
        let mut cables: Vec<_> = loads.collect();
        for path in paths {
            let steps = f64::from(study.steps(path));
            model.cables_of(path).for_each(|cable| cables[cable].taken += steps);
        }
        let routes = model.choices.iter().map(|choice| {
            let name = &model.row(choice.rows[0]).name;
            let own = paths[paths.partition_point(|path| path.service < *name)..].iter();
            let own = own.take_while(|path| path.service == *name);
            let own: Vec<_> = own.filter(|path| path.state != State::Kept).collect();
            let circuits = own.chunk_by(|a, b| a.circuit == b.circuit).count() as f64;
            let mut shares = BTreeMap::new();
            for cable in own.iter().flat_map(|path| model.cables_of(path)) {
                *shares.entry(cable).or_insert(0.0) += 1.0 / circuits;
            }
            shares.into_iter().collect()
        });
        let chosen = options.iter().zip(&plan.modes).map(|(options, &mode)| {
            *options.iter().find(|option| option.mode == mode).unwrap_or(&options[0])
        });
        Self { options, chosen: chosen.collect(), routes: routes.collect(), cables }
    }

    /// For each service, the mode with the least cost of equipment and spectrum. A channel costs
    /// `factor` times its part of a fiber where fibers are bought, and less the emptier a cable is.
    pub fn priced(&self, factor: f64) -> Vec<usize> {
        let price = |load: &Load| {
            let fill = load.taken / (load.per_fiber * f64::from(load.fibers.max(1)));
            let need = if load.bought > 0 { 1.0 } else { (fill / USUAL_FILL).min(1.0).powi(4) };
            factor * need * load.fiber_price / (USUAL_FILL * load.per_fiber)
        };
        super::each_least(self.options, |choice, option| {
            let route = self.routes[choice].iter();
            let channel: f64 =
                route.map(|&(cable, paths)| paths * price(&self.cables[cable])).sum();
            [option.equipment + channel * f64::from(option.channels), option.channels.into()]
        })
    }

    /// Takes narrower modes where they save a fiber that costs more than they do, and then cheaper
    /// ones where there is room. It assumes that this share of each fiber can be filled.
    pub fn fitted(&self, fill: f64) -> Vec<usize> {
        let mut fitted = self.clone();
        let mut crossing = vec![Vec::new(); self.cables.len()];
        for (choice, route) in self.routes.iter().enumerate() {
            route.iter().for_each(|&(cable, paths)| crossing[cable].push((choice, paths)));
        }
        for (cable, crossing) in crossing.iter().enumerate() {
            fitted.save_a_fiber(cable, crossing, fill);
        }
        fitted.use_spare_room(fill);
        fitted.chosen.iter().map(|option| option.mode).collect()
    }

    fn save_a_fiber(&mut self, cable: usize, crossing: &[(usize, f64)], fill: f64) {
        let Load { taken, per_fiber, fibers, bought: 1.., fiber_price } = self.cables[cable] else {
            return;
        };
        let mut offers = Vec::new();
        for &(choice, paths) in crossing {
            let now = self.chosen[choice];
            let narrower = self.options[choice].iter().filter(|one| one.channels < now.channels);
            let offer = |&option: &ModeOption| {
                let freed = paths * f64::from(now.channels - option.channels);
                ((option.equipment - now.equipment) / freed, freed, choice, option)
            };
            offers.extend(narrower.map(offer).min_by(|a, b| a.0.total_cmp(&b.0)));
        }
        offers.sort_by(|a, b| a.0.total_cmp(&b.0));
        let (mut excess, mut price) = (taken - fill * per_fiber * f64::from(fibers - 1), 0.0);
        offers.retain(|&(per_channel, freed, ..)| {
            let is_needed = excess > 0.0;
            if is_needed {
                (excess, price) = (excess - freed, price + per_channel * freed);
            }
            is_needed
        });
        if excess <= 0.0 && price < fiber_price {
            offers.into_iter().for_each(|(.., choice, option)| self.choose(choice, option));
            self.cables[cable].fibers -= 1;
        }
    }

    /// The greatest saving for each channel of each cable comes first.
    fn use_spare_room(&mut self, fill: f64) {
        let mut offers = Vec::new();
        for (choice, (now, options)) in self.chosen.iter().zip(self.options).enumerate() {
            let crossings: f64 = self.routes[choice].iter().map(|&(_, paths)| paths).sum();
            for &option in options.iter().filter(|option| option.equipment < now.equipment) {
                let wider = crossings * f64::from(option.channels.saturating_sub(now.channels));
                offers.push((wider / (now.equipment - option.equipment), choice, option));
            }
        }
        offers.sort_by(|a, b| a.0.total_cmp(&b.0));
        for (_, choice, option) in offers {
            let now = self.chosen[choice];
            let wider = f64::from(option.channels) - f64::from(now.channels);
            let has_room = |&(cable, paths): &(usize, f64)| {
                let Load { taken, per_fiber, fibers, .. } = self.cables[cable];
                wider <= 0.0 || taken + paths * wider <= fill * per_fiber * f64::from(fibers)
            };
            if option.equipment < now.equipment && self.routes[choice].iter().all(has_room) {
                self.choose(choice, option);
            }
        }
    }

    fn choose(&mut self, choice: usize, option: ModeOption) {
        let before = std::mem::replace(&mut self.chosen[choice], option);
        let wider = f64::from(option.channels) - f64::from(before.channels);
        for &(cable, paths) in &self.routes[choice] {
            self.cables[cable].taken += paths * wider;
        }
    }
}
