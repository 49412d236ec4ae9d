"""Whether the rows of a distribution are symmetric, unimodal, log-concave and real-rooted."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import Any, SupportsIndex

from sepder._arguments import integer
from sepder._runtime.public import exported_by, in_default_state


def _first(places: Iterable[int]) -> str | None:
    return next((f"at k = {k}" for k in places), None)


def _not_symmetric(row: list[int], low: int) -> str | None:
    return _first(k for k, (a, b) in enumerate(zip(row, row[::-1], strict=True), low) if a != b)


def _not_unimodal(row: list[int], low: int) -> str | None:
    falls = next((i for i, (a, b) in enumerate(pairwise(row)) if a > b), len(row))
    return _first(k for k, (a, b) in enumerate(pairwise(row[falls:]), low + falls) if a < b)


def _triples(row: list[int]) -> Iterator[tuple[int, tuple[int, ...]]]:
    return enumerate(zip(row, row[1:], row[2:], strict=False), 1)


def _not_log_concave(row: list[int], low: int) -> str | None:
    return _first(low + i for i, (a, b, c) in _triples(row) if b * b < a * c or not b)


def _not_real_rooted(row: list[int], low: int) -> str | None:
    """Newton's inequalities are quick, and FLINT's isolation of the roots is certain."""
    from flint import fmpz_poly

    d = len(row) - 1
    newton = (
        i
        for i, (a, b, c) in _triples(row)
        if b * b * i * (d - i) < a * c * (i + 1) * (d - i + 1) or not b
    )
    if place := _first(low + i for i in newton):
        return f"by Newton's inequality {place}"
    roots: Any = fmpz_poly(row).complex_roots() if d > 1 else []
    unreal = sum(times for root, times in roots if root.imag != 0)
    return f"as {unreal} of its roots are not real" if unreal else None


_FAULTS = {
    "symmetric": _not_symmetric,
    "unimodal": _not_unimodal,
    "log-concave": _not_log_concave,
    "real-rooted": _not_real_rooted,
}


@exported_by("sepder.analysis")
@dataclass(frozen=True, kw_only=True)
class Shape:
    """Each row runs from its first entry that is not 0 to its last. Empty rows are left out."""

    rows: dict[int, dict[str, bool]]  # by n, and then by property
    counterexamples: dict[str, tuple[int, str] | None]  # the first n at which each fails, and how

    def __str__(self) -> str:
        lines = [f"{'n':>5}  {'  '.join(_FAULTS)}"]
        for n, row in self.rows.items():
            cells = (f"{'yes' if holds else 'no':<{len(name)}}" for name, holds in row.items())
            lines.append(f"{n:>5}  {'  '.join(cells)}".rstrip())
        verdicts = (
            f"The first row that is not {name} is n = {fault[0]}, {fault[1]}."
            if fault
            else f"Each of these rows is {name}."
            for name, fault in self.counterexamples.items()
        )
        return "\n".join([*lines, "", *verdicts])


@in_default_state
def shape(rows: Iterable[Iterable[SupportsIndex]], *, start: SupportsIndex = 0) -> Shape:
    """Of the rows of a distribution by one statistic, from the length `start` on. It is exact."""
    faults = {}
    for n, given in enumerate(rows, integer("start", start)):
        if isinstance(given, dict):
            raise TypeError("a shape needs a statistic whose values are whole numbers")
        row = [integer("each count", count) for count in given]
        if filled := [k for k, count in enumerate(row) if count]:
            body = row[filled[0] : filled[-1] + 1]
            faults[n] = {name: fault(body, filled[0]) for name, fault in _FAULTS.items()}
    return Shape(
        rows={n: {name: not fault for name, fault in row.items()} for n, row in faults.items()},
        counterexamples={
            name: next(((n, how) for n, row in faults.items() if (how := row[name])), None)
            for name in _FAULTS
        },
    )
