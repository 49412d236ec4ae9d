"""The one reader of terms. No line that could hold a term is passed over: it is read, or the file
is refused. docs/files.md lists what is accepted."""

import os
from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import islice

from sepder._errors import TermFileError
from sepder._files import titles
from sepder._files.cells import Cell, digits_of, has_decimal_points
from sepder._files.digits import from_decimal
from sepder._files.formats import assignments, lists, objects, oeis, tables
from sepder._files.lines import Line, content_lines
from sepder._files.text import Source, read_text
from sepder._runtime.limits import MAX_N
from sepder._runtime.public import exported_by, in_default_state

MAX_INDEX = MAX_N
_MAX_TITLE_LINES = 40


@exported_by("sepder")
@dataclass(frozen=True, kw_only=True)
class TermFile:
    """Consecutive terms of some sequence, in ascending order of n."""

    values: list[int] = field(repr=False)
    start: int | None  # the n of the first, or None if the file does not say


def _within_limit(cells: Iterable[Cell]) -> list[Cell]:
    found = list(islice(cells, MAX_INDEX + 2))
    if len(found) > MAX_INDEX + 1:
        raise TermFileError(f"{found[-1].place}: n goes past the limit of {MAX_INDEX}")
    return found


def _family_cells(before: list[Line], lines: list[Line]) -> tuple[Iterable[Cell], bool] | None:
    """If terms start at the first of these lines: their cells, and whether that start is marked."""
    text = lines[0].text
    if lines[0].is_rule or lines[0].is_empty_row:
        return None
    if objects.starts_here(lines):
        return objects.cells(lines), True
    if oeis.starts_bulk(lines):
        return oeis.bulk_cells(lines), True
    if assignments.starts_here(text):
        return assignments.cells(lines), False
    if lists.starts_with_bracket(text):
        return lists.bracketed_cells(lines), True
    after_header = before and tables.is_header(before[-1].text) and text.strip("|-: ")
    if after_header or (titles.starts_with_terms(text) and not titles.is_input(text)):
        return tables.cells(before, lines), False
    return None


def _cells(lines: list[Line]) -> list[Cell]:
    if oeis.is_internal(lines):
        return _within_limit(oeis.internal_cells(lines))
    for start in range(min(len(lines), _MAX_TITLE_LINES + 1)):
        if family := _family_cells(lines[:start], lines[start:]):
            cells, marked = _within_limit(family[0]), family[1]
            n = cells[0].n if cells else None
            at_zero = n == "0" and (len(cells) == 1 or cells[1].n == "1")
            bare_list, open_table = (not marked and n is None), not (marked or at_zero)
            titles.check(lines[:start], bare_list=bare_list, open_table=open_table)
            return cells
    for line in lines:
        if not line.is_empty_row:
            raise TermFileError(f"{line.place}: it is not a term, and no terms follow it")
    return []


def _index(cell: Cell, decimal_points: bool) -> int:
    text = digits_of(cell.place, "index", cell.n or "", decimal_points)
    if len(text) > 20 or not 0 <= int(text) <= MAX_INDEX:
        raise TermFileError(
            f"{cell.place}: n = {text[:20]} is outside the limits, 0 to {MAX_INDEX}"
        )
    return int(text)


def _ascending(found: list[Cell], decimal_points: bool) -> tuple[int, list[Cell]]:
    indices = [_index(cell, decimal_points) for cell in found]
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
    found = _cells(content_lines(text))
    if not found:
        raise TermFileError("the file is empty: it has no terms")
    points = has_decimal_points(found)
    start, found = (None, found) if found[0].n is None else _ascending(found, points)
    texts = [digits_of(cell.place, "term", cell.value, points) for cell in found]
    return TermFile(values=[from_decimal(digits) for digits in texts], start=start)


@in_default_state
def read_terms(source: Source) -> TermFile:
    """The terms in a table, a list or JSON: a path, "-" for stdin, or an open file."""
    try:
        return _parse(read_text(source))
    except TermFileError as error:
        if not isinstance(source, str | os.PathLike):
            raise
        name = "standard input" if source == "-" else os.fspath(source)
        raise TermFileError(f"{name}: {error}") from None
