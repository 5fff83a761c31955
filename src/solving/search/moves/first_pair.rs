//! The routes of a pair that has none yet.
//!
//! The channel that suits one route best seldom suits two. So the first search quotes a route in
//! every channel, and the second starts from those quotes.

use super::{Guides, Worker};
use crate::model::network::Route;
use crate::solving::route::Survey;

/// In 256ths of the first route's price. Without it, few channels get a quote of their own; with
/// much more, a well-connected network is searched whole.
const MARGIN: u32 = 32;

impl Worker<'_> {
    pub(super) fn find_first_pair(
        &mut self,
        service: usize,
        noise: &[u32],
        guides: &Guides<'_>,
    ) -> Option<[Route; 2]> {
        let [mut first, mut second] = <[Route; 2]>::default();
        self.start.iter_mut().zip(noise).for_each(|(start, noise)| *start = noise / 2);
        self.quotes.fill(u32::MAX);
        self.router.clear_surcharges();
        let request = Self::request(&self.state, service, &self.start, u32::MAX);
        let survey = Survey { margin: MARGIN, quotes: &mut self.quotes };
        self.router.survey(
            self.state.open_prices(),
            &guides.estimates,
            &request,
            &mut first,
            survey,
        )?;

        // From here on, a channel's quote is what its own best route saves over `first`.
        self.start_with(&first.links, noise);
        for ((start, quote), noise) in self.start.iter_mut().zip(&mut self.quotes).zip(noise) {
            *quote = start.saturating_sub(quote.saturating_add(noise.div_ceil(2)));
            *start -= *quote;
        }
        let is_in_scope = self.state.scope([]).holds(&first.links);
        if !is_in_scope || !self.find_partner(service, &mut first, (&mut second, None, 0), guides) {
            return None;
        }
        // A saving was only a quote, for a route that may clash with `second`.
        if self.quotes[second.channel] > 0 {
            self.start_with(&second.links, noise);
            self.find_partner(service, &mut second, (&mut first, None, 0), guides);
        }
        Some([first, second])
    }
}
