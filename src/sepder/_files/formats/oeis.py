"""The OEIS's internal format, and a line of its bulk file."""

import re
from collections.abc import Iterable, Iterator
from itertools import zip_longest

from sepder._errors import TermFileError
from sepder._files import titles
from sepder._files.cells import Cell, shown
from sepder._files.formats.lists import comma_cells
from sepder._files.lines import Line

_FIELD = re.compile(r"%([A-Za-z])(?: +(A\d{6}))?(?: +(.*))?")
_INDEXED = re.compile(r"\d+ -?\d+")
_BULK = re.compile(r"A\d{6} *,")


def from_offset(cells: Iterable[Cell], offset: str, place: str) -> Iterator[Cell]:
    """The offset is the first n, and after a comma, the place of the first term above 1."""
    found = re.fullmatch(r"(-?[0-9]{1,9})(?: *, *[0-9]+)?", offset.strip())
    if found is None:
        raise TermFileError(f"{place}: the offset {shown(offset)} is not an index")
    return (cell._replace(n=str(n)) for n, cell in enumerate(cells, int(found[1])))


def is_internal(lines: list[Line]) -> bool:
    return any(re.match(r"%[STU] ", line.text) for line in lines)


def internal_cells(lines: list[Line]) -> Iterator[Cell]:
    """%S, %T and %U hold the terms. Older entries give their signs in %V, %W and %X. A b-file may
    follow the entry, and must start with those terms."""
    end = len(lines)
    while _INDEXED.fullmatch(lines[end - 1].text):
        end -= 1
    if end < len(lines) and not re.match(r"%[S-X] ", lines[end - 1].text):
        longer = [Cell(line.place, *line.text.split()) for line in lines[end:]]
        for own, again in zip_longest(internal_cells(lines[:end]), longer):
            if own and not (again and (own.n or again.n, own.value) == (again.n, again.value)):
                raise TermFileError(
                    f"{own.place}: the b-file below does not start with these terms"
                )
        return iter(longer)
    fields: dict[str, Line] = {}
    entry = None
    for previous, line in zip([None, *lines], lines, strict=False):
        found = _FIELD.fullmatch(line.text)
        if found is None:
            if previous and re.match(r"%[S-X] ", previous.text):
                raise TermFileError(f"{line.place}: it may be the rest of the terms above it")
            titles.check([line], bare_list=bool(fields))
            continue
        entry = entry or found[2]
        if found[2] not in (None, entry) or found[1] in fields:
            raise TermFileError(f"{line.place}: a second entry starts here; keep only one")
        if found[1] in "STUVWXO":
            fields[found[1]] = line._replace(text=found[3] or "")
    keys = "VWX" if fields.keys() & set("VWX") else "STU"
    present = [key for key in keys if key in fields]
    for key, expected in zip(present, keys, strict=False):
        if key != expected:
            raise TermFileError(f"{fields[key].place}: the line %{expected} before it is missing")
    cells = comma_cells([fields[key] for key in present])
    return from_offset(cells, fields["O"].text, fields["O"].place) if "O" in fields else cells


def starts_bulk(lines: list[Line]) -> bool:
    """The line may have been wrapped at its only space, after the A-number."""
    head = " ".join(line.text for line in lines[: 2 if len(lines[0].text) == 7 else 1])
    return bool(re.match(r"A\d{6} *,\s*-?\d+\s*,", head))


def bulk_cells(lines: list[Line]) -> Iterator[Cell]:
    first, *rest = lines if "," in lines[0].text else lines[1:]
    for line in rest:
        if _BULK.match(line.text):
            raise TermFileError(f"{line.place}: a second sequence starts here; keep only one")
    return comma_cells([first._replace(text=first.text.partition(",")[2]), *rest])
