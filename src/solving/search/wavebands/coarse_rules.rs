//! The rules, restated for bundles and bands.

use super::width::Width;
use crate::model::{LitSlot, PriceList, Rules};
use crate::solving::search::problem::Problem;

/// A bundle pays for all of its services, and a band is lit or reserved if one of its channels is.
/// `members` has a service of each bundle.
pub(super) fn in_bands(fine: &Rules, width: Width, members: impl Iterator<Item = usize>) -> Rules {
    let times = |price: u64| price.saturating_mul(width.channels as u64);
    let band = |channel: u32| {
        Some(channel / width.channels as u32).filter(|&band| band < width.bands as u32)
    };
    let mut rules = fine.clone();
    let PriceList { amplifier, edge, .. } = fine.prices;
    rules.prices = PriceList { amplifier: times(amplifier), edge: times(edge), ..fine.prices };
    for cable in &mut rules.terms.cables {
        cable.crossing_price = times(cable.crossing_price);
        cable.reserved = cable.reserved.iter().copied().filter_map(band).collect();
    }
    let terms = &mut rules.terms;
    terms.services =
        members.filter_map(|service| fine.terms.services.get(service).cloned()).collect();
    let in_band = |slot: LitSlot| Some(LitSlot { channel: band(slot.channel)?, ..slot });
    terms.lit = fine.terms.lit.iter().filter_map(in_band).collect();
    rules
}

/// The channels that each of the fibers there has lit or reserved, in order. Fibers with none are
/// left out, and so are those that the first routes, with these `loads` by link, have no use for.
pub(super) fn taken_channels(problem: &Problem<'_>, loads: &[u32]) -> Vec<Vec<u16>> {
    let network = problem.network;
    let used =
        network.links.iter().zip(loads).filter(|&(link, &load)| load as usize > link.lit.len());
    let fibers = used.flat_map(|(link, _)| link.edges.iter().map(move |&edge| (link, edge)));
    let taken = fibers.map(|(link, edge)| {
        let mut channels = [network.lit_channels(edge), &link.reserved].concat();
        channels.sort_unstable();
        channels.dedup();
        channels
    });
    taken.filter(|channels| !channels.is_empty()).collect()
}
