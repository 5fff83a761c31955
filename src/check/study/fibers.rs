//! What is bought, and whether the fibers that paths take are there and free.

use fxhash::FxHashSet;

use super::{Judge, Path};
use crate::model::quote::quoted;
use crate::model::study::numbered::tidy_number;
use crate::model::study::occupancy::{Fiber, Occupancy};
use crate::model::study::{Purchase, Rule};

/// By cable: each year with the fibers that it adds, in order.
pub(super) type Bought = Vec<Vec<(Option<u32>, u32)>>;

impl Judge<'_> {
    pub(super) fn purchases(&mut self, build: &[Purchase]) -> Bought {
        let model = self.model;
        let mut bought = vec![Vec::new(); model.study.cables.len()];
        let mut build: Vec<_> = build.iter().filter(|purchase| purchase.fibers > 0).collect();
        build.sort_by_key(|purchase| model.year(purchase.year));
        for purchase in build {
            let place = purchase.origin.prefix();
            let number = match model.cables.find("cable", &purchase.cable) {
                Ok(number) => number,
                Err(why) => {
                    self.misses.push(self.bare_miss(Rule::Consistency, None, place + &why));
                    continue;
                }
            };
            let cable = &model.study.cables[number];
            self.ends_and_length(purchase, number);
            let is_first = cable.fibers == 0 && bought[number].is_empty();
            let fibers = f64::from(purchase.fibers) * cable.fiber_price(&model.study.prices);
            let price = tidy_number(fibers + if is_first { cable.build_price } else { 0.0 });
            // A sheet may round a price, or leave it out.
            if purchase.price != 0.0 && (purchase.price - price).abs() > 0.5 + 1e-9 * price {
                let (name, stated) = (self.cable_name(number), purchase.price);
                let why = format!("{place}{name}: the price is {price}, not {stated}");
                self.misses.push(self.bare_miss(Rule::Consistency, Some(number), why));
            }
            bought[number].push((model.year(purchase.year), purchase.fibers));
        }
        for (number, cable) in model.study.cables.iter().enumerate() {
            let all = self.fibers_in(number, &bought, Some(u32::MAX));
            if let Some(most) = cable.max_fibers.filter(|&most| all > most.max(cable.fibers)) {
                let why =
                    format!("{} gets {all} fibers, and holds {most}", self.cable_name(number));
                self.misses.push(self.bare_miss(Rule::MaxFibers, Some(number), why));
            }
        }
        bought
    }

    /// A cable that a path takes too early is named with that path already.
    pub(super) fn early_purchases(&mut self, bought: &Bought) {
        let misses = self.misses.iter().filter(|miss| miss.rule == Rule::Year);
        let named: FxHashSet<_> = misses.filter_map(|miss| miss.cable.clone()).collect();
        for (number, cable) in self.model.study.cables.iter().enumerate() {
            let is_early = |&(year, _): &(_, u32)| !self.model.is_ready(number, year);
            if let Some(ready) = cable.year
                && bought[number].first().is_some_and(is_early)
                && !named.contains(&cable.name)
            {
                let why = format!(
                    "{} is bought before {ready}, when it can be had",
                    self.cable_name(number)
                );
                self.misses.push(self.bare_miss(Rule::Year, Some(number), why));
            }
        }
    }

    /// A sheet may leave them out, and round the length.
    fn ends_and_length(&mut self, purchase: &Purchase, number: usize) {
        let (model, name) = (self.model, self.cable_name(number));
        let ([a, b], cable) = (model.ends[number], &model.study.cables[number]);
        let is = |end: &str, site| end.is_empty() || model.sites.alike(end).contains(&site);
        let joins = |from, to| is(&purchase.source, from) && is(&purchase.target, to);
        if !joins(a, b) && !joins(b, a) {
            let [a, b] = cable.ends.each_ref().map(|end| quoted(end));
            let why = format!("{}{name}: its ends are {a} and {b}", purchase.origin.prefix());
            self.misses.push(self.bare_miss(Rule::Consistency, Some(number), why));
        }
        if purchase.km != 0.0 && (purchase.km - cable.km).abs() > 0.5 {
            self.notes.about(&purchase.origin.table);
            let case = format!("{name} has {} km", cable.km);
            self.notes.warn_of_case("purchases whose km are not those of their cable", case);
        }
    }

    pub(super) fn fibers(&mut self, paths: &[Path], bought: &Bought) {
        let (model, study) = (self.model, &self.model.study);
        let mut occupancy = Occupancy::new(model);
        for (holder, path) in paths.iter().enumerate() {
            let (year, steps, slots) = (path.year, path.optics.steps, model.slots(&path.route));
            for at @ Fiber { cable, number: fiber } in model.fibers_of(&path.route) {
                let name = || format!("fiber {fiber} of {}", self.cable_name(cable));
                let channels = || study.name_channels(path.route.channel, steps);
                let (has, own) = (self.fibers_in(cable, bought, year), &study.cables[cable]);
                let other = occupancy.holders(at, &slots).next();
                let why = if !(1..=has).contains(&fiber) {
                    let when = year.map(|year| format!(" in {year}")).unwrap_or_default();
                    format!("it takes {} of {}, which has {has}{when}", channels(), name())
                } else if let Some(other) = other {
                    let is = if steps == 1 { "is also taken by" } else { "overlap those of" };
                    format!("{} of {} {is} {}", channels(), name(), paths[other].route.label())
                } else {
                    occupancy.take(at, &slots, holder);
                    if own.max_fibers.is_some_and(|most| fiber > most.max(own.fibers)) {
                        self.marks.push((path.row, format!("there is no room for {}", name())));
                    }
                    continue;
                };
                self.miss(path, Rule::Consistency, Some(cable), why);
            }
        }
    }

    /// Those that `cable` has at the end of `year`.
    fn fibers_in(&self, cable: usize, bought: &Bought, year: Option<u32>) -> u32 {
        let added = bought[cable].iter().filter(|(when, _)| *when <= year);
        added
            .fold(self.model.study.cables[cable].fibers, |sum, (_, more)| sum.saturating_add(*more))
    }
}
