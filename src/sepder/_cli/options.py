"""Arguments that several commands share."""

from __future__ import annotations

import argparse
import re
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from math import log10
from typing import TYPE_CHECKING, Any

from sepder._cli.slips import Once
from sepder._counting.engines import ENGINE_NAMES
from sepder._counting.shapes import MAX_STEP
from sepder._files.digits import from_decimal

if TYPE_CHECKING:
    from fractions import Fraction

    Commands = argparse._SubParsersAction[Any]

_MAX_DIGITS = 200_000
_PLAIN = r"[0-9]+(?:_[0-9]+)*|[1-9][0-9]{0,2}(?:,[0-9]{3})+"
_SCIENTIFIC = r"([0-9]+)(?:\.([0-9]*))?[eE]\+?([0-9]{1,9})([-+][0-9]+)?"
_POWER = r"(?:([0-9]+)\*)?([0-9]+)(?:\^|\*\*)([0-9]{1,9})([-+][0-9]+)?"


def whole_number(text: str) -> int:
    """3000, 3,000, 3_000, 3e3, 10^3, 3*10^3, 1e9+7 or 2^61-1, exactly."""
    word = re.sub(r" *([-+*^]) *", r"\1", text.strip()).removeprefix("+")
    shown = repr(text if len(text) < 40 else f"{text[:37]}...")
    if re.fullmatch(_PLAIN, word):
        return from_decimal(re.sub("[,_]", "", word))
    if match := re.fullmatch(_SCIENTIFIC, word):
        decimals = (match[2] or "").rstrip("0")
        factor, base, exponent, addend = (
            match[1] + decimals,
            "10",
            int(match[3]) - len(decimals),
            match[4] or "0",
        )
    elif match := re.fullmatch(_POWER, word):
        factor, base, exponent, addend = match[1] or "1", match[2], int(match[3]), match[4] or "0"
    else:
        cause = "is negative" if re.match(r"-[0-9]", word) else "is not a whole number"
        raise argparse.ArgumentTypeError(f"{shown} {cause}; try 3000, 3,000, 3e3 or 10^3")
    if exponent < 0:
        raise argparse.ArgumentTypeError(f"{shown} is not a whole number")
    if exponent * log10(from_decimal(base) or 1) > _MAX_DIGITS:
        raise argparse.ArgumentTypeError(f"{shown} is far past the maximum")
    power: int = from_decimal(base) ** exponent
    return from_decimal(factor) * power + from_decimal(addend)


def signed_number(text: str) -> int:
    """A whole number, or its negative. As usual, -2^4 is -16."""
    word = text.strip().replace("\N{MINUS SIGN}", "-")
    if not word.startswith("-"):
        return whole_number(word)
    power, addend = re.split(r"(?<![eE])(?=[-+])|$", word[1:], maxsplit=1)
    if not re.fullmatch(r"([-+] *[0-9]{1,99})?", addend):
        raise argparse.ArgumentTypeError(f"{text[:40]!r} is not an integer")
    return -whole_number(power) + int(addend.replace(" ", "") or 0)


def rational_number(text: str) -> int | Fraction:
    """An integer as above, a fraction such as 1/2, or a decimal such as 2.5, exactly."""
    with suppress(argparse.ArgumentTypeError):
        return signed_number(text)
    from fractions import Fraction

    word = text.strip().replace("\N{MINUS SIGN}", "-")
    if re.fullmatch(r"[-+]?([0-9]{1,99}\.?|\.[0-9])[0-9]{0,99}([eE][-+]?[0-9]{1,3})?", word):
        return Fraction(word)
    top, slash, bottom = word.partition("/")
    if slash and re.fullmatch(r"[-+]?[0-9]+ */ *0*[1-9][0-9]*(\^[0-9]+)?", word):
        return Fraction(signed_number(top), whole_number(bottom))
    if "^" in word or re.search("[0-9][eE]", word):
        signed_number(text)  # which knows why
    raise argparse.ArgumentTypeError(f"{text[:40]!r} is not a number such as 3, -1, 1/2 or 2.5")


