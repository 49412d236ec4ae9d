"""Where results go: stdout or a file, as ASCII with LF on every system."""

import argparse
import sys
from collections.abc import Callable, Iterable, Iterator
from typing import Any

from sepder._files.writer import as_json

Write = Callable[[Iterable[str]], None]


def add_output(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("-o", "--output", metavar="FILE", help="write here, atomically")


def on_terminal(options: argparse.Namespace) -> bool:
    return options.output in (None, "-") and sys.stdout.isatty()


def to_stdout(pieces: Iterable[str]) -> None:
    sys.stdout.flush()
    for piece in pieces:
        data = piece.encode("ascii")
        while data:  # under python -u, a write may stop short without an error
            data = data[sys.stdout.buffer.write(data) :]


def writer(path: str | None) -> Write:
    """Call this before the work starts: it finds out whether the file can be written."""
    if path is None or path == "-":
        return to_stdout
    from sepder._files import atomic

    atomic.check_writable(path)
    return lambda pieces: atomic.write_atomically(path, (piece.encode("ascii") for piece in pieces))


def _json_pieces(data: Any) -> Iterator[str]:
    """The json module refuses integers past Python's digit limit."""
    import json

    if isinstance(data, dict):
        yield "{"
        for place, (key, value) in enumerate(data.items()):
            yield f"{', ' if place else ''}{json.dumps(str(key))}: "
            yield from _json_pieces(value)
        yield "}"
    elif isinstance(data, list | tuple):
        yield "["
        for place, item in enumerate(data):
            yield ", " if place else ""
            yield from _json_pieces(item)
        yield "]"
    elif hasattr(data, "__dataclass_fields__"):
        yield from _json_pieces(vars(data))
    else:
        is_exact = hasattr(data, "denominator") and not isinstance(data, bool)
        yield as_json(data) if is_exact else json.dumps(data, allow_nan=False)


def print_json(data: object, write: Write = to_stdout) -> None:
    from itertools import chain

    write(chain(_json_pieces(data), "\n"))


def print_fields(fields: dict[str, object]) -> None:
    width = max(map(len, fields)) + 2
    for name, value in fields.items():
        print(f"{name + ':':<{width}}{value}")


def say(message: str) -> None:
    print(f"sepder: {message}", file=sys.stderr, flush=True)


def duration(seconds: float) -> str:
    for unit, size in (("years", 365 * 86400), ("days", 86400), ("h", 3600), ("min", 60)):
        if seconds >= 2 * size:
            return (
                f"{seconds / size:.1f} {unit}" if seconds < 1e11 else f"{seconds / size:.1e} {unit}"
            )
    return f"{seconds:.3g} s"


def supported(value: float, error: float, most: int = 10) -> str:
    """A value to the last decimal place, at most `most`, whose unit is at least twice its error."""
    from math import floor, log10

    places = min(floor(-log10(2 * error)), most) if error else most
    return f"{round(value, places) + 0.0:.{max(places, 0)}f}"


def with_error(value: float, error: float) -> str:
    """Both end at the error's first digit, and the error covers the rounding."""
    shown = supported(value, error / 20) if error else supported(value, 0)
    places = len(shown.partition(".")[2])
    covering = error + abs(float(shown) - value) + 0.5 * 10**-places
    return f"{shown} +- {covering:.{places}f}"
