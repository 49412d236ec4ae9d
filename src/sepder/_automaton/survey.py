"""Tries some sides at short lengths, to pick the cheapest and to foresee a long run's cost.

Only the kernel's count of its work decides a race, so every machine picks the same side.
"""

from bisect import bisect_left
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from math import exp, inf, log

from sepder._automaton._kernel import TooMuchWorkError
from sepder._automaton.directions import Direction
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
from sepder._automaton.sides import Side
from sepder._classes.patterns import acting_at
from sepder._errors import TooLargeError
from sepder._runtime import background, memory, progress
from sepder._runtime.threads import usable_cpus

_SHORT_WORK = 30_000_000  # a trial that gets this far is worth a whole team
_BLIND_WORK = 100_000_000  # that may be spent on seeing what a long pattern costs

_NOISE = 2_000_000  # less work than this says little of a side
_MOST_WORK = 3_000_000_000  # a few seconds
_SHARE = 1 / 30  # of the run, unless its memory is in doubt
_STEP = 2.5  # by about this factor, each trial costs more than the last
_SHAPED_BYTES = 1_000_000  # a smaller sweep's memory is mostly not its levels
_TELLING_BYTES = 150_000_000  # a larger trial would be slow, and tell little more
_MARGIN = 1.2  # by which runs of gigabytes have passed their forecast
_TIE = 1.03  # sides within this factor are alike
_LEAD = 1.3  # a side that is behind by this factor leaves the race
_CLOSE = 4  # directions within this factor are worth more trials
_FAR = 10**4  # and one that is behind by this factor is worth none
_HOPELESS = 100  # a run that seems to need this many times the memory gets few trials

