"""Tries some sides at short lengths, to pick the cheapest and to foresee a long run's cost.

A side is an image of the class under a symmetry that keeps what is counted. Only the kernel's count
of its work decides anything here, so every machine picks the same side.
"""

from bisect import bisect_left
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from math import exp, log
from typing import NamedTuple

from sepder._automaton._kernel import TooMuchWorkError
from sepder._automaton.long_patterns import Onsets
from sepder._automaton.running import (
    LEAST_BYTES,
    USABLE_SHARE,
    Cost,
    metered,
    new_meter,
    run_here,
    team_for,
)
from sepder._classes.patterns import Basis, acting_at
from sepder._errors import TooLargeError
from sepder._runtime import background, memory, progress
from sepder._runtime.threads import usable_cpus

_SHORT_WORK = 30_000_000  # a trial that gets this far is worth a whole team
_BLIND_WORK = 100_000_000  # that may be spent on seeing what a long pattern costs

Trial = Callable[..., object]  # of a meter, a basis and n
Trials = dict[int, Cost]  # by length


class Rules(NamedTuple):
    """How a survey runs. The samplers have their own, so that these can be tuned."""

    first_length: int = 8
    noise: int = 2_000_000  # less work than this says little of a side
    most_work: int = 3_000_000_000  # a few seconds
    share: float = 1 / 30  # of the run, unless its memory is in doubt
    step: float = 2.5  # by about this factor, each trial costs more than the last
    tie: float = 1.03  # sides within this factor are alike
    lead: float = 1.3  # a side that is behind by this factor leaves the race
    hopeless: float = 1e4  # a run that seems to need this many times the memory gets few trials
    pace: float = 1.0  # nanoseconds for a unit of the kernel's work, to compare directions
    heeds_long_patterns: bool = True


def extrapolated(values: dict[int, int], n: int) -> float:
    """Along a e^(bn) n^c through three values, with b, c >= 0. They are two apart, for parity."""
    if n <= max(values):
        return values[min(length for length in values if length >= n)]
    lengths = sorted(values, reverse=True)
    last, *earlier = lengths[: 5 : 2 if len(lengths) > 4 else 1][:3]
    top = log(values[last] + 1)
    drops = [(last - m, log(last / m), top - log(values[m] + 1)) for m in earlier]
    if not drops:
        return exp(min(top + n - last, 200))
    (n1, l1, y1), (n2, l2, y2) = drops[0], drops[-1]
    b, c = max(y1, 0) / n1, 0.0
    if n1 != n2 and (power := (n1 * y2 - n2 * y1) / (n1 * l2 - n2 * l1)) > 0:
        c = min(power, max(y1, 0) / l1)
        b = max(y1 - c * l1, 0) / n1
    return exp(min(top + b * (n - last) + c * log(n / last), 200))


