//! Shortest routes for given prices. Nothing here knows how prices are set.

mod channels;
mod distances;
mod flow;
mod kernel;
mod prices;
mod query;
mod queue;
mod reach;
mod router;
mod rows;
mod scalar;

pub(crate) use channels::Channels;
pub(crate) use distances::Estimates;
pub(crate) use reach::{ReachSearch, Trip};
pub(crate) use flow::FlowSearch;
pub(crate) use prices::{LONGEST_CHAIN, MAX_LINK_PRICE, Prices, Tariff};
pub(crate) use router::{Request, Router};
