//! An order of moves in which each new path is lit before its old one is released, wherever it can be.
//!
//! A move waits for the paths whose channels it takes. Moves that wait for each other form a cycle,
//! and one of them must be broken: released first, and lit later. Breaking the fewest is the feedback
//! vertex set problem, which is NP-hard. So each group of cycles is tried many times with a greedy
//! choice and some noise, and a break is taken back if the others suffice.

use fxhash::FxHashMap;
use petgraph::graph::DiGraph;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

/// For all groups together, in moves and waits looked at.
const MOST_WORK: usize = 20_000_000;
const MOST_TRIES: usize = 200;

/// One path that moves.
pub(super) struct Wait {
    /// None of its blockers moves in a later one.
    pub year: Option<u32>,
    /// Equal for the paths of one circuit, which must not be down together.
    pub circuit: usize,
    /// The paths that must be released before it is lit. It may be among them.
    pub blockers: Vec<usize>,
}

/// The release of one old path.
pub(super) struct Step {
    pub path: usize,
    /// For a broken move, the step in which its new path is lit, from 0.
    pub lit_in: Option<usize>,
}

pub(super) fn order(waits: &[Wait]) -> Vec<Step> {
    let mut graph = DiGraph::<(), ()>::new();
    let nodes: Vec<_> = waits.iter().map(|_| graph.add_node(())).collect();
    for (wait, &node) in waits.iter().zip(&nodes) {
        wait.blockers.iter().for_each(|&blocker| _ = graph.add_edge(node, nodes[blocker], ()));
    }
    // A group comes after those that it waits for.
    let mut groups = petgraph::algo::kosaraju_scc(&graph);
    groups.sort_by_key(|group| waits[group[0].index()].year);
    let mut steps = Vec::new();
    for group in groups {
        let paths: Vec<_> = group.iter().map(|node| node.index()).collect();
        let (first, work) = (steps.len(), MOST_WORK / waits.len() * paths.len());
        steps.extend(
            Group::new(&paths, waits).best(work).steps.into_iter().map(|step| Step {
                path: paths[step.path],
                lit_in: step.lit_in.map(|at| first + at),
            }),
        );
    }
    steps
}

/// Moves that all wait for each other, numbered from 0.
struct Group {
    /// By path: those that wait for it.
    waiting: Vec<Vec<usize>>,
    blockers: Vec<Vec<usize>>,
    /// By path: the first of its circuit.
    circuits: Vec<usize>,
}

/// A group's moves, as far as they are made.
struct Schedule {
    steps: Vec<Step>,
    /// In order.
    broken: Vec<usize>,
    /// How often a path had to be broken while another of its circuit was down.
    outages: usize,
    /// By path: its step, once it is released.
    released: Vec<Option<usize>>,
    /// By path: its blockers that are not released yet.
    left: Vec<usize>,
    /// By circuit: its paths that are down.
    down: Vec<u32>,
}

impl Group {
    fn new(paths: &[usize], waits: &[Wait]) -> Self {
        let numbers: FxHashMap<_, _> = paths.iter().copied().zip(0..).collect();
        let inside = |&path: &usize| {
            Vec::from_iter(waits[path].blockers.iter().filter_map(|one| numbers.get(one).copied()))
        };
        let blockers: Vec<Vec<usize>> = paths.iter().map(inside).collect();
        let (mut waiting, mut firsts) = (vec![Vec::new(); paths.len()], FxHashMap::default());
        for (path, blockers) in blockers.iter().enumerate() {
            blockers.iter().for_each(|&blocker| waiting[blocker].push(path));
        }
        let circuit =
            |(at, &path): (usize, &usize)| *firsts.entry(waits[path].circuit).or_insert(at);
        Self { waiting, blockers, circuits: paths.iter().enumerate().map(circuit).collect() }
    }

    fn best(&self, mut work: usize) -> Schedule {
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(0);
        let size = self.blockers.iter().map(|blockers| 1 + blockers.len()).sum::<usize>();
        let mut best = self.greedy(|| 1.0);
        let least =
            (0..self.blockers.len()).filter(|&path| self.blocks_itself(path)).count().max(1);
        for _ in 0..MOST_TRIES {
            // Taking the breaks back, one by one, costs as much as choosing them.
            let cost = 2 * size * best.broken.len();
            if best.rank() <= (0, least) || work < cost {
                break;
            }
            work -= cost;
            let other = self.pruned(self.greedy(|| rng.random_range(0.2..1.0)));
            best = std::cmp::min_by_key(best, other, Schedule::rank);
        }
        best
    }

    fn blocks_itself(&self, path: usize) -> bool {
        self.blockers[path].contains(&path)
    }

