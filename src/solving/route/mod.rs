//! Shortest routes for given prices. Nothing here knows how prices are set.

pub mod bench;
mod distances;
mod estimates;
mod kernel;
mod layers;
mod prices;
mod query;
mod queue;
mod reach;
mod router;
mod rows;
mod scalar;
mod scope;
mod stretch;
#[cfg(test)]
mod tests;

pub(crate) use distances::Distances;
pub(crate) use estimates::Estimates;
pub(crate) use layers::{Layers, MOST_EXTRA_LAYERS};
pub(crate) use prices::{LONGEST_CHAIN, LinkPrice, MAX_LINK_PRICE, Prices};
pub(crate) use reach::{Passage, ReachSearch, Tariff, Trip, TripRequest};
pub(crate) use router::{Request, Router};
pub(crate) use scope::Scope;

/// The instruction sets that the kernel can use on this machine, best first.
fn instruction_sets() -> Vec<(&'static str, fearless_simd::Level)> {
    use fearless_simd::Level;
    let best = Level::new();
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    let sets = [
        ("AVX-512", best.as_avx512().map(Level::Avx512)),
        ("AVX2", best.as_avx2().map(Level::Avx2)),
        ("SSE4.2", best.as_sse4_2().map(Level::Sse4_2)),
        ("SSE2", best.as_sse2().map(Level::Sse2)),
    ];
    #[cfg(not(any(target_arch = "x86", target_arch = "x86_64")))]
    let sets = [("native", Some(best))];
    sets.into_iter().filter_map(|(name, level)| Some((name, level?))).collect()
}
