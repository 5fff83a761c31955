//! A study as plain data. Its parts refer to each other by name, and their order means nothing.

use std::collections::BTreeMap;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::{Grid, Mode};
use crate::model::fault::Origin;
use crate::model::sites::Site;
use crate::model::study::{Circuit, FailureKind, Route, Spending};
use crate::model::{Disjoint, Duct, PriceList, Reach};

/// A network, what it carries, and what it must carry.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Study {
    /// Heads the page and the workbook.
    pub title: String,
    /// How many each fiber has. On a flexible grid, each step is one.
    pub channels: u32,
    /// Their numbers and frequencies. Every channel of a study and its result is in this numbering.
    pub grid: Grid,
    /// The kinds of transponder. With none, every path is one channel wide.
    pub modes: Vec<Mode>,
    /// A factor on all new traffic.
    pub scale: f64,
    /// What becomes of a circuit of an earlier result that no demand names. `None` refuses it.
    pub absent: Option<Absent>,
    /// The most km between amplifiers.
    pub reach: f64,
    /// The most hops between amplifiers.
    pub max_hops: u32,
    /// Whether a cable beyond those two gets amplifier sites of its own, or is refused.
    pub split_long_links: bool,
    /// What a payment loses by each year of delay, such as 0.08.
    pub discount: f64,
    /// What is paid for the parts of a plan.
    pub prices: Prices,
    /// What the paths of one circuit may not share.
    pub disjoint: Disjoint,
    /// Whether the two paths of a 1+1 circuit must take one channel.
    pub same_channel: bool,
    /// Those with a position. An end of a cable is a site without being listed.
    pub sites: Vec<Site>,
    /// Whether positions are longitude and latitude, rather than x and y.
    pub is_geographic: bool,
    /// Those that exist, and the candidates.
    pub cables: Vec<Cable>,
    /// What is demanded, with the circuits that are lit already.
    pub services: Vec<Service>,
    /// The titles of the user's own columns.
    pub columns: Vec<String>,
    /// The paths that are in service.
    pub lit: Vec<Route>,
    /// The paths of the result that it starts from, by service and circuit. They are not lit.
    pub(crate) start: Vec<Route>,
    /// The circuits of an earlier result that it has ceased.
    pub(crate) ceased: Vec<Circuit>,
    /// Those that no demand names, and that [`Absent::Keep`] has kept.
    pub(crate) kept_absent: Vec<Circuit>,
    /// What the studies that it comes after have spent.
    pub(crate) earlier: Vec<Spending>,
}

/// What becomes of a circuit of an earlier result that no demand names.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Absent {
    /// It stays lit.
    Keep,
    /// Its channels are freed.
    Cease,
}

/// When a cable goes out of use.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Retire {
    /// From the start of the study.
    Now,
    /// From this year on.
    In(u32),
}

/// In any one currency. The default is the contest's.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Prices {
    /// For each added fiber.
    pub fiber: f64,
    /// For each km of an added fiber.
    pub fiber_km: f64,
    /// For each amplifier of each path.
    pub amplifier: f64,
    /// For each cable of each path.
    pub edge: f64,
    /// For each km of each path.
    pub route_km: f64,
    /// For each path that gets another route, fiber or channel. Without it, lit paths stay.
    #[serde(rename = "move", skip_serializing_if = "Option::is_none")]
    pub path_move: Option<f64>,
}

/// Fibers between two sites that one cut takes down together.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Cable {
    /// No two cables have the same.
    pub name: String,
    /// Two sites, in either order.
    pub ends: [String; 2],
    /// Its length.
    pub km: f64,
    /// What it counts towards [`Study::max_hops`].
    pub hops: u32,
    /// Those that it has. With none it is a candidate.
    pub fibers: u32,
    /// Of each added fiber, in place of [`Prices::fiber`] and [`Prices::fiber_km`].
    pub price: Option<f64>,
    /// Paid once, with a candidate's first fiber.
    pub build_price: f64,
    /// The most that it can hold, old ones included.
    pub max_fibers: Option<u32>,
    /// Channels that no new path may take on it.
    pub reserved: Vec<u32>,
    /// The ducts that it lies in.
    pub risks: Vec<String>,
    /// From when no path may use it.
    pub retire: Option<Retire>,
    /// From when a candidate can be had.
    pub year: Option<u32>,
    /// Those of its fibers that earlier studies bought, and that its table does not count.
    pub(crate) laid: u32,
    /// When each of those was bought, where that is known, in order.
    pub(crate) laid_years: Vec<u32>,
    /// Those that an earlier study gave it, in km from the end that is first by name.
    pub(crate) amplifier_sites: Vec<f64>,
    #[serde(skip)]
    pub(crate) origin: Origin,
}

