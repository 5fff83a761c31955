use rand::{RngExt, SeedableRng};

use super::*;
use crate::model::{NodeId, Service};
use crate::solving::search::Budget;
use crate::solving::search::testing::{Bench, ring};

const NODES: u32 = 8;

/// A ring with three chords, and four services of 3 to 6 paths.
fn chorded_ring(rng: &mut Rng) -> Bench {
    let mut two_nodes = || {
        let first = rng.random_range(0..NODES);
        format!("{first} {}", (first + rng.random_range(1..NODES)) % NODES)
    };
    let mut text = format!("{NODES} {} 4 18 80 9 9\n", NODES + 3);
    (0..NODES).for_each(|node| text += &format!("{node} {} 1 1\n", (node + 1) % NODES));
    (0..3).for_each(|_| text += &format!("{} 1 1\n", two_nodes()));
    (3..=6).for_each(|paths| text += &format!("{} {paths}\n", two_nodes()));
    Bench::new(&text)
}

/// Whether every cut has as many fibers as its widest service has paths, by trying them all.
fn meets_every_cut(problem: &Problem<'_>, fibers: impl Fn(LinkId) -> u16) -> bool {
    let graph = &problem.network.graph;
    (0..1u32 << graph.node_count()).all(|side| {
        let parts = |[a, b]: [NodeId; 2]| (side >> a.0 ^ side >> b.0) & 1 == 1;
        let has: u16 = graph.links().filter(|&link| parts(graph.ends(link))).map(&fibers).sum();
        let fits = |one: &Service| !parts([one.source, one.target]) || one.paths <= has.into();
        problem.instance.services().iter().all(fits)
    })
}

fn annealed(problem: &Problem<'_>, cost: impl Fn(LinkId, u16) -> f32) -> Layout {
    let (mut layout, budget) =
        (Layout::new(problem, Rng::seed_from_u64(0)), Budget::of_iterations(1));
    layout.set_costs(cost);
    for temperature in [0.3, 0.2, 0.1, 0.05] {
        layout.anneal(&|| temperature, 30_000, &budget.rest());
    }
    layout
}

#[test]
fn a_layout_meets_every_cut_and_spares_only_what_no_cut_needs() {
    let mut rng = Rng::seed_from_u64(1);
    for _ in 0..20 {
        chorded_ring(&mut rng).run(1, |context, _| {
            let (problem, graph) = (context.problem, &context.problem.network.graph);
            let mut layout = annealed(problem, |_, _| 1.0);
            let fibers: Vec<u16> = graph.links().map(|link| layout.fibers(link)).collect();
            assert!(meets_every_cut(problem, |link| fibers[link.index()]));

            for thinned in graph.links().filter(|link| fibers[link.index()] > 2) {
                let fewer = |link: LinkId| fibers[link.index()] - u16::from(link == thinned);
                graph.links().for_each(|link| layout.follow(link, fewer));
                let wide = problem.instance.services().iter().filter(|service| service.paths > 2);
                let all_fit = wide.fold(true, |all, service| layout.fits(service) & all);
                assert_eq!(all_fit, meets_every_cut(problem, fewer));
                layout.follow(thinned, |link| fibers[link.index()]);
                let can_spare = layout.can_spare(thinned, fibers[thinned.index()]);
                assert_eq!(can_spare, meets_every_cut(problem, fewer));
            }
        });
    }
}

#[test]
fn fibers_go_where_they_are_cheapest() {
    ring(80, &[(0, 1, 6)]).run(1, |context, _| {
        let direct = context.link_of(0);
        for (price, fibers, cost) in [(1.0, [5, 1, 1, 1], 4.0), (9.0, [1, 5, 5, 5], 12.0)] {
            let layout =
                annealed(context.problem, |link, _| if link == direct { price } else { 1.0 });
            assert_eq!([0, 1, 2, 3].map(|edge| layout.fibers(context.link_of(edge))), fibers);
            assert_eq!(layout.cost(), cost);
        }
    });
}

#[test]
fn a_cover_equals_its_recount_after_every_kind_of_change() {
    const CHAINS: u32 = 12;
    let (mut rng, budget) = (Rng::seed_from_u64(2), Budget::of_iterations(1));
    let mut cover = Cover::new((0..CHAINS).map(|_| rng.random_range(1..3)).collect());
    let need = |members: &[u32]| 3 + (members.iter().sum::<u32>() % 8) as u8;
    let mut has_forgotten = false;
    for _ in 0..200 {
        let members: Vec<u32> = (0..CHAINS).filter(|_| rng.random_bool(0.3)).collect();
        if !members.is_empty() {
            cover.add_cut(&members, need(&members));
        }
        cover.set_level(rng.random_range(0..CHAINS as usize), rng.random_range(2..=MOST));
        cover.recount(need);

        let known = cover.cut_count();
        cover.anneal(0.2, cover.work + 20_000, &budget.rest(), &mut rng);
        has_forgotten |= cover.cut_count() < known;
        cover.recount(need);

        cover.complete();
        assert_eq!(cover.recount(need), 0);
    }
    assert!(has_forgotten);
}
