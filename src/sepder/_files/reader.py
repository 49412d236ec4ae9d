"""The one reader of terms. docs/files.md lists what it accepts and what it refuses."""

import os
import re
from dataclasses import dataclass, field

from sepder._errors import TermFileError
from sepder._files.digits import from_decimal
from sepder._files.layouts import Cell, cells
from sepder._files.text import Source, read_text
from sepder._runtime.limits import MAX_N

MAX_INDEX = MAX_N["modular"]
MAX_DIGITS = 200_000  # s_n has 153,000 at the largest index
_INTEGER = re.compile(r"[-+]?[0-9]+")
_GROUPED = re.compile(r"[-+]?[1-9][0-9]{0,2}([,'_])[0-9]{3}(?:\1[0-9]{3})*")
_ROUNDED = re.compile(r"[-+]?[0-9]+(?:[.,][0-9]*)?(?:[eE]|\*\^|\*10\^)[-+]?[0-9]+")


@dataclass(frozen=True, kw_only=True)
class TermFile:
    """Consecutive terms of some sequence, in ascending order of n."""

    values: list[int] = field(repr=False)
    start: int | None  # the n of the first, or None if the file does not say


def _digits(place: str, what: str, text: str) -> str:
    if len(text) > MAX_DIGITS:
        raise TermFileError(f"{place}: the {what} is longer than the limit of {MAX_DIGITS} digits")
    if _INTEGER.fullmatch(text):
        return text
    if grouped := _GROUPED.fullmatch(text):
        return text.replace(grouped[1], "")
    shown = repr(text if len(text) <= 40 else f"{text[:20]}...{text[-17:]}")
    if _ROUNDED.fullmatch(text):
        raise TermFileError(
            f"{place}: {shown} was rounded, perhaps by a spreadsheet, and its digits are lost; "
            "export the column as text"
        )
    raise TermFileError(
        f"{place}: the {what} " + (f"{shown} is not an integer" if text else "is missing")
    )


def _index(cell: Cell) -> int:
    text = _digits(cell.place, "index", cell.n or "")
    if len(text) > 20 or not 0 <= int(text) <= MAX_INDEX:
        raise TermFileError(
            f"{cell.place}: n = {text[:20]} is outside the limits, 0 to {MAX_INDEX}"
        )
    return int(text)


def _ascending(found: list[Cell]) -> tuple[int, list[Cell]]:
    indices = [_index(cell) for cell in found]
    step = 1 if indices[0] <= indices[-1] else -1
    for cell, previous, n in zip(found[1:], indices, indices[1:], strict=False):
        if n == previous + step:
            continue
        if min(indices[0], previous) <= n <= max(indices[0], previous):
            raise TermFileError(f"{cell.place}: n = {n} is repeated")
        cause = "the lines are out of order" if previous + step in indices else "there is a gap"
        raise TermFileError(f"{cell.place}: n = {n} follows n = {previous}, so {cause}")
    return min(indices), found[::step]


def _parse(text: str) -> TermFile:
    found = cells(text)
    if not found:
        raise TermFileError("the file is empty: it has no terms")
    if len(found) > MAX_INDEX + 1:
        raise TermFileError(f"{found[MAX_INDEX + 1].place}: n goes past the limit of {MAX_INDEX}")
    start, found = (None, found) if found[0].n is None else _ascending(found)
    texts = [_digits(cell.place, "term", cell.value) for cell in found]
    return TermFile(values=[from_decimal(digits) for digits in texts], start=start)


def read_terms(source: Source) -> TermFile:
    """The terms in a b-file, CSV, JSON or comma list: a path, "-" for stdin, or an open file."""
    try:
        return _parse(read_text(source))
    except TermFileError as error:
        if not isinstance(source, str | os.PathLike):
            raise
        name = "standard input" if source == "-" else os.fspath(source)
        raise TermFileError(f"{name}: {error}") from None
