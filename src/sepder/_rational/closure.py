"""Explores the slots with no bound on the length, which ends if their number is bounded."""

from array import array
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from functools import cache, lru_cache
from typing import Any, NamedTuple

from sepder._automaton._kernel import MAX_RANKS
from sepder._automaton.directions import SLOTS, tails_of
from sepder._automaton.running import new_meter
from sepder._classes.patterns import Basis
from sepder._classes.question import Question
from sepder._classes.regular import bounded_sides
from sepder._classes.statistics import LEAVES_BELOW, SPLITS
from sepder._classes.symmetries import Symmetry
from sepder._errors import TooLargeError
from sepder._runtime import memory

MAX_STATES = 300_000  # of a proof
_FIRST_STATES = 500
_WATCHED, _STATE_BYTES = 1 << 15, 800
_MOVES = {0: (), LEAVES_BELOW: (1, 3), SPLITS: (3,)}  # that add to the statistic

Entry = int | None  # of a prefix, in the order of values: a point's place from 0, or a slot


class Closure(NamedTuple):
    """State 0 is the first, and state 1 is a finished member, with no edge.

    The edges of state i are those from starts[i] to starts[i + 1]. A move is 4 times its slot,
    plus 1 if it leaves a slot below its point, and plus 2 if it leaves one above.
    """

    side: Basis
    starts: "array[int]"
    moves: "array[int]"
    targets: "array[int]"

    @property
    def states(self) -> int:
        return len(self.starts) - 1

    def edges(self, state: int) -> Iterator[tuple[int, int]]:
        span = slice(self.starts[state], self.starts[state + 1])
        return zip(self.moves[span], self.targets[span], strict=True)

    def completions(self) -> Iterator[list[int]]:
        """For each state, the ways to finish with 0, 1, 2, ... more points."""
        rows = [[target for _, target in self.edges(state)] for state in range(self.states)]
        ways = [int(state == 1) for state in range(self.states)]
        while True:
            yield ways
            ways = [sum(map(ways.__getitem__, row)) for row in rows]


def after(prefix: Sequence[Entry], moves: Iterable[int]) -> list[Entry]:
    """A slot is a list, which comes to hold its first point between the slots that this leaves."""
    pending: list[Any] = [[] if entry is None else entry for entry in prefix]
    slots = [entry for entry in pending if entry == []]
    for place, move in enumerate(moves, len(prefix) - len(slots)):
        below, above = ([list[Any]()] * bool(move & side) for side in (1, 2))
        slots[move // 4] += [*below, place, *above]
        slots[move // 4 : move // 4 + 1] = below + above
    entries: list[Entry] = []
    while pending:
        if isinstance(last := pending.pop(), list) and last:
            pending += last
        else:
            entries.append(None if last == [] else last)
    return entries[::-1]


def close(
    side: Basis, most_states: float, most_slots: int = 0, facts: int = 0, total: int = 0
) -> Closure:
    """Of the members that need at most `most_slots`, and in which `total` steps have `facts`."""
    tails, meter = tails_of(side, SLOTS, most_slots), new_meter(1, memory.available())
    finished, counted = tails.follow(meter, 0, None)[0][1], _MOVES[facts]

    def steps(key: bytes | None) -> list[tuple[int, bytes]]:
        """At this level, the extra points outnumber the entries of any pattern."""
        return tails.follow(meter, MAX_RANKS, key)

    @cache
    def is_alive(key: bytes) -> bool:
        """A class is closed under deleting points, so one point in each slot will do."""
        return key == finished or any(not move % 4 and is_alive(to) for move, to in steps(key))

    found = Closure(side, array("q", [0]), array("B"), array("i"))
    states = [(next((key for _, key in steps(None)), finished), total), (finished, 0)]
    numbers = {state: number for number, state in enumerate(states)}
    for key, left in states:  # which grows meanwhile
        for move, to in steps(key):
            state = to, left - (move % 4 in counted)
            if (number := numbers.get(state)) is None:
                if state[1] < 0 or to == finished or not is_alive(to):
                    continue
                number = numbers[state] = len(states)
                states.append(state)
                if number >= most_states:
                    raise TooLargeError(f"its automaton has over {most_states:,} states")
                if not number % _WATCHED:
                    memory.require(_WATCHED * _STATE_BYTES, f"an automaton past {number:,} states")
            found.moves.append(move)
            found.targets.append(number)
        found.starts.append(len(found.targets))
    return found


@lru_cache(8)
def smallest(question: Question, most_states: int = MAX_STATES) -> tuple[Closure, Symmetry]:
    """Of any side. It has the members of each length from 1 on."""
    total = sum(value for _, value in question.conditions.values)
    ways = {
        symmetry.of_basis(question.pattern_class.basis): (symmetry, facts)
        for symmetry, facts in reversed(bounded_sides(question))
    }
    best, limit = None, _FIRST_STATES // 4
    while best is None:
        if limit >= most_states:
            raise TooLargeError(f"the class's automaton is past the limit of {limit:,} states")
        limit = min(4 * limit, most_states)
        for side, (symmetry, facts) in sorted(ways.items()):
            with suppress(TooLargeError):
                found = close(side, best[0].states if best else limit, 0, facts, total)
                best = best if best and best[0].states <= found.states else (found, symmetry)
    return best
