//! The problem as plain data: no I/O and no algorithms.

mod bill;
mod channels;
mod cost;
mod ids;
mod instance;
pub(crate) mod limits;
mod lit;
mod plan;
mod prices;
mod rules;
mod terms;

pub(crate) use bill::Bill;
pub(crate) use channels::Channels;
pub use cost::Cost;
pub(crate) use ids::typed_id;
pub use ids::{EdgeId, NodeId};
pub use instance::{Edge, Instance, InstanceError, Reach, Service};
pub(crate) use lit::{LitSlot, LitSlots};
pub use plan::{Path, Plan};
pub use prices::PriceList;
pub(crate) use rules::{AMPLIFIER_SITE, Cable, lower_first};
pub use rules::{Disjoint, Duct, Rules};
pub(crate) use terms::{CableId, CableTerms, ServiceTerms, Terms};
