"""The ways in which people lay out terms and tables. `verify` takes the first that fits."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import product
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from sepder._files.document import Document

# Where a row ends, from its n and its last column that is not 0.
_ENDS: dict[str, Callable[[int, int], int]] = {
    "": lambda n, last: last,
    "n": lambda n, last: n,
    "n - 1": lambda n, last: n - 1,
    "n/2": lambda n, last: n // 2,
    "(n - 1)/2": lambda n, last: (n - 1) // 2,
    "n(n - 1)/2": lambda n, last: n * (n - 1) // 2,
}
MAX_STEP = 4
# The index i stands for the length a i + b.
_LENGTHS = ((1, 0), (2, 0), (2, 1), (2, -1), (3, 0))
_RARE_LENGTHS = tuple((a, b) for a in range(3, MAX_STEP + 1) for b in range(a))[1:]  # from --step
_SHORTEST_SPACED = 4  # different numbers; fewer could fit such lengths by accident
_LAST_FIRST_ROW = 3
_LAST_LONE_ROW = 60


class Shape(NamedTuple):
    first: int  # the n of the first term or row
    step: int = 1
    low: int | None = 0  # the first column, or None for each row's first that is not 0
    end: str = ""
    has_empty_rows: bool = True  # as a 0
    is_one_row: bool = False

    def columns(self, n: int, filled: list[int]) -> range:
        """Of a row with entries in these columns."""
        low = min(filled, default=0) if self.low is None else self.low
        end = _ENDS[self.end](n, max(filled, default=-1))
        return range(low, max(end + 1, low + self.has_empty_rows))

    @property
    def lengths(self) -> str:
        """Of the term with the index n."""
        return f"{self.step}n".removeprefix("1") + f" + {self.first % self.step}" * bool(
            self.first % self.step
        )

    @property
    def is_rare(self) -> bool:
        return (self.step, self.first % self.step) in _RARE_LENGTHS

    def words(self) -> list[str]:
        """What is not as sepder would write it."""
        low = "each row's first entry that is not 0" if self.low is None else f"k = {self.low}"
        return [
            *[f"they are right at the lengths {self.lengths}"] * (self.step > 1),
            *[f"it is row {self.first} alone"] * self.is_one_row,
            *[f"its columns start at {low}"] * (self.low != 0),
            *[f"its rows run to k = {self.end}"] * bool(self.end),
            *["its empty rows are left out"] * (not self.has_empty_rows),
        ]


def lengths(indices: list[int], numbers: int, has_rare: bool = False) -> Iterator[Shape]:
    """For terms or rows whose first index is one of these."""
    forms = _LENGTHS + _RARE_LENGTHS * has_rare
    for (a, b), index in product(forms[: 1 if numbers < _SHORTEST_SPACED else None], indices):
        if a * index + b >= 0:
            yield Shape(a * index + b, a)


def of_table(document: Document, start: int | None, statistics: int) -> list[Shape]:
    """The likeliest come first. `start` is the first row, if the caller or the labels give it."""
    firsts = list(range(_LAST_FIRST_ROW + 1)) if start is None else [start]
    is_free = statistics == 1 and not (document.places and document.has_columns)
    lows = (0, 1, None) if is_free else (0,)
    by_rows = list(dict.fromkeys(lengths(firsts, len(set(document.values[:100])))))
    if document.places:
        return [shape._replace(low=low) for shape in by_rows for low in lows]
    lone = range(_LAST_FIRST_ROW + 1, _LAST_LONE_ROW) if start is None else ()
    found = [
        *(
            shape._replace(low=low, end=end, has_empty_rows=has_empty)
            for has_empty, shape, low, end in product((True, False), by_rows, lows, _ENDS)
        ),
        *(Shape(n, low=low, is_one_row=True) for n in lone for low in lows),
    ]
    return sorted(found, key=lambda shape: shape.step)
