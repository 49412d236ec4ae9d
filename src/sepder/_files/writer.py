"""Terms as text, in pieces, so that a large file is never held whole."""

from collections.abc import Iterable, Iterator
from itertools import accumulate, takewhile
from typing import TYPE_CHECKING, Any

from sepder._files.digits import to_text

if TYPE_CHECKING:
    from fractions import Fraction

FORMATS = ("bfile", "csv", "json", "oeis")
ROW_FORMATS = ("text", *FORMATS, "rows", "latex", "polynomial")
OEIS_DIGITS, OEIS_CHARACTERS = 1000, 260  # of a term in a b-file, and of an entry's data


def joined(numbers: "Iterable[int | Fraction]") -> Iterator[str]:
    for place, number in enumerate(numbers):
        yield (", " if place else "") + to_text(number)


def held_by_the_oeis(values: "list[Any]") -> int:
    """How many of these terms the data of an entry holds."""
    ends = accumulate(len(to_text(value)) + 2 for value in values)
    return max(sum(1 for _ in takewhile(lambda end: end - 2 <= OEIS_CHARACTERS, ends)), 1)


def format_terms(
    values: "Iterable[int | Fraction]", form: str, start: int = 0, name: str = "count"
) -> Iterator[str]:
    """Terms from n = start, as a b-file, an OEIS list, or CSV with this name for its column."""
    if form == "oeis":
        yield from joined(values)
        yield "\n"
        return
    if form == "csv":
        yield f"n,{name}\n"
    for n, value in enumerate(values, start):
        yield f"{n}{',' if form == 'csv' else ' '}{to_text(value)}\n"


def _entries(row: list[Any], first: int = 0) -> Iterator[tuple[int, ...]]:
    """Each count of some nested lists, after its indices."""
    for index, item in enumerate(row, first):
        yield from (
            (index, *rest) for rest in (_entries(item) if isinstance(item, list) else [(item,)])
        )


def _latex(rows: list[list[Any]], columns: str, start: int, title: str) -> Iterator[str]:
    """A joint table has a line for each n and j."""
    is_joint = len(columns) > 1
    lines: list[list[Any]] = [[n, *row] for n, row in enumerate(rows, start)]
    if is_joint:
        lines = [[n, j, *counts] for n, *row in lines for j, counts in enumerate(row) if counts]
    width = max([1, *(len(line) - len(columns) for line in lines)])
    corner = "$n$ & $j \\backslash k$" if is_joint else f"$n \\backslash {columns}$"
    yield from ["% The patterns need \\usepackage{tikz}.\n"] * bool(title)
    yield f"\\begin{{tabular}}{{{'r' * len(columns)}|{'r' * width}}}\n"
    yield from [f"\\multicolumn{{{width + len(columns)}}}{{l}}{{\\rlap{{{title}}}}} \\\\\n"] * bool(
        title
    )
    yield " & ".join([corner, *map(str, range(width))]) + " \\\\\n\\hline\n"
    yield from (" & ".join(map(to_text, line)) + " \\\\\n" for line in lines)
    yield "\\end{tabular}\n"


def _polynomial(row: list[Any]) -> str:
    """In q, and for a second statistic, t."""
    terms = []
    for *powers, count in _entries(row):
        factors = [x + f"^{k}" * (k > 1) for x, k in zip("qt", powers, strict=False) if k]
        terms += ["*".join([to_text(count)] * (count != 1 or not factors) + factors)] * bool(count)
    return " + ".join(terms) or "0"


def format_rows(
    rows: list[list[Any]],
    form: str,
    columns: str,
    start: int = 0,
    is_centred: bool = False,
    title: str = "",
) -> Iterator[str]:
    """`columns` has a letter for each index after n. Only LaTeX shows a title."""
    if form == "latex":
        yield from _latex(rows, columns, start, title)
    elif form == "polynomial":
        yield from (f"{n}: {_polynomial(row)}\n" for n, row in enumerate(rows, start))
    elif form == "rows":
        yield from (
            f"{n}: {''.join(joined(row))}".rstrip() + "\n" for n, row in enumerate(rows, start)
        )
    else:
        separator = "," if form == "csv" else " "
        if form == "csv":
            yield f"n,{','.join(columns)},count\n"
        for n, row in enumerate(rows, start):
            for entry in _entries(row, 1 - n if is_centred else 0):
                yield separator.join(map(to_text, (n, *entry))) + "\n"
