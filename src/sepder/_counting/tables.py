"""How far a distribution is right, in one shape."""

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from itertools import count, islice, takewhile
from typing import NamedTuple

from sepder._counting.shapes import Shape
from sepder._files.document import Document

Entry = tuple[int, ...]  # a number's length, and then its order, diagonal or statistics
Truth = Callable[[int], dict[Entry, int]]  # the entries of a row that are not 0


class Fit(NamedTuple):
    right: int  # numbers before the first that is wrong or unchecked
    wrong: Entry | None
    last: int  # the length of the last number: known, or else foreseen
    columns: str = ""  # to which it is limited, if it leaves some out


def _entries(document: Document, shape: Shape, truth: Truth, stage: int) -> Iterator[Entry]:
    """Each number's place, as far as the rows up to this length show it."""
    if not document.places:
        for n in takewhile(lambda n: n <= stage, count(shape.first, shape.step)):
            yield from ((n, k) for k in shape.columns(n, [k for _, k in truth(n)]))
            if shape.is_one_row:
                return
        return
    for row, *columns in document.places:
        if (n := shape.first + shape.step * (row - document.places[0][0])) > stage:
            return
        low = min(truth(n), default=(n, 0))[1] if shape.low is None else shape.low
        yield n, columns[0] + low, *columns[1:]


def _foreseen_end(entries: Sequence[Entry], numbers: int, shape: Shape, stage: int) -> int:
    """If rows go on growing as the last few did."""
    rows = range(shape.first, stage + 1, shape.step)
    widths = [sum(entry[0] == n for entry in entries) for n in rows[-5:]]
    if len(widths) < 5:
        return max(rows[-1] if rows else 0, shape.first) + shape.step * (5 - len(widths))
    n, left, width = rows[-1], numbers - len(entries), (widths[-1] + widths[-2]) / 2
    slope = max(widths[4] + widths[3] - widths[0] - widths[1], 0) / 6
    bend = max(widths[4] - 2 * widths[2] + widths[0], 0) / 4 * (slope > 2)
    width, slope = max(width + slope / 2, 0.5), slope + 2 * bend
    while left > 0:
        n, width, slope = n + shape.step, width + slope, slope + bend
        left -= round(width) or 1
    return n


def fit(document: Document, shape: Shape, truth: Truth, stage: int) -> Fit:
    """A table may leave out its zeros, the end of its last row, and all columns past some point."""
    values: Sequence[Fraction | int] = document.values
    entries = list(islice(_entries(document, shape, truth, stage), len(values) + shape.is_one_row))
    if shape.is_one_row and entries and len(entries) != len(values):
        return Fit(0, entries[0], shape.first)
    given, is_whole = dict(zip(entries, values, strict=False)), len(entries) == len(values)
    end = entries[-1] if is_whole else (stage + 1,)
    rows = range(shape.first, min(end[0], stage) + 1, shape.step)
    true = {entry: value for n in rows for entry, value in truth(n).items() if entry <= end}
    low, high = shape.low or 0, None
    if document.places and len(document.places[0]) == 2 and shape.low is not None:
        columns = [k + low for _, k in document.places]
        low, high = min(columns), max(columns)
    left_out = {e for e in true if e[1] < low or (high is not None and e[1] > high)}
    differing = (true.keys() | given.keys()) - left_out
    wrong = min((e for e in differing if true.get(e, 0) != given.get(e, 0)), default=None)
    if is_whole:
        last = end[0]
    elif document.places:
        last = shape.first + shape.step * (document.places[-1][0] - document.places[0][0])
    else:
        last = (
            shape.first if shape.is_one_row else _foreseen_end(entries, len(values), shape, stage)
        )
    limits = [f"k >= {low}"] * any(e[1] < low for e in left_out) + [f"k <= {high}"] * any(
        e[1] > low for e in left_out
    )
    return Fit(
        sum(wrong is None or entry < wrong for entry in entries), wrong, last, " and ".join(limits)
    )
