"""Tries a class's sides at short lengths, to pick the cheapest and to foresee a long run's cost.

A side is an image of the class under a symmetry that keeps what is counted. Only the kernel's count
of its work decides anything here, so every machine picks the same side.
"""

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from math import exp, log

from sepder._automaton._kernel import TooMuchWorkError
from sepder._automaton.running import (
    LEAST_BYTES,
    USABLE_SHARE,
    Cost,
    metered,
    new_meter,
    run_here,
    team_for,
)
from sepder._classes.patterns import Basis, half_turn, in_order, inverse
from sepder._runtime import background, memory, progress
from sepder._runtime.threads import usable_cpus

_FIRST_LENGTH = 8
_NOISE = 2_000_000  # less work than this says little of a side
_SHORT_WORK = 30_000_000  # a trial that gets this far is worth a whole team
_MOST_WORK = 3_000_000_000  # a few seconds
_SHARE = 1 / 30  # of the run, unless its memory is in doubt
_STEP = 2.5  # by about this factor, each trial costs more than the last

Trial = Callable[..., object]  # of a meter, a basis and n
Trials = dict[int, Cost]  # by length


def sides_of(basis: Basis, orders: int) -> list[Basis]:
    """The inverse and the half turn keep fixed points. Sizes allow the reverse too."""
    images = [basis, in_order(pattern[::-1] for pattern in basis)][: 1 if orders else 2]
    for symmetry in (inverse, half_turn):
        images += [in_order(map(symmetry, image)) for image in images]
    return sorted(set(images))


def _extrapolated(trials: Trials, measure: Callable[[Cost], int], n: int) -> float:
    """Along a e^(bn) n^c through three trials, with b, c >= 0. They are two apart, for parity."""
    if n <= max(trials):
        return measure(trials[min(length for length in trials if length >= n)])
    lengths = sorted(trials, reverse=True)
    last, *earlier = lengths[: 5 : 2 if len(lengths) > 4 else 1][:3]
    top = log(measure(trials[last]) + 1)
    drops = [(last - m, log(last / m), top - log(measure(trials[m]) + 1)) for m in earlier]
    if not drops:
        return exp(top + n - last)
    (n1, l1, y1), (n2, l2, y2) = drops[0], drops[-1]
    b, c = max(y1, 0) / n1, 0.0
    if n1 != n2 and (power := (n1 * y2 - n2 * y1) / (n1 * l2 - n2 * l1)) > 0:
        c = min(power, max(y1, 0) / l1)
        b = max(y1 - c * l1, 0) / n1
    return exp(min(top + b * (n - last) + c * log(n / last), 200))


