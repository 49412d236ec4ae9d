"""Where results go: stdout or a file, as ASCII with LF on every system."""

import argparse
import sys
from collections.abc import Callable, Iterable
from typing import Any

from sepder._files.digits import to_text

Write = Callable[[Iterable[str]], None]

UNFINISHED = 3  # the exit status of work that is of use, but stopped short
# What the command counts. It is said once the work is accepted, so that a refusal stands alone.
preface: list[str] = []


def add_output(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("-o", "--output", metavar="FILE", help="write here, atomically")


def on_terminal(options: argparse.Namespace) -> bool:
    return options.output in (None, "-") and sys.stdout.isatty()


def to_stdout(pieces: Iterable[str]) -> None:
    say()
    sys.stdout.flush()
    for piece in pieces:
        data = piece.encode("ascii")
        while data:  # under python -u, a write may stop short without an error
            data = data[sys.stdout.buffer.write(data) :]


def at_once(lines: Iterable[str], has_bar: bool) -> None:
    if has_bar:
        print("\r\x1b[K", end="", file=sys.stderr, flush=True)  # the bar draws itself again
    to_stdout(lines)
    sys.stdout.flush()


def writer(path: str | None, is_endless: bool = False) -> Write:
    """Call this before the work starts: it finds out whether the file can be written."""
    if path is None or path == "-":
        return to_stdout
    from sepder._files import atomic

    atomic.check_writable(path)

    def write(pieces: Iterable[str]) -> None:
        kept = pieces if is_endless else list(pieces)
        try:
            atomic.write_atomically(path, (piece.encode("ascii") for piece in kept))
        except OSError:
            to_stdout([] if is_endless else kept)  # so that finished work is not lost
            raise

    return write


def _plain(value: Any) -> object:
    """JSON has no fractions, so they are strings."""
    if hasattr(value, "denominator"):
        return value.numerator if value.denominator == 1 else to_text(value)
    return vars(value)


def print_json(data: object, write: Write = to_stdout) -> None:
    import json

    limit = sys.get_int_max_str_digits()
    sys.set_int_max_str_digits(0)
    try:
        write([json.dumps(data, allow_nan=False, default=_plain), "\n"])
    finally:
        sys.set_int_max_str_digits(limit)


def print_fields(fields: dict[str, object]) -> None:
    width = max(map(len, fields)) + 2
    for name, value in fields.items():
        print(f"{name + ':':<{width}}{value}")


def say(*messages: str) -> None:
    for message in (*preface, *messages):
        print(f"sepder: {message}", file=sys.stderr, flush=True)
    preface.clear()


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
