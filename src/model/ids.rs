//! Numbers that name things, one type for each kind of thing.

macro_rules! typed_id {
    ($(#[$doc:meta])* $visibility:vis $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        $visibility struct $name(pub u32);

        impl $name {
            /// The id as a position in a table.
            #[inline]
            $visibility const fn index(self) -> usize {
                self.0 as usize
            }

            #[inline]
            pub(crate) const fn at(index: usize) -> Self {
                Self(index as u32)
            }
        }

        impl std::fmt::Display for $name {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                self.0.fmt(f)
            }
        }
    };
}
pub(crate) use typed_id;

typed_id!(
    /// A node, counted from 0.
    pub NodeId
);
typed_id!(
    /// An edge (one fiber): the instance's edges come first, then those a plan adds.
    pub EdgeId
);
