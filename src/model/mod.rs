//! The problem as plain data, and the graph routines that all layers share. It does no I/O.

mod bill;
mod channels;
pub(crate) mod config;
mod cost;
pub(crate) mod fault;
mod ids;
mod instance;
mod kept;
pub(crate) mod limits;
mod lit;
pub(crate) mod matching;
pub(crate) mod names;
pub(crate) mod network;
pub(crate) mod parallel;
mod plan;
mod prices;
pub(crate) mod quote;
mod rules;
pub(crate) mod sections;
#[cfg(feature = "sites")]
pub(crate) mod sites;
#[cfg(feature = "import")]
pub(crate) mod study;
mod terms;
mod trace;

pub(crate) use bill::Bill;
pub(crate) use channels::Channels;
pub use cost::Cost;
pub(crate) use ids::typed_id;
pub use ids::{EdgeId, NodeId};
pub(crate) use instance::Labels;
pub use instance::{Edge, Instance, InstanceError, Reach, Service};
pub(crate) use kept::Kept;
pub(crate) use lit::{LitSlot, LitSlots};
pub use plan::{Path, Plan};
pub use prices::PriceList;
pub(crate) use rules::{Cable, lower_first};
pub use rules::{Disjoint, Duct, Rules};
pub(crate) use terms::{CableId, CableTerms, Fiber, Member, ModeTerms, Place, ServiceTerms, Terms};
pub use trace::TraceRow;
