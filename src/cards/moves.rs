//! The moves and their arguments.

/// How many cards a move handles.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Count<N> {
    All,
    Exactly(N),
}

/// A move whose numbers are `N` and whose piles are `P`: expressions, operands or plain values.
///
/// Defaults are filled in, and a row is spelled out as its piles.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[expect(clippy::enum_variant_names, reason = "the variants are named as in the language")]
pub enum Move<N, P> {
    MoveToEnd {
        count: Count<N>,
        from: P,
    },
    MoveToTop {
        count: Count<N>,
        from: P,
    },
    Cut {
        count: Count<N>,
        from: P,
    },
    CutAnywhere {
        from: P,
    },
    /// `cut anywhere to`: the packet that is cut off goes onto a pile.
    CutOffAnywhere {
        from: P,
        to: P,
    },
    /// No `into` means back where they came from; no `at` means `anywhere`.
    InsertBlock {
        count: Count<N>,
        from: P,
        into: Option<P>,
        at: Option<N>,
    },
    Deal {
        count: Count<N>,
        from: P,
        targets: Vec<P>,
        face_up: Option<bool>,
    },
    Take {
        count: Count<N>,
        from: P,
        at: N,
        to: P,
        under: bool,
    },
    Discard {
        count: Count<N>,
        from: P,
        at: N,
    },
    Gather {
        sources: Vec<P>,
        to: P,
    },
    /// Option n is the nth order of the sources, as `nth_order` numbers them.
    GatherInAnyOrder {
        sources: Vec<P>,
        to: P,
    },
    Reverse {
        count: Count<N>,
        from: P,
        at: N,
    },
    TurnOver {
        count: Count<N>,
        from: P,
        at: N,
    },
    Swap {
        first: (P, N),
        second: (P, N),
    },
    Faro {
        out: bool,
        pile: P,
    },
    /// A faro of two piles, which need not be equal.
    Weave {
        out: bool,
        first: P,
        second: P,
        to: P,
        from_bottom: bool,
    },
    Shuffle {
        pile: P,
    },
    ShuffleTop {
        count: Count<N>,
        from: P,
    },
    Riffle {
        first: P,
        second: P,
        to: P,
    },
    CutAndRiffle {
        pile: P,
    },
}

impl<N> Count<N> {
    fn map<'a, M>(&'a self, number: impl FnOnce(&'a N) -> M) -> Count<M> {
        match self {
            Count::All => Count::All,
            Count::Exactly(count) => Count::Exactly(number(count)),
        }
    }
}

impl<N, P> Move<N, P> {
    /// Converts each argument, in the order they are written. Both converters share `context`.
    pub fn map<'a, Context, M, Q>(
        &'a self,
        context: &mut Context,
        number: impl Fn(&mut Context, &'a N) -> M,
        pile: impl Fn(&mut Context, &'a P) -> Q,
    ) -> Move<M, Q> {
        let cx = context;
        let amount = |cx: &mut Context, count: &'a Count<N>| count.map(|count| number(cx, count));
        let each = |cx: &mut Context, piles: &'a [P]| piles.iter().map(|one| pile(cx, one)).collect();
        match self {
            Move::MoveToEnd { count, from } => Move::MoveToEnd { count: amount(cx, count), from: pile(cx, from) },
            Move::MoveToTop { count, from } => Move::MoveToTop { count: amount(cx, count), from: pile(cx, from) },
            Move::Cut { count, from } => Move::Cut { count: amount(cx, count), from: pile(cx, from) },
            Move::CutAnywhere { from } => Move::CutAnywhere { from: pile(cx, from) },
            Move::CutOffAnywhere { from, to } => Move::CutOffAnywhere { from: pile(cx, from), to: pile(cx, to) },
            Move::InsertBlock { count, from, into, at } => Move::InsertBlock {
                count: amount(cx, count),
                from: pile(cx, from),
                into: into.as_ref().map(|into| pile(cx, into)),
                at: at.as_ref().map(|at| number(cx, at)),
            },
            Move::Deal { count, from, targets, face_up } => Move::Deal {
                count: amount(cx, count),
                from: pile(cx, from),
                targets: each(cx, targets),
                face_up: *face_up,
            },
            Move::Take { count, from, at, to, under } => Move::Take {
                count: amount(cx, count),
                from: pile(cx, from),
                at: number(cx, at),
                to: pile(cx, to),
                under: *under,
            },
            Move::Discard { count, from, at } => {
                Move::Discard { count: amount(cx, count), from: pile(cx, from), at: number(cx, at) }
            }
            Move::Gather { sources, to } => Move::Gather { sources: each(cx, sources), to: pile(cx, to) },
            Move::GatherInAnyOrder { sources, to } => {
                Move::GatherInAnyOrder { sources: each(cx, sources), to: pile(cx, to) }
            }
            Move::Reverse { count, from, at } => {
                Move::Reverse { count: amount(cx, count), from: pile(cx, from), at: number(cx, at) }
            }
            Move::TurnOver { count, from, at } => {
                Move::TurnOver { count: amount(cx, count), from: pile(cx, from), at: number(cx, at) }
            }
            Move::Swap { first, second } => Move::Swap {
                first: (pile(cx, &first.0), number(cx, &first.1)),
                second: (pile(cx, &second.0), number(cx, &second.1)),
            },
            Move::Faro { out, pile: one } => Move::Faro { out: *out, pile: pile(cx, one) },
            Move::Shuffle { pile: one } => Move::Shuffle { pile: pile(cx, one) },
            Move::Weave { out, first, second, to, from_bottom } => Move::Weave {
                out: *out,
                first: pile(cx, first),
                second: pile(cx, second),
                to: pile(cx, to),
                from_bottom: *from_bottom,
            },
            Move::ShuffleTop { count, from } => Move::ShuffleTop { count: amount(cx, count), from: pile(cx, from) },
            Move::Riffle { first, second, to } => {
                Move::Riffle { first: pile(cx, first), second: pile(cx, second), to: pile(cx, to) }
            }
            Move::CutAndRiffle { pile: one } => Move::CutAndRiffle { pile: pile(cx, one) },
        }
    }

    /// The numbers and the piles that the move mentions.
    pub fn arguments(&self) -> (Vec<&N>, Vec<&P>) {
        let mut found = (Vec::new(), Vec::new());
        self.map(&mut found, |found, number| found.0.push(number), |found, pile| found.1.push(pile));
        found
    }

    /// The piles that only receive cards: what they already hold makes no difference to the move.
    pub fn receivers(&self) -> &[P] {
        match self {
            Move::Deal { targets, .. } => targets,
            Move::Take { to, .. }
            | Move::CutOffAnywhere { to, .. }
            | Move::Gather { to, .. }
            | Move::GatherInAnyOrder { to, .. }
            | Move::Weave { to, .. }
            | Move::Riffle { to, .. } => std::slice::from_ref(to),
            _ => &[],
        }
    }

    /// Whether the spectator has a say in it.
    pub fn is_choice(&self) -> bool {
        self.is_shuffle()
            || matches!(
                self,
                Move::CutAnywhere { .. }
                    | Move::CutOffAnywhere { .. }
                    | Move::InsertBlock { at: None, .. }
                    | Move::GatherInAnyOrder { .. }
            )
    }

    /// Whether it is a shuffle or a riffle.
    pub fn is_shuffle(&self) -> bool {
        matches!(self, Move::Shuffle { .. } | Move::ShuffleTop { .. } | Move::Riffle { .. } | Move::CutAndRiffle { .. })
    }
}
