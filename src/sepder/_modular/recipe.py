"""One pass: how the kernel answers a question modulo a prime.

A few orders in t take one run of a larger system. Many take a run for each of n + 1
weights, and interpolation.
"""

from __future__ import annotations

from array import array
from functools import lru_cache
from mmap import mmap

from sepder._classes.question import Question
from sepder._modular import _kernel, _loops
from sepder._runtime import memory, progress
from sepder._runtime.background import Control

_LARGEST_SERIES = 24  # its memory grows like the square of this


def _needs_interpolation(question: Question) -> bool:
    top = question.orders[-1]
    # In runs at one weight. Without a basis those have the separable pass, which is faster.
    series_cost = (top + 1) * (top + 8) / 4 * (1 if question.separable_basis else 3)
    return top > _LARGEST_SERIES or (top > 4 and series_cost > question.n)


def _zeros(count: int) -> array[int]:
    return array("Q", [0]) * count


@lru_cache(2)
def _spent_by_row(n: int) -> list[float]:
    """Lines take their long splits at different rows, so the work follows the table's width."""
    return progress.fractions(min(row, n - row + 1) for row in range(1, n + 1))


class Recipe:
    def __init__(self, question: Question) -> None:
        self.question = question = question.per_pass
        self.n = question.n
        self.interpolates = _needs_interpolation(question)
        self.runs = self.n + 1 if self.interpolates else 1
        orders = range(1) if self.interpolates else question.orders
        self.program = None
        if question.separable_basis or orders != range(1) or question.asks_sizes:
            from sepder._modular.program import program_for

            self.program = program_for(
                question.separable_basis, None if question.asks_sizes else orders
            )

    def one_run_to(self, n: int) -> Recipe:
        """A single, shorter run of the same kernel, for timing."""
        from copy import copy

        short = copy(self)
        short.n, short.interpolates, short.runs = n, False, 1
        return short

    def rough_seconds(self) -> float:
        """Of a pass on one thread, within a factor of a few on a recent CPU."""
        sheets = self.program.sheets if self.program else 2
        seconds: float = 1.6e-9 * sheets * self.n**2.2 if sheets else 1e-9 * self.n**2
        return seconds * self.runs

    def workspace_bytes(self, threads: int) -> int:
        by_weight = 8 * self.runs**2 if self.interpolates else 0
        return _kernel.workspace_bytes(self.n, threads, self.program) + by_weight

    def workspace(self, threads: int) -> mmap:
        return memory.allocate(_kernel.workspace_bytes(self.n, threads, self.program))

    def spent(self, control: Control) -> float:
        """The fraction of a pass that is done."""
        return (
            control.runs / self.runs if self.interpolates else _spent_by_row(self.n)[control.rows]
        )

    def run(
        self, path: int, prime: int, threads: int, workspace: mmap, control: Control
    ) -> array[int]:
        """The residues are void if the control is stopped."""
        question, width = self.question, self.program.outputs if self.program else 1
        found = _zeros(width * (self.n + 1))
        by_weight = _zeros(self.runs**2 if self.interpolates else 0)
        for step in range(self.runs):
            weight = (question.weight * pow(question.divisor, -1, prime) + step) % prime
            _kernel.run(
                path, prime, threads, workspace, found, control.shared, weight, self.program
            )
            if control.stopped:
                return found
            if self.interpolates:
                by_weight[step :: self.runs] = found
                control.runs = step
        if width == 1 and not self.interpolates and question.divisor == 1:
            return found
        residues = array("Q")
        for length in range(self.n + 1):
            orders = question.row_orders(length)
            if not self.interpolates:
                residues += found[length * width : length * width + len(orders)]
            elif not control.stopped:
                row = by_weight[length * self.runs : length * self.runs + length + 1]
                _loops.interpolate(row, orders.stop, prime)
                residues += row[orders.start : orders.stop] or _zeros(1)
            if question.divisor > 1:
                scale = pow(question.divisor, length, prime)
                for place in range(question.place(length), len(residues)):
                    residues[place] = residues[place] * scale % prime
        return residues
