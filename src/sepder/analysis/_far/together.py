"""Runs several far solves at once. NumPy lets go of the interpreter for most of each."""

from collections.abc import Callable, Sequence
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
    spent = [0.0] * len(solves)

    @in_default_state
    def work(index: int, control: background.Control) -> _Result:
        def note(fraction: float) -> None:
            control.go_on()
            spent[index] = fraction * costs[index]

        result = solves[index][1](note)
        note(1)
        return result

    at_once = min(threads, _MOST_AT_ONCE)
    order = sorted(range(len(solves)), key=costs.__getitem__, reverse=True)
    with solving(what, max(n for n, _ in solves), at_once):
        results = background.each(order, work, at_once, lambda _: report(sum(spent) / sum(costs)))
    return [results[index] for index in range(len(solves))]
