"""Progress, as the fraction of the expected cost that has been spent."""

import sys
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from itertools import accumulate
from typing import Any

Report = Callable[[float], object]
Progress = bool | Report

_BAR_DELAY = 1.0
_OVERDUE_SECONDS = 8

# Hears how many seconds some work should take, before it starts; and None from work that has
# turned out to be long. The command sets it.
herald: ContextVar[Callable[[float | None], object] | None] = ContextVar("herald", default=None)


def expect(seconds: float) -> None:
    if announce := herald.get():
        announce(seconds)


def note_spent(seconds: float) -> None:
    """For work whose forecast may be far too low."""
    if seconds > _OVERDUE_SECONDS and (announce := herald.get()):
        announce(None)


def silent(fraction: float) -> None:
    """The report of a caller who wants none."""


def part(report: Report, start: float, end: float) -> Report:
    """The report for one stage, which covers [start, end] of the whole."""
    return lambda fraction: report(start + (end - start) * fraction)


def fractions(costs: Iterable[float]) -> list[float]:
    """The fraction spent after 0, 1, 2, ... steps with these costs."""
    spent = list(accumulate(costs, initial=0.0))
    return [cost / (spent[-1] or 1) for cost in spent]


class _Bar:
    """Quick work neither shows the bar nor pays for importing tqdm."""

    def __init__(self) -> None:
        self._started = time.monotonic()
        self._bar: Any = None

    def __call__(self, fraction: float) -> None:
        if self._bar is not None:
            self._bar.update(fraction - self._bar.n)
        elif fraction < 1 and time.monotonic() - self._started > _BAR_DELAY:
            from tqdm import tqdm

            # `initial` keeps passes that a checkpoint supplied out of the rate.
            self._bar = tqdm(
                total=1.0,
                initial=fraction,
                file=sys.stderr,
                leave=False,
                miniters=0,
                smoothing=0,
                dynamic_ncols=True,
                bar_format="{percentage:3.0f}%|{bar}| {elapsed} spent, {remaining} left",
            )

    def close(self) -> None:
        if self._bar is not None:
            self._bar.close()


@contextmanager
def reporting(progress: Progress) -> Iterator[Report]:
    """Turns the `progress` argument into a report that runs from 0 to 1 and never falls."""
    if not isinstance(progress, bool) and not callable(progress):
        raise TypeError(f"progress must be a bool or a callable, not {type(progress).__name__}")
    bar = _Bar()
    show = progress if callable(progress) else bar if progress else silent
    highest = 0.0

    def report(fraction: float) -> None:
        nonlocal highest
        highest = min(max(highest, fraction), 1.0)
        show(highest)

    try:
        report(0.0)
        yield report
        report(1.0)
    finally:
        bar.close()
