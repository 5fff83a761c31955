//! Names and positions of an instance's nodes, kept in a small file beside it.

use fxhash::FxHashMap;

use crate::model::config::ConfigError;
use crate::model::{CableId, Instance, NodeId, Rules};
use crate::solving::keep::Labeled;

/// What the two numbers of a position mean.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Coordinates {
    /// Longitude and latitude, in degrees.
    Geographic,
    /// x and y in one unit, with y growing upward.
    Planar,
}

/// One node, as a planner knows it.
#[derive(Clone, Debug, Default, PartialEq, serde::Serialize, serde::Deserialize)]
#[non_exhaustive]
pub struct Site {
    /// What messages, rules and reports call it.
    pub name: String,
    /// `[longitude, latitude]` or `[x, y]`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub position: Option<[f64; 2]>,
    /// The source gave no position: this one was placed from the site's neighbors.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub placed: bool,
}

/// The sites of an instance, in the order of its nodes: `sites[node]` is a [`Site`].
#[derive(Clone, Debug, PartialEq)]
pub struct Sites {
    pub(crate) coordinates: Coordinates,
    pub(crate) sites: Vec<Site>,
    /// So many at the end lie inside links that the import has split.
    pub(crate) amplifier_sites: usize,
    /// By edge, where its ends and length do not tell its cable. Else empty.
    pub(crate) cables: Vec<String>,
    /// By service, where the demands have ids. Else empty.
    pub(crate) services: Vec<String>,
}

impl Sites {
    pub(crate) fn new(coordinates: Coordinates, sites: Vec<Site>) -> Self {
        Self { coordinates, sites, amplifier_sites: 0, cables: Vec::new(), services: Vec::new() }
    }

    /// [`Rules::from_toml`] for the `instance` of these sites. The rules also know what the import
    /// found: which sites lie inside a link, and which parallel edges of one length are one cable.
    pub fn rules(&self, text: &str, instance: &Instance) -> Result<Rules, ConfigError> {
        let first_inside = self.sites.len() - self.amplifier_sites;
        let mut rules =
            Rules::read(text, instance, &self.names(), &|node| node.index() >= first_inside)?;
        let mut numbers = FxHashMap::default();
        for (edge, name) in instance.edges().iter().zip(&self.cables) {
            let next = CableId::at(numbers.len());
            rules.terms.cable_of.push(*numbers.entry((edge.cable(), name)).or_insert(next));
        }
        Ok(rules)
    }

    pub(crate) fn label<'a>(sites: Option<&'a Self>, instance: &'a Instance) -> Labeled<'a> {
        sites.map_or(instance.into(), |sites| Labeled {
            instance,
            nodes: sites.names(),
            amplifier_sites: sites.amplifier_sites,
            edges: &sites.cables,
            services: &sites.services,
        })
    }

    /// The name of each node, as [`Rules::from_toml`](crate::Rules::from_toml) takes them.
    pub fn names(&self) -> Vec<&str> {
        self.sites.iter().map(|site| site.name.as_str()).collect()
    }

    /// Whether positions are longitude and latitude, rather than x and y.
    pub fn is_geographic(&self) -> bool {
        self.coordinates == Coordinates::Geographic
    }
}

impl std::ops::Index<NodeId> for Sites {
    type Output = Site;

    fn index(&self, node: NodeId) -> &Site {
        &self.sites[node.index()]
    }
}

impl Coordinates {
    /// Whether `position` is a place: on the globe, or near enough to draw.
    pub fn admit(self, [x, y]: [f64; 2]) -> bool {
        match self {
            Self::Geographic => x.abs() <= 180.0 && y.abs() <= 90.0,
            Self::Planar => x.abs() <= 1e15 && y.abs() <= 1e15,
        }
    }
}
