"""Checkpoint format 3: one length's row."""

import re

from sepder._classes.question import Question
from sepder._runs.checkpoint import DamagedError, Format


class RowFormat(Format[list[int]]):
    """The body is text, so it needs no word size: hexadecimal numbers, parted by commas."""

    task_name = "length"

    def __init__(self, question: Question) -> None:
        # Stored files are found by this text, so it is frozen. It must not depend on n.
        basis = " ".join(",".join(map(str, pattern)) for pattern in question.pattern_class.basis)
        is_whole = question.weight or len(question.orders) > 1
        self._most = 1 if question.asks_sizes else None if is_whole else question.orders.stop
        kept = "size" if question.asks_sizes else "all" if is_whole else f"0..{question.orders[-1]}"
        super().__init__(3, f"{basis};{kept}", (question.n + 1) * 200)

    def n_and_prime(self, task: int) -> tuple[int, int]:
        return task, 0

    def pack(self, result: list[int]) -> bytes:
        return ",".join(f"{count:x}" for count in result).encode("ascii")

    def unpack(self, body: bytes, task: int) -> list[int]:
        numbers = body.split(b",")
        if len(numbers) != min(self._most or task + 1, task + 1):
            raise DamagedError("has the wrong length")
        if not all(re.fullmatch(b"[0-9a-f]+", number) for number in numbers):
            raise DamagedError("holds something that is no count")
        return [int(number, 16) for number in numbers]
