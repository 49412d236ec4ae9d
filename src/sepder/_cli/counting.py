"""count, terms and diagonals."""

from __future__ import annotations

from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import chain
from typing import TYPE_CHECKING, Any

import sepder
from sepder._classes.schroder import KINDS
from sepder._cli import output
from sepder._cli.options import add_command, add_length, computing, whole_number
from sepder._files.digits import to_decimal
from sepder._files.writer import FORMATS, format_terms

if TYPE_CHECKING:
    from sepder._cli.options import Commands


@contextmanager
def _keywords(options: Namespace) -> Iterator[dict[str, Any]]:
    keywords = computing(options) | {"modulus": options.modulus, "checkpoint": options.checkpoint}
    if options.scheduler is None:
        yield keywords
        return
    import logging

    from sepder._modular import cluster

    logging.disable(logging.ERROR)  # Dask logs tracebacks for what we report in one line
    try:
        with cluster.connect(options.scheduler) as client:
            yield keywords | {"executor": client}
    finally:
        logging.disable(logging.NOTSET)


def count(options: Namespace) -> None:
    """print b_N, the number of separable derangements of length N"""
    write = output.writer(options.output)
    with _keywords(options) as keywords:
        write([to_decimal(sepder.count(options.n, **keywords)), "\n"])


def terms(options: Namespace) -> None:
    """print b_0 to b_N, by default as an OEIS b-file"""
    write = output.writer(options.output)
    with _keywords(options) as keywords:
        write(format_terms(sepder.terms(options.n, **keywords), options.format, options.modulus))


def diagonals(options: Namespace) -> None:
    """print the paper's occupied counts, as lines `n k a(n,k)` for |k| < n <= N"""
    write = output.writer(options.output)
    table = sepder.diagonals(options.n, options.kind, **computing(options))
    rows = [table.row(n) for n in range(table.n + 1)]
    if options.format == "json":
        output.print_json({"n": table.n, "kind": table.kind, "rows": rows}, write)
        return
    header, separator = ("n,k,count\n", ",") if options.format == "csv" else ("", " ")
    lines = (
        f"{n}{separator}{k}{separator}{to_decimal(value)}\n"
        for n, row in enumerate(rows)
        for k, value in enumerate(row, 1 - n)
    )
    write(chain([header], lines))


def add_commands(commands: Commands) -> None:
    for name, run in (("count", count), ("terms", terms)):
        parser = add_command(commands, name, run)
        add_length(parser)
        output.add_output(parser)
        parser.add_argument("--modulus", type=whole_number, metavar="M", help="reduce modulo M")
        parser.add_argument("--checkpoint", metavar="DIR", help="keep passes here, and resume")
        parser.add_argument("--scheduler", metavar="ADDRESS", help="run on this Dask cluster")
    parser.add_argument("--format", choices=FORMATS, default="bfile")

    parser = add_command(commands, "diagonals", diagonals, engines=("auto", "fmpz"))
    add_length(parser, "the greatest length")
    output.add_output(parser)
    parser.add_argument("--kind", choices=KINDS, default="all", help="a, a+ or a-")
    parser.add_argument("--format", choices=("text", "csv", "json"), default="text")
