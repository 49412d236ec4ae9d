"""Terms as text, in pieces, so that a large file is never held whole."""

from collections.abc import Iterable, Iterator, Mapping

from sepder._files.digits import to_decimal

FORMATS = ("bfile", "csv", "json", "oeis")


def joined(numbers: Iterable[int], separator: str = ", ") -> Iterator[str]:
    for place, number in enumerate(numbers):
        yield (separator if place else "") + to_decimal(number)


def format_terms(
    values: Iterable[int],
    form: str,
    modulus: int | None = None,
    subject: Mapping[str, str | int] | None = None,
) -> Iterator[str]:
    """Terms from n = 0 in one of FORMATS. Any but those of A393394 need a subject."""
    if form == "oeis":
        yield from joined(values)
        yield "\n"
    elif form == "json":
        reduced = "" if modulus is None else f'"modulus": {to_decimal(modulus)}, '
        names = ", ".join(
            f'"{key}": "{value}"' if isinstance(value, str) else f'"{key}": {to_decimal(value)}'
            for key, value in (subject or {"sequence": "A393394"}).items()
        )
        yield f'{{{names}, "offset": 0, {reduced}"terms": ['
        yield from joined(values)
        yield "]}\n"
    else:
        if form == "csv":
            yield "n,count\n" if subject else "n,b_n\n"
        separator = "," if form == "csv" else " "
        for n, value in enumerate(values):
            yield f"{n}{separator}{to_decimal(value)}\n"
