"""Finds the fastest path during a long run, by timing some of its passes on each.

One thread takes all the timings, since the cores of one CPU may differ in speed.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from time import perf_counter

from sepder._modular import known_answers, simd

_BUDGET = 0.02  # the share of a run that slower paths may cost
# In passes: what one trial is taken to cost at worst, beyond a pass on the leading path.
_VECTOR_STAKE, _PORTABLE_STAKE = 1.5, 15
_TRIALS = 4  # the slowest of a rival's trials must beat,
_MARGIN = 0.96  # by this factor, the best of twice as many of the leader's latest passes


class Race:
    def __init__(self, passes: int, of_system: bool) -> None:
        self.leader = simd.chosen(of_system)
        self._of_system = of_system
        paths = simd.supported()
        self._rivals = [] if simd.forced() else paths[paths.index(self.leader) + 1 :]
        self._allowance = _BUDGET * passes
        self._leader_seconds: list[float] = []
        self._trials: list[float] = []
        self._rival_is_due = False

    def _rival(self) -> str | None:
        while self._rivals:
            rival = self._rivals[0]
            stake = _PORTABLE_STAKE if rival == "portable" else _VECTOR_STAKE
            if stake <= self._allowance and known_answers.hold(simd.number(rival), self._of_system):
                return rival
            self._retire()
        return None

    def _retire(self) -> None:
        del self._rivals[0]
        self._trials = []

    def _judge(self, rival: str, seconds: float) -> None:
        best = min(self._leader_seconds[-2 * _TRIALS :])
        self._allowance -= max(seconds / best - 1, 0)
        self._trials.append(seconds)
        if max(self._trials) >= _MARGIN * best:
            self._retire()
        elif len(self._trials) == _TRIALS:
            self.leader, self._leader_seconds = rival, self._trials
            self._retire()

    @contextmanager
    def timed_pass(self) -> Iterator[str]:
        """Yields the path for the timing thread's next pass. Leader and rival take turns."""
        rival = self._rival() if self._rival_is_due else None
        started = perf_counter()
        yield rival or self.leader
        seconds = perf_counter() - started
        if rival:
            self._judge(rival, seconds)
        else:
            self._leader_seconds.append(seconds)
        # The first pass also faults its table in, so no trial is judged by that one alone.
        self._rival_is_due = not rival and len(self._leader_seconds) >= 3
