"""The hand questions of tests/conformance/reach, for Icepool. Prints one chance, and the time that it took."""

import importlib
import json
import sys
import time
from collections.abc import Callable
from fractions import Fraction

# Loaded by name, because its generic types say more than these few lines need.
icepool = importlib.import_module("icepool")

RANKS, SUITS = range(1, 14), range(4)
Card = tuple[int, int]
# An empty state is a hand that has lost already.
State = tuple[int, ...]


def chance(deal: object, start: State, step: Callable[..., State], wins: Callable[[State], bool]) -> Fraction:
    """Icepool calls `step` once for each kind of card, in rising order, with how many of them the hand holds."""

    class Evaluator(icepool.MultisetEvaluator):  # type: ignore[name-defined,misc]
        def initial_state(self, order: object, *_: object) -> State:
            if order != icepool.Order.Ascending:
                raise icepool.UnsupportedOrder
            return start

        def next_state(self, state: State, _order: object, card: Card, held: object) -> State:
            return state and step(state, card, held)

        def final_outcome(self, state: State, *_: object) -> bool:
            return bool(state) and wins(state)

    return Fraction(Evaluator().evaluate(deal).probability(True))


def bridge_game_points() -> Fraction:
    points = icepool.Deck([4 if rank == 1 else max(rank - 10, 0) for rank in RANKS], times=4).deal(26).sum()
    return Fraction(points.probability(">=", 26) + points.probability("<=", 14))


def stud_straight_flush() -> Fraction:
    def step(state: State, card: Card, held: int) -> State:
        """The state is the length of the run, and whether the suit's ace is held. A run of five stays."""
        if state[0] == 5:
            return state
        run, ace = (0, held) if card[1] == 1 else state
        run = run + 1 if held else 0
        return (5, 0) if run + (ace if card[1] == 13 else 0) >= 5 else (run, ace)

    deck = icepool.Deck([(suit, rank) for suit in SUITS for rank in RANKS])
    return chance(deck.deal(7), (0, 0), step, lambda state: state[0] == 5)


def stud_two_pair() -> Fraction:
    def step(state: State, card: Card, held: int) -> State:
        """The state is the cards of this rank, the pairs, the run of ranks, whether there is an ace, and the suits."""
        (rank, suit), (alike, pairs, run, ace, *suits) = card, state
        alike += held
        suits[suit] += held
        if alike > 2 or suits[suit] > 4:
            return ()
        if suit < 3:
            return (alike, pairs, run, ace, *suits)
        run, ace = run + 1 if alike else 0, ace or (rank == 1 and alike > 0)
        return () if run + (ace and rank == 13) >= 5 else (0, min(pairs + (alike == 2), 2), run, ace, *sorted(suits))

    deck = icepool.Deck([(rank, suit) for rank in RANKS for suit in SUITS])
    return chance(deck.deal(7), (0,) * 8, step, lambda state: state[1] == 2)


def cribbage_zero() -> Fraction:
    def step(state: State, card: Card, counts: tuple[int, int]) -> State:
        """The state is the cards of this rank, the run, the sums as bits, and the suits of hand, jack and starter."""
        (rank, suit), (held, turned), (alike, run, sums, suits, jack, starter) = card, counts, state
        if held or turned:
            alike, sums, suits = alike + 1, (sums | sums << min(rank, 10)) & 0xFFFF, suits | held << suit
            suits = 15 if suits & (suits - 1) else suits
            jack, starter = suit if held and rank == 11 else jack, suit if turned else starter
        if alike > 1 or sums >> 15 or jack == starter:
            return ()
        if suit == 3:
            alike, run = 0, run + 1 if alike else 0
        return () if run > 2 else (alike, run, sums, suits, jack, starter)

    deck = icepool.Deck([(rank, suit) for rank in RANKS for suit in SUITS])
    return chance(deck.deal((4, 1)), (0, 0, 1, 0, -1, -2), step, lambda state: state[3] == 15)


if __name__ == "__main__":
    questions = (bridge_game_points, stud_straight_flush, stud_two_pair, cribbage_zero)
    (question,) = (question for question in questions if question.__name__ == sys.argv[1])
    started = time.perf_counter()
    print(json.dumps({"chance": str(question()), "seconds": time.perf_counter() - started}))
