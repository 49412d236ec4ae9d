"""A table with one row to a line: bare, after its n, in a grid, in LaTeX, or as nested lists."""

import json
import re
from collections.abc import Iterator
from itertools import count
from typing import Any, NamedTuple

from sepder._errors import TermFileError
from sepder._files.cells import Cell, shown
from sepder._files.formats.tables import is_header

_NOT_A_ROW = re.compile(
    r"(?:#|%|//|```|sep=).*|\\(?:begin|end|centering|caption|multicolumn)\b.*|[-=+|:,;\s]*"
)
_LATEX = re.compile(r"\\(?:hline|toprule|midrule|bottomrule|\\)|\$")
_CORNER = re.compile(
    r"""[|"\s]*n\s*(?:(?:\\backslash|\\setminus|[\\/])\s*[jk])?"?(?=[\s,;|&:]+"?\d)"""
)
_LABEL = re.compile(r"\|?\s*(?:n ?= ?)?(\d+)\s*[:|]")
_NUMBERS = re.compile(r"""[-\d\s,;|&\[\]{}()"]*\.?""")


_JOINT_CORNER = re.compile(r"n\s*&\s*j\s*\\backslash\s*k")
_POLYNOMIAL = re.compile(r"\d+ ?:(?:[qt*^+]|\s|\d)+")
_MONOMIAL = re.compile(r"(\d*)\*?(q(?:\^\d{1,8})?)?\*?(t(?:\^\d{1,8})?)?")


class Table(NamedTuple):
    """Each cell's n is its row's label, or else its number from 0; and likewise its column."""

    cells: list[Cell]
    has_row_labels: bool
    has_column_labels: bool


def _cells_in(text: str) -> list[str]:
    """Where marks part the cells, an empty one keeps its place."""
    text = re.sub(r"""[\[\]{}()"]|\.$""", " ", text).strip(" |").rstrip(" \t,;&|")
    mark = next((mark for mark in "&;,\t" if mark in text), "|" if text.count("|") > 1 else None)
    return (
        [cell.strip() or "0" for cell in text.split(mark)]
        if mark
        else text.replace("|", " ").split()
    )


def entries(
    lists: Any, depth: int, first: int = 0, indices: tuple[int, ...] = ()
) -> Iterator[Cell]:
    """Of nested lists. An empty list stands for a 0."""
    if not isinstance(lists, list | tuple):
        raise TermFileError(f"the rows must be lists, {depth + len(indices)} deep")
    empty: list[Any] = [[] if depth > 1 else 0] if indices else []
    for index, item in enumerate(lists or empty, first):
        n, *columns = here = (*indices, index)
        if depth > 1:
            yield from entries(item, depth - 1, 0, here)
        else:
            yield Cell(f"row {n}", str(n), str(item).strip(), " ".join(map(str, columns)))


def _nested(text: str, statistics: int) -> Table | None:
    """With no statistic, a list of pairs is one of indexed terms."""
    try:
        rows = json.loads(text.replace("{", "[").replace("}", "]"), parse_int=str)
    except (json.JSONDecodeError, RecursionError):
        return None
    if not statistics and all(isinstance(row, list) and len(row) == 2 for row in rows):
        return None
    return Table(list(entries(rows, max(statistics, 1) + 1)), False, False)


def _lines(text: str) -> list[tuple[int, str]]:
    numbered = enumerate(re.split(r"\r\n?|\n", text), 1)
    lines = ((n, _LATEX.sub("", line.partition(" #")[0]).strip()) for n, line in numbered)
    return [(n, line) for n, line in lines if not _NOT_A_ROW.fullmatch(line)]


def _monomials(number: int, line: str, statistics: int) -> list[Cell]:
    """Of `n: 1 + 3*q + q^2*t`, in any order."""
    n, _, polynomial = line.partition(":")
    found = []
    for term in map(str.strip, polynomial.split("+")):
        match = _MONOMIAL.fullmatch(re.sub(r"(?<!\d)\s+|\s+(?!\d)", "", term))
        if not (term and match) or (match[3] and statistics < 2):
            raise TermFileError(f"line {number}: {shown(term)} is no term of a polynomial")
        powers = [int(power[2:] or 1) if power else 0 for power in match.groups()[1:]]
        found.append((powers[: max(statistics, 1)], match[1] or "1"))
    return [
        Cell(f"line {number}", n.strip(), value, " ".join(map(str, powers)))
        for powers, value in sorted(found)
    ]


def _joint_row(number: int, line: str) -> Iterator[Cell]:
    n, *row = _cells_in(line) or [""]
    if len(row) < 2:
        raise TermFileError(f"line {number}: {shown(line)} is not n, j and some counts")
    return (Cell(f"line {number}", n, value, f"{row[0]} {k}") for k, value in enumerate(row[1:]))


def table_in(text: str, statistics: int) -> Table | None:
    """None unless the text is such a table. With no statistic, it must be marked as one."""
    if not statistics and not re.search(
        r"(?m)^\W*\d+ ?:.*(?:\d,|\bq\b)|^\W*n ?[\\/]|tabular|^\[\s*\[", text[:4000]
    ):
        return None
    lines = _lines(text)
    if lines and re.match(r"[\[{]\s*[\[{][\s\d\[\]{]", lines[0][1] + " "):
        return _nested(" ".join(line for _, line in lines), statistics)
    if lines and statistics > 1 and _JOINT_CORNER.match(lines[0][1]):
        return Table([cell for line in lines[1:] for cell in _joint_row(*line)], True, True)
    while lines and re.search(r"[^\W\d]{2}", lines[0][1]) and not _CORNER.match(lines[0][1]):
        title = lines.pop(0)[1]
        if re.search(r"\d[\s,;]+\d", title) or is_header(title):  # that was no title
            return None
    if (
        lines
        and all(_POLYNOMIAL.fullmatch(line) for _, line in lines)
        and (statistics > 1 or "q" in text)
    ):
        return Table([cell for line in lines for cell in _monomials(*line, statistics)], True, True)
    if not lines or statistics > 1:
        return None
    columns = None
    if corner := _CORNER.match(lines[0][1]):
        columns = [
            word for word in re.split(r"[\s,;|&:\"]+", lines.pop(0)[1][corner.end() :]) if word
        ]
    labels = [_LABEL.match(line) for _, line in lines]
    is_labelled = all(labels) and not any(line.count("|") > 2 for _, line in lines)
    bodies = [
        line[label.end() :] if label and is_labelled else line
        for label, (_, line) in zip(labels, lines, strict=True)
    ]
    rows = list(map(_cells_in, bodies))
    widths = [len(row) for row in rows]
    if not (corner or is_labelled):
        is_wrapped = lines[0][1].endswith(",") or not all(map(_NUMBERS.fullmatch, bodies))
        if is_wrapped or len(rows) < 2 or max(widths) < 2 or (widths[0] > 1 and max(widths) < 4):
            return None
    cells: list[Cell] = []
    for place, ((number, line), label, body, row) in enumerate(
        zip(lines, labels, bodies, rows, strict=True)
    ):
        if not _NUMBERS.fullmatch(body):
            raise TermFileError(f"line {number}: {shown(line)} is not a row of integers")
        n = label[1] if label and is_labelled else row.pop(0) if corner and row else str(place)
        if columns and len(row) > len(columns):
            raise TermFileError(f"line {number}: it has more entries than the header has columns")
        names = columns or map(str, count())
        cells += (
            Cell(f"line {number}", n, value, k)
            for value, k in zip(row or ["0"], names, strict=False)
        )
    return Table(cells, bool(corner or is_labelled), bool(columns))
