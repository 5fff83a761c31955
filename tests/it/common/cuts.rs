//! The rules of protection once more, by trying every cut of a small network, and random rules to
//! try them with.

use fiberplan::{Disjoint, Duct, Instance, PriceList, Rules, Service};
use rand::RngExt;
use rand::seq::IndexedRandom;

use super::tiny::{Circuit, Link, Tiny, positions};

/// What a circuit is owed: sets of links that fail together, each with the most of its paths that
/// may touch it.
pub struct Protection(Vec<(Vec<usize>, usize)>);

impl Protection {
    pub fn owed(tiny: &Tiny, ends: [usize; 2], paths: usize) -> Self {
        if tiny.disjoint == Disjoint::Fiber || paths == 1 {
            return Self(Vec::new());
        }
        let network = network(tiny, ends);
        let (mut owed, cables) = (Vec::new(), least_cut(tiny, ends, &network, &[]));
        let mut guard = |risk: Vec<usize>, is_for_one_path: bool| {
            let left: Vec<_> =
                network.iter().copied().filter(|link| !risk.contains(link)).collect();
            if is_for_one_path {
                owed.push((risk, 1));
            } else if risk.len() < cables || least_cut(tiny, ends, &left, &[]) > 0 {
                owed.push((risk, paths - 1));
            }
        };
        for cable in 0..tiny.links.len() {
            guard(positions(&tiny.links, |link| link.cable == cable), cables >= paths);
        }
        tiny.ducts.iter().for_each(|duct| guard(duct.clone(), false));
        if tiny.disjoint == Disjoint::Site {
            let inner: Vec<_> = (0..tiny.sites).filter(|site| !ends.contains(site)).collect();
            let has_enough_sites = (0..1 << inner.len()).all(|chosen| {
                let lost = inner.iter().enumerate().filter(|(bit, _)| chosen >> bit & 1 == 1);
                let lost: Vec<_> = lost.map(|(_, &site)| site).collect();
                lost.len() + least_cut(tiny, ends, &network, &lost) >= paths
            });
            for site in &inner {
                guard(positions(&tiny.links, |link| link.ends.contains(site)), has_enough_sites);
            }
        }
        Self(owed)
    }

    /// Whether the circuit may have these routes, which are lists of links.
    pub fn admits(&self, routes: &[impl AsRef<[usize]>]) -> bool {
        self.0.iter().all(|(risk, most)| {
            let touches = |route: &[usize]| route.iter().any(|link| risk.contains(link));
            routes.iter().filter(|route| touches(route.as_ref())).count() <= *most
        })
    }
}

/// Whether two paths of rivals, each with its circuit, share no risk that one of them could avoid.
pub fn are_apart(tiny: &Tiny, paths: [(&Circuit, &[usize]); 2]) -> bool {
    let cables = (0..tiny.links.len()).map(|link| vec![link]).chain(tiny.ducts.clone());
    let sites = (0..tiny.sites).filter(|_| tiny.disjoint == Disjoint::Site);
    let sites = sites.map(|site| positions(&tiny.links, |link| link.ends.contains(&site)));
    let is_shared = |risk: &Vec<usize>| {
        paths.iter().all(|(_, links)| links.iter().any(|link| risk.contains(link)))
    };
    let is_unavoidable = |risk: Vec<usize>| {
        paths.iter().all(|(circuit, _)| {
            let mut left = network(tiny, circuit.ends);
            left.retain(|link| !risk.contains(link));
            least_cut(tiny, circuit.ends, &left, &[]) == 0
        })
    };
    tiny.disjoint == Disjoint::Fiber || cables.chain(sites).filter(is_shared).all(is_unavoidable)
}

/// The links that decide what can be avoided. Candidates count only where nothing else joins `ends`.
fn network(tiny: &Tiny, ends: [usize; 2]) -> Vec<usize> {
    let built = positions(&tiny.links, |link| link.fibers > 0);
    if least_cut(tiny, ends, &built, &[]) > 0 { built } else { positions(&tiny.links, |_| true) }
}

/// The fewest cables among `links` that separate the two ends, once the `lost` sites are gone.
fn least_cut(tiny: &Tiny, ends: [usize; 2], links: &[usize], lost: &[usize]) -> usize {
    let counts = |&&link: &&usize| {
        let Link { cable, ends, .. } = &tiny.links[link];
        *cable == link && !ends.iter().any(|site| lost.contains(site))
    };
    let cables: Vec<_> = links.iter().filter(counts).map(|&link| tiny.links[link].ends).collect();
    let parts = |side: u32, [a, b]: [usize; 2]| (side >> a ^ side >> b) & 1 == 1;
    let sides = (0..1 << (tiny.sites - 1)).filter(|&side| parts(side, ends));
    sides.map(|side| cables.iter().filter(|&&cable| parts(side, cable)).count()).min().unwrap()
}

/// Whether `service` may have these `routes`, which are made of original edges.
pub fn is_protected(
    instance: &Instance,
    rules: &Rules,
    service: &Service,
    routes: &[Vec<usize>],
) -> bool {
    let ends = [service.source, service.target].map(|node| node.0 as usize);
    Protection::owed(&Tiny::of_instance(instance, rules), ends, routes.len()).admits(routes)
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
