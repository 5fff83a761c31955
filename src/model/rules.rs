//! What an operator asks of a plan beyond the contest's rules.

use fxhash::FxHashMap;

use super::{Edge, NodeId, PriceList, Terms};

/// Marks the name of a site that the import has put inside a long link. A duct that names the link
/// holds all of its sections.
pub(crate) const AMPLIFIER_SITE: &str = " amplifier ";

/// Prices and protection. The default adds nothing to the contest's rules, and a plan made under
/// any rules is still valid by those. `docs/planning.md` has the details.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Rules {
    /// What a plan pays for its parts.
    pub prices: PriceList,
    /// How far apart the paths of one service must run.
    pub disjoint: Disjoint,
    /// Links that one accident cuts together. Only [`Disjoint::Cable`] routes around them.
    pub ducts: Vec<Duct>,
    pub(crate) terms: Terms,
}

/// What the paths of a service with K ≥ 2 may not have in common.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Disjoint {
    /// A fiber: the contest's rule. They may all lie in one cable.
    #[default]
    Fiber,
    /// No one cable or duct carries them all, unless cutting it separates the service's ends. And
    /// no two share a cable if the network has K routes of which no two do.
    ///
    /// A cable is all edges with the same two ends and the same distance, and their copies.
    Cable,
}

/// Links that one accident cuts together.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Duct {
    /// What messages and reports call it.
    pub name: String,
    /// Each is two nodes, in either order, and stands for every cable between them.
    pub links: Vec<[NodeId; 2]>,
}

/// What the edges of one cable have in common.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Cable {
    /// The lower node first.
    pub ends: [NodeId; 2],
    pub distance: u32,
}

impl Edge {
    pub(crate) fn cable(&self) -> Cable {
        Cable { ends: lower_first(self.ends), distance: self.length.distance }
    }
}

impl Rules {
    /// For each two nodes, the lower first: the ducts that hold their link, in order.
    pub(crate) fn ducts_by_link(&self) -> FxHashMap<[NodeId; 2], Vec<usize>> {
        let mut ducts = FxHashMap::<_, Vec<usize>>::default();
        for (number, duct) in self.ducts.iter().enumerate() {
            for &link in &duct.links {
                let holders = ducts.entry(lower_first(link)).or_default();
                if holders.last() != Some(&number) {
                    holders.push(number);
                }
            }
        }
        ducts
    }
}

/// Two nodes in the order that makes a link equal to its reverse.
pub(crate) fn lower_first([a, b]: [NodeId; 2]) -> [NodeId; 2] {
    [a.min(b), a.max(b)]
}
