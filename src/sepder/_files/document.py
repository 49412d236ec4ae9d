"""All that a file says: its numbers, how they are laid out, and what it says they count."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Literal, NamedTuple

from sepder._errors import TermFileError

if TYPE_CHECKING:
    from fractions import Fraction

Layout = Literal["terms", "triangle", "diagonals", "distribution"]


class Document(NamedTuple):
    """A triangle's rows run over j = 0..n, and those of the diagonals over |k| < n."""

    values: "list[int | Fraction]"
    start: int | None  # the n of the first, or None if the file does not say
    layout: Layout
    subject: dict[str, str]  # any of class, only, by, weight, fixed, modulus and kind
    places: Sequence[tuple[int, ...]] = ()  # each number's n and statistics, in a distribution
    has_columns: bool = (
        True  # or else those places count from 0 in each row, as rows do with no start
    )

    def require_one_sequence(self) -> None:
        if self.layout != "terms":
            raise TermFileError("the file holds a table by rows, and not one sequence")
        if "modulus" in self.subject:
            raise TermFileError(
                "the file holds terms reduced by a modulus, not the terms themselves"
            )

    def whole_terms(self) -> list[int]:
        self.require_one_sequence()
        if any(value.denominator > 1 for value in self.values):
            raise TermFileError("the file holds fractions, and not an integer sequence")
        return [value.numerator for value in self.values]


def columns(layout: Layout, n: int) -> range:
    return {"terms": range(1), "triangle": range(n + 1), "diagonals": range(1 - n, n)}[layout]