class Survey:
    """`sides` has the cheapest first, and the forecasts are for that one."""

    def __init__(self, sides: Sequence[Basis], n: int, trial: Trial, threads: int) -> None:
        self._n, self._trial, self._threads = n, trial, threads
        self._team = min(threads, usable_cpus())
        self._budget = memory.available(self._team)
        self._trials: dict[Basis, Trials] = {side: {} for side in sides}
        self.sides, self._in_race = list(sides), len(sides)
        self._spent, self._is_over = 0, False
        self._round(min(n, _FIRST_LENGTH))
        self._go_on(self._is_worth_more)

    def _is_worth_more(self) -> bool:
        """Once the side is chosen, the trials serve only to foresee the cost."""
        share = _SHARE if self._in_race > 1 else _SHARE / 10
        return len(self._best) < 3 or self._spent < share * self.work(self._n)

    @property
    def _best(self) -> Trials:
        return self._trials[self.sides[0]]

    def _alone(self, side: Basis, length: int, team: int, limit: int, longest: int) -> Cost:
        work = partial(self._trial, basis=side, n=length)
        name = f"n = {length} on the automaton engine"
        return metered(work, name, team, progress.silent, self._budget, limit, longest)[1]

    def _side_by_side(self, length: int) -> dict[Basis, Cost]:
        """Trials that are too short to share take a thread each. One that fails is left out."""
        costs, waiting = {}, iter(self.sides[: self._in_race])
        lanes = min(self._team, self._in_race)
        most_bytes = int(USABLE_SHARE * self._budget / lanes)

        def job(control: background.Control) -> None:
            for side in waiting:
                meter = new_meter(1, most_bytes, _SHORT_WORK, self._n)
                with suppress(TooMuchWorkError, MemoryError):
                    work = partial(self._trial, basis=side, n=length)
                    costs[side] = run_here(work, meter, 1, control)[1]

        if lanes > 1 and most_bytes > LEAST_BYTES:
            background.run([job] * lanes, lambda _: None)
        return costs

    def _round(self, length: int) -> None:
        least = None
        team = team_for(self.work(length) if self._best else 0, self._team)
        known = self._side_by_side(length) if team == 1 else {}
        for side in self.sides[: self._in_race]:
            limit = 2 * _MOST_WORK if least is None else 2 * least + _NOISE
            try:
                cost = known.get(side) or self._alone(side, length, team, limit, self._n)
                if cost.work > limit:  # so the race is the same on any number of threads
                    raise TooMuchWorkError
            except (TooMuchWorkError, MemoryError):
                if not self._best:
                    raise
                self._spent += limit
                continue
            self._trials[side][length], self._spent = cost, self._spent + cost.work
            least = min(cost.work, least or cost.work)
        if least is None:
            self._is_over = True
            return
        finished = [side for side in self.sides if length in self._trials[side]]
        finished.sort(key=lambda side: self._trials[side][length].work)
        self.sides = finished + [side for side in self.sides if side not in finished]
        works = [self._trials[side][length].work for side in finished]
        is_a_tie = least > _NOISE and works[-1] < 1.03 * least
        self._in_race = 1 if is_a_tie else sum(work <= 1.3 * least + _NOISE for work in works)

    def _go_on(self, wants_more: Callable[[], bool]) -> None:
        while (last := max(self._best)) < self._n and not self._is_over:
            if self._spent > _MOST_WORK / 2 or not wants_more():
                return
            bound = _STEP * self._best[last].work
            further = range(last + 2, min(last * 5 // 4, self._n) + 1)
            self._round(max([last + 1, *(m for m in further if self.work(m) <= bound)]))

    def refine(self) -> None:
        """Spends a few seconds on better forecasts."""
        self._in_race = 1
        self._go_on(lambda: True)

    def work(self, n: int) -> float:
        return _extrapolated(self._best, lambda cost: cost.work, n)

    def seconds(self, n: int) -> float:
        last = self._best[max(self._best)]
        # A short trial mostly times its own start.
        pace = last.seconds * last.threads / last.work if last.work > 20 * _NOISE else 1e-9
        return self.work(n) * pace / self._threads

    def bytes(self, n: int) -> int:
        """A pair has a count for each number of fixed points, so its size may grow as n does."""
        items = partial(_extrapolated, self._best, lambda cost: cost.states + cost.pairs + 1)
        each = {m: cost.peak_bytes / items(m) for m, cost in self._best.items()}
        last = min((m for m in each if m >= n), default=max(each))
        slope = 0.0
        if earlier := [m for m in each if m < last - 1]:
            slope = (each[last] - each[max(earlier)]) / (last - max(earlier))
        growth = min(max(slope, 0), each[last] / max(last, 1)) * max(n - last, 0)
        return int((each[last] + growth) * items(n) / USABLE_SHARE)

    def _narrowing(self, n: int) -> float:
        """A shorter run may keep its sets in fewer bits than the trials did: the share it takes."""
        short = (m for m, cost in self._best.items() if cost.work <= _SHORT_WORK)
        wide = self._best[length := max(short, default=min(self._best))]
        narrow = self._alone(self.sides[0], length, wide.threads, 2 * _MOST_WORK, n)
        return narrow.peak_bytes / wide.peak_bytes

    def require(self, budget: int, work: str = "the automaton engine", pair_bytes: int = 0) -> None:
        """Raises unless the work fits, with this much more for each of its pairs."""

        def needed(n: int, share: float = 1) -> float:
            pairs = _extrapolated(self._best, lambda cost: cost.pairs, n)
            return share * self.bytes(n) + pair_bytes * pairs

        if needed(self._n) > budget / 4:
            self.refine()
        if (size := needed(self._n)) > budget:
            fitting = [m for m in range(self._n) if needed(m) <= budget]
            while fitting and (m := fitting[-1] + 1) < self._n:
                if needed(m, self._narrowing(m)) > budget:
                    break
                fitting.append(m)
            needs = f"about {memory.describe(size)}" if size < 1e15 else "over 1000 TB"
            raise MemoryError(
                f"n = {self._n} on {work} needs {needs} of memory, but only "
                f"{memory.describe(budget)} is available"
                + (f"; the largest n that should fit is {fitting[-1]}" if fitting else "")
            )
