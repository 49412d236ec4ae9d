"""Checkpoint formats 1 and 2: a pass's residues."""

from __future__ import annotations

import struct
from array import array

from sepder._classes.question import Question
from sepder._runs.checkpoint import DamagedError, Format


class PassFormat(Format["array[int]"]):
    """The passes of A393394 stay in format 1."""

    task_name = "pass"

    def __init__(self, question: Question) -> None:
        self._n = question.n
        self._body = struct.Struct(f"<{question.place(question.n + 1)}Q")
        version, subject = (1, "") if question.is_a393394 else (2, question.key(of_pass=True))
        super().__init__(version, subject, self._body.size)

    def n_and_prime(self, task: int) -> tuple[int, int]:
        return self._n, task

    def pack(self, result: array[int]) -> bytes:
        return self._body.pack(*result)

    def unpack(self, body: bytes, task: int) -> array[int]:
        if len(body) != self._body.size:
            raise DamagedError("has the wrong length")
        residues = array("Q", self._body.unpack(body))
        if max(residues) >= task:
            raise DamagedError("holds a residue that is out of range")
        return residues
