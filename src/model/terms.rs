//! What a study says of single cables and services, in numbers.

use super::{EdgeId, LitSlots, NodeId, typed_id};

typed_id!(
    /// A cable: edges with the same two ends that one cut takes down together, and their copies.
    pub(crate) CableId
);

/// The part of the [`Rules`](super::Rules) that no rules file can hold. The default says nothing.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Terms {
    /// By edge of the instance. If it is empty, edges with equal ends and distance are one cable.
    pub cable_of: Vec<CableId>,
    /// By cable of `cable_of`, or empty.
    pub cables: Vec<CableTerms>,
    /// By service, or empty.
    pub services: Vec<ServiceTerms>,
    /// What paths that are no part of the instance have taken.
    pub lit: LitSlots,
    /// By path, or empty: where it lies at present.
    pub places: Vec<Option<Place>>,
    /// Whether the two paths of a service with K = 2 may take different channels.
    pub frees_pair_channels: bool,
    /// Whether, among plans of equal cost, shorter routes are better.
    pub prefers_short_routes: bool,
    /// By year, from the first: what a payment in it counts, in parts of [`Self::FULL_WEIGHT`].
    /// They never rise. Empty stands for one year. A path is paid in its service's year, and a
    /// fiber in the first year of a path on it.
    pub year_weights: Vec<u64>,
}

/// All edges of a cable have the same length.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct CableTerms {
    /// Of each added fiber, in place of the price list's.
    pub fiber_price: Option<u64>,
    /// For each path that crosses it, on top of the price list's `edge`.
    pub crossing_price: u64,
    /// Set for a candidate: what its first fiber costs on top. A candidate has one edge in the
    /// instance, which carries no path and is there only to be copied.
    pub build_price: Option<u64>,
    /// The most fibers that may be added.
    pub most_added: Option<u32>,
    /// Channels that no path of the instance may take on any of its fibers.
    pub reserved: Vec<u32>,
    /// The [`Rules::ducts`](super::Rules::ducts) that hold it, besides those that name its ends.
    pub ducts: Vec<usize>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct ServiceTerms {
    /// The limit on the summed distances of each of its paths.
    pub most_distance: Option<u64>,
    pub avoided_nodes: Vec<NodeId>,
    pub avoided_cables: Vec<CableId>,
    /// A position in [`Terms::year_weights`].
    pub year: usize,
    /// `None` is the contest's: one channel wide, with the instance's reach and listed prices.
    pub mode: Option<ModeTerms>,
    /// Its paths are kept apart from those of its group's other members.
    pub diverse: Option<Member>,
}

/// What the transponders of a service need and cost.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct ModeTerms {
    /// A path takes so many adjacent channels. Its `channel` is the lowest.
    pub width: u32,
    /// The distance between amplifiers, at most the instance's. The service avoids longer cables.
    pub reach: u32,
    /// In place of the price list's.
    pub amplifier_price: u64,
    /// For the two transponders of each path.
    pub path_price: u64,
}

/// One of the parties that must be kept apart. The circuits of one service are one member.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Member {
    pub group: u32,
    pub number: u32,
}

/// Where a path lies at present, and what it costs to leave.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Place {
    pub channel: u32,
    /// From the service's source to its target. Empty for a path whose cable is gone.
    pub fibers: Vec<Fiber>,
    /// In path order.
    pub amplifiers: Vec<NodeId>,
    /// For any other route, fiber or channel. `None` pins the path.
    pub move_price: Option<u64>,
    /// A lit path costs nothing while it stays. If it moves, it keeps its transponders and its
    /// amplifiers, and pays for its new route and for amplifiers at other nodes.
    pub is_lit: bool,
}

/// An edge of the instance, or a fiber that a plan adds beside it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Fiber {
    pub edge: EdgeId,
    /// 0 for the edge itself, and n for the n-th fiber that is added to its cable.
    pub copy: u32,
}

impl Terms {
    pub const FULL_WEIGHT: u64 = 1 << 32;

    /// At least 1.
    pub fn years(&self) -> usize {
        self.year_weights.len().max(1)
    }

    pub fn weight(&self, year: usize) -> u64 {
        self.year_weights.get(year).copied().unwrap_or(Self::FULL_WEIGHT)
    }

    /// Whether some path takes more than one channel.
    pub fn has_wide_paths(&self) -> bool {
        self.services.iter().any(|service| service.mode.is_some_and(|mode| mode.width > 1))
    }

    pub fn has_places(&self) -> bool {
        self.places.iter().any(Option::is_some)
    }

    /// Whether some services must be kept apart from others.
    pub fn has_groups(&self) -> bool {
        self.services.iter().any(|service| service.diverse.is_some())
    }

    /// Whether what a path costs depends on which edges it takes, and not only on how many.
    pub(super) fn tell_paths_apart(&self) -> bool {
        !self.cables.is_empty() || self.years() > 1
    }
}

impl CableTerms {
    pub const NONE: &Self = &Self {
        fiber_price: None,
        crossing_price: 0,
        build_price: None,
        most_added: None,
        reserved: Vec::new(),
        ducts: Vec::new(),
    };
}

impl ServiceTerms {
    pub const NONE: &Self = &Self {
        most_distance: None,
        avoided_nodes: Vec::new(),
        avoided_cables: Vec::new(),
        year: 0,
        mode: None,
        diverse: None,
    };
}
