"""What an engine tells `verify` and `plan`."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from sepder._classes.question import Question


class Check(NamedTuple):
    is_right: Callable[[int, int, int], bool]  # of a length, an order and a value
    how: str  # follows "checked"
    primes: tuple[int, ...] = ()


def by_comparison(question: Question, answers: Sequence[int], how: str) -> Check:
    def is_right(length: int, order: int, value: int) -> bool:
        place = question.place(length) + order - question.orders.start
        answer = answers[place - question.wanted.start]
        return value == (answer if question.modulus is None else answer % question.modulus)

    return Check(is_right, how)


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
