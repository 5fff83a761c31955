//! The figures of a result, as `summary.json` has them.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::model::quote::quoted;
use crate::model::study::{Grid, Miss, Mode};

/// All amounts are of what is newly bought or lit.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Summary {
    /// Discounted to the first year.
    pub cost: f64,
    /// No plan that meets the study costs less.
    pub bound: f64,
    /// Whether a longer run may prove a higher bound.
    pub bound_is_cut_short: bool,
    /// Those that are added.
    pub fibers: u64,
    /// What a payment loses by each year of delay.
    pub discount: f64,
    /// What the studies that it comes `after` have spent, the earliest first.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub earlier: Vec<Spending>,
    /// Of all years together.
    pub bill: Bill,
    /// In order. A study without years has one, whose `year` is `None`.
    pub years: Vec<Bill>,
    /// Each site that gets any equipment, by name.
    pub sites: Vec<SiteBill>,
    /// What to buy beside the fibers: by year, site and mode.
    pub equipment: Vec<Equipment>,
    /// How many each fiber has. 0 in a result from before this was stored.
    pub channels: u32,
    /// Their numbers and frequencies.
    pub grid: Grid,
    /// Those of the study.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub modes: Vec<Mode>,
    /// Every cable, by name.
    pub cables: Vec<CableUse>,
    /// The circuits that were lit before, and stay.
    pub kept_circuits: u64,
    /// The lit circuits that no demand names. Those of an inventory stay lit in later studies too.
    pub undemanded: Vec<Circuit>,
    /// Those among them that `absent = "keep"` has kept. A later study decides on them anew.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub kept_absent: Vec<Circuit>,
    /// The circuits of the earlier result that the study has ceased.
    pub ceased: Vec<Circuit>,
    /// The limits of each service that is named by its ends, by which a later study knows it.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub unnamed_limits: BTreeMap<String, String>,
    /// The one accident that takes down the most circuits.
    pub worst_failure: Option<Failure>,
    /// The protected circuits that one accident takes down, though they miss no rule.
    pub exposed: Vec<Exposed>,
    /// The cuts that force the most fibers, worst first.
    pub bottlenecks: Vec<Bottleneck>,
    /// The rules that are not met.
    pub misses: Vec<Miss>,
    /// How the plan was found.
    pub run: Run,
}

/// A bill of materials.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Bill {
    /// `None` for all years together, and in a study without years.
    pub year: Option<u32>,
    /// Those that are lit.
    pub circuits: u64,
    /// Their paths.
    pub paths: u64,
    /// The lengths of those, summed.
    pub route_km: f64,
    /// On those paths, and the further ones that moved paths need.
    pub amplifiers: u64,
    /// Two for each path.
    pub transponders: u64,
    /// The paths that are moved.
    pub moves: u64,
    /// Those that are added.
    pub fibers: u64,
    /// Their lengths, summed.
    pub fiber_km: f64,
    /// The candidates that are built.
    pub new_cables: u64,
    /// Paid for fibers.
    pub fiber_cost: f64,
    /// Paid for building candidates.
    pub build_cost: f64,
    /// Paid for amplifiers.
    pub amplifier_cost: f64,
    /// Paid for the cables and the km of paths.
    pub route_cost: f64,
    /// Paid for transponders.
    pub transponder_cost: f64,
    /// Paid for moves.
    pub move_cost: f64,
    /// The sum of those six.
    pub spent: f64,
    /// The same, discounted to the first year.
    pub cost: f64,
}

/// What one study spends in one year.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Spending {
    /// `None` in a study without years.
    pub year: Option<u32>,
    /// Not discounted.
    pub spent: f64,
    /// The fibers that it buys, by cable.
    pub fibers: BTreeMap<String, u32>,
}

/// What one site gets, over all years.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct SiteBill {
    /// A site, or an amplifier site inside a long cable.
    pub site: String,
    /// One for each path that is amplified there.
    pub amplifiers: u64,
    /// One for each path that ends there.
    pub transponders: u64,
    /// One for each added fiber that ends there.
    pub fiber_ends: u64,
}

/// What one site gets in one year, of one mode.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Equipment {
    /// `None` in a study without years.
    pub year: Option<u32>,
    /// A site, or an amplifier site inside a long cable.
    pub site: String,
    /// `None` in a study without modes.
    pub mode: Option<String>,
    /// One for each new path that ends there.
    pub transponders: u64,
    /// One for each path that is newly regenerated there.
    pub regenerators: u64,
    /// Of them all, and not discounted.
    pub price: f64,
}

