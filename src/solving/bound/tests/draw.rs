//! Seeded tiny instances, and rules for them.

use rand::RngExt;
use rand::seq::IndexedRandom;
use rand_xoshiro::Xoshiro256PlusPlus as Rng;

use crate::model::{
    CableTerms, Disjoint, Duct, Edge, EdgeId, Instance, LitSlot, NodeId, PriceList, Reach, Rules,
    Service, ServiceTerms, Terms,
};

/// A line with chords, which may close rings or double a link.
pub(super) fn sparse(rng: &mut Rng) -> Instance {
    let nodes = rng.random_range(3..=6);
    let two_nodes = |rng: &mut Rng| {
        let (first, apart) = (rng.random_range(0..nodes), rng.random_range(1..nodes));
        [NodeId(first), NodeId((first + apart) % nodes)]
    };
    let mut ends: Vec<_> = (1..nodes).map(|node| [NodeId(node - 1), NodeId(node)]).collect();
    ends.extend((0..rng.random_range(1..=3)).map(|_| two_nodes(rng)));
    let mut length = || Reach { distance: rng.random_range(0..=6), hops: rng.random_range(1..=2) };
    let edges = ends.into_iter().map(|ends| Edge { ends, length: length() }).collect();

    let widths: &[&[u32]] =
        &[&[1; 7], &[2; 4], &[2, 2, 1, 1, 1], &[3, 2, 1, 1], &[4, 1, 1], &[3, 3]];
    let services = widths.choose(rng).unwrap().iter().map(|&paths| {
        let [source, target] = two_nodes(rng);
        Service { source, target, paths }
    });
    let (services, reach) = (services.collect(), Reach { distance: 8, hops: 4 });
    Instance::new(nodes as usize, rng.random_range(1..=4), reach, edges, services).unwrap()
}

/// Four nodes, all joined, with about as many paths as fit. Most of them pass node 3 or avoid it, so
/// odd cuts and the linking rows decide.
pub(super) fn crowded(rng: &mut Rng) -> Instance {
    let links = [[0, 1], [1, 2], [2, 0], [0, 3], [1, 3], [2, 3]].map(|ends| ends.map(NodeId));
    let edges = links
        .map(|ends| Edge { ends, length: Reach { distance: rng.random_range(1..=3), hops: 1 } });
    let (mut services, mut missing) = (Vec::new(), rng.random_range(8..=10));
    while missing > 0 {
        let among = if rng.random_bool(0.8) { &links[..3] } else { &links[3..] };
        let [source, target] = *among.choose(rng).unwrap();
        let paths = missing.min(*[1, 1, 1, 1, 1, 2, 2, 3].choose(rng).unwrap());
        services.push(Service { source, target, paths });
        missing -= paths;
    }
    Instance::new(4, 2, Reach { distance: 8, hops: 4 }, edges.into(), services).unwrap()
}

pub(super) fn prices(rng: &mut Rng) -> PriceList {
    let [fiber, fiber_km, amplifier, edge] = [(); 4].map(|()| {
        let most = [0, 3, 3, 1000, 1000, 1 << 40, u64::MAX].choose(rng).unwrap();
        rng.random_range(0..=*most)
    });
    PriceList { fiber, fiber_km, amplifier, edge }
}

/// A random mix of all the rules.
pub(super) fn rules(instance: &Instance, rng: &mut Rng) -> Rules {
    let mut rules = Rules { prices: prices(rng), ..Rules::default() };
    let share = *[0.15, 0.3, 0.5].choose(rng).unwrap();
    let [cable, site, ducts, free, prices, candidates, full, reserved, lit, length, avoid, years] =
        std::array::from_fn(|_| rng.random_bool(share));
    // A rule that is in the mix holds for about a third of the cables or services.
    let holds = |is_in_mix: bool, rng: &mut Rng| is_in_mix && rng.random_ratio(1, 3);
    let (edges, channels) = (instance.edges(), 0..instance.channels() as u32);

    rules.disjoint =
        [Disjoint::Fiber, Disjoint::Cable, Disjoint::Site][if site { 2 } else { cable.into() }];
    for name in ["north", "south"].into_iter().filter(|_| ducts) {
        let links = edges.sample(rng, 2).map(|edge| edge.ends).collect();
        rules.ducts.push(Duct { name: name.into(), links });
    }
    let cable_of = rules.cables(instance);
    let mut terms = Terms { frees_pair_channels: free, ..Terms::default() };
    for cable in 0..=cable_of.iter().max().unwrap().0 {
        let is_single = cable_of.iter().filter(|other| other.0 == cable).count() == 1;
        terms.cables.push(CableTerms {
            fiber_price: holds(prices, rng).then(|| rng.random_range(0..2000)),
            crossing_price: if prices { rng.random_range(0..50) } else { 0 },
            build_price: holds(candidates && is_single, rng).then(|| rng.random_range(0..3000)),
            most_added: (holds(full, rng) || holds(full, rng)).then(|| rng.random_range(0..3)),
            reserved: channels.clone().filter(|_| holds(reserved, rng)).collect(),
            ducts: Vec::new(),
        });
    }
    for edge in
        (0..edges.len()).filter(|&at| terms.cables[cable_of[at].index()].build_price.is_none())
    {
        let taken = channels.clone().filter(|_| holds(lit, rng));
        terms.lit.extend(taken.map(|channel| LitSlot { edge: EdgeId::at(edge), channel }));
    }
    for service in instance.services() {
        let node = NodeId::at(rng.random_range(0..instance.node_count()));
        let is_end = [service.source, service.target].contains(&node);
        terms.services.push(ServiceTerms {
            mode: None,
            diverse: None,
            most_distance: holds(length, rng).then(|| rng.random_range(2..14)),
            avoided_nodes: holds(avoid && !is_end, rng).then_some(node).into_iter().collect(),
            avoided_cables: cable_of
                .choose(rng)
                .copied()
                .filter(|_| holds(avoid, rng))
                .into_iter()
                .collect(),
            year: if years { rng.random_range(0..3) } else { 0 },
        });
    }
    if years {
        let later = [rng.random_range(60..=100), rng.random_range(30..=60)];
        terms.year_weights =
            [100, later[0], later[1]].map(|percent| Terms::FULL_WEIGHT * percent / 100).into();
    }
    // Without terms for single cables, the bound takes those between two nodes for one.
    if terms.cables.iter().all(|cable| cable == CableTerms::NONE) {
        terms.cables.clear();
    }
    Rules { terms: Terms { cable_of, ..terms }, ..rules }
}
