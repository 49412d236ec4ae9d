"""Answers what is known without counting, and hands the rest to the first engine that can do it."""

from collections.abc import Callable, Mapping
from itertools import pairwise
from typing import Any, NamedTuple, TypeVar

from sepder._arguments import brief, choice
from sepder._classes.basis import longest_member_bound
from sepder._classes.pattern_class import PatternClass
from sepder._classes.question import Question
from sepder._counting.engines import (
    DIRECTION_NAMES,
    ENGINE_NAMES,
    FMPZ,
    Engine,
    candidates,
    first_able,
)
from sepder._runtime import memory
from sepder._runtime.limits import MAX_N
from sepder._runtime.progress import Progress, reporting
from sepder._runtime.settings import Settings
from sepder._runtime.threads import resolve_threads

_Result = TypeVar("_Result")

_QUICKLY_COUNTED = 16  # up to this length, a finite class is not searched for its end


class Run(NamedTuple):
    engine: str
    settings: Settings
    progress: Progress = False
    avoids_fmpz: bool = False  # unless it is named, or no other engine can do the work

    def engines(self, question: Question) -> list[Engine]:
        given = self.settings.checkpoint, self.settings.executor, self.settings.worker_memory
        needs_tasks = any(option is not None for option in given)
        able = candidates(self.engine, question, needs_tasks)
        return sorted(able, key=lambda engine: self.avoids_fmpz and engine is FMPZ)


def settle(options: Mapping[str, Any]) -> Run:
    name = choice("engine", options.get("engine", "auto"), ENGINE_NAMES)
    threads, checkpoint, executor = map(options.get, ("threads", "checkpoint", "executor"))
    # An executor's workers have their own CPUs, so our default says nothing about them.
    thread_count = 1 if executor is not None and threads is None else resolve_threads(threads)
    direction = name if name in DIRECTION_NAMES else None
    return Run(
        name,
        Settings(thread_count, checkpoint, executor, direction),
        options.get("progress", False),
    )


def last_length(pattern_class: PatternClass, n: int) -> int:
    """This n, or a shorter length past which the class is known to have no member."""
    if (bound := longest_member_bound(pattern_class.basis)) is None:
        return n
    if (n := min(n, bound)) > _QUICKLY_COUNTED:
        from sepder._automaton.ending import empty_from

        return (empty_from(pattern_class.basis, n + 1) or n + 1) - 1
    return n


def still_to_count(question: Question, run: Run) -> Question | None:
    """A question with the same first answers. All the others are 0."""
    run.engines(question)  # which refuses an engine that does not suit
    n, orders = question.n, question.orders
    bound = longest_member_bound(question.pattern_class.basis)
    if bound is not None and question.first > bound:
        return None
    if max(question.first, orders.start) > (n := last_length(question.pattern_class, n)):
        return None
    if n < question.n:
        question = question._replace(n=n, orders=range(orders.start, min(orders.stop, n + 1)))
    # Stored work is found by the whole basis, and a chosen engine may need it.
    if run.engine == "auto" and run.settings.checkpoint is None:
        return question._replace(pattern_class=question.pattern_class.up_to(n))
    return question


def on_an_engine(
    question: Question, run: Run, work: Callable[[Engine, Question], _Result]
) -> _Result | None:
    """None if there is nothing to count."""
    if (rest := still_to_count(question, run)) is None:
        return None
    return first_able(run.engines(rest), rest, lambda engine: work(engine, rest))


def _zeros(question: Question, count: int) -> list[int]:
    if question.n - question.first > MAX_N:
        raise ValueError(f"n = {brief(question.n)} is past the maximum of {MAX_N} for a list")
    if count > MAX_N:
        memory.require(16 * count, f"a table to n = {question.n}")
    return [0] * count


def answer(question: Question, run: Run, progress: Progress | None = None) -> list[int]:
    with reporting(run.progress if progress is None else progress) as report:
        values = on_an_engine(question, run, lambda e, rest: e.answer(rest, run.settings, report))
    values, wanted = values or [], question.wanted
    values += _zeros(question, wanted.stop - wanted.start - len(values))
    return values if question.modulus is None else [value % question.modulus for value in values]


def rows(question: Question, run: Run, progress: Progress | None = None) -> list[list[int]]:
    """A row has its question's widths, or is empty past the class's end."""
    if not question.by:
        values = answer(question, run, progress)
        ends = [
            question.place(m) - question.wanted.start for m in range(question.first, question.n + 2)
        ]
        return [values[start:end] for start, end in pairwise(ends)]
    with reporting(run.progress if progress is None else progress) as report:
        found = (
            on_an_engine(question, run, lambda e, rest: e.rows(rest, run.settings, report)) or []
        )
    return found + [[] for _ in _zeros(question, question.n + 1 - question.first - len(found))]
