"""Checks a request, picks an engine, and hands the request to it."""

import os
from collections.abc import Iterable
from typing import NamedTuple, Protocol, SupportsIndex

from sepder._arguments import integer
from sepder._classes.pattern_class import SEPARABLE, PatternClass, separable_avoiding
from sepder._classes.question import Question
from sepder._counting.engines import Engine, choose
from sepder._runtime.progress import Progress, reporting
from sepder._runtime.settings import Settings
from sepder._runtime.threads import resolve_threads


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
        class_from(avoid),
        0 if weight is None else integer("weight", weight, minimum=None),
        range(order, order + 1),
        modulus=None if modulus is None else integer("modulus", modulus, minimum=1),
    )


def class_from(avoid: object) -> PatternClass:
    if avoid is None:
        return SEPARABLE
    from sepder._classes.spelling.objects import read_patterns

    return separable_avoiding(read_patterns(avoid))


class Run(NamedTuple):
    engine: Engine
    settings: Settings


def settle(
    question: Question,
    engine: object,
    threads: object,
    checkpoint: str | os.PathLike[str] | None = None,
    executor: object = None,
) -> Run:
    chosen = choose(engine, question, needs_tasks=checkpoint is not None or executor is not None)
    chosen.length(question.n)
    # An executor's workers have their own CPUs, so our default says nothing about them.
    thread_count = 1 if executor is not None and threads is None else resolve_threads(threads)
    return Run(chosen, Settings(thread_count, checkpoint, executor))


def answer(question: Question, run: Run, progress: Progress) -> list[int]:
    modulus = question.modulus
    if modulus is not None and abs(question.weight) > modulus:
        question = question._replace(weight=question.weight % modulus)
    with reporting(progress) as report:
        if question.orders.start > question.n:
            values = [0] * len(question.wanted)
        else:
            values = run.engine.answer(question, run.settings, report)
    return values if modulus is None else [value % modulus for value in values]
