"""count, terms, fixed_points and distribution."""

from __future__ import annotations

import os
from typing import TYPE_CHECKING, Any, SupportsIndex, overload

from sepder._classes.statistics import FIXED_POINTS
from sepder._counting.answering import answer, rows, settle
from sepder._counting.engines import EngineName
from sepder._counting.request import Only, Patterns, Weight, ask, ask_rows, unscaled
from sepder._runtime.progress import Progress
from sepder._runtime.public import in_default_state

if TYPE_CHECKING:
    from collections.abc import Sequence
    from concurrent.futures import Executor
    from fractions import Fraction

    from distributed import Client
    from typing_extensions import TypedDict, Unpack

    class _RowOptions(TypedDict, total=False):
        basis: Patterns
        avoid: Patterns
        only: Only
        threads: SupportsIndex | None
        engine: EngineName
        progress: Progress
        modulus: SupportsIndex | None
        checkpoint: str | os.PathLike[str] | None
        executor: Executor | Client | None

    class _Options(_RowOptions, total=False):
        fixed: SupportsIndex | None


@overload
def terms(
    n: SupportsIndex, *, weight: SupportsIndex | None = None, **options: Unpack[_Options]
) -> list[int]: ...
@overload
def terms(
    n: SupportsIndex, *, weight: Weight, **options: Unpack[_Options]
) -> list[int] | list[Fraction]: ...
@in_default_state
def terms(
    n: SupportsIndex,
    *,
    basis: Patterns = None,
    avoid: Patterns = None,
    only: Only = None,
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
    only        count all members that are "involutions", "cyclic", "alternating" or "derangements",
                that follow a word such as "UUD", or that have a value such as "descents=3"; or a
                list of these. `weight` and `fixed` then apply to those.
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
    question = ask(
        n, basis=basis, avoid=avoid, weight=weight, fixed=fixed, modulus=modulus, only=only
    )
    values = answer(question, settle(engine, threads, checkpoint, executor), progress)
    return [unscaled(question, m, value) for m, value in enumerate(values)]


@overload
def count(
    n: SupportsIndex, *, weight: SupportsIndex | None = None, **options: Unpack[_Options]
) -> int: ...
@overload
def count(n: SupportsIndex, *, weight: Weight, **options: Unpack[_Options]) -> int | Fraction: ...
@in_default_state
def count(
    n: SupportsIndex,
    *,
    basis: Patterns = None,
    avoid: Patterns = None,
    only: Only = None,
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
    question = ask(
        n, basis=basis, avoid=avoid, weight=weight, fixed=fixed, modulus=modulus, only=only
    )
    run = settle(engine, threads, checkpoint, executor)
    return unscaled(
        question, question.n, answer(question._replace(first=question.n), run, progress)[0]
    )


@in_default_state
def fixed_points(
    n: SupportsIndex,
    *,
    basis: Patterns = None,
    avoid: Patterns = None,
    only: Only = None,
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
    question = ask_rows(n, FIXED_POINTS.name, only, basis=basis, avoid=avoid, modulus=modulus)
    return rows(question, settle(engine, threads, checkpoint, executor), progress)


def _trimmed(row: list[Any]) -> list[Any]:
    return row[: next((end for end in range(len(row), 0, -1) if row[end - 1]), 0)]


def shaped(row: list[int], widths: list[int], modulus: int | None) -> list[Any]:
    """A list for each statistic, which ends at its last entry that is not 0."""
    if len(widths) == 1:
        return _trimmed(row if modulus is None else [count % modulus for count in row])
    parts = (row[start : start + widths[1]] for start in range(0, len(row), widths[1]))
    return _trimmed([shaped(part, widths[1:], modulus) for part in parts])


@overload
def distribution(n: SupportsIndex, by: str, **options: Unpack[_RowOptions]) -> list[list[int]]: ...
@overload
def distribution(
    n: SupportsIndex, by: Sequence[str], **options: Unpack[_RowOptions]
) -> list[list[Any]]: ...
@in_default_state
def distribution(
    n: SupportsIndex,
    by: str | Sequence[str],
    *,
    basis: Patterns = None,
    avoid: Patterns = None,
    only: Only = None,
    threads: SupportsIndex | None = None,
    engine: EngineName = "auto",
    progress: Progress = False,
    modulus: SupportsIndex | None = None,
    checkpoint: str | os.PathLike[str] | None = None,
    executor: Executor | Client | None = None,
) -> list[list[Any]]:
    """Rows 0..n, where entry k of row m counts the members of length m whose statistic is k.

    With two statistics, that is entry [j][k]. Each list ends at its last entry that is not 0. The
    options are those of `terms`.
    """
    question = ask_rows(n, by, only, basis=basis, avoid=avoid, modulus=modulus)
    found = rows(question, settle(engine, threads, checkpoint, executor), progress)
    return [shaped(row, question.widths(m), question.modulus) for m, row in enumerate(found)]