Trial = Callable[..., object]  # of a meter, a side and n
Trials = dict[int, Cost]  # by length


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
        self,
        sides: Sequence[Side],
        n: int,
        trial: Trial,
        threads: int,
        direction: Direction,
        degree: float,
        onsets: Onsets,
    ) -> None:
        """It makes only the first round of trials. A row's bytes grow at most as n^degree."""
        self._degree = degree
        self._n, self._trial, self._threads, self._pace = n, trial, threads, direction.pace
        self._team = min(threads, usable_cpus())
        self._budget = memory.available(self._team)
        self._trials: dict[Side, Trials] = {side: {} for side in sides}
        self.sides, self._in_race = list(sides), len(sides)
        self._spent, self._is_over = 0.0, False
        self._onsets = onsets
        self._round(min(n, direction.first_trial))

    def _is_worth_more(self, stake: float, lag: float | None) -> bool:
        """Once the side is chosen, the trials serve only to foresee the cost."""
        is_contested = self._in_race > 1 or (lag is not None and 1 / _CLOSE < lag < _CLOSE)
        share = _SHARE / (1 if is_contested else 10)
        allowed = min(share * stake, _MOST_WORK / 4) / max((lag or 0) / _CLOSE, 1) ** 2
        is_blind = self._onsets.has_unseen(max(self.trials))
        # Tiny trials mostly show what any run costs, and so foresee far too little.
        is_raw = 2 * self.trials[max(self.trials)].work < _NOISE < self.work(self._n) / 2
        return (
            len(self.trials) < 3
            or (is_raw and (lag or 0) < _FAR)
            or self._spent < max(allowed, min(share * stake, 5 * _NOISE), _BLIND_WORK * is_blind)
        )

    def _tried(self, side: Side, length: int) -> Side:
        return side._replace(basis=acting_at(side.basis, length))

    @property
    def trials(self) -> Trials:
        return self._trials[self.sides[0]]

    def _alone(self, side: Side, length: int, team: int, limit: int, longest: int) -> Cost:
        work = partial(self._trial, side=self._tried(side, length), n=length)
        name = f"n = {length} on the automaton engine"
        return metered(work, name, team, progress.silent, self._budget, limit, longest)[1]

    def _side_by_side(self, length: int) -> dict[Side, Cost]:
        """Trials that are too short to share take a thread each. One that fails is left out."""
        lanes = min(self._team, self._in_race)
        most_bytes = int(USABLE_SHARE * self._budget / lanes)
        most_work = int(_SHORT_WORK / self._onsets.slowness(length))

        def cost_of(side: Side, control: background.Control) -> Cost | None:
            work = partial(self._trial, side=self._tried(side, length), n=length)
            with suppress(TooMuchWorkError, TooLargeError, MemoryError):
                return run_here(work, new_meter(1, most_bytes, most_work, self._n), 1, control)[1]
            return None

        is_worth_it = lanes > 1 and most_bytes > LEAST_BYTES
        return background.each(self.sides[: self._in_race], cost_of, lanes) if is_worth_it else {}

    def _round(self, length: int) -> None:
        least, slow = None, self._onsets.slowness(length)
        is_onset = self._onsets.is_near(length)
        most = int((10 * _BLIND_WORK if is_onset else 2 * _MOST_WORK) / slow)
        team = team_for(self.work(length) if self.trials else 0, self._team)
        known = self._side_by_side(length) if team == 1 else {}
        for side in self.sides[: self._in_race]:
            limit = most if least is None else 2 * least + _NOISE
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
        is_a_tie = least > _NOISE and works[-1] < _TIE * least
        self._in_race = 1 if is_a_tie else sum(work <= _LEAD * least + _NOISE for work in works)

    def _is_hopeless(self) -> bool:
        return self.bytes(self._n) > _HOPELESS * max(self._budget, 10**10)

    def _take_a_step(self, is_thorough: bool = False) -> bool:
        last = max(self.trials)
        if last >= self._n or self._is_over or self._spent > _MOST_WORK / 2:
            return False
        if self._spent > _MOST_WORK / (8 if is_thorough else 20) and self._is_hopeless():
            return False
        bound = _STEP * self.trials[last].work
        further = range(last + 2, min(last * 5 // 4, self._onsets.furthest_trial(last)) + 1)
        self._round(max([last + 1, *(m for m in further if self.work(m) <= bound)]))
        return True

    def advance(self, stake: float, lag: float | None = None) -> bool:
        """Makes another round, if a run of this much work is worth it. Returns whether it did.
        `lag` is its own forecast over its best rival's."""
        return self._is_worth_more(stake, lag) and self._take_a_step()

    def refine(self, is_thorough: bool = False, most_bytes: float = inf) -> None:
        """Spends a few seconds on better forecasts, or less if they are well past these bytes."""
        self._in_race = 1
        while (peak := self.trials[max(self.trials)].peak_bytes) < _TELLING_BYTES:
            is_past = peak > _TELLING_BYTES / 5 and self.bytes(self._n) > most_bytes
            if is_past or not self._take_a_step(is_thorough):
                break

    def _foreseen(self, measure: Callable[[Cost], int], n: int) -> float:
        return extrapolated({m: measure(cost) for m, cost in self.trials.items()}, n)

    def work(self, n: int) -> float:
        return self._foreseen(lambda cost: cost.work, n)

    def widest(self, n: int) -> int:
        """A forward sweep's levels grow for at least this many steps."""
        large = [m for m, cost in self.trials.items() if cost.peak_bytes > _SHAPED_BYTES and m <= n]
        if len(large) < 2:
            return 0
        first, last = (self.trials[m].widest for m in (large[0], large[-1]))
        slope = min(max(last - first - 1, 0) / (large[-1] - large[0]), last / large[-1])
        return last + int(slope * (n - large[-1]))

    def seconds(self, n: int) -> float:
        last = self.trials[max(self.trials)]
        # A short trial mostly times its own start.
        is_long = last.work > 20 * _NOISE
        pace = last.seconds * last.threads / last.work if is_long else 1e-9 * self._pace
        pace *= self._onsets.slowness(n) / self._onsets.slowness(max(self.trials) if is_long else 0)
        return max(self.work(n) * pace, self._onsets.least_seconds(n)) / self._threads

    def bytes(self, n: int) -> int:
        """A pair has a count for each entry of a row, so its size may grow as a power of n."""
        items = partial(self._foreseen, lambda cost: cost.states + cost.pairs + 1)
        each = {m: (cost.peak_bytes + 1) / items(m) for m, cost in self.trials.items()}
        last, growth = min((m for m in each if m >= n), default=max(each)), 1.0
        if n > last:
            before = max((m for m in each if 0 < m < last - 1), default=last / 2)
            power = log(each[last] / each.get(int(before), each[last])) / log(last / before)
            growth = _MARGIN * (n / last) ** min(max(power, 0), self._degree)
        return int(each[last] * growth * items(n) / USABLE_SHARE)

    def _narrowing(self, n: int) -> float:
        """A shorter run may keep its sets in fewer bits than the trials did: the share it takes."""
        short = (m for m, cost in self.trials.items() if cost.work <= _SHORT_WORK)
        wide = self.trials[length := max(short, default=min(self.trials))]
        narrow = self._alone(self.sides[0], length, wide.threads, 2 * _MOST_WORK, n)
        return narrow.peak_bytes / wide.peak_bytes

    def _needed(self, n: int, share: float = 1) -> float:
        return share * self.bytes(n)

    def needed(self, budget: int) -> float:
        """The bytes of the run: foreseen well, if in doubt."""
        if budget / 4 < self._needed(self._n) < 4 * budget:
            self.refine(most_bytes=2.5 * budget)
        return self._needed(self._n)

    def longest_within(self, budget: int) -> int:
        """The largest n that should fit, or -1."""
        self.refine(is_thorough=True)
        last = bisect_left(range(self._n), True, key=lambda m: self._needed(m) > budget)
        while 0 < last < self._n and self._needed(last, self._narrowing(last)) <= budget:
            last += 1
        return last - 1

    def require(self, budget: int, work: str) -> None:
        if (size := self.needed(budget)) > budget:
            raise refusal(f"n = {self._n} on {work}", size, budget, self.longest_within(budget))


def refusal(work: str, size: float, budget: int, longest: int) -> MemoryError:
    needs = f"about {memory.describe(size)}" if size < 1e15 else "over 1000 TB"
    return MemoryError(
        f"{work} needs {needs} of memory, but only {memory.describe(budget)} is available"
        + (f"; the largest n that should fit is {longest}" if longest >= 0 else "")
    )
