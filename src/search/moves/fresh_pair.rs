//! Both routes of a pair anew. This frees a pair whose routes fit no other channel.
//!
//! The channel that suits one route best seldom suits two. So the first search quotes a route in
//! every channel, and the second starts from those quotes.

use super::{Guides, Worker};
use crate::network::Route;
use crate::route::Survey;

/// In 256ths of the first route's price. Without it, few channels get a quote of their own; with
/// much more, a well-connected network is searched whole.
const MARGIN: u32 = 32;

impl Worker<'_> {
    /// Two routes on one channel that cost less than `bound`, `noise` included.
    pub(super) fn find_fresh_pair(
        &mut self,
        service: usize,
        noise: &[u32],
        bound: u32,
        guides: &Guides<'_>,
    ) -> Option<[Route; 2]> {
        let [mut first, mut second] = <[Route; 2]>::default();
        // The cheaper route of a pair pays at most half.
        let half = if bound == u32::MAX { bound } else { bound / 2 };
        self.start.iter_mut().zip(noise).for_each(|(start, noise)| *start = noise / 2);
        self.quotes.fill(u32::MAX);
        self.router.clear_surcharges();
        let request = Self::request(&self.state, service, &self.start, half);
        let survey = Survey { margin: MARGIN, quotes: &mut self.quotes };
        self.router.survey(self.state.prices(), &guides.estimates, &request, &mut first, survey)?;

        // From here on, a channel's quote is what its own best route saves over `first`.
        self.start_with(&first.links, noise);
        for ((start, quote), noise) in self.start.iter_mut().zip(&mut self.quotes).zip(noise) {
            *quote = start.saturating_sub(quote.saturating_add(noise.div_ceil(2)));
            *start -= *quote;
        }
        if !self.find_partner(service, &mut first, &mut second, &mut { bound }, guides) {
            return None;
        }
        if self.quotes[second.channel] == 0 {
            return Some([first, second]);
        }
        // The saving was only a quote, for a route that may clash with `second`.
        let mut price = bound;
        self.start_with(&second.links, noise);
        self.find_partner(service, &mut second, &mut first, &mut price, guides);
        (price < bound).then_some([first, second])
    }
}
