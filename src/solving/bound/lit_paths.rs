//! Lit paths that may move, restated as services that a proof can count.
//!
//! A pinned path only takes its channels. One that may move needs room on some route, and costs
//! nothing if it can stay. Since it may miss limits where it lies, none are held against it. One
//! whose place has no fibers must move.

use super::Count;
use crate::model::{Instance, LitSlot, ModeTerms, Place, Rules, Service, ServiceTerms};

/// An easier problem than the one that it was made of, with no places.
pub(super) struct Restated {
    pub instance: Instance,
    pub rules: Rules,
    pub counts: Vec<Count>,
    /// The least present value of the move of a path that could stay.
    pub cheapest_move: Option<u64>,
    /// By service: the one that it was made of.
    pub origins: Vec<usize>,
}

pub(super) fn has_any(rules: &Rules) -> bool {
    rules.terms.places.iter().flatten().any(|place| place.is_lit)
}

impl Restated {
    /// Unless they `may_move`, the paths that could stay are pinned.
    pub fn new(instance: &Instance, rules: &Rules, counts: &[Count], may_move: bool) -> Self {
        let (mut easier, mut services, mut cheapest_move) = (rules.clone(), Vec::new(), None);
        for (number, paths) in instance.path_ranges().enumerate() {
            let (service, terms) = (instance.services()[number], rules.service_terms(number));
            let lit = |path| rules.place(path).filter(|place| place.is_lit);
            if paths.clone().all(|path| lit(path).is_none()) {
                services.push((number, service, terms.clone(), counts[number]));
                continue;
            }
            let (single, count) = (Service { paths: 1, ..service }, counts[number]);
            for path in paths {
                let Some(place) = lit(path) else {
                    services.push((number, single, terms.clone(), count));
                    continue;
                };
                match place.move_price {
                    Some(price) if place.fibers.is_empty() => {
                        let mode = Some(moved_mode(instance, rules, number, place, price));
                        services.push((
                            number,
                            single,
                            ServiceTerms { mode, ..terms.clone() },
                            count,
                        ));
                    }
                    Some(price) if may_move => {
                        let mut payments = vec![0; terms.year];
                        payments.push(price);
                        let value = rules.present_value(payments);
                        cheapest_move = Some(cheapest_move.map_or(value, |least| value.min(least)));
                        // Where it lies on a reserved channel, it takes none that others could.
                        let is_reserved = |LitSlot { edge, channel }| {
                            rules.cable_terms(edge).reserved.contains(&channel)
                        };
                        if !slots(place, count.channels).any(is_reserved) {
                            let terms =
                                ServiceTerms { year: terms.year, ..ServiceTerms::default() };
                            services.push((number, single, terms, Count { circuits: 0, ..count }));
                        }
                    }
                    _ => easier.terms.lit.extend(slots(place, count.channels)),
                }
            }
        }
        let (origins, services, terms, counts) = services.into_iter().collect();
        (easier.terms.services, easier.terms.places) = (terms, Vec::new());
        let instance = instance.with_copies(&[], services);
        Self { instance, rules: easier, counts, cheapest_move, origins }
    }
}

/// A moved path keeps its transponders, and its amplifiers may be all that it needs.
fn moved_mode(
    instance: &Instance,
    rules: &Rules,
    service: usize,
    place: &Place,
    move_price: u64,
) -> ModeTerms {
    ModeTerms {
        width: rules.width(service),
        reach: rules.reach(instance, service).distance,
        amplifier_price: if place.amplifiers.is_empty() {
            rules.amplifier_price(service)
        } else {
            0
        },
        path_price: move_price,
    }
}

fn slots(place: &Place, width: u32) -> impl Iterator<Item = LitSlot> {
    place.fibers.iter().flat_map(move |fiber| {
        (place.channel..place.channel + width).map(|channel| LitSlot { edge: fiber.edge, channel })
    })
}
