"""Goes as far as it can, for work that is still of use in part."""

import time
from collections.abc import Callable, Iterator
from math import exp, log
from typing import TypeVar

from sepder._errors import TooLargeError
from sepder._runtime import progress
from sepder._runtime.progress import Report

_Result = TypeVar("_Result")

_NOISE = 0.1  # seconds; a shorter time says little of the next
_GROWTH = 3  # each stage should take about this many times the last


class _OutOfTimeError(Exception):
    pass


def _next_step(times: list[tuple[int, float]], left: float) -> int:
    """The lengths to add, if time grows by a steady factor with each; 0 if none fits."""
    n, taken = times[-1]
    if taken < _NOISE or len(times) < 2:
        return max(n // 8, 1)
    before, earlier = times[-2]
    rate = max(log(taken / max(earlier, _NOISE / _GROWTH)), 0.3) / (n - before)
    step = max(min(int(log(_GROWTH) / rate), n // 2), 1)
    while step and taken * exp(rate * step) > left:
        step = step * 2 // 3
    return step


def stages(
    first: int,
    last: int,
    attempt: Callable[[int, Report], _Result],
    seconds: float,
    report: Report = progress.silent,
) -> Iterator[tuple[int, _Result]]:
    """Attempts ever greater n from `first` on, for about this long, or until one is refused."""
    started, times, n = time.monotonic(), list[tuple[int, float]](), first

    def watch(fraction: float) -> None:
        if (spent := time.monotonic() - started) > 1.25 * seconds:
            raise _OutOfTimeError
        report(spent / seconds)

    progress.expect(seconds)
    while n <= last:
        before, herald = time.monotonic(), progress.herald.set(None)
        try:
            result = attempt(n, watch)
        except (TooLargeError, MemoryError, _OutOfTimeError):
            if not times or n == times[-1][0] + 1 or time.monotonic() - started > seconds:
                return
            last = n = (times[-1][0] + n) // 2
            continue
        finally:
            progress.herald.reset(herald)
        times.append((n, time.monotonic() - before))
        yield n, result
        step = _next_step(times, seconds - (time.monotonic() - started))
        if not step or n == last:
            return
        n = min(n + step, last)
