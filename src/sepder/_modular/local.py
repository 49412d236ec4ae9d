"""Runs passes in this process: as many at once as threads and memory allow."""

from __future__ import annotations

from array import array
from collections import deque
from collections.abc import Callable, Sequence
from contextlib import nullcontext
from functools import partial

from sepder._classes.question import Question
from sepder._modular import simd
from sepder._modular.race import Race
from sepder._modular.recipe import Recipe
from sepder._runs.job import Job
from sepder._runtime import background, memory, openmp
from sepder._runtime.background import Control
from sepder._runtime.progress import Report

Finished = Callable[[int, "array[int]"], object]

# Extra tables only save time, so they leave part of the memory to others.
_MEMORY_SHARE = 0.8


def teams(threads: int, in_flight: int) -> list[int]:
    """The threads of each pass in flight."""
    return [(threads + j) // in_flight for j in range(in_flight)]


def bytes_in_flight(recipe: Recipe, threads: int, in_flight: int) -> int:
    return sum(recipe.workspace_bytes(team) for team in teams(threads, in_flight))


def most_in_flight(recipe: Recipe, threads: int, budget: float) -> int:
    """A pass to a thread is fastest. When memory is short, the threads share fewer tables."""
    table = recipe.workspace_bytes(0)
    scratch = recipe.workspace_bytes(threads) - table
    return max(min(int((_MEMORY_SHARE * budget - scratch) // table), threads), 1)


def require_memory(recipe: Recipe, threads: int, kept: int) -> None:
    size = recipe.workspace_bytes(threads) + kept
    memory.require(size, f"n = {recipe.n} on the modular engine", threads)


def run_passes(
    recipe: Recipe,
    primes: Sequence[int],
    threads: int,
    finished: Finished,
    report: Report,
    kept: int = 0,
) -> None:
    """Calls `finished(prime, residues)` on each pass's thread. The caller keeps `kept` bytes."""
    race = Race(len(primes), of_system=recipe.program is not None)
    require_memory(recipe, threads, kept)
    in_flight = most_in_flight(recipe, threads, memory.available(threads) - kept)
    done: list[int] = []

    def take_passes(waiting: deque[int], team: int, times: bool, control: Control) -> None:
        openmp.start_team(team)
        with recipe.workspace(team) as workspace:
            for prime in background.taken(waiting):
                with race.timed_pass() if times else nullcontext(race.leader) as path:
                    residues = recipe.run(simd.number(path), prime, team, workspace, control)
                if control.stopped:
                    return
                finished(prime, residues)
                control.rewind()
                done.append(prime)

    def poll(controls: Sequence[Control]) -> None:
        report((len(done) + sum(map(recipe.spent, controls))) / len(primes))

    # Passes that would leave half the threads idle at the end run last, with larger teams.
    leftover = len(primes) % in_flight
    cut = len(primes) - (leftover if 2 * leftover <= in_flight else 0)
    main = primes[:cut]
    for batch in filter(None, (main, primes[cut:])):
        waiting = deque(batch)
        sizes = teams(threads, min(in_flight, len(batch)))
        errands = [
            partial(take_passes, waiting, team, j == 0 and batch is main)
            for j, team in enumerate(sizes)
        ]
        background.run(errands, poll)


class PassJob(Job["array[int]"]):
    """A task is the pass modulo one prime."""

    task_name = "pass"

    def __init__(self, question: Question) -> None:
        super().__init__(question)
        self._recipe = Recipe(question)

    def needs(self, task: int, threads: int) -> tuple[int, str]:
        return self._recipe.workspace_bytes(threads), f"a worker's pass for n = {self._recipe.n}"

    def most_at_once(self, task: int, threads: int, budget: int) -> int:
        return most_in_flight(self._recipe, threads, budget)

    def run(self, task: int, threads: int, report: Report, budget: int) -> array[int]:
        result: dict[int, array[int]] = {}
        run_passes(self._recipe, [task], threads, result.__setitem__, report)
        return result[task]
