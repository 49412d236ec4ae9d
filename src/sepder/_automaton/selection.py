"""The automaton of some members of a class, which gives each by its index."""

from collections.abc import Callable
from typing import TypeVar

from sepder._automaton._kernel import Automaton, Meter
from sepder._automaton.running import built, metered, team_for
from sepder._automaton.survey import Survey, sides_of
from sepder._classes.patterns import Basis, Pattern, half_turn, in_order, inverse
from sepder._runtime import memory, progress
from sepder._runtime.progress import Report

_Result = TypeVar("_Result")

# A selection keeps every pair and its edges, where a count keeps two levels of pairs.
_PAIR_BYTES, _WORK_OVER_COUNT = 110, 3


def selected(meter: Meter, basis: Basis, n: int, fixed: int | None) -> Automaton:
    """Of the members with this many fixed points, or with None, of all."""
    whole = built(meter, basis, n)
    if fixed is None:
        return whole
    try:
        chosen = Automaton(meter, n)
        chosen.select(whole, fixed)
    finally:
        whole.release()
    return chosen


class Selection:
    """It is built on the class's cheapest side."""

    def __init__(self, basis: Basis, n: int, fixed: int | None, threads: int) -> None:
        self._n, self._fixed, self._threads = n, fixed, threads
        orders = 0 if fixed is None else fixed + 1
        self._survey = Survey(sides_of(basis, 1), n, orders, threads)
        self._side = self._survey.sides[0]
        self.is_inverted, self.is_turned = next(
            (inverted, turned)
            for inverted in (False, True)
            for turned in (False, True)
            if in_order(self._image(p, inverted, turned) for p in basis) == self._side
        )
        copies = 1 + min(fixed or 0, 2)  # of a pair, by the fixed points that are still to come
        self._pair_bytes = _PAIR_BYTES * copies
        self._work_over_count = 1 if fixed is None else _WORK_OVER_COUNT * copies

    @staticmethod
    def _image(values: Pattern, inverted: bool, turned: bool) -> Pattern:
        values = inverse(values) if inverted else values
        return half_turn(values) if turned else values

    def in_class(self, member: Pattern) -> Pattern:
        """A member of the side, as one of the class. Each symmetry is its own inverse."""
        return self._image(member, self.is_inverted, self.is_turned)

    @property
    def work(self) -> float:
        return self._survey.work(self._n) * self._work_over_count

    def use(
        self, action: Callable[[Automaton], _Result], report: Report, effort: float = 1
    ) -> _Result:
        """Builds it and runs the action, which may take `effort` times the work."""
        budget = memory.available(self._threads)
        self._survey.require(budget, "the automaton", self._pair_bytes)
        progress.expect(self._survey.seconds(self._n) * self._work_over_count * effort)
        expected = self.work * effort + 1
        return metered(
            lambda meter: action(selected(meter, self._side, self._n, self._fixed)),
            f"n = {self._n} on the automaton",
            team_for(expected, self._threads),
            lambda work: report(min(work / expected, 0.99)),
        )[0]