/// Equal circuits between two sites. A service that grows is listed once for each year.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Service {
    /// What the route sheet calls it.
    pub name: String,
    /// Its routes are listed from the first to the second.
    pub ends: [String; 2],
    /// How many channels it needs.
    pub circuits: u32,
    /// Of each circuit: 1 without protection, 2 for 1+1.
    pub paths: u32,
    /// A limit on the length of each path.
    pub max_km: Option<f64>,
    /// A limit on the delay of each path, one way.
    pub max_ms: Option<f64>,
    /// Sites and cables that it may not use.
    pub avoid: Vec<String>,
    /// From when it is needed. `None` is the first year.
    pub year: Option<u32>,
    /// The modes that its circuits may take. With none listed, any may carry its `gbps`.
    pub modes: Vec<String>,
    /// Its traffic, in a study with modes. It then takes as many circuits as its mode needs,
    /// whatever `circuits` says.
    pub gbps: Option<f64>,
    /// The name of its group. Circuits of different services in one group are kept apart.
    pub diverse: Option<String>,
    /// Its cells under [`Study::columns`]. All its paths share them.
    pub own: Arc<[String]>,
    #[serde(skip)]
    pub(crate) origin: Origin,
}

impl Study {
    /// The delay of light in one km of fiber.
    pub const MS_PER_KM: f64 = 0.0049;

    pub(crate) const CHANNELS: u32 = 80;
    /// In km.
    pub(crate) const REACH: Reach = Reach { distance: 1000, hops: 15 };

    /// A study with the default settings.
    pub fn new(cables: Vec<Cable>, services: Vec<Service>) -> Self {
        Self {
            title: "Study".into(),
            channels: Self::CHANNELS,
            grid: Grid::default(),
            modes: Vec::new(),
            scale: 1.0,
            absent: None,
            reach: Self::REACH.distance.into(),
            max_hops: Self::REACH.hops,
            split_long_links: false,
            discount: 0.0,
            prices: Prices::default(),
            disjoint: Disjoint::Cable,
            same_channel: false,
            sites: Vec::new(),
            is_geographic: true,
            cables,
            services,
            columns: Vec::new(),
            lit: Vec::new(),
            start: Vec::new(),
            ceased: Vec::new(),
            kept_absent: Vec::new(),
            earlier: Vec::new(),
        }
    }

    /// Each duct with its cables.
    pub fn ducts(&self) -> BTreeMap<&str, Vec<&Cable>> {
        let mut ducts = BTreeMap::<_, Vec<_>>::new();
        for cable in &self.cables {
            cable.risks.iter().for_each(|duct| ducts.entry(duct.as_str()).or_default().push(cable));
        }
        ducts
    }

    /// All that may fail, by its number: the cables, then the ducts, and then the sites.
    pub(crate) fn risks(&self) -> Vec<(FailureKind, &str)> {
        let cables = self.cables.iter().map(|cable| (FailureKind::Cable, &*cable.name));
        let ducts = self.ducts().into_keys().map(|duct| (FailureKind::Duct, duct));
        let sites = self.sites.iter().map(|site| (FailureKind::Site, &*site.name));
        cables.chain(ducts).chain(sites).collect()
    }

    /// The ducts without their links, and by cable those that hold it.
    pub(crate) fn numbered_ducts(&self) -> (Vec<Duct>, Vec<Vec<usize>>) {
        let names: Vec<_> = self.ducts().into_keys().collect();
        let numbers = |risks: &[String]| {
            risks.iter().filter_map(|duct| names.binary_search(&&**duct).ok()).collect()
        };
        let ducts = names.iter().map(|&name| Duct { name: name.into(), links: Vec::new() });
        (ducts.collect(), self.cables.iter().map(|cable| numbers(&cable.risks)).collect())
    }

    /// What a cable or a service with no name of its own is called.
    pub(crate) fn name_between([a, b]: &[String; 2]) -> String {
        format!("{} - {}", a.min(b), a.max(b))
    }

    /// The earliest year of any service, to which costs are discounted.
    pub fn first_year(&self) -> Option<u32> {
        self.services.iter().filter_map(|service| service.year).min()
    }
}

impl Default for Prices {
    fn default() -> Self {
        let PriceList { fiber, fiber_km, amplifier, edge } = PriceList::default();
        let [fiber, fiber_km, amplifier, edge] =
            [fiber, fiber_km, amplifier, edge].map(|price| price as f64);
        Self { fiber, fiber_km, amplifier, edge, route_km: 0.0, path_move: None }
    }
}

impl Cable {
    /// A cable of one fiber.
    pub fn new(name: impl Into<String>, ends: [impl Into<String>; 2], km: f64) -> Self {
        Self {
            name: name.into(),
            ends: ends.map(Into::into),
            km,
            hops: 1,
            fibers: 1,
            price: None,
            build_price: 0.0,
            max_fibers: None,
            reserved: Vec::new(),
            risks: Vec::new(),
            retire: None,
            year: None,
            laid: 0,
            laid_years: Vec::new(),
            amplifier_sites: Vec::new(),
            origin: Origin::default(),
        }
    }

    /// What each added fiber costs, without the build price.
    pub fn fiber_price(&self, prices: &Prices) -> f64 {
        self.price.unwrap_or(prices.fiber + prices.fiber_km * self.km)
    }
}

impl Service {
    /// So many circuits, with no protection and no limits.
    pub fn new(name: impl Into<String>, ends: [impl Into<String>; 2], circuits: u32) -> Self {
        Self {
            name: name.into(),
            ends: ends.map(Into::into),
            circuits,
            paths: 1,
            max_km: None,
            max_ms: None,
            avoid: Vec::new(),
            year: None,
            modes: Vec::new(),
            gbps: None,
            diverse: None,
            own: Arc::default(),
            origin: Origin::default(),
        }
    }
}
