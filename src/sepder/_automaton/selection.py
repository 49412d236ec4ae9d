"""From left to right, a class's members with given fixed points: by index, or by place."""

from collections.abc import Callable
from functools import partial
from typing import TypeVar

from sepder._automaton._kernel import Automaton, Meter
from sepder._automaton.long_patterns import refuse_if_hopeless
from sepder._automaton.running import built, metered, row_of, team_for
from sepder._automaton.survey import Rules, Survey, Trial
from sepder._classes.patterns import Basis, Pattern
from sepder._classes.symmetries import OF_THE_DIAGONAL, images
from sepder._runtime import memory, progress
from sepder._runtime.progress import Report

_Result = TypeVar("_Result")

# A selection keeps every pair and its edges, where a count keeps two levels of pairs.
_PAIR_BYTES, _WORK_OVER_COUNT = 110, 3
_PLACES_EFFORT = 3  # of the counts at every place, over that of the selection


# A seed's draws depend on the side, and so on these rules and on the kernel's count of its work
# from left to right. Both are frozen, and tests pin them. Counts race by the rules and paces in
# routes.py.
DRAWING_RULES = Rules(
    first_length=8,
    noise=2_000_000,
    most_work=3_000_000_000,
    share=1 / 30,
    step=2.5,
    tie=1.03,
    lead=1.3,
    hopeless=float("inf"),
    pace=1,
    heeds_long_patterns=False,
)


class _CheapestSide:
    """Of a class, for the work that `trial` does."""

    def __init__(self, basis: Basis, n: int, trial: Trial, threads: int) -> None:
        refuse_if_hopeless(basis, n)
        self._n, self._threads = n, threads
        sides = images(basis, OF_THE_DIAGONAL)
        self.survey = Survey(list(sides), n, trial, threads, DRAWING_RULES).settled()
        self.symmetry = sides[self.survey.sides[0]]

    def run(
        self, work: Callable[[Meter, Basis, int], _Result], report: Report, effort: float = 1
    ) -> _Result:
        """`effort` is its work over that of a trial."""
        progress.expect(self.survey.seconds(self._n) * effort)
        expected = self.survey.work(self._n) * effort + 1
        return metered(
            lambda meter: work(meter, self.survey.sides[0], self._n),
            f"n = {self._n} on the automaton",
            team_for(expected, self._threads),
            lambda done: report(min(done / expected, 0.99)),
        )[0]


def _ranked(meter: Meter, basis: Basis, n: int, orders: int) -> tuple[Automaton, list[int]]:
    automaton = built(meter, basis, n)
    return automaton, automaton.row(orders, ranks=True) if orders else [automaton.size()]


class Numbering:
    """Of the members with 0..orders-1 fixed points, or with no orders, of all of them."""

    def __init__(self, basis: Basis, n: int, orders: int, threads: int) -> None:
        self._ranked, self._threads = partial(_ranked, orders=orders), threads
        self._side = _CheapestSide(basis, n, self._ranked, threads)
        self.work = self._side.survey.work(n)

    def needs_over(self, size: int) -> bool:
        return self._side.survey.needed(size, refines=False) > size

    def count(self, report: Report) -> list[int]:
        """Returns their numbers by fixed points, or their one number, and readies `member`."""
        self._side.survey.require(memory.available(self._threads), "the automaton")
        self._automaton, row = self._side.run(self._ranked, report)
        return row

    def member(self, index: int, fixed: int | None = None) -> Pattern:
        return self._side.symmetry.undoing.of(self._automaton.member(index, fixed))


def selected(meter: Meter, basis: Basis, n: int, fixed: int | None) -> Automaton:
    """The automaton of the members with this many fixed points, or with None, of all."""
    whole = built(meter, basis, n)
    if fixed is None:
        return whole
    try:
        return whole.with_fixed_points(fixed)
    finally:
        whole.release()


class PlaceCounts:
    """For each place and value, the members that have it there."""

    def __init__(self, basis: Basis, n: int, fixed: int | None, threads: int) -> None:
        orders = 0 if fixed is None else fixed + 1
        self._side = _CheapestSide(basis, n, partial(row_of, orders=orders), threads)
        self._fixed, self._threads = fixed, threads
        self._copies = min(orders, 3)  # of a pair, by the fixed points that are still to come
        self._effort = max(_WORK_OVER_COUNT * self._copies, 1) * _PLACES_EFFORT * max(n / 24, 1)
        self.work = self._side.survey.work(n) * self._effort

    def require_memory(self) -> None:
        budget = memory.available(self._threads)
        self._side.survey.require(budget, "the automaton", _PAIR_BYTES * self._copies)

    def _of_side(self, meter: Meter, basis: Basis, n: int) -> list[list[int]]:
        return selected(meter, basis, n, self._fixed).grid()

    def count(self, report: Report) -> list[list[int]]:
        counts = self._side.run(self._of_side, report, self._effort)
        return self._side.symmetry.undoing.of_grid(counts)
