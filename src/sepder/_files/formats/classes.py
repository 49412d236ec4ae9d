"""A table of several classes, with a column or a row for each."""

import re
from collections.abc import Callable

_CELL = re.compile(r"""Av\([^()]*\)|"[^"]*"|[^\s,;|"]+""")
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
            lines = text.splitlines()[number + 1 :]
            return "\n" * (number + 1) + "\n".join(
                _column(line, len(cells), ours[0]) for line in lines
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


def _column(line: str, width: int, place: int) -> str:
    """A column may end before the others."""
    mark = next((mark for mark in ";,\t|" if mark in line), None)
    cells = [cell.strip(' "') for cell in line.strip("| ").split(mark)]
    if line.lstrip().startswith("#") or not re.search(r"\d", line):
        return ""
    if len(cells) != width:
        return line
    return f"{cells[0]} {cells[place]}" if cells[place] else ""
