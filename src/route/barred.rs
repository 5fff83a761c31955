//! Routes that must keep off some links.

use super::{Estimates, Prices, Request, Router};
use crate::network::{LinkId, Route};

impl Router<'_> {
    /// [`Self::find`], for a route that takes none of the `barred` links. None is listed twice.
    #[inline]
    pub fn find_avoiding(
        &mut self,
        barred: &[LinkId],
        prices: &Prices<'_>,
        estimates: &Estimates<'_>,
        request: &Request<'_>,
        route: &mut Route,
    ) -> Option<u32> {
        /// Above the price of any real route, and a chain's worth of it fits in 32 bits.
        const BAR: i32 = 1 << 24;
        if barred.is_empty() {
            return self.find(prices, estimates, request, route);
        }
        self.add_surcharges(barred, BAR);
        let request = Request { bound: request.bound.min(BAR as u32), ..*request };
        let found = self.find(prices, estimates, &request, route);
        self.add_surcharges(barred, -BAR);
        found
    }

    fn add_surcharges(&mut self, links: &[LinkId], amount: i32) {
        for &link in links {
            self.set_surcharge(link, self.surcharge(&[link]).wrapping_add_signed(amount));
        }
    }
}
