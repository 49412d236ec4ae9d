"""The paper's table of occupied diagonals."""

from __future__ import annotations

from typing import TYPE_CHECKING, SupportsIndex

from sepder._arguments import brief, choice, integer
from sepder._classes.schroder import KINDS, Kind
from sepder._counting.engines import FMPZ
from sepder._counting.options import ClassOptions, subject_of
from sepder._counting.request import ask, require_separable
from sepder._runtime.progress import reporting
from sepder._runtime.public import exported_by, taking
from sepder._runtime.threads import resolve_threads

if TYPE_CHECKING:
    from typing_extensions import Unpack

ENGINE_NAMES = ("auto", FMPZ.name)  # the others keep no whole table


@exported_by("sepder")
class DiagonalTable:
    """`table[m, k]` counts the separable σ of length m with i - σ(i) = k for some i.

    `diagonals` makes these; the constructor is not public.
    """

    __iter__ = None  # indexing takes pairs, so Python's fallback could not iterate

    def __init__(self, rows: list[list[int]], kind: Kind, is_even: bool = True) -> None:
        self._rows, self._is_even = rows, is_even  # an even table keeps only k >= 0
        self._kind = kind

    @property
    def n(self) -> int:
        """The greatest length in the table."""
        return len(self._rows) - 1

    @property
    def kind(self) -> Kind:
        return self._kind

    def _stored_row(self, m: SupportsIndex) -> list[int]:
        length = integer("m", m, minimum=None)
        if not 0 <= length <= self.n:
            raise IndexError(f"the table has lengths 0 to {self.n}, not {brief(length)}")
        return self._rows[length]

    def __getitem__(self, index: tuple[SupportsIndex, SupportsIndex]) -> int:
        if not isinstance(index, tuple) or len(index) != 2:
            raise TypeError("a table takes two indices, table[m, k]; for a row use table.row(m)")
        row, k = self._stored_row(index[0]), integer("k", index[1], minimum=None)
        place = abs(k) if self._is_even else k + len(row) // 2
        return row[place] if 0 <= place < len(row) else 0

    def row(self, m: SupportsIndex) -> list[int]:
        """The counts for length m, from k = -(m - 1) to k = m - 1."""
        row = self._stored_row(m)
        return row[:0:-1] + row if self._is_even else row[:]

    def __repr__(self) -> str:
        return f"<DiagonalTable n={self.n} kind={self.kind!r}>"


@taking(ClassOptions)
def diagonals(
    n: SupportsIndex,
    kind: Kind = "all",
    **options: Unpack[ClassOptions],
) -> DiagonalTable:
    """The paper's a, a⁺ (kind="sum") or a⁻ (kind="skew"), for every length up to n.

    With `basis`, it counts in that class, whose table need not be even in k.
    """
    last = FMPZ.length(n)
    choice("kind", kind, KINDS)
    choice("engine", options.get("engine", "auto"), ENGINE_NAMES)
    thread_count = resolve_threads(options.get("threads"))
    question = ask(last, weight=0, **subject_of(options))
    require_separable(question.pattern_class, "the table of diagonals")
    with reporting(options.get("progress", False)) as report:
        if question.separable_basis:
            from sepder._fmpz import classes

            rows = classes.occupied_rows(question, kind, thread_count, report)
            return DiagonalTable(rows, kind, is_even=False)
        from sepder._fmpz import separable

        return DiagonalTable(separable.occupied_rows(last, kind, thread_count, report), kind)
