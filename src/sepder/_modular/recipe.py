"""One pass: how the kernel answers a question modulo a prime."""

from __future__ import annotations

from array import array
from mmap import mmap

from sepder._classes.question import Question
from sepder._modular import _kernel
from sepder._runtime import progress
from sepder._runtime.background import Control


class Recipe:
    def __init__(self, question: Question) -> None:
        self.question = question.per_pass
        self.n = self.question.n

    def workspace_bytes(self, threads: int) -> int:
        return _kernel.workspace_bytes(self.n, threads)

    def spent_by_row(self) -> list[float]:
        """Lines take their long splits at different rows, so work follows the table's width."""
        return progress.fractions(min(row, self.n - row + 1) for row in range(1, self.n + 1))

    def run(
        self, path: int, prime: int, threads: int, workspace: mmap, control: Control
    ) -> array[int]:
        residues = array("Q", bytes(8 * (self.n + 1)))
        _kernel.run(path, prime, threads, workspace, residues, control.words)
        return residues
