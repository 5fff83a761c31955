//! The rule `disjoint = "cable"` once more, by trying every cut of a small network, and random
//! rules to try it with.

use fiberplan::{Disjoint, Duct, Instance, NodeId, PriceList, Rules, Service};
use rand::RngExt;
use rand::seq::IndexedRandom;

/// The two ends, the lower first, and the distance.
type Cable = ([NodeId; 2], u32);

fn sorted([a, b]: [NodeId; 2]) -> [NodeId; 2] {
    [a.min(b), a.max(b)]
}

/// Whether `service` may have these `routes`, which are made of original edges.
pub fn is_protected(
    instance: &Instance,
    rules: &Rules,
    service: &Service,
    routes: &[Vec<usize>],
) -> bool {
    if rules.disjoint == Disjoint::Fiber || routes.len() == 1 {
        return true;
    }
    let edges = instance.edges().iter();
    let cable_of: Vec<Cable> =
        edges.map(|edge| (sorted(edge.ends), edge.length.distance)).collect();
    let mut cables = cable_of.clone();
    cables.sort_unstable();
    cables.dedup();
    let least_cut_without = |gone: &[Cable]| {
        let parts = |side: u32, [a, b]: [NodeId; 2]| (side >> a.0 ^ side >> b.0) & 1 == 1;
        let left = || cables.iter().filter(|cable| !gone.contains(cable));
        let sides = 0..1 << instance.node_count();
        let sides = sides.filter(|&side| parts(side, [service.source, service.target]));
        sides.map(|side| left().filter(|cable| parts(side, cable.0)).count()).min().unwrap()
    };
    let paths_in = |risk: &[Cable]| {
        routes
            .iter()
            .filter(|route| route.iter().any(|&edge| risk.contains(&cable_of[edge])))
            .count()
    };
    let ducts = rules.ducts.iter().map(|duct| {
        let holds = |cable: &Cable| duct.links.iter().any(|&link| sorted(link) == cable.0);
        cables.iter().copied().filter(holds).collect()
    });
    let mut risks = cables.iter().map(|&cable| vec![cable]).chain(ducts);
    risks.all(|risk| paths_in(&risk) < routes.len() || least_cut_without(&risk) == 0)
        && (cables.iter().all(|&cable| paths_in(&[cable]) < 2)
            || least_cut_without(&[]) < routes.len())
}

/// Each price is free, small or large. Two in three ask for separate cables, mostly with ducts.
pub fn random_rules(instance: &Instance, rng: &mut impl RngExt) -> Rules {
    let mut price = |largest: u64| match rng.random_range(0..4) {
        0 => 0,
        1 => rng.random_range(1..10),
        _ => rng.random_range(1..largest),
    };
    let mut rules = Rules::default();
    rules.prices = PriceList {
        fiber: price(5000),
        fiber_km: price(500),
        amplifier: price(1000),
        edge: price(100),
    };
    if rng.random_ratio(2, 3) {
        rules.disjoint = Disjoint::Cable;
    }
    for number in 0..rng.random_range(0..4) {
        let links = (0..rng.random_range(2..4)).map(|_| instance.edges().choose(rng).unwrap().ends);
        rules.ducts.push(Duct { name: format!("duct {number}"), links: links.collect() });
    }
    rules
}
