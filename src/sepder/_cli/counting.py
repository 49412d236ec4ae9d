"""count, terms, fixed-points and diagonals."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from itertools import chain
from typing import TYPE_CHECKING, Any

import sepder
from sepder._classes.schroder import KINDS
from sepder._cli import output
from sepder._cli.options import add_command, add_length, computing, whole_number
from sepder._cli.subject import Subject, add_subject
from sepder._counting.diagonals import ENGINE_NAMES as DIAGONAL_ENGINES
from sepder._files.digits import to_decimal, to_text
from sepder._files.writer import FORMATS, format_terms

if TYPE_CHECKING:
    from sepder._cli.options import Commands

_OEIS_DIGITS = 1000


@contextmanager
def _keywords(options: Namespace) -> Iterator[dict[str, Any]]:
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


def count(options: Namespace) -> None:
    """print b_N, the number of derangements of length N: separable, or in a class"""
    write, subject = output.writer(options.output), Subject(options)
    with _keywords(options) as keywords:
        write([to_text(sepder.count(options.n, **subject.keywords, **keywords)), "\n"])


def _note_long_terms(values: Iterable[int], form: str) -> None:
    limit = 10**_OEIS_DIGITS
    first = next((i for i, value in enumerate(values) if abs(value) >= limit), None)
    if form == "bfile" and first is not None:
        output.say(
            f"note: the OEIS takes terms of up to {_OEIS_DIGITS} digits in a b-file, "
            f"and the first longer one here has index {first}"
        )


def terms(options: Namespace) -> None:
    """print b_0 to b_N, by default as an OEIS b-file"""
    write, subject = output.writer(options.output), Subject(options)
    with _keywords(options) as keywords:
        values = sepder.terms(options.n, **subject.keywords, **keywords)
        write(format_terms(values, options.format, options.modulus, subject.fields))
    _note_long_terms(values, options.format)


def _table_lines(rows: list[list[int]], form: str, column: str, centred: bool) -> Iterator[str]:
    separator = "," if form == "csv" else " "
    if form == "csv":
        yield f"n,{column},count\n"
    for n, row in enumerate(rows):
        for place, value in enumerate(row, 1 - n if centred else 0):
            yield f"{n}{separator}{place}{separator}{to_decimal(value)}\n"


def fixed_points(options: Namespace) -> None:
    """print lines `n j count`: how many of length n <= N have j fixed points"""
    write, subject = output.writer(options.output), Subject(options)
    with _keywords(options) as keywords:
        rows = sepder.fixed_points(options.n, **subject.keywords, **keywords)
    if options.format == "json":
        reduced = {} if options.modulus is None else {"modulus": options.modulus}
        fields = {"class": subject.class_name, "n": options.n, **reduced, "rows": rows}
        output.print_json(fields, write)
    elif options.format in ("bfile", "oeis"):
        write(format_terms(chain.from_iterable(rows), options.format))
        _note_long_terms(chain.from_iterable(rows), options.format)
    else:
        write(_table_lines(rows, options.format, "j", centred=False))


def diagonals(options: Namespace) -> None:
    """print the paper's occupied counts, as lines `n k a(n,k)` for |k| < n <= N"""
    write, subject = output.writer(options.output), Subject(options)
    table = sepder.diagonals(options.n, options.kind, **subject.keywords, **computing(options))
    rows = [table.row(n) for n in range(table.n + 1)]
    if options.format == "json":
        output.print_json({**subject.fields, "n": table.n, "kind": table.kind, "rows": rows}, write)
    else:
        write(_table_lines(rows, options.format, "k", centred=True))


def _add_run(
    commands: Commands, name: str, run: Callable[[Namespace], None], **subject: bool
) -> ArgumentParser:
    parser = add_command(commands, name, run)
    add_length(parser)
    output.add_output(parser)
    add_subject(parser, **subject)
    parser.add_argument("--modulus", type=whole_number, metavar="M", help="reduce modulo M")
    parser.add_argument("--checkpoint", metavar="DIR", help="keep finished work here, and resume")
    parser.add_argument("--scheduler", metavar="ADDRESS", help="run on this Dask cluster")
    return parser


def add_commands(commands: Commands) -> None:
    _add_run(commands, "count", count)
    _add_run(commands, "terms", terms).add_argument("--format", choices=FORMATS, default="bfile")
    parser = _add_run(commands, "fixed-points", fixed_points, weight=False, fixed=False)
    meaning = "bfile and oeis read the triangle by rows"
    parser.add_argument("--format", choices=("text", *FORMATS), default="text", help=meaning)

    parser = add_command(commands, "diagonals", diagonals, engines=DIAGONAL_ENGINES)
    add_length(parser, "the greatest length")
    output.add_output(parser)
    add_subject(parser, weight=False, fixed=False)
    parser.add_argument("--kind", choices=KINDS, default="all", help="a, a+ or a-")
    parser.add_argument("--format", choices=("text", "csv", "json"), default="text")
