//! The kinds of argument that a test can make one unit too strong, to show that it would notice.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Family {
    TakenChannels,
    ChannelByChannel,
    Protection,
    Length,
    Cut,
    CutLessRisk,
    Capacity,
    Pairs,
    Parity,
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
