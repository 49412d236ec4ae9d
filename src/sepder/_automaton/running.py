"""Runs the kernel on a fresh thread, within its limits, and records what that cost."""

import time
from collections.abc import Callable, Sequence
from typing import NamedTuple, TypeVar

from sepder._automaton._kernel import HAS_AVX2, Meter
from sepder._runtime import background, memory, openmp, progress
from sepder._runtime.simd import asked_path

_Result = TypeVar("_Result")

NO_LIMIT = 2**63
# malloc holds a little more than the kernel asks for.
USABLE_SHARE = 0.9
LEAST_BYTES = 1 << 20
_WATCHED_BYTES = 1 << 26


class WillNotFitError(MemoryError):
    """Its argument is the least that a sweep has found that it will need, in bytes."""


class Cost(NamedTuple):
    """The fields of the kernel's meter, and the time that passed."""

    seconds: float
    threads: int
    work: int
    peak_bytes: int
    states: int
    nodes: int
    pairs: int
    loop_seconds: float
    span_seconds: float
    widest: int


def team_for(work: float, threads: int) -> int:
    """A new team can take 4 ms to spread over its CPUs, so short work stays on one thread."""
    return threads if work > 10_000_000 else 1


def uses_avx2() -> bool:
    return asked_path() != "portable" and HAS_AVX2


def new_meter(threads: int, most_bytes: int, most_work: int = NO_LIMIT, longest: int = 0) -> Meter:
    return Meter(threads, most_bytes, most_work, uses_avx2(), longest)


def run_here(
    work: Callable[[Meter], _Result], meter: Meter, threads: int, control: background.Control
) -> tuple[_Result, Cost]:
    """For an errand that has its fresh thread."""
    started = time.perf_counter()
    openmp.start_team(threads)
    meter.obey(control.shared)
    result = work(meter)
    return result, Cost(time.perf_counter() - started, threads, **meter.figures())


def metered(
    work: Callable[[Meter], _Result],
    name: str,
    threads: int,
    hear_work: Callable[[int], object],
    budget: int | None = None,
    most_work: int = NO_LIMIT,
    longest: int = 0,
) -> tuple[_Result, Cost]:
    """`hear_work` gets the work so far, on the caller's thread."""
    budget = memory.available(threads) if budget is None else budget
    memory.require(LEAST_BYTES, name, threads, budget)
    meter, results = new_meter(threads, int(USABLE_SHARE * budget), most_work, longest), []
    started = time.monotonic()

    def errand(control: background.Control) -> None:
        results.append(run_here(work, meter, threads, control))

    def watch(controls: Sequence[background.Control]) -> None:
        figures = meter.figures()
        if figures["peak_bytes"] > _WATCHED_BYTES and memory.is_running_out(_WATCHED_BYTES):
            raise MemoryError
        progress.note_spent(time.monotonic() - started)
        hear_work(figures["work"])

    try:
        background.run([errand], watch)
    except WillNotFitError as error:
        needs, has = memory.describe(error.args[0] / USABLE_SHARE), memory.describe(budget)
        raise MemoryError(
            f"{name} stopped early: its levels so far show that it needs over {needs} of memory, "
            f"but only {has} is available"
        ) from None
    except MemoryError:
        taken = memory.describe(meter.figures()["peak_bytes"])
        raise MemoryError(f"{name} ran out of memory, after it had taken {taken}") from None
    return results[0]
