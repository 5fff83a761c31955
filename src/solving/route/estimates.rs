//! The A* estimates for the current base prices.

use super::distances::Distances;
use crate::model::NodeId;
use crate::model::network::{Chains, Graph, LinkId, Place};

/// [`Distances`] between junctions, extended to the nodes inside chains.
#[derive(Debug)]
pub(crate) struct Estimates<'a> {
    chains: &'a Chains,
    link_weights: Vec<u16>,
    chain_weights: Vec<u16>,
    /// For each node, the junctions on either side and the distance to them.
    anchors: Vec<[(NodeId, u16); 2]>,
    junctions: Distances,
}

impl<'a> Estimates<'a> {
    /// 48 MB: exact for up to 4,900 junctions.
    const BUDGET: usize = 24_000_000;

    /// About the distances that estimates for `chains` keep.
    pub fn distances(chains: &Chains) -> usize {
        chains.graph.node_count().pow(2).min(Self::BUDGET)
    }

    pub fn bytes(chains: &Chains) -> usize {
        size_of::<u16>() * Self::distances(chains)
    }

    pub fn new(chains: &'a Chains, full: &Graph) -> Self {
        let mut estimates = Self {
            chains,
            link_weights: vec![0; full.link_count()],
            chain_weights: vec![0; chains.graph.link_count()],
            anchors: vec![Default::default(); full.node_count()],
            junctions: Distances::new(&chains.graph, Self::BUDGET),
        };
        estimates.anchor_nodes();
        estimates
    }

    /// `weight` must be at most each link's cheapest channel.
    pub fn measure(&mut self, weight: impl Fn(LinkId) -> u16, threads: usize) {
        self.link_weights = (0..self.link_weights.len()).map(LinkId::at).map(weight).collect();
        let chains = self.chains;
        self.chain_weights =
            chains.graph.links().map(|chain| self.weigh(chains.links(chain))).collect();
        self.anchor_nodes();
        self.junctions.measure(&chains.graph, &self.chain_weights, threads);
    }

    /// The distances that [`Self::measure`] computes.
    pub fn size(&self) -> usize {
        self.junctions.size()
    }

    fn link_weight(&self, link: LinkId) -> u16 {
        self.link_weights[link.index()]
    }

    pub(super) fn chain_weights(&self) -> &[u16] {
        &self.chain_weights
    }

    /// Bounds from any junction to the node `target`.
    pub(super) fn junctions_toward(&self, target: NodeId) -> impl Fn(NodeId) -> u16 {
        let [a, b] = self.anchors[target.index()]
            .map(|(anchor, rest)| (self.junctions.toward(anchor), rest));
        move |junction| {
            a.0.from(junction).saturating_add(a.1).min(b.0.from(junction).saturating_add(b.1))
        }
    }

    fn weigh(&self, links: &[LinkId]) -> u16 {
        links.iter().map(|&link| self.link_weight(link)).sum()
    }

    fn anchor_nodes(&mut self) {
        for node in 0..self.anchors.len() {
            self.anchors[node] = match self.chains.place(NodeId::at(node)) {
                Place::Junction(junction) => [(junction, 0); 2],
                Place::Inside { chain, offset } => {
                    let [a, b] = self.chains.graph.ends(chain);
                    let (before, after) = self.chains.links(chain).split_at(offset);
                    [(a, self.weigh(before)), (b, self.weigh(after))]
                }
            };
        }
    }
}
