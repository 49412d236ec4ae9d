"""Runs passes in this process: as many at once as threads and memory allow."""

from __future__ import annotations

from array import array
from collections import deque
from collections.abc import Callable, Sequence
from functools import partial

from sepder._modular import _kernel, simd
from sepder._runtime import background, memory, openmp, progress
from sepder._runtime.background import Control
from sepder._runtime.progress import Report

Finished = Callable[[int, "array[int]"], object]

# Extra tables only save time, so they leave part of the memory to others.
_MEMORY_SHARE = 0.8


def teams(threads: int, in_flight: int) -> list[int]:
    """The threads of each pass in flight."""
    return [(threads + j) // in_flight for j in range(in_flight)]


def bytes_in_flight(n: int, threads: int, in_flight: int) -> int:
    return sum(_kernel.workspace_bytes(n, team) for team in teams(threads, in_flight))


def most_in_flight(n: int, threads: int, budget: float) -> int:
    """A pass to a thread is fastest. When memory is short, the threads share fewer tables."""
    table = _kernel.workspace_bytes(n, 0)
    scratch = _kernel.workspace_bytes(n, threads) - table
    return max(min(int((_MEMORY_SHARE * budget - scratch) // table), threads), 1)


def _spent_by_row(n: int) -> list[float]:
    """Lines take their long splits at different rows, so the work follows the table's width."""
    return progress.fractions(min(row, n - row + 1) for row in range(1, n + 1))


def require_memory(n: int, threads: int, kept: int) -> None:
    size = _kernel.workspace_bytes(n, threads) + kept
    memory.require(size, f"n = {n} on the modular engine", threads)


def run_passes(
    n: int, primes: Sequence[int], threads: int, finished: Finished, report: Report, kept: int = 0
) -> None:
    """Calls `finished(prime, residues)` on each pass's thread. The caller keeps `kept` bytes."""
    path = simd.number(simd.chosen())
    require_memory(n, threads, kept)
    in_flight = most_in_flight(n, threads, memory.available(threads) - kept)
    spent = _spent_by_row(n)
    done: list[int] = []

    def take_passes(waiting: deque[int], team: int, control: Control) -> None:
        openmp.start_team(team)
        with memory.allocate(_kernel.workspace_bytes(n, team)) as workspace:
            while True:
                try:
                    prime = waiting.popleft()
                except IndexError:
                    return
                residues = array("Q", bytes(8 * (n + 1)))
                _kernel.run(path, prime, team, workspace, residues, control.words)
                if control.stopped:
                    return
                finished(prime, residues)
                control.rewind()
                done.append(prime)

    def poll(controls: Sequence[Control]) -> None:
        report((len(done) + sum(spent[control.rows] for control in controls)) / len(primes))

    # Passes that would leave half the threads idle at the end run last, with larger teams.
    leftover = len(primes) % in_flight
    cut = len(primes) - (leftover if 2 * leftover <= in_flight else 0)
    for batch in filter(None, (primes[:cut], primes[cut:])):
        waiting = deque(batch)
        sizes = teams(threads, min(in_flight, len(batch)))
        background.run([partial(take_passes, waiting, team) for team in sizes], poll)