def add_command(
    commands: Commands,
    name: str,
    run: Callable[[argparse.Namespace], int | None],
    *,
    threads: bool = True,
    engines: Sequence[str] = ENGINE_NAMES,
    json: bool = False,
) -> argparse.ArgumentParser:
    """The docstring of `run` is the command's help."""
    parser: argparse.ArgumentParser = commands.add_parser(
        name, description=run.__doc__, allow_abbrev=False
    )
    parser.set_defaults(run=run)
    parser.register("action", None, Once)
    # So that -1e3 is a value, as -1000 is, and not an unknown option.
    parser._negative_number_matcher = re.compile(r"-\.?[0-9]")
    parser.add_argument("-q", "--quiet", action="store_true", help="show no progress bar")
    if threads:
        parser.add_argument(
            "--threads",
            type=whole_number,
            metavar="T",
            help="default: OMP_NUM_THREADS, or all CPUs",
        )
    if engines:
        parser.add_argument(
            "--engine",
            choices=engines,
            default="auto",
            help="default: the best; fmpz is the paper's",
        )
    if json:
        parser.add_argument("--json", action="store_true", help="print JSON")
    return parser


def add_length(parser: argparse.ArgumentParser, meaning: str = "the length") -> None:
    parser.add_argument("n", metavar="N", type=whole_number, help=meaning)


def shows_progress(options: argparse.Namespace) -> bool:
    return not options.quiet and sys.stderr.isatty()


def computing(options: argparse.Namespace) -> dict[str, Any]:
    """The keywords that every function which computes terms takes."""
    return {
        "threads": options.threads,
        "engine": options.engine,
        "progress": shows_progress(options),
    }


def add_terms(
    parser: argparse.ArgumentParser, length: str | None = "count up to this length"
) -> None:
    if length:
        parser.add_argument("n", metavar="N", type=whole_number, nargs="?", help=length)
    parser.add_argument("--terms", metavar="FILE", help="take terms from a file; - for stdin")
    add_start(parser)


def add_start(parser: argparse.ArgumentParser) -> None:
    meaning = "the first n, for terms without indices"
    parser.add_argument("--start", type=whole_number, metavar="N", help=meaning)


def add_step(parser: argparse.ArgumentParser) -> None:
    meaning = "take every S-th length from --start on, and number those by ones"
    steps = range(1, MAX_STEP + 1)
    parser.add_argument(
        "--step", type=whole_number, choices=steps, default=1, metavar="S", help=meaning
    )


def given_terms(options: argparse.Namespace) -> Any:
    """What `terms=` gets: the file's name, or with --start, its contents."""
    if options.start is None:
        return options.terms
    if options.terms is None:
        raise ValueError("--start says where a file starts, so it needs --terms")
    from sepder._files import sources

    return sources.starting_at(sources.load_document(options.terms), options.start)


def add_running(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--modulus", type=whole_number, metavar="M", help="reduce modulo M")
    parser.add_argument("--checkpoint", metavar="DIR", help="keep finished work here, and resume")
    parser.add_argument("--scheduler", metavar="ADDRESS", help="run on this Dask cluster")


@contextmanager
def running(options: argparse.Namespace) -> Iterator[dict[str, Any]]:
    """The keywords of `computing`, and those for the options of `add_running`."""
    keywords = computing(options) | {"modulus": options.modulus, "checkpoint": options.checkpoint}
    if options.scheduler is None:
        yield keywords
        return
    import logging

    from sepder._runs import cluster

    logging.disable(logging.ERROR)  # Dask logs tracebacks for what we report in one line
    try:
        with cluster.connect(options.scheduler) as client:
            yield keywords | {"executor": client}
    finally:
        logging.disable(logging.NOTSET)
