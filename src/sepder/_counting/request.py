"""Checks a request, picks an engine, and hands the request to it."""

import os
from collections.abc import Iterable
from math import gcd
from typing import TYPE_CHECKING, NamedTuple, Protocol, SupportsIndex, Union

from sepder._arguments import integer, rational, warn_caller
from sepder._classes.basis import forbids_simples
from sepder._classes.pattern_class import SEPARABLE, PatternClass, avoiding, separable_avoiding
from sepder._classes.patterns import spelled
from sepder._classes.question import Question
from sepder._counting.engines import Engine, choose
from sepder._runtime.progress import Progress, reporting
from sepder._runtime.settings import Settings
from sepder._runtime.threads import resolve_threads

if TYPE_CHECKING:
    from decimal import Decimal
    from fractions import Fraction


class _HasBasis(Protocol):
    """Such as Permuta's Av."""

    @property
    def basis(self) -> object: ...


Patterns = Iterable[object] | SupportsIndex | _HasBasis  # one or several, as text or as numbers
Avoid = Patterns | None


Weight = Union[SupportsIndex, "Fraction", "Decimal", float]


def ask(
    n: object,
    *,
    basis: object = None,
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
    t, divisor = (0, 1) if weight is None else rational("weight", weight)
    reduced_by = None if modulus is None else integer("modulus", modulus, minimum=1)
    if reduced_by is not None and (divisor > 1 or abs(t) > reduced_by):
        if gcd(divisor, reduced_by) > 1:
            raise ValueError("the weight's denominator has a factor in common with the modulus")
        t, divisor = t * pow(divisor, -1, reduced_by) % reduced_by, 1
    orders = range(order, order + 1)
    return Question(length, class_from(basis, avoid), t, orders, 0, reduced_by, divisor)


def class_from(basis: object, avoid: object) -> PatternClass:
    if basis is not None and avoid is not None:
        raise ValueError("give a basis or patterns to avoid beside 2413 and 3142, not both")
    if isinstance(basis, PatternClass):
        return basis
    if basis is None and avoid is None:
        return SEPARABLE
    from sepder._classes.spelling.objects import read_patterns

    if basis is not None:
        return avoiding(read_patterns(basis))
    patterns = read_patterns(avoid)
    found = separable_avoiding(patterns)
    if hasattr(avoid, "basis") and not forbids_simples(patterns):
        message = f"avoid= gives {found.name}, which is less than Av({spelled(patterns)})"
        warn_caller(f"{message}; for that class use basis=")
    return found


def require_separable(pattern_class: PatternClass, work: str) -> None:
    if not pattern_class.is_separable:
        raise ValueError(
            f"{work} needs a class of separable permutations, and {pattern_class.name} is not one; "
            "for its separable members use --avoid, or avoid= in Python"
        )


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
    with reporting(progress) as report:
        if question.orders.start > question.n:
            values = [0] * len(question.wanted)
        else:
            values = run.engine.answer(question, run.settings, report)
    return values if modulus is None else [value % modulus for value in values]


def unscaled(question: Question, n: int, value: int) -> "int | Fraction":
    """An answer for length n, without the power of the divisor that made it whole."""
    if question.divisor == 1:
        return value
    from fractions import Fraction

    return Fraction(value, question.divisor**n)


def ask_law(n: object, basis: object, avoid: object, weight: object) -> Question:
    """The total weight of a class, whose members have chances in proportion to theirs."""
    question = ask(n, basis=basis, avoid=avoid, weight=1 if weight is None else weight)
    if question.weight < 0:
        raise ValueError("weight must be at least 0 here, as it gives chances")
    return question
