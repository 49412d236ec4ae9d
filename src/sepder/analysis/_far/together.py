"""Runs several far solves at once. NumPy lets go of the interpreter for most of each."""

from collections import deque
from collections.abc import Callable, Sequence
from concurrent.futures import CancelledError
from functools import partial
from math import log
from typing import TypeVar

from sepder._runtime import background
from sepder._runtime.progress import Report
from sepder._runtime.public import in_default_state
from sepder.analysis._far.contour import solving

_Result = TypeVar("_Result")

_MOST_AT_ONCE = 4  # more would only wait for the interpreter


def solve(
    what: str,
    solves: Sequence[tuple[int, Callable[[Report], _Result]]],
    threads: int,
    report: Report,
) -> list[_Result]:
    """Each solve comes with its n, and the longest go first."""
    costs = [log(n) ** 1.5 for n, _ in solves]
    waiting = deque(sorted(range(len(solves)), key=costs.__getitem__, reverse=True))
    spent = [0.0] * len(solves)
    results: dict[int, _Result] = {}

    def note(control: background.Control, index: int, fraction: float) -> None:
        if control.stopped:
            raise CancelledError
        spent[index] = fraction * costs[index]

    @in_default_state
    def work(control: background.Control) -> None:
        while True:
            try:
                index = waiting.popleft()
            except IndexError:
                return
            results[index] = solves[index][1](partial(note, control, index))
            spent[index] = costs[index]

    at_once = min(threads, _MOST_AT_ONCE)
    with solving(what, max(n for n, _ in solves), at_once):
        background.run([work] * at_once, lambda _: report(sum(spent) / sum(costs)))
    return [results[index] for index in range(len(solves))]
