"""Shaded patterns. Every kind that is not classical is one of these (Brändén and Claesson)."""

from collections.abc import Iterable, Iterator
from itertools import product
from typing import NamedTuple

from sepder._classes.patterns import Pattern, spelled
from sepder._classes.symmetries import Symmetry

Box = tuple[int, int]  # how many of the pattern's entries lie to its left, and below it


class Mesh(NamedTuple):
    """An occurrence of the pattern counts only if no point lies in any of the boxes."""

    pattern: Pattern
    boxes: tuple[Box, ...] = ()  # sorted

    def image(self, symmetry: Symmetry) -> "Mesh":
        k = len(self.pattern)
        boxes = (box[::-1] if symmetry.inverts else box for box in self.boxes)
        return mesh(
            symmetry.of(self.pattern),
            (
                (k - x if symmetry.reverses else x, k - y if symmetry.complements else y)
                for x, y in boxes
            ),
        )

    def occurrences(self, text: Pattern, places: tuple[int, ...] = ()) -> Iterator[tuple[int, ...]]:
        """The places of each, from 0, that starts with these."""
        pattern, i = self.pattern, len(places)
        if i == len(pattern):
            xs, ys = [-1, *places, len(text)], [0, *sorted(text[p] for p in places), len(text) + 1]
            if not any(
                ys[y] < v < ys[y + 1] for x, y in self.boxes for v in text[xs[x] + 1 : xs[x + 1]]
            ):
                yield places
            return
        placed = [(value, text[place]) for value, place in zip(pattern, places, strict=False)]
        low = max((v for value, v in placed if value < pattern[i]), default=0)
        high = min((v for value, v in placed if value > pattern[i]), default=len(text) + 1)
        following = range(places[-1] + 1 if places else 0, len(text) - len(pattern) + i + 1)
        is_adjacent = sum(x == i for x, _ in self.boxes) > len(pattern)
        for place in following[:1] if is_adjacent else following:
            if low < text[place] < high:
                yield from self.occurrences(text, (*places, place))

    @property
    def lines(self) -> tuple[list[int], list[int]]:
        """The columns that are wholly shaded, and the rows."""
        span, boxes = range(len(self.pattern) + 1), set(self.boxes)
        columns = [x for x in span if all((x, y) in boxes for y in span)]
        return columns, [y for y in span if all((x, y) in boxes for x in span)]

    def __str__(self) -> str:
        """Stored files are found by this spelling, so it is frozen."""
        k, word, (columns, rows) = len(self.pattern), spelled([self.pattern]), self.lines
        if not self.boxes:
            return word
        if self != bivincular(self.pattern, columns, rows):
            return f"mesh({word},{{{','.join(f'({x},{y})' for x, y in self.boxes)}}})"
        if not rows and columns == list(range(1, k)):
            return f"consecutive({word})"
        if not rows and k < 10 and not {0, k} & {*columns}:
            return "".join(
                "-" * (x > 0 and x not in columns) + digit for x, digit in enumerate(word)
            )
        return f"({word},{{{','.join(map(str, columns))}}},{{{','.join(map(str, rows))}}})"

    def as_tikz(self) -> str:
        k = len(self.pattern)
        shade = "".join(f"\\fill[gray!40] ({x},{y}) rectangle +(1,1);" for x, y in self.boxes)
        dots = "".join(f"\\fill ({x},{y}) circle (0.25);" for x, y in enumerate(self.pattern, 1))
        grid = f"\\draw (0.01,0.01) grid ({k}.99,{k}.99);"
        return f"\\tikz[scale=0.2,baseline={k + 1}mm-0.5ex]{{{shade}{grid}{dots}}}"


def mesh(pattern: Pattern, boxes: Iterable[Box]) -> Mesh:
    return Mesh(pattern, tuple(sorted(set(boxes))))


def bivincular(pattern: Pattern, columns: Iterable[int], rows: Iterable[int] = ()) -> Mesh:
    span = range(len(pattern) + 1)
    return mesh(pattern, [*product(columns, span), *product(span, rows)])


def consecutive(pattern: Pattern) -> Mesh:
    return bivincular(pattern, range(1, len(pattern)))


def spelled_together(basis: Iterable[Pattern], shaded: Iterable[object]) -> str:
    """Beside dashes, a classical pattern gets them too, so that it reads back."""
    texts = list(map(str, shaded))
    has_dashes = any("-" in text for text in texts)
    words = (spelled([pattern]) for pattern in basis)
    return ", ".join([*("-".join(w) if has_dashes and w.isdigit() else w for w in words), *texts])
