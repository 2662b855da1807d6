"""The hand questions of tests/conformance/reach, for Icepool. Prints one chance, and the time that it took."""

import json
import sys
import time
from collections.abc import Callable, Hashable
from fractions import Fraction
from typing import Any

from icepool import Deck, MultisetEvaluator, Order, UnsupportedOrder

RANKS, SUITS = range(1, 14), range(4)


def chance(deal: Any, start: Hashable, step: Callable[..., Hashable], wins: Callable[..., bool]) -> Fraction:
    """Icepool calls `step` once for each kind of card, in rising order, with how many of them the hand holds."""

    class Evaluator(MultisetEvaluator):  # type: ignore[type-arg]
        def initial_state(self, order: Any, *_: Any, **__: Any) -> Hashable:
            if order != Order.Ascending:
                raise UnsupportedOrder
            return start

        def next_state(self, state: Any, order: Any, outcome: Any, /, *counts: Any) -> Hashable:
            return step(state, outcome, counts[0])

        def final_outcome(self, state: Any, *_: Any, **__: Any) -> bool:
            return wins(state)

    return Fraction(Evaluator().evaluate(deal).probability(True))


def bridge_game_points() -> Fraction:
    points = Deck([4 if rank == 1 else max(rank - 10, 0) for rank in RANKS], times=4).deal(26).sum()
    return Fraction(points.probability(">=", 26) + points.probability("<=", 14))


def stud_straight_flush() -> Fraction:
    def step(run: int, card: tuple[int, int], held: int) -> int:
        """The state is twice the length of the run, plus one for the suit's ace; or -1 once there are five."""
        if run < 0:
            return run
        length, ace = (0, held) if card[1] == 1 else divmod(run, 2)
        length = length + 1 if held else 0
        return -1 if length + (ace if card[1] == 13 else 0) >= 5 else 2 * length + ace

    return chance(Deck([(suit, rank) for suit in SUITS for rank in RANKS]).deal(7), 0, step, lambda run: run < 0)


def stud_two_pair() -> Fraction:
    def step(state: Any, card: tuple[int, int], held: int) -> Hashable:
        """The state is the cards of this rank, the pairs, the run of ranks, whether there is an ace, and the suits."""
        if not state:
            return state
        (rank, suit), (alike, pairs, run, ace, suits) = card, state
        alike, suits = alike + held, tuple(count + held * (one == suit) for one, count in enumerate(suits))
        if suit < 3:
            return () if alike > 2 or max(suits) > 4 else (alike, pairs, run, ace, suits)
        run, ace = run + 1 if alike else 0, ace or (rank == 1 and alike > 0)
        is_better = alike > 2 or max(suits) > 4 or run + (ace and rank == 13) >= 5
        return () if is_better else (0, min(pairs + (alike == 2), 2), run, ace, tuple(sorted(suits)))

    deck, start = Deck([(rank, suit) for rank in RANKS for suit in SUITS]), (0, 0, 0, False, (0, 0, 0, 0))
    return chance(deck.deal(7), start, step, lambda state: bool(state) and state[1] == 2)


def cribbage_zero() -> Fraction:
    def step(state: Any, card: tuple[int, int], counts: tuple[int, int]) -> Hashable:
        """The state is the cards of this rank, the run, the sums as bits, the hand's suits, the jack and the starter."""
        if not state:
            return state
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

    deck, start = Deck([(rank, suit) for rank in RANKS for suit in SUITS]), (0, 0, 1, 0, -1, -2)
    return chance(deck.deal((4, 1)), start, step, lambda state: bool(state) and state[3] == 15)


if __name__ == "__main__":
    questions = (bridge_game_points, stud_straight_flush, stud_two_pair, cribbage_zero)
    (question,) = (question for question in questions if question.__name__ == sys.argv[1])
    started = time.perf_counter()
    print(json.dumps({"chance": str(question()), "seconds": time.perf_counter() - started}))
