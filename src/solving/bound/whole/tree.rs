//! Branch and cut, the lowest bound first.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::branching::{Gains, Split, is_whole};
use super::cuts::Cuts;
use super::levels::Levels;
use super::oracle::Oracle;
use super::program::{IMPOSSIBLE, Program, Solution};
use crate::solving::bound::effort::Meter;

/// Bounds that differ by less than one part in so many count as equal. The newest branch then goes
/// first, which the tableau is close to.
const PARTS: u64 = 300;
/// The oracle's passes at a point that is not whole, and at one that would end the proof.
const PASSES: [usize; 2] = [6, 60];
/// The oracle's share of the work, beyond which it sees only whole points.
const ORACLE_SHARE: f64 = 0.5;
/// The root gets rows for this share of the budget at most, and until so many in a row gain less
/// than a part.
const ROOT_SHARE: f64 = 0.25;
const ROOT_PATIENCE: usize = 8;
/// About 40 MB.
const MOST_BRANCHES: usize = 500_000;

struct Branch {
    /// The split that made it, the branch that was split, and what the program cost there.
    origin: Option<(Split, usize, f64)>,
    proven: u64,
}

pub(super) struct Tree<'a> {
    levels: &'a Levels,
    cuts: &'a Cuts,
    oracle: Oracle<'a>,
    pub program: Program,
    gains: Gains,
    branches: Vec<Branch>,
    /// By rank.
    open: BinaryHeap<(Reverse<u64>, usize)>,
    /// The steps of a rank.
    part: u64,
    /// The lowest bound of a branch that cannot be split.
    lowest_leaf: u64,
    oracle_ticks: u64,
}

impl<'a> Tree<'a> {
    /// The fibers are known to cost at least `known`.
    pub fn new(levels: &'a Levels, cuts: &'a Cuts, oracle: Oracle<'a>, known: u64) -> Self {
        let program = Program::new(levels);
        // Steps that were rounded down say less than the prices do.
        let is_exact = levels.prices.iter().all(|price| price % program.step.max(1) == 0);
        let proven = if is_exact { known.div_ceil(program.step.max(1)) } else { 0 };
        Self {
            levels,
            cuts,
            oracle,
            part: (known / program.step.max(1) / PARTS).max(1),
            program,
            gains: Gains::new(levels.count()),
            branches: vec![Branch { origin: None, proven }],
            open: BinaryHeap::from([(Reverse(0), 0)]),
            lowest_leaf: IMPOSSIBLE,
            oracle_ticks: 0,
        }
    }

    /// No plan costs fewer steps.
    pub fn proven(&self) -> u64 {
        let open = self.open.iter().map(|&(_, branch)| self.branches[branch].proven);
        open.fold(self.lowest_leaf, u64::min)
    }

    /// Until no open branch is below the lowest leaf, or the budget is spent.
    pub fn grow(&mut self, meter: &Meter) {
        while !meter.spent()
            && self.branches.len() < MOST_BRANCHES
            && let Some((_, branch)) = self.open.pop()
        {
            if self.branches[branch].proven < self.lowest_leaf {
                self.visit(branch, meter);
            }
        }
    }

    fn visit(&mut self, branch: usize, meter: &Meter) {
        let bounds = self.bounds_of(branch);
        self.program.set_bounds(bounds.clone());
        meter.charge(30 * bounds.len());
        let mut solution = self.solve(branch, meter);
        if let Some((split, _, before)) = self.branches[branch].origin {
            self.gains.note(split, solution.value - before);
        }
        let (mut idle_rows, mut last_gain) = (0, solution.value);
        loop {
            let proven = self.branches[branch].proven;
            if proven >= self.lowest_leaf {
                return;
            }
            let is_whole = solution.point.iter().all(|&value| is_whole(value));
            let is_lowest = self.open.peek().is_none_or(|next| proven / self.part <= next.0.0);
            if meter.spent() || is_whole && !is_lowest {
                return self.enqueue(branch);
            }
            let has_time = match branch {
                0 => meter.share() < ROOT_SHARE && idle_rows < ROOT_PATIENCE,
                _ => (self.oracle_ticks as f64) < ORACLE_SHARE * meter.ticks() as f64,
            };
            if !solution.is_optimal
                || !(is_whole || has_time && is_lowest)
                || !self.consult_oracle(&solution, is_whole, meter)
            {
                break;
            }
            solution = self.solve(branch, meter);
            idle_rows += 1;
            if solution.value > last_gain * (1.0 + 1.0 / PARTS as f64) {
                (idle_rows, last_gain) = (0, solution.value);
            }
        }
        let proven = self.branches[branch].proven;
        match self.gains.choose((&self.program, &bounds), &solution, meter) {
            Some(splits) => splits.into_iter().for_each(|split| {
                self.branches
                    .push(Branch { origin: Some((split, branch, solution.value)), proven });
                self.enqueue(self.branches.len() - 1);
            }),
            None => self.lowest_leaf = proven,
        }
    }

    /// With all the cuts that it violates.
    fn solve(&mut self, branch: usize, meter: &Meter) -> Solution {
        loop {
            let solution = self.program.solve(meter);
            let proven = &mut self.branches[branch].proven;
            *proven = solution.proven.max(*proven);
            if *proven >= self.lowest_leaf || meter.spent() {
                return solution;
            }
            let rows = self.cuts.violated(self.levels, &solution.point, meter);
            if !self.program.add_all(rows) {
                return solution;
            }
        }
    }

    /// Returns whether it had a new row.
    fn consult_oracle(&mut self, solution: &Solution, is_whole: bool, meter: &Meter) -> bool {
        let before = meter.ticks();
        let rows = self.oracle.separate(&solution.point, PASSES[usize::from(is_whole)], meter);
        self.oracle_ticks += meter.ticks() - before;
        self.program.add_all(rows)
    }

    fn enqueue(&mut self, branch: usize) {
        self.open.push((Reverse(self.branches[branch].proven / self.part), branch));
    }

    fn bounds_of(&self, branch: usize) -> Vec<[u32; 2]> {
        let origins = std::iter::successors(self.branches[branch].origin, |&(_, parent, _)| {
            self.branches[parent].origin
        });
        let mut bounds: Vec<_> = self.levels.most.iter().map(|&most| [0, most]).collect();
        origins.collect::<Vec<_>>().iter().rev().for_each(|(split, ..)| split.narrow(&mut bounds));
        // A level needs those before it.
        for cable in self.levels.cables() {
            let bounds = &mut bounds[self.levels.columns(cable)];
            let needed = bounds.iter().rposition(|&[low, _]| low > 0).unwrap_or(0);
            bounds[..needed].fill([1, 1]);
            let allowed = bounds.iter().position(|&[_, high]| high == 0).unwrap_or(bounds.len());
            bounds[allowed..].fill([0, 0]);
        }
        bounds
    }
}
