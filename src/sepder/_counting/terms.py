"""count, terms and fixed_points."""

from __future__ import annotations

import os
from typing import TYPE_CHECKING, Any, SupportsIndex

from sepder._counting.engines import EngineName
from sepder._counting.request import Avoid, Weight, answer, ask, settle, unscaled
from sepder._runtime.progress import Progress
from sepder._runtime.public import in_default_state

if TYPE_CHECKING:
    from concurrent.futures import Executor

    from distributed import Client


@in_default_state
def terms(
    n: SupportsIndex,
    *,
    basis: Avoid = None,
    avoid: Avoid = None,
    weight: Weight | None = None,
    fixed: SupportsIndex | None = None,
    threads: SupportsIndex | None = None,
    engine: EngineName = "auto",
    progress: Progress = False,
    modulus: SupportsIndex | None = None,
    checkpoint: str | os.PathLike[str] | None = None,
    executor: Executor | Client | None = None,
) -> list[Any]:
    """b_0, ..., b_n, where b_n is the number of separable derangements of length n.

    basis       count in Av(basis) instead, such as "1324" or [(1, 3, 4, 2), "4321"]
    avoid       count in Av(2413, 3142, avoid)
    weight      give the sum of weight^(fixed points): 0 by default, and 1 for the class's sizes.
                The results are ints, or Fractions if the weight is not whole.
    fixed       count those with exactly this many fixed points
    threads     by default OMP_NUM_THREADS, or else every usable CPU
    engine      "fmpz" (the paper's method), "modular", "formula", "automaton", or "auto"
    progress    True for a bar on stderr, or a callable that gets the fraction done
    modulus     give the terms modulo this positive integer
    checkpoint  a folder that keeps finished work, so that the same call resumes
    executor    a dask.distributed.Client or concurrent.futures.Executor to run the work
    """
    question = ask(n, basis=basis, avoid=avoid, weight=weight, fixed=fixed, modulus=modulus)
    values = answer(question, settle(question, engine, threads, checkpoint, executor), progress)
    return [unscaled(question, m, value) for m, value in enumerate(values)]


@in_default_state
def count(
    n: SupportsIndex,
    *,
    basis: Avoid = None,
    avoid: Avoid = None,
    weight: Weight | None = None,
    fixed: SupportsIndex | None = None,
    threads: SupportsIndex | None = None,
    engine: EngineName = "auto",
    progress: Progress = False,
    modulus: SupportsIndex | None = None,
    checkpoint: str | os.PathLike[str] | None = None,
    executor: Executor | Client | None = None,
) -> Any:
    """b_n, the number of separable derangements of length n. The options are those of `terms`."""
    question = ask(n, basis=basis, avoid=avoid, weight=weight, fixed=fixed, modulus=modulus)
    run = settle(question, engine, threads, checkpoint, executor)
    return unscaled(
        question, question.n, answer(question._replace(first=question.n), run, progress)[0]
    )


@in_default_state
def fixed_points(
    n: SupportsIndex,
    *,
    basis: Avoid = None,
    avoid: Avoid = None,
    threads: SupportsIndex | None = None,
    engine: EngineName = "auto",
    progress: Progress = False,
    modulus: SupportsIndex | None = None,
    checkpoint: str | os.PathLike[str] | None = None,
    executor: Executor | Client | None = None,
) -> list[list[int]]:
    """Rows 0..n, where entry j of row m counts the members of length m with j fixed points.

    The options are those of `terms`.
    """
    question = ask(n, basis=basis, avoid=avoid, modulus=modulus)
    question = question._replace(orders=range(question.n + 1))
    values = answer(question, settle(question, engine, threads, checkpoint, executor), progress)
    return [values[question.place(m) : question.place(m + 1)] for m in range(question.n + 1)]
