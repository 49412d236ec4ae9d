"""What an engine tells `verify` and `plan`."""

from collections.abc import Callable, Sequence
from math import log10
from typing import NamedTuple

from sepder._classes.question import Question


class Check(NamedTuple):
    is_right: Callable[[int, int, int], bool]  # of a length, an order and a value
    how: str  # follows "checked"
    primes: tuple[int, ...] = ()
    row: Callable[[int], list[int] | None] = lambda length: None  # whole, if it has counted that


def by_comparison(question: Question, answers: Sequence[int], how: str) -> Check:
    def is_right(length: int, order: int, value: int) -> bool:
        place = question.place(length) + order - question.orders.start
        answer = answers[place - question.wanted.start]
        return value == (answer if question.modulus is None else answer % question.modulus)

    def row(length: int) -> list[int]:
        start, end = (question.place(n) - question.wanted.start for n in (length, length + 1))
        return list(answers[start:end])

    return Check(is_right, how, row=row)


def bfile_bytes(question: Question, last_digits: float) -> int:
    """Its terms grow evenly to this many digits, unless a modulus holds them back."""
    lines, digits = question.n + 1, last_digits / 2 + 1
    if question.modulus is not None:
        digits = min(digits, int(log10(max(question.modulus - 1, 1))) + 1)
    indices = lines + sum(max(lines - 10**power, 0) for power in range(1, 7))
    return int(lines * (digits + 2)) + indices


class Estimate(NamedTuple):
    """The fields of `sepder.Plan` that depend on the engine."""

    simd: str
    passes: int
    passes_in_flight: int
    pass_memory: int
    memory: int
    available_memory: int
    checkpoint_size: int
    bfile_size: int
    pass_seconds: float
    seconds: float
    side: str | None = None
    direction: str | None = None
    can_spread: bool = False  # whether workers can share its largest task
