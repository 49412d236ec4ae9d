"""Terms as text, in pieces, so that a large file is never held whole."""

from collections.abc import Iterable, Iterator, Mapping
from typing import TYPE_CHECKING

from sepder._files.digits import to_text

if TYPE_CHECKING:
    from fractions import Fraction

FORMATS = ("bfile", "csv", "json", "oeis")


def joined(numbers: "Iterable[int | Fraction]") -> Iterator[str]:
    for place, number in enumerate(numbers):
        yield (", " if place else "") + to_text(number)


def as_json(value: "str | int | Fraction") -> str:
    """JSON has no fractions, so they are strings."""
    if isinstance(value, str):
        return f'"{value}"'
    return to_text(value) if value.denominator == 1 else f'"{to_text(value)}"'


def format_terms(
    values: "Iterable[int | Fraction]",
    form: str,
    modulus: int | None = None,
    subject: "Mapping[str, str | int | Fraction] | None" = None,
) -> Iterator[str]:
    """Terms from n = 0 in one of FORMATS. Any but those of A393394 need a subject."""
    if form == "oeis":
        yield from joined(values)
        yield "\n"
    elif form == "json":
        reduced = "" if modulus is None else f'"modulus": {to_text(modulus)}, '
        fields = (subject or {"sequence": "A393394"}).items()
        names = ", ".join(f'"{key}": {as_json(value)}' for key, value in fields)
        yield f'{{{names}, "offset": 0, {reduced}"terms": ['
        for place, value in enumerate(values):
            yield (", " if place else "") + as_json(value)
        yield "]}\n"
    else:
        if form == "csv":
            yield "n,count\n" if subject else "n,b_n\n"
        separator = "," if form == "csv" else " "
        for n, value in enumerate(values):
            yield f"{n}{separator}{to_text(value)}\n"
