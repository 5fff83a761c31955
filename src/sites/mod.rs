//! Names and positions of an instance's nodes, kept in a small file beside it.

mod file;

use crate::model::NodeId;
pub use file::SitesError;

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
}

impl Sites {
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
