"""Terms as text, in pieces, so that a large file is never held whole."""

from collections.abc import Iterable, Iterator, Mapping
from typing import TYPE_CHECKING, Any

from sepder._files.digits import to_text

if TYPE_CHECKING:
    from fractions import Fraction

FORMATS = ("bfile", "csv", "json", "oeis")
ROW_FORMATS = ("text", *FORMATS, "rows", "latex")


def joined(numbers: "Iterable[int | Fraction]") -> Iterator[str]:
    for place, number in enumerate(numbers):
        yield (", " if place else "") + to_text(number)


def as_json(value: "str | int | Fraction | tuple[str, ...]") -> str:
    """JSON has no fractions, so they are strings."""
    if isinstance(value, tuple):
        return f"[{', '.join(map(as_json, value))}]"
    if isinstance(value, str):
        return f'"{value}"'
    return to_text(value) if value.denominator == 1 else f'"{to_text(value)}"'


def format_terms(
    values: "Iterable[int | Fraction]",
    form: str,
    modulus: int | None = None,
    subject: "Mapping[str, str | int | Fraction | tuple[str, ...]] | None" = None,
    start: int = 0,
) -> Iterator[str]:
    """Terms from n = start in one of FORMATS. Any but those of A393394 need a subject."""
    if form == "oeis":
        yield from joined(values)
        yield "\n"
    elif form == "json":
        reduced = "" if modulus is None else f'"modulus": {to_text(modulus)}, '
        fields = (subject or {"sequence": "A393394"}).items()
        names = ", ".join(f'"{key}": {as_json(value)}' for key, value in fields)
        yield f'{{{names}, "offset": {start}, {reduced}"terms": ['
        for place, value in enumerate(values):
            yield (", " if place else "") + as_json(value)
        yield "]}\n"
    else:
        if form == "csv":
            yield "n,count\n" if subject else "n,b_n\n"
        separator = "," if form == "csv" else " "
        for n, value in enumerate(values, start):
            yield f"{n}{separator}{to_text(value)}\n"


def _entries(row: list[Any], first: int = 0) -> Iterator[tuple[int, ...]]:
    """Each count of some nested lists, after its indices."""
    for index, item in enumerate(row, first):
        yield from (
            (index, *rest) for rest in (_entries(item) if isinstance(item, list) else [(item,)])
        )


def _latex(rows: list[list[int]], column: str) -> Iterator[str]:
    width = max(map(len, rows))
    yield f"\\begin{{tabular}}{{r|{'r' * width}}}\n"
    yield " & ".join([f"$n \\backslash {column}$", *map(str, range(width))]) + " \\\\\n\\hline\n"
    for n, row in enumerate(rows):
        yield " & ".join(map(to_text, [n, *row])) + " \\\\\n"
    yield "\\end{tabular}\n"


def format_rows(
    rows: list[list[Any]], form: str, columns: str, is_centred: bool = False
) -> Iterator[str]:
    """As text, CSV, rows or LaTeX. `columns` has a letter for each index after n."""
    if form == "latex":
        yield from _latex(rows, columns)
    elif form == "rows":
        yield from (f"{n}: {''.join(joined(row))}".rstrip() + "\n" for n, row in enumerate(rows))
    else:
        separator = "," if form == "csv" else " "
        if form == "csv":
            yield f"n,{','.join(columns)},count\n"
        for n, row in enumerate(rows):
            for entry in _entries(row, 1 - n if is_centred else 0):
                yield separator.join(map(to_text, (n, *entry))) + "\n"
