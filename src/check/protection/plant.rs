//! A network as the judge of protection takes it, from an instance or from a study.

use fxhash::FxHashMap;

use crate::model::{Cable, Disjoint, EdgeId, Instance, Rules};

#[derive(Debug)]
pub(crate) struct Plant {
    pub sites: usize,
    pub cables: Vec<Cable>,
    /// By cable.
    pub standing: Vec<Standing>,
    /// By cable: the ducts that hold it, with only the first of equal ones.
    pub ducts: Vec<Vec<usize>>,
    /// By duct: the first that holds the same cables. Such ducts are one risk.
    pub first_equal_ducts: Vec<usize>,
    /// Whether the loss of a site counts.
    pub has_site_risks: bool,
}

/// Whether a cable counts for the protection that is owed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Standing {
    Built,
    /// It counts only for ends that nothing else joins.
    Candidate,
    Retired,
}

impl Plant {
    /// Its cables are in the order of their first edges. It comes with the cable of each edge.
    pub fn of_instance(instance: &Instance, rules: &Rules) -> (Self, Vec<u32>) {
        let mut plant = Self {
            sites: instance.node_count(),
            cables: Vec::new(),
            standing: Vec::new(),
            ducts: Vec::new(),
            first_equal_ducts: rules.first_equal_ducts(),
            has_site_risks: rules.disjoint == Disjoint::Site,
        };
        let mut numbers = FxHashMap::default();
        let edges = rules.cables(instance).into_iter().zip(rules.ducts_of_edges(instance));
        let of_edge = edges.enumerate().map(|(edge, (cable, ducts))| {
            *numbers.entry(cable).or_insert_with(|| {
                let is_candidate = rules.is_candidate(EdgeId::at(edge));
                plant.standing.push(if is_candidate {
                    Standing::Candidate
                } else {
                    Standing::Built
                });
                plant.ducts.push(ducts);
                plant.cables.push(instance.edges()[edge].cable());
                plant.cables.len() as u32 - 1
            })
        });
        let of_edge = of_edge.collect();
        (plant, of_edge)
    }
}
