//! Names and positions of an instance's nodes, kept in a small file beside it.

use crate::model::{Instance, Labels, NodeId};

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

    /// The name of each node, as [`Rules::from_toml`](crate::Rules::from_toml) takes them.
    pub fn names(&self) -> Vec<&str> {
        self.sites.iter().map(|site| site.name.as_str()).collect()
    }

    /// Whether positions are longitude and latitude, rather than x and y.
    pub fn is_geographic(&self) -> bool {
        self.coordinates == Coordinates::Geographic
    }
}

impl Instance {
    /// Gives it the names in its `sites`, by which [`Solver::keeping`](crate::Solver::keeping) finds
    /// its nodes, cables and services in another instance. An imported instance has them already.
    #[must_use]
    pub fn with_sites(mut self, sites: &Sites) -> Self {
        let fitting =
            |names: &[String], count| if names.len() == count { names.into() } else { [].into() };
        if sites.sites.len() == self.node_count() {
            self.labels = Labels {
                nodes: sites.sites.iter().map(|site| site.name.clone()).collect(),
                amplifier_sites: sites.amplifier_sites,
                cables: fitting(&sites.cables, self.edges().len()),
                services: fitting(&sites.services, self.services().len()),
            };
        }
        self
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
