"""Answers what is known without counting, and hands the rest to the first engine that can do it."""

from collections.abc import Callable, Mapping
from contextlib import AbstractContextManager, nullcontext, suppress
from itertools import pairwise
from typing import Any, NamedTuple, TypeVar

from sepder._arguments import brief, choice
from sepder._classes.basis import longest_member_bound
from sepder._classes.pattern_class import SEPARABLE, PatternClass
from sepder._classes.question import Question
from sepder._counting.engines import (
    AUTOMATON,
    DIRECTION_NAMES,
    ENGINE_NAMES,
    MODULAR,
    Engine,
    candidates,
    first_able,
)
from sepder._errors import TooLargeError
from sepder._runtime import memory
from sepder._runtime.limits import MAX_N
from sepder._runtime.progress import Progress, Report, reporting
from sepder._runtime.settings import Settings
from sepder._runtime.threads import resolve_threads

_Result = TypeVar("_Result")

_QUICK_SECONDS = 0.4  # a shorter count is not worth a race between engines
_SAFE_LEAD = 2  # by which the automaton must seem to win it
_QUICKLY_COUNTED = 16  # up to this length, a finite class is not searched for its end


class Run(NamedTuple):
    engine: str
    settings: Settings
    progress: Progress = False
    is_check: bool = False  # which takes some engines last, and passes far quicker than a run's

    def joined(self) -> AbstractContextManager[None]:
        if self.settings.executor is None:
            return nullcontext()
        from sepder._runs import cluster

        return cluster.joined(self.settings.executor)

    def engines(self, question: Question) -> list[Engine]:
        given = self.settings.checkpoint, self.settings.executor, self.settings.worker_memory
        needs_tasks = any(option is not None for option in given)
        able = candidates(self.engine, question, needs_tasks)
        return sorted(able, key=lambda engine: self.is_check and engine.checks_last)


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


def _worth_racing(engine: Engine, question: Question, run: Run) -> float:
    """The seconds that a polynomial engine would take, if the automaton might take fewer. Stored
    and spread passes stay with their engine, and all separable permutations have no small
    automaton.
    """
    is_kept = run.settings.checkpoint is not None or run.settings.executor is not None
    is_free = run.engine == "auto" and not (is_kept and engine is MODULAR)
    is_possible = question.n <= AUTOMATON.max_n and question.pattern_class != SEPARABLE
    if not (is_free and is_possible and engine.is_raced) or run.is_check:
        return 0
    with suppress(TooLargeError):
        engine.admit(question)
        seconds = engine.rough_seconds(question) / run.settings.threads
        return seconds * (seconds > _QUICK_SECONDS)
    return 0


def on_an_engine(
    question: Question, run: Run, work: Callable[[Engine, Question, Settings], _Result]
) -> _Result | None:
    """None if there is nothing to count."""
    if question.conditions.tests:
        raise ValueError("this takes no function among its conditions")
    if (rest := still_to_count(question, run)) is None:
        return None
    with run.joined():
        engines = run.engines(rest)
        if seconds := _worth_racing(engines[0], rest, run):
            quicker = run.settings._replace(
                patience=min(seconds / _SAFE_LEAD, run.settings.patience), is_racing=True
            )
            with suppress(TooLargeError, MemoryError):
                return work(AUTOMATON, rest, quicker)
        return first_able(engines, rest, lambda engine: work(engine, rest, run.settings))


def _zeros(question: Question, count: int) -> list[int]:
    if question.n - question.first > MAX_N:
        raise ValueError(f"n = {brief(question.n)} is past the maximum of {MAX_N} for a list")
    if count > MAX_N:
        memory.require(16 * count, f"a table to n = {question.n}")
    return [0] * count


def _listed(question: Question, run: Run, report: Report) -> list[list[int]]:
    from sepder._counting import listing

    return listing.rows(question, run, report)


def answer(question: Question, run: Run, progress: Progress | None = None) -> list[int]:
    with reporting(run.progress if progress is None else progress) as report:
        if question.conditions.tests:
            from sepder._runs.lengths import answers

            values: list[int] | None = answers(question, _listed(question, run, report))
        else:
            values = on_an_engine(question, run, lambda e, rest, how: e.answer(rest, how, report))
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
        if question.conditions.tests:
            return _listed(question, run, report)
        found = on_an_engine(question, run, lambda e, rest, how: e.rows(rest, how, report)) or []
    return found + [[] for _ in _zeros(question, question.n + 1 - question.first - len(found))]
