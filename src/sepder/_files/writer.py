"""Terms as text, in pieces, so that a large file is never held whole."""

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, Any

from sepder._files.digits import to_text

if TYPE_CHECKING:
    from fractions import Fraction

FORMATS = ("bfile", "csv", "json", "oeis")
ROW_FORMATS = ("text", *FORMATS, "rows", "latex")


def joined(numbers: "Iterable[int | Fraction]") -> Iterator[str]:
    for place, number in enumerate(numbers):
        yield (", " if place else "") + to_text(number)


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


def _latex(rows: list[list[int]], column: str, start: int) -> Iterator[str]:
    width = max(*map(len, rows), 1)
    yield f"\\begin{{tabular}}{{r|{'r' * width}}}\n"
    yield " & ".join([f"$n \\backslash {column}$", *map(str, range(width))]) + " \\\\\n\\hline\n"
    for n, row in enumerate(rows, start):
        yield " & ".join(map(to_text, [n, *row])) + " \\\\\n"
    yield "\\end{tabular}\n"


def format_rows(
    rows: list[list[Any]], form: str, columns: str, start: int = 0, is_centred: bool = False
) -> Iterator[str]:
    """As text, CSV, rows or LaTeX. `columns` has a letter for each index after n."""
    if form == "latex":
        yield from _latex(rows, columns, start)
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
