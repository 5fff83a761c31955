//! The state as it stands in each [year](crate::search::planning::Layer). Without years there is
//! only the state itself.

use super::State;
use crate::model::Bill;
use crate::model::network::LinkId;
use crate::solving::route::Layers;

impl State<'_> {
    /// Layer `number` of the problem. The last is the state itself.
    pub fn nth_layer(&self, number: usize) -> &Self {
        self.earlier.get(number).unwrap_or(self)
    }

    pub fn nth_layer_mut(&mut self, number: usize) -> &mut Self {
        if number < self.earlier.len() { &mut self.earlier[number] } else { self }
    }

    /// What the routes cost, to compare with others.
    pub fn estimate(&self) -> Bill {
        self.estimate_with(|layer, link| layer.usage(link).fibers())
    }

    /// The same, with so many `fibers` on each link of each layer.
    pub fn estimate_with(&self, fibers: impl Fn(&Self, LinkId) -> u16) -> Bill {
        let bill = self.problem.over_the_years(|number| {
            self.problem.estimate(|id| {
                let (layer, link) = (self.nth_layer(number), self.problem.network.link(id));
                (fibers(layer, id).into(), layer.usage(id).load - link.lit.len() as u32)
            })
        });
        self.problem.with_moves(bill, |path, present| self.routes[path] == *present)
    }

    /// What a path of the open service pays.
    #[inline]
    pub fn open_prices(&self) -> Layers<'_> {
        self.earlier_with(self.open)
            .fold(self.prices.alone(), |layers, layer| layers.and(&layer.prices))
            .for_bandwidth(self.problem.bandwidth(self.open))
    }

    /// Whether a path of the open service from this channel of `link` up is beyond the capacity.
    #[inline]
    pub fn is_in_conflict(&self, link: LinkId, channel: usize) -> bool {
        let channels = self.problem.rules.channels(self.open, channel);
        let is_over = |layer: &Self| {
            layer.prices.uses(link)[channels.clone()]
                .iter()
                .copied()
                .fold(layer.width(link), u16::max)
                > layer.capacity(link)
        };
        is_over(self) || self.earlier_with(self.open).any(is_over)
    }

    /// The earlier layers that have `service`.
    #[inline]
    pub fn earlier_with(&self, service: usize) -> impl Iterator<Item = &Self> {
        self.earlier.iter().filter(move |state| state.problem.is_in(state.layer, service))
    }

    #[inline]
    pub(super) fn earlier_with_mut(&mut self, service: usize) -> impl Iterator<Item = &mut Self> {
        self.earlier.iter_mut().filter(move |state| state.problem.is_in(state.layer, service))
    }

    pub fn earlier_mut(&mut self) -> &mut [Self] {
        &mut self.earlier
    }

    /// Does `edit` in each layer that has `path`.
    #[inline]
    pub(super) fn in_each_layer(&mut self, path: usize, mut edit: impl FnMut(&mut Self)) {
        edit(self);
        self.earlier_with_mut(self.problem.service_of[path]).for_each(edit);
    }
}
