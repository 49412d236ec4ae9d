"""The one reader of terms. No line that could hold a term is passed over: it is read, or the file
is refused. docs/reference/files.md lists what is accepted."""

import os
import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from itertools import count, islice

from sepder._arguments import split_list
from sepder._errors import TermFileError
from sepder._files import titles
from sepder._files.cells import Cell, digits_of, has_decimal_points
from sepder._files.digits import from_decimal, from_text
from sepder._files.document import Document, Layout, columns
from sepder._files.formats import assignments, classes, lists, objects, oeis, rows, tables
from sepder._files.lines import Line, content_lines
from sepder._files.text import MAX_MARKS, Source, read_text
from sepder._runtime.limits import MAX_N
from sepder._runtime.public import exported_by, in_default_state

_MAX_TITLE_LINES = 40
_FRACTION = re.compile(r"-?[0-9]+/[1-9][0-9]*")


@exported_by("sepder")
@dataclass(frozen=True, kw_only=True)
class TermFile:
    """Consecutive terms of some sequence, in ascending order of n."""

    values: list[int] = field(repr=False)
    start: int | None  # the n of the first, or None if the file does not say


def _within_limit(cells: Iterable[Cell], most: int) -> list[Cell]:
    found = list(islice(cells, most + 2))
    if len(found) > most + 1:
        raise TermFileError(f"{found[-1].place}: n goes past the limit of {most}")
    return found


def _statistics(subject: dict[str, str]) -> int:
    return len(split_list(subject["by"])) if "by" in subject else 0


def _family_cells(
    before: list[Line], lines: list[Line], subject: dict[str, str]
) -> tuple[Iterable[Cell], bool] | None:
    """If terms start at the first of these lines: their cells, and whether that start is marked.
    What the file says of them goes into `subject`."""
    text = lines[0].text
    if lines[0].is_rule or lines[0].is_empty_row:
        return None
    if objects.starts_here(lines):
        cells, stated = objects.cells_and_subject(lines)
        if "class" in stated:
            subject.clear()
        subject.update(stated)
        return cells, True
    if oeis.starts_bulk(lines):
        return oeis.bulk_cells(lines), True
    if assignments.starts_here(text):
        return assignments.cells(lines), False
    if lists.starts_with_bracket(text):
        return lists.bracketed_cells(lines), True
    after_header = before and tables.is_header(before[-1].text) and text.strip("|-: ")
    if after_header or (titles.starts_with_terms(text) and not titles.is_input(text)):
        return tables.cells(before, lines, _statistics(subject)), False
    return None


def _cells(lines: list[Line], most: int, subject: dict[str, str]) -> list[Cell]:
    if oeis.is_internal(lines):
        return _within_limit(oeis.internal_cells(lines), most)
    for start in range(min(len(lines), _MAX_TITLE_LINES + 1)):
        if family := _family_cells(lines[:start], lines[start:], subject):
            cells, marked = _within_limit(family[0], most), family[1]
            n = cells[0].n if cells else None
            at_zero = n == "0" and (len(cells) == 1 or cells[1].n == "1")
            bare_list, open_table = (not marked and n is None), not (marked or at_zero)
            titles.check(lines[:start], bare_list=bare_list, open_table=open_table)
            return cells
    for line in lines:
        if not line.is_empty_row:
            raise TermFileError(f"{line.place}: it is not a term, and no terms follow it")
    return []


def _index(cell: Cell, decimal_points: bool, most: int) -> int:
    text = digits_of(cell.place, "index", cell.n or "", decimal_points)
    if len(text) > 20 or not 0 <= int(text) <= most:
        raise TermFileError(f"{cell.place}: n = {text[:20]} is outside the limits, 0 to {most}")
    return int(text)


def _ascending(found: list[Cell], decimal_points: bool, most: int) -> tuple[int, list[Cell]]:
    indices = [_index(cell, decimal_points, most) for cell in found]
    step = 1 if indices[0] <= indices[-1] else -1
    for cell, previous, n in zip(found[1:], indices, indices[1:], strict=False):
        if n == previous + step:
            continue
        if min(indices[0], previous) <= n <= max(indices[0], previous):
            raise TermFileError(f"{cell.place}: n = {n} is repeated")
        cause = "the lines are out of order" if previous + step in indices else "there is a gap"
        raise TermFileError(f"{cell.place}: n = {n} follows n = {previous}, so {cause}")
    return min(indices), found[::step]


