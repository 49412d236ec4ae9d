"""A table of several classes, with a column or a row for each."""

import re
from collections.abc import Callable

from sepder._errors import TermFileError

_CELL = re.compile(r"""Av\([^()]*\)|"[^"]*"|[^\s,;|"]+""")
_CLASS = re.compile(r'(?<=Av\()[^()]*|"[^"]*"')  # whose commas part no cells
_INDEX = ("n", "length", "index")


def of_one_class(text: str, is_ours: Callable[[str], bool]) -> str:
    """If the text is such a table, the terms of one class, as lines `n term` where it has n."""
    head = [
        [c.strip('"') for c in _CELL.findall(line[:4000])]
        for line in text[:100_000].splitlines()[:200]
    ]
    for number, cells in enumerate(head):
        if not cells or cells[0].startswith("#"):
            continue
        ours = [i for i, cell in enumerate(cells[:40]) if len(cell) > 1 and is_ours(cell)]
        if ours and cells[0].lower() in _INDEX and cells[1:3] not in (["0", "1"], ["1", "2"]):
            header, *lines = text.splitlines()[number:]
            names = _cells(_CLASS.sub(lambda name: re.sub(r"[\s,;]+", "_", name[0]), header))
            place = next((i for i, name in enumerate(names) if i and is_ours(name)), ours[0])
            return "\n" * (number + 1) + "\n".join(
                _column(at, line, len(names), place) for at, line in enumerate(lines, number + 2)
            )
        # A row of terms starts with 0 or 1, while a list may merely have the pattern as a term.
        if ours[:1] == [0] and len(cells) > 3 and cells[1] in ("0", "1"):
            terms = [cell.strip('"') for cell in _CELL.findall(text.splitlines()[number])][1:]
            indices = next(
                (
                    row[1:]
                    for row in head[:number]
                    if len(row) > 3 and not row[0].isdigit() and row[1].isdigit()
                ),
                [],
            )
            if len(indices) < len(terms):
                return "\n" * number + ", ".join(terms)
            return "\n".join(f"{n} {term}" for n, term in zip(indices, terms, strict=False))
        if all(cell.isdigit() for cell in cells) and len(cells[0]) < 2:
            break
    return text


def _cells(line: str) -> list[str]:
    mark = next((mark for mark in ";\t|," if mark in line), None)
    return [cell.strip(' "') for cell in line.strip("| ").split(mark)]


def _column(number: int, line: str, width: int, place: int) -> str:
    """A column may end before the others."""
    if line.startswith("# ") or not re.search(r"\d", line):
        return ""
    if len(cells := _cells(line)) != width:
        raise TermFileError(f"line {number}: {len(cells)} cells, but the header has {width}")
    return f"{cells[0]} {cells[place]}" if cells[place] else ""
