"""Checkpoint format 3: one length's row."""

import re
from itertools import islice
from math import prod

from sepder._classes.question import Question
from sepder._runs.checkpoint import DamagedError, Format


class RowFormat(Format[list[int]]):
    """The body is text, so it needs no word size: hexadecimal numbers, parted by commas."""

    task_name = "length"

    def __init__(self, question: Question) -> None:
        self._question = question
        digits = next(islice(question.pattern_class.size_bounds(), question.n, None)).bit_length()
        super().__init__(3, question.key(), prod(question.widths(question.n)) * (digits // 4 + 2))

    def n_and_prime(self, task: int) -> tuple[int, int]:
        return task, 0

    def pack(self, result: list[int]) -> bytes:
        return ",".join(f"{count:x}" for count in result).encode("ascii")

    def unpack(self, body: bytes, task: int) -> list[int]:
        numbers = body.split(b",")
        if len(numbers) != prod(self._question.widths(task)):
            raise DamagedError("has the wrong length")
        if not all(re.fullmatch(b"[0-9a-f]+", number) for number in numbers):
            raise DamagedError("holds something that is no count")
        return [int(number, 16) for number in numbers]