def _by_rows(found: list[Cell], points: bool, is_centred: bool) -> tuple[int, Layout]:
    """The rows must be whole and in order, though the last may end early."""
    start = _index(found[0], points, MAX_N)
    layout: Layout = "diagonals" if is_centred else "triangle"
    entries = ((n, column) for n in count(start) for column in columns(layout, n))
    for cell, (n, column) in zip(found, entries, strict=False):
        given = digits_of(cell.place, "column", cell.column or "", points)
        if _index(cell, points, MAX_N) != n or len(given) > 20 or int(given) != column:
            raise TermFileError(f"{cell.place}: the entry for ({n}, {column}) should come here")
    return start, layout


def _places(found: list[Cell], points: bool) -> list[tuple[int, ...]]:
    """Of a distribution's entries, which must be in order."""
    places: list[tuple[int, ...]] = []
    for cell in found:
        indices = (cell._replace(n=text) for text in (cell.column or "").split(" "))
        place = _index(cell, points, MAX_N), *(_index(i, points, MAX_N**2) for i in indices)
        if places and place <= places[-1]:
            raise TermFileError(f"{cell.place}: the entry {place} is repeated, or out of order")
        places.append(place)
    return places


def _parse(text: str, most: int, subject: dict[str, str]) -> Document:
    found = _cells(content_lines(text, most), most, subject)
    if not found:
        raise TermFileError("the file is empty: it has no terms")
    points, start = has_decimal_points(found), None
    layout: Layout = "terms"
    places: list[tuple[int, ...]] = []
    if found[0].column is not None and "by" in subject:
        places = _places(found, points)
        start, layout = places[0][0], "distribution"
    elif found[0].column is not None:
        is_centred = any((cell.column or "").startswith("-") for cell in found[:2])
        start, layout = _by_rows(
            found, points, is_centred or "kind" in subject or (len(found), found[0].n) == (1, "1")
        )
    elif found[0].n is not None:
        start, found = _ascending(found, points, most)
    values = [
        from_text(cell.value)
        if most > MAX_N and _FRACTION.fullmatch(cell.value)
        else from_decimal(digits_of(cell.place, "term", cell.value, points))
        for cell in found
    ]
    return Document(values, start, layout, subject, places)


def from_table(table: rows.Table, subject: dict[str, str]) -> Document:
    """With no statistic, it is by fixed points."""
    if not table.cells:
        raise TermFileError("the table is empty: it has no terms")
    places = _places(table.cells, False)
    values = [from_decimal(digits_of(cell.place, "term", cell.value)) for cell in table.cells]
    start = places[0][0] if table.has_row_labels else None
    return Document(
        [*values],
        start,
        "distribution",
        {"by": "fixed-points"} | subject,
        places,
        table.has_column_labels,
    )


@contextmanager
def naming(source: object) -> Iterator[None]:
    """Puts the file's name in front of any complaint about it."""
    try:
        yield
    except TermFileError as error:
        if not isinstance(source, str | os.PathLike):
            raise
        name = "standard input" if source == "-" else os.fspath(source)
        raise TermFileError(f"{name}: {error}") from None


def read_document(
    source: Source, subject: dict[str, str], is_ours: Callable[[str], bool] | None = None
) -> Document:
    """Anything that sepder writes: also triangles, diagonals, residues and fractions.

    `is_ours` says whether a cell names the class that is wanted.
    """
    with naming(source):
        text = read_text(source)
        if table := rows.table_in(text, _statistics(subject)):
            return from_table(table, subject)
        text = classes.of_one_class(text, is_ours) if is_ours and not subject else text
        return _parse(text, MAX_MARKS, subject)


@in_default_state
def read_terms(source: Source) -> TermFile:
    """The terms in a table, a list or JSON: a path, "-" for stdin, or an open file."""
    with naming(source):
        document = _parse(read_text(source), MAX_N, {})
        return TermFile(values=document.whole_terms(), start=document.start)
