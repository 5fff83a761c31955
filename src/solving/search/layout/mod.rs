//! Where the fibers for wide services should lie.
//!
//! Channels aside, a service fits exactly when every cut between its ends has K fibers, whatever
//! the other services do. So fiber counts can be annealed against cuts, with no routing at all.

mod cover;
mod separate;
#[cfg(test)]
mod tests;

use super::Rng;
use super::budget::Stage;
use super::problem::Problem;
use crate::model::Service;
use crate::model::network::{Chains, LinkId, Place};
use cover::{Cover, MOST};
use separate::{Need, Separator};

#[derive(Debug)]
pub(super) struct Layout {
    /// Runs of links that every cut may take in place of each other.
    chains: Chains,
    cover: Cover,
    separator: Separator,
    /// Fibers on each chain that meet every need, unless time ran out.
    sufficient: Vec<u8>,
    rng: Rng,
}

impl Layout {
    pub fn new(problem: &Problem<'_>, rng: Rng) -> Self {
        let graph = &problem.network.graph;
        let wide = || problem.instance.services().iter().filter(|service| service.paths > 2);
        let mut is_end = vec![false; graph.node_count()];
        for end in wide().flat_map(|service| [service.source, service.target]) {
            is_end[end.index()] = true;
        }
        let chains = Chains::new(graph, usize::MAX, |node| is_end[node.index()]);
        let needs = wide().map(|service| need_of(&chains, service));
        let least = chains.graph.links().map(|chain| {
            let floors = chains.links(chain).iter().map(|&link| problem.network.link(link).floor);
            floors.fold(u32::from(MOST), u32::min) as u8
        });
        let cover = Cover::new(least.collect());
        let separator = Separator::new(&chains.graph, needs.collect());
        Self { sufficient: cover.levels.clone(), chains, cover, separator, rng }
    }

    /// What the fibers for wide services cost, by [`Self::set_costs`].
    pub fn cost(&self) -> f32 {
        self.cover.cost(&self.sufficient)
    }

    /// The fibers that `link` should have for wide services.
    pub fn fibers(&self, link: LinkId) -> u16 {
        u16::from(self.sufficient[self.chains.chain_of(link).index()])
    }

    /// `cost(link, k)` is what fiber number `k` costs there, in fibers of the mean price.
    pub fn set_costs(&mut self, cost: impl Fn(LinkId, u16) -> f32) {
        for (chain, costs) in self.chains.graph.links().zip(&mut self.cover.costs) {
            for (level, sum) in (0..).zip(costs) {
                *sum = self.chains.links(chain).iter().map(|&link| cost(link, level)).sum();
            }
        }
    }

    /// Anneals for about `work` nanoseconds, counted rather than timed.
    pub fn anneal(&mut self, temperature: &dyn Fn() -> f64, work: u64, stage: &Stage<'_>) {
        if self.separator.needs.is_empty() || work == 0 || stage.is_over() {
            return;
        }
        let end = self.cover.work + work;
        while self.cover.work < end && !stage.is_over() {
            // Equal time for finding cuts and for annealing against them.
            let before = self.cover.work;
            self.repair_annealed(stage);
            if stage.is_overdue() {
                return;
            }
            let until = 2 * self.cover.work - before;
            self.cover.anneal(temperature() as f32, until, stage, &mut self.rng);
        }
        let annealed = self.cover.levels.clone();
        self.cover.complete();
        self.repair_annealed(stage);
        for (chain, level) in annealed.into_iter().enumerate() {
            self.cover.set_level(chain, level);
        }
    }

    fn repair_annealed(&mut self, stage: &Stage<'_>) {
        self.sufficient.clone_from(&self.cover.levels);
        self.separator.repair(&self.chains.graph, &mut self.sufficient, &mut self.cover, stage);
    }

    /// Whether a wide `service` fits, as last [`follow`](Self::follow)ed. If not, it learns why.
    pub fn fits(&mut self, service: &Service) -> bool {
        self.separator.is_met(&self.chains.graph, need_of(&self.chains, service), &mut self.cover)
    }

    /// Takes the fibers around `link` as given by `fibers`, for [`Self::can_spare`].
    pub fn follow(&mut self, link: LinkId, fibers: impl Fn(LinkId) -> u16) {
        let chain = self.chains.chain_of(link);
        let fewest = self
            .chains
            .links(chain)
            .iter()
            .map(|&link| fibers(link))
            .fold(u16::from(MOST), u16::min);
        self.cover.set_level(chain.index(), fewest as u8);
    }

    /// Whether, as far as the known cuts tell, `link` can do with one fewer than its `fibers`.
    pub fn can_spare(&self, link: LinkId, fibers: u16) -> bool {
        let chain = self.chains.chain_of(link).index();
        fibers > u16::from(self.cover.levels[chain]) || self.cover.can_spare(chain)
    }
}

fn need_of(chains: &Chains, service: &Service) -> Need {
    let junction = |node| match chains.place(node) {
        Place::Junction(junction) => junction,
        Place::Inside { .. } => unreachable!("the ends of wide services are kept as junctions"),
    };
    Need { ends: [service.source, service.target].map(junction), paths: service.paths as u8 }
}
