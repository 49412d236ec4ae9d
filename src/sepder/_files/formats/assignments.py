"""Lines such as `a(2) = 1`, `b[2] := 1;` or `b_2 = 1`, with one or several to a line."""

import re
from collections.abc import Iterator

from sepder._errors import TermFileError
from sepder._files.cells import Cell, shown
from sepder._files.lines import Line

_LEFT = r"(?!Out|In\b)([^\W\d_]\w{0,30}?) ?(?:[(\[] *(-?\d+) *[)\]]|_\{?(-?\d+)\}?) *:?= *"
_ASSIGNMENT = re.compile(_LEFT + r"(.*)")


def starts_here(text: str) -> bool:
    return bool(re.match(_LEFT + r"(?![ \[{(]|array)", text))


def cells(lines: list[Line]) -> Iterator[Cell]:
    name = None
    for line in lines:
        if line.is_rule or line.is_empty_row:
            continue
        for statement in re.split(r"[,;]\s*(?=[^\W\d])", line.text.rstrip(",;:. ")):
            found = _ASSIGNMENT.fullmatch(statement.strip())
            if found is None or found[1] != (name := name or found[1]):
                raise TermFileError(
                    f"{line.place}: {shown(statement)} is not of the form {name or 'a'}(n) = term"
                )
            if "," in found[4]:
                raise TermFileError(f"{line.place}: {shown(found[4])} is not one integer")
            yield Cell(line.place, found[2] or found[3], found[4])
