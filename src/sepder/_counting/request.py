"""Checks a request, picks an engine, and hands the request to it."""

import os
from collections.abc import Iterable
from typing import Literal, Protocol, SupportsIndex

from sepder._arguments import choice, integer
from sepder._classes.question import Basis, Question
from sepder._runtime import limits
from sepder._runtime.progress import Progress, Report, reporting
from sepder._runtime.settings import Settings
from sepder._runtime.threads import resolve_threads

Engine = Literal["auto", "fmpz", "modular"]
ENGINES = ("auto", "fmpz", "modular")
# The modular engine is faster from here on: bench/crossover.py.
CROSSOVER = 80


class _HasBasis(Protocol):
    """Such as Permuta's Av."""

    @property
    def basis(self) -> object: ...


Patterns = Iterable[object] | SupportsIndex | _HasBasis  # one or several, as text or as numbers
Avoid = Patterns | None


def ask(
    n: object,
    *,
    avoid: object = None,
    weight: object = None,
    fixed: object = None,
    modulus: object = None,
) -> Question:
    if weight is not None and fixed is not None:
        raise ValueError("give a weight or a number of fixed points, not both")
    length = integer("n", n)
    # No length has more fixed points than this, so larger counts are alike.
    order = 0 if fixed is None else min(integer("fixed", fixed), length + 1)
    return Question(
        length,
        basis_from(avoid),
        0 if weight is None else integer("weight", weight, minimum=None),
        range(order, order + 1),
        modulus=None if modulus is None else integer("modulus", modulus, minimum=1),
    )


def basis_from(avoid: object) -> Basis:
    if avoid is None:
        return ()
    from sepder._classes.basis import as_basis

    return as_basis(avoid)


def settle(
    question: Question,
    engine: object,
    threads: object,
    checkpoint: str | os.PathLike[str] | None = None,
    executor: object = None,
) -> Settings:
    name = choice("engine", engine, ENGINES)
    in_passes = checkpoint is not None or executor is not None
    if name == "fmpz" and in_passes:
        raise ValueError("checkpoints and clusters need the modular engine, not fmpz")
    if name == "auto":
        is_short = question.is_plain and question.n < CROSSOVER
        name = "fmpz" if is_short and not in_passes else "modular"
    limits.length(question.n, name)
    # An executor's workers have their own CPUs, so our default says nothing about them.
    thread_count = 1 if executor is not None and threads is None else resolve_threads(threads)
    return Settings(name, thread_count, checkpoint, executor)


def _by_fmpz(question: Question, threads: int, report: Report) -> list[int]:
    if question.is_plain:
        from sepder._fmpz import separable

        return separable.terms(question.n, threads, report)[question.first :]
    from sepder._fmpz import classes

    return classes.answer(question, threads, report)


def answer(question: Question, settings: Settings, progress: Progress) -> list[int]:
    modulus = question.modulus
    if modulus is not None and abs(question.weight) > modulus:
        question = question._replace(weight=question.weight % modulus)
    with reporting(progress) as report:
        if question.orders.start > question.n:
            values = [0] * len(question.wanted)
        elif settings.engine == "fmpz":
            values = _by_fmpz(question, settings.threads, report)
        else:
            from sepder._modular import engine

            values = engine.answer(question, settings, report)
    return values if modulus is None else [value % modulus for value in values]