/// How one cable is used.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct CableUse {
    /// Its name.
    pub cable: String,
    /// One end of it.
    pub source: String,
    /// The other.
    pub target: String,
    /// Its length.
    pub km: f64,
    /// Those inside it, in km from the end that is first by name.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub amplifier_sites: Vec<f64>,
    /// Those that it had before the study.
    pub old_fibers: u32,
    /// Those among them that earlier studies bought, and that the table of links does not count.
    pub laid_fibers: u32,
    /// When each of those was bought, where that is known, in order.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub laid_years: Vec<u32>,
    /// Those that are added, over all years.
    pub new_fibers: u32,
    /// Those that cross it in the end, kept and new.
    pub paths: u32,
    /// The share of its channels that those take, from 0 to 1.
    pub fill: f64,
    /// One for each of [`Summary::years`].
    pub years: Vec<CableYear>,
}

/// A cable as it stands at the end of a year.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct CableYear {
    /// Old and new.
    pub fibers: u32,
    /// Kept and new.
    pub paths: u32,
    /// The share of its channels that those take, from 0 to 1.
    pub fill: f64,
}

/// One channel of a service.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Circuit {
    /// The name of its service.
    pub service: String,
    /// From 1.
    pub circuit: u32,
}

/// What one accident takes down.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Failure {
    /// What fails.
    pub kind: FailureKind,
    /// Its name.
    pub name: String,
    /// Those that it cuts. A site's own circuits do not count.
    pub paths: u64,
    /// Those that lose all their paths.
    pub circuits: u64,
    /// Those among them that have more than one.
    pub protected_circuits: u64,
    /// Those that it cuts, and leaves with one path.
    #[serde(default)]
    pub unprotected: u64,
    /// For a site, the circuits that end there. They are lost too, in any plan.
    #[serde(default)]
    pub ending: u64,
}

/// A protected circuit whose paths all run one risk, since the existing cables offer no way round.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Exposed {
    /// The name of its service.
    pub service: String,
    /// From 1.
    pub circuit: u32,
    /// What may fail. Of several such risks, this is the first.
    pub kind: FailureKind,
    /// Its name.
    pub name: String,
}

/// What may fail.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum FailureKind {
    /// With all its fibers.
    Cable,
    /// With all its cables.
    Duct,
    /// With all that passes through it. Its own circuits are lost in any plan.
    Site,
}

/// Cables that cut the network in two, and are too few for what must cross them.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Bottleneck {
    /// Their names.
    pub cables: Vec<String>,
    /// The new paths that must cross them.
    pub paths: u64,
    /// The channels that those take, on a flexible grid in steps.
    pub channels: u64,
    /// The channels that lit paths hold on them, and that stay.
    pub lit: u64,
    /// The channels of their present fibers that are neither lit nor reserved.
    pub free: u64,
    /// The services of those paths.
    pub services: Vec<String>,
    /// The fewest that any plan adds to them.
    pub fibers: u64,
}

/// How a plan was found.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Run {
    /// Why the search ended, in words.
    pub stop: String,
    /// Of the config.
    pub seed: u64,
    /// Those that searched.
    pub threads: usize,
    /// In the unit of [`iterations`](crate::Config::iterations).
    pub iterations: u64,
}

impl Summary {
    /// The share of the cost that a plan as cheap as the bound would save.
    pub fn gap(&self) -> f64 {
        if self.cost > self.bound { 1.0 - self.bound / self.cost } else { 0.0 }
    }

    /// Names the first `most` services that are exposed, if any is.
    pub(crate) fn exposure_warning(&self, most: usize, all_are_in: &str) -> Option<String> {
        let line = |alike: &[Exposed]| {
            let Exposed { service, kind, name, .. } = &alike[0];
            let (service, count, kind) = (quoted(service), alike.len(), kind.name());
            format!("\n  service {service} ({count}): all paths cross {kind} {}", quoted(name))
        };
        let mut groups =
            self.exposed.chunk_by(|a, b| (&a.service, &a.name) == (&b.service, &b.name));
        let mut lines: String = groups.by_ref().take(most).map(line).collect();
        if groups.next().is_some() {
            lines += &format!("\n  and more, which {all_are_in} lists");
        }
        (!self.exposed.is_empty()).then(|| {
            format!(
                "one failure takes down protected circuits, since the existing cables offer no way \
                 round it:{lines}"
            )
        })
    }
}

impl FailureKind {
    /// As messages have it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Cable => "cable",
            Self::Duct => "duct",
            Self::Site => "site",
        }
    }
}
