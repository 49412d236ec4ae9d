"""Checks a request, picks an engine, and hands the request to it."""

import os
from typing import Literal

from sepder._arguments import choice, integer
from sepder._classes.question import Question
from sepder._runtime import limits
from sepder._runtime.progress import Progress, reporting
from sepder._runtime.settings import Settings
from sepder._runtime.threads import resolve_threads

Engine = Literal["auto", "fmpz", "modular"]
ENGINES = ("auto", "fmpz", "modular")
# The modular engine is faster from here on: bench/crossover.py.
CROSSOVER = 80


def ask(n: object, *, modulus: object = None) -> Question:
    return Question(
        integer("n", n), modulus=None if modulus is None else integer("modulus", modulus, minimum=1)
    )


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
        name = "modular" if in_passes or question.n >= CROSSOVER else "fmpz"
    limits.length(question.n, name)
    # An executor's workers have their own CPUs, so our default says nothing about them.
    thread_count = 1 if executor is not None and threads is None else resolve_threads(threads)
    return Settings(name, thread_count, checkpoint, executor)


def answer(question: Question, settings: Settings, progress: Progress) -> list[int]:
    with reporting(progress) as report:
        if settings.engine == "fmpz":
            from sepder._fmpz import separable

            values = separable.terms(question.n, settings.threads, report)[question.first :]
        else:
            from sepder._modular import engine

            values = engine.answer(question, settings, report)
    return values if question.modulus is None else [value % question.modulus for value in values]
