//! The kinds of argument that a test can make one unit too strong, to show that it would notice.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Family {
    /// Lit and reserved channels, as a load that never moves.
    TakenChannels,
    /// The pairs that a cut holds in its free channels.
    ChannelByChannel,
    /// The paths of a service that may run one risk.
    Protection,
    /// The same for a link of the backbone.
    Cap,
    /// The limit on a path's length.
    Length,
    /// This and the rest are rows in whole fibers.
    Cut,
    CutLessCable,
    Capacity,
    Pairs,
    Linking,
}

#[cfg(test)]
thread_local! {
    pub(super) static OVERSTATED: std::cell::Cell<Option<Family>> = const { std::cell::Cell::new(None) };
}

/// The units by which `family` claims too much: none, outside that test.
#[inline]
pub(super) fn overstated(_family: Family) -> u32 {
    #[cfg(test)]
    if OVERSTATED.get() == Some(_family) {
        return 1;
    }
    0
}