class Survey:
    """`sides` has the cheapest first, and the forecasts are for that one."""

    def __init__(
        self, sides: Sequence[Basis], n: int, trial: Trial, threads: int, rules: Rules
    ) -> None:
        """It makes only the first round of trials."""
        self._n, self._trial, self._threads, self._rules = n, trial, threads, rules
        self._team = min(threads, usable_cpus())
        self._budget = memory.available(self._team)
        self._trials: dict[Basis, Trials] = {side: {} for side in sides}
        self.sides, self._in_race = list(sides), len(sides)
        self._spent, self._is_over = 0.0, False
        self._onsets = Onsets(sides[0] if rules.heeds_long_patterns else (), rules.first_length, n)
        self._round(min(n, rules.first_length))

    def _is_worth_more(self, stake: float, is_contested: bool) -> bool:
        """Once the side is chosen, the trials serve only to foresee the cost."""
        share = self._rules.share / (1 if self._in_race > 1 or is_contested else 10)
        is_blind = self._onsets.has_unseen(max(self.trials))
        return len(self.trials) < 3 or self._spent < max(share * stake, _BLIND_WORK * is_blind)

    def _tried(self, side: Basis, length: int) -> Basis:
        return acting_at(side, length) if self._rules.heeds_long_patterns else side

    @property
    def trials(self) -> Trials:
        return self._trials[self.sides[0]]

    def _alone(self, side: Basis, length: int, team: int, limit: int, longest: int) -> Cost:
        work = partial(self._trial, basis=self._tried(side, length), n=length)
        name = f"n = {length} on the automaton engine"
        return metered(work, name, team, progress.silent, self._budget, limit, longest)[1]

    def _side_by_side(self, length: int) -> dict[Basis, Cost]:
        """Trials that are too short to share take a thread each. One that fails is left out."""
        costs, waiting = {}, iter(self.sides[: self._in_race])
        lanes = min(self._team, self._in_race)
        most_bytes = int(USABLE_SHARE * self._budget / lanes)
        most_work = int(_SHORT_WORK / self._onsets.slowness(length))

        def errand(control: background.Control) -> None:
            for side in waiting:
                meter = new_meter(1, most_bytes, most_work, self._n)
                with suppress(TooMuchWorkError, TooLargeError, MemoryError):
                    work = partial(self._trial, basis=self._tried(side, length), n=length)
                    costs[side] = run_here(work, meter, 1, control)[1]

        if lanes > 1 and most_bytes > LEAST_BYTES:
            background.run([errand] * lanes, lambda _: None)
        return costs

    def _round(self, length: int) -> None:
        least, slow = None, self._onsets.slowness(length)
        is_onset = self._onsets.is_near(length)
        most = int((10 * _BLIND_WORK if is_onset else 2 * self._rules.most_work) / slow)
        team = team_for(self.work(length) if self.trials else 0, self._team)
        known = self._side_by_side(length) if team == 1 else {}
        for side in self.sides[: self._in_race]:
            limit = most if least is None else 2 * least + self._rules.noise
            try:
                cost = known.get(side) or self._alone(side, length, team, limit, self._n)
                if cost.work > limit:  # so the race is the same on any number of threads
                    raise TooMuchWorkError
            except (TooMuchWorkError, TooLargeError, MemoryError):
                if not self.trials:
                    raise
                self._spent += slow * limit
                if least is None and is_onset:  # the other sides would do no better
                    break
                continue
            self._trials[side][length], self._spent = cost, self._spent + slow * cost.work
            least = min(cost.work, least or cost.work)
        if least is None:
            if is_onset and 4 * self.work(length) < most:
                self._onsets.given_up_at = length
            self._is_over = True
            return
        finished = [side for side in self.sides if length in self._trials[side]]
        finished.sort(key=lambda side: self._trials[side][length].work)
        self.sides = finished + [side for side in self.sides if side not in finished]
        works = [self._trials[side][length].work for side in finished]
        is_a_tie = least > self._rules.noise and works[-1] < self._rules.tie * least
        self._in_race = (
            1
            if is_a_tie
            else sum(work <= self._rules.lead * least + self._rules.noise for work in works)
        )

    def _is_hopeless(self) -> bool:
        return self.bytes(self._n) > self._rules.hopeless * max(self._budget, 10**10)

    def _take_a_step(self, is_thorough: bool = False) -> bool:
        last = max(self.trials)
        if last >= self._n or self._is_over or self._spent > self._rules.most_work / 2:
            return False
        if self._spent > self._rules.most_work / 20 and not is_thorough and self._is_hopeless():
            return False
        bound = self._rules.step * self.trials[last].work
        further = range(last + 2, min(last * 5 // 4, self._onsets.furthest_trial(last)) + 1)
        self._round(max([last + 1, *(m for m in further if self.work(m) <= bound)]))
        return True

    def advance(self, stake: float, is_contested: bool = False) -> bool:
        """Makes another round, if a run of this much work is worth it. Returns whether it did."""
        return self._is_worth_more(stake, is_contested) and self._take_a_step()

    def settled(self) -> "Survey":
        """For one that races no other."""
        while self.advance(self.work(self._n)):
            pass
        return self

    def refine(self, is_thorough: bool = False) -> None:
        """Spends a few seconds on better forecasts."""
        self._in_race = 1
        while self._take_a_step(is_thorough):
            pass

    def _foreseen(self, measure: Callable[[Cost], int], n: int) -> float:
        return extrapolated({m: measure(cost) for m, cost in self.trials.items()}, n)

    def work(self, n: int) -> float:
        return self._foreseen(lambda cost: cost.work, n)

    def seconds(self, n: int) -> float:
        last = self.trials[max(self.trials)]
        # A short trial mostly times its own start.
        is_long = last.work > 20 * self._rules.noise
        pace = last.seconds * last.threads / last.work if is_long else 1e-9 * self._rules.pace
        pace *= self._onsets.slowness(n) / self._onsets.slowness(max(self.trials) if is_long else 0)
        return max(self.work(n) * pace, self._onsets.least_seconds(n)) / self._threads

    def bytes(self, n: int) -> int:
        """A pair has a count for each number of fixed points, so its size may grow as n does."""
        items = partial(self._foreseen, lambda cost: cost.states + cost.pairs + 1)
        each = {m: cost.peak_bytes / items(m) for m, cost in self.trials.items()}
        last = min((m for m in each if m >= n), default=max(each))
        slope = 0.0
        if earlier := [m for m in each if m < last - 1]:
            slope = (each[last] - each[max(earlier)]) / (last - max(earlier))
        growth = min(max(slope, 0), each[last] / max(last, 1)) * max(n - last, 0)
        return int((each[last] + growth) * items(n) / USABLE_SHARE)

    def _narrowing(self, n: int) -> float:
        """A shorter run may keep its sets in fewer bits than the trials did: the share it takes."""
        short = (m for m, cost in self.trials.items() if cost.work <= _SHORT_WORK)
        wide = self.trials[length := max(short, default=min(self.trials))]
        narrow = self._alone(self.sides[0], length, wide.threads, 2 * self._rules.most_work, n)
        return narrow.peak_bytes / wide.peak_bytes

    def _needed(self, n: int, pair_bytes: int, share: float = 1) -> float:
        return share * self.bytes(n) + pair_bytes * self._foreseen(lambda cost: cost.pairs, n)

    def needed(self, budget: int, pair_bytes: int = 0, refines: bool = True) -> float:
        """The bytes of the run, with this many more for each pair: foreseen well, if in doubt."""
        if refines and self._needed(self._n, pair_bytes) > budget / 4:
            self.refine()
        return self._needed(self._n, pair_bytes)

    def longest_within(self, budget: int, pair_bytes: int = 0) -> int:
        """The largest n that should fit, or -1."""
        self.refine(is_thorough=True)
        last = bisect_left(range(self._n), True, key=lambda m: self._needed(m, pair_bytes) > budget)
        while (
            0 < last < self._n and self._needed(last, pair_bytes, self._narrowing(last)) <= budget
        ):
            last += 1
        return last - 1

    def require(self, budget: int, work: str, pair_bytes: int = 0) -> None:
        if (size := self.needed(budget, pair_bytes)) > budget:
            raise refusal(
                f"n = {self._n} on {work}", size, budget, self.longest_within(budget, pair_bytes)
            )


def refusal(work: str, size: float, budget: int, longest: int) -> MemoryError:
    needs = f"about {memory.describe(size)}" if size < 1e15 else "over 1000 TB"
    return MemoryError(
        f"{work} needs {needs} of memory, but only {memory.describe(budget)} is available"
        + (f"; the largest n that should fit is {longest}" if longest >= 0 else "")
    )