    /// Breaks what must be broken anyway, and then the path that is on the most ways through.
    fn greedy(&self, mut noise: impl FnMut() -> f64) -> Schedule {
        let count = self.blockers.len();
        let weights: Vec<_> = self.waiting.iter().map(|all| all.len() as f64 * noise()).collect();
        let is_forced: Vec<_> = (0..count).map(|path| self.blocks_itself(path)).collect();
        let mut has_moving_sibling = vec![false; count];
        for (path, &first) in
            self.circuits.iter().enumerate().filter(|(path, first)| path != *first)
        {
            (has_moving_sibling[path], has_moving_sibling[first]) = (true, true);
        }
        let mut schedule = self.start();
        loop {
            let score = |path: usize| {
                let (left, is_safe) =
                    (schedule.left[path], schedule.down[self.circuits[path]] == 0);
                // A path that keeps its sibling waiting should be lit again soon.
                let ways = match has_moving_sibling[path] {
                    true => weights[path] / left as f64,
                    false => weights[path] * left as f64,
                };
                (is_safe, is_forced[path] && (left == 1 || !has_moving_sibling[path]), ways)
            };
            let open = (0..count).filter(|&path| schedule.released[path].is_none());
            let scored = open.map(|path| (score(path), path));
            match scored.reduce(|a, b| if b.0 > a.0 { b } else { a }) {
                Some((_, path)) => self.force(path, &mut schedule),
                None => return schedule,
            }
        }
    }

    fn pruned(&self, mut schedule: Schedule) -> Schedule {
        for path in schedule.broken.clone().into_iter().filter(|&path| !self.blocks_itself(path)) {
            let mut other = self.start();
            for &one in schedule.broken.iter().filter(|&&one| one != path) {
                if other.released[one].is_none() {
                    self.force(one, &mut other);
                }
            }
            if other.steps.len() == self.blockers.len() && other.rank() < schedule.rank() {
                schedule = other;
            }
        }
        schedule
    }

    fn start(&self) -> Schedule {
        let count = self.blockers.len();
        let mut schedule = Schedule {
            steps: Vec::new(),
            broken: Vec::new(),
            outages: 0,
            released: vec![None; count],
            left: self.blockers.iter().map(Vec::len).collect(),
            down: vec![0; count],
        };
        // Only a path that is alone in its group can be free to move.
        if self.blockers[0].is_empty() {
            self.release(0, &mut schedule);
        }
        schedule
    }

    fn force(&self, path: usize, schedule: &mut Schedule) {
        let down = &mut schedule.down[self.circuits[path]];
        schedule.outages += usize::from(*down > 0);
        *down += 1;
        schedule.broken.push(path);
        self.release(path, schedule);
    }

    /// Releases `first`, and makes every move that this frees.
    fn release(&self, first: usize, schedule: &mut Schedule) {
        let mut free = vec![first];
        while let Some(path) = free.pop() {
            let step = schedule.steps.len();
            schedule.released[path] = Some(step);
            schedule.steps.push(Step { path, lit_in: None });
            for &other in &self.waiting[path] {
                schedule.left[other] -= 1;
                match (schedule.left[other], schedule.released[other]) {
                    (0, None) => free.push(other),
                    (0, Some(own)) => {
                        schedule.steps[own].lit_in = Some(step);
                        schedule.down[self.circuits[other]] -= 1;
                    }
                    _ => {}
                }
            }
        }
    }
}

impl Schedule {
    fn rank(&self) -> (usize, usize) {
        (self.outages, self.broken.len())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Whether the others can move once the paths of `broken` are released.
    fn suffices(waits: &[Wait], broken: u32) -> bool {
        let free = |released: u32, _| {
            let is_free = |wait: &Wait| wait.blockers.iter().all(|one| released >> one & 1 == 1);
            (0..)
                .zip(waits)
                .fold(released, |all, (path, wait)| all | u32::from(is_free(wait)) << path)
        };
        waits.iter().fold(broken, free).count_ones() as usize == waits.len()
    }

    #[test]
    fn the_order_holds_and_breaks_as_few_as_any_other() {
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
        for count in (1..11).cycle().take(300) {
            let mut wait = |circuit| {
                let blockers = (0..count).filter(|_| rng.random_bool(0.25)).collect();
                Wait { year: None, circuit, blockers }
            };
            let waits: Vec<_> = (0..count).map(&mut wait).collect();
            let steps = order(&waits);
            let step_of = |path| steps.iter().position(|step| step.path == path).unwrap();
            for (path, wait) in waits.iter().enumerate() {
                let (own, last) =
                    (step_of(path), wait.blockers.iter().map(|&one| step_of(one)).max());
                assert_eq!(steps[own].lit_in, last.filter(|&last| last >= own));
            }
            let fewest =
                (0..1 << count).filter(|&set| suffices(&waits, set)).map(u32::count_ones).min();
            assert_eq!(
                Some(steps.iter().filter(|step| step.lit_in.is_some()).count() as u32),
                fewest
            );
        }
    }

    #[test]
    fn a_path_is_lit_again_before_its_sibling_goes_down() {
        // Paths 0 and 1 are one circuit, and each takes some of its own old channels.
        let blockers = [vec![0, 2], vec![1, 0], vec![1]];
        let waits = [0, 0, 1].into_iter().zip(blockers);
        let waits: Vec<_> =
            waits.map(|(circuit, blockers)| Wait { year: None, circuit, blockers }).collect();
        let steps: Vec<_> = order(&waits).iter().map(|step| (step.path, step.lit_in)).collect();
        assert!(
            steps == [(0, Some(1)), (2, Some(2)), (1, Some(2))]
                || steps == [(2, Some(2)), (0, Some(1)), (1, Some(2))],
            "{steps:?}"
        );
    }
}
