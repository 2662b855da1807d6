//! Numbers that name things. Each kind has its own type, so that one cannot be passed for another.

macro_rules! ids {
    ($($(#[$doc:meta])* $name:ident)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub struct $name(pub usize);

        ids!(@indexes $name, [Item]);
        ids!(@indexes $name, Vec<Item>);
    )*};
    (@indexes $name:ident, $list:ty) => {
        impl<Item> std::ops::Index<$name> for $list {
            type Output = Item;

            #[inline]
            fn index(&self, id: $name) -> &Item {
                &self[id.0]
            }
        }

        impl<Item> std::ops::IndexMut<$name> for $list {
            #[inline]
            fn index_mut(&mut self, id: $name) -> &mut Item {
                &mut self[id.0]
            }
        }
    };
}

ids! {
    /// An index into a trick's piles. The machine's snapshots and constant lists are numbered after them.
    PileId
    /// An index into a trick's variables.
    VariableId
    /// The place that a stand-in stands for.
    Place
}

impl PileId {
    pub const HAND: PileId = PileId(0);

    /// This pile and those after it, so many in all.
    pub fn row(self, size: usize) -> impl DoubleEndedIterator<Item = PileId> + ExactSizeIterator + Clone {
        (self.0..self.0 + size).map(PileId)
    }
}
