"""count and terms: check the arguments, and pick an engine."""

from __future__ import annotations

import os
from typing import TYPE_CHECKING, Literal, SupportsIndex

from sepder._arguments import choice, integer
from sepder._runtime import limits
from sepder._runtime.progress import Progress, reporting
from sepder._runtime.public import in_default_state
from sepder._runtime.threads import resolve_threads

if TYPE_CHECKING:
    from concurrent.futures import Executor

    from distributed import Client

Engine = Literal["auto", "fmpz", "modular"]
ENGINES = ("auto", "fmpz", "modular")
# The modular engine is faster from here on: bench/crossover.py.
CROSSOVER = 80


@in_default_state
def terms(
    n: SupportsIndex,
    *,
    threads: SupportsIndex | None = None,
    engine: Engine = "auto",
    progress: Progress = False,
    modulus: SupportsIndex | None = None,
    checkpoint: str | os.PathLike[str] | None = None,
    executor: Executor | Client | None = None,
) -> list[int]:
    """b_0, ..., b_n, where b_n is the number of separable derangements of length n.

    threads     by default OMP_NUM_THREADS, or else every usable CPU
    engine      "fmpz" (the paper's method), "modular", or "auto" for the faster
    progress    True for a bar on stderr, or a callable that gets the fraction done
    modulus     give the terms modulo this positive integer
    checkpoint  a folder that keeps finished passes, so that the same call resumes
    executor    a dask.distributed.Client or concurrent.futures.Executor to run the passes
    """
    return _compute(n, True, threads, engine, progress, modulus, checkpoint, executor)


@in_default_state
def count(
    n: SupportsIndex,
    *,
    threads: SupportsIndex | None = None,
    engine: Engine = "auto",
    progress: Progress = False,
    modulus: SupportsIndex | None = None,
    checkpoint: str | os.PathLike[str] | None = None,
    executor: Executor | Client | None = None,
) -> int:
    """b_n, the number of separable derangements of length n. The options are those of `terms`."""
    return _compute(n, False, threads, engine, progress, modulus, checkpoint, executor)[-1]


def _pick_engine(n: int, engine: object, in_passes: bool) -> str:
    name = choice("engine", engine, ENGINES)
    if name == "fmpz" and in_passes:
        raise ValueError("checkpoints and clusters need the modular engine, not fmpz")
    if name != "auto":
        return name
    return "modular" if in_passes or n >= CROSSOVER else "fmpz"


def _compute(
    n: object,
    all_terms: bool,
    threads: object,
    engine: object,
    progress: Progress,
    modulus: object,
    checkpoint: str | os.PathLike[str] | None,
    executor: object,
) -> list[int]:
    in_passes = checkpoint is not None or executor is not None
    name = _pick_engine(integer("n", n), engine, in_passes)
    last = limits.length(n, name)
    m = None if modulus is None else integer("modulus", modulus, minimum=1)
    # An executor's workers have their own CPUs, so our default says nothing about them.
    thread_count = 1 if executor is not None and threads is None else resolve_threads(threads)
    with reporting(progress) as report:
        if name == "fmpz":
            from sepder._fmpz import separable

            values = separable.terms(last, thread_count, report)
        else:
            from sepder._modular import engine as modular

            wanted = range(0 if all_terms else last, last + 1)
            values = modular.terms(wanted, m, thread_count, report, checkpoint, executor)
    return values if m is None else [value % m for value in values]
