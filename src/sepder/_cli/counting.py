"""count, terms, fixed-points, distribution and diagonals."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from collections.abc import Callable, Iterable
from itertools import chain
from typing import TYPE_CHECKING, Any

import sepder
from sepder._classes.schroder import KINDS
from sepder._cli import output
from sepder._cli.options import (
    add_command,
    add_length,
    add_running,
    computing,
    running,
    shows_progress,
    whole_number,
)
from sepder._cli.subject import Subject, add_by, add_subject
from sepder._counting.diagonals import ENGINE_NAMES as DIAGONAL_ENGINES
from sepder._counting.terms import each_term
from sepder._files.digits import to_text
from sepder._files.writer import FORMATS, ROW_FORMATS, format_rows, format_terms

if TYPE_CHECKING:
    from sepder._cli.options import Commands

_OEIS_DIGITS = 1000


def count(options: Namespace) -> None:
    """print how many members of length N a class has"""
    write, subject = output.writer(options.output), Subject(options)
    with running(options) as keywords:
        write([to_text(sepder.count(options.n, **subject.keywords, **keywords)), "\n"])


def _note_long_terms(values: Iterable[int], form: str, start: int = 0) -> None:
    limit = 10**_OEIS_DIGITS
    first = next((i for i, value in enumerate(values, start) if abs(value) >= limit), None)
    if form == "bfile" and first is not None:
        output.say(
            f"note: the OEIS takes terms of up to {_OEIS_DIGITS} digits in a b-file, "
            f"and the first longer one here has index {first}"
        )


def terms(options: Namespace) -> None:
    """print those numbers for each length up to N, by default as an OEIS b-file"""
    write, subject, start = output.writer(options.output), Subject(options), options.start
    if start > options.n:
        raise ValueError("--start must be at most N")
    form, name, values = options.format, "count" if subject.fields else "b_n", list[Any]()
    is_live = write is output.to_stdout and form in ("bfile", "csv")

    def hear(value: Any) -> None:
        values.append(value)
        if is_live and (n := len(values) - 1) >= start:
            lines = list(format_terms([value], form, n, name))
            output.at_once(lines if n == start else lines[-1:], shows_progress(options))

    with running(options) as keywords:
        try:
            each_term(options.n, subject.keywords | keywords, hear)
        except (KeyboardInterrupt, MemoryError, RuntimeError):
            if values[start:] and not is_live:  # so that finished work is not lost
                output.to_stdout(format_terms(values[start:], "bfile", start))
            raise
    if form == "json":
        reduced = {} if options.modulus is None else {"modulus": options.modulus}
        named = subject.fields or {"sequence": "A393394"}
        output.print_json({**named, "offset": start, **reduced, "terms": values[start:]}, write)
    elif not is_live:
        write(format_terms(values[start:], form, start, name))
    _note_long_terms(values[start:], form, start)


def _write_rows(
    options: Namespace, subject: Subject, write: output.Write, rows: list[list[Any]], columns: str
) -> None:
    if options.format == "json":
        reduced = {} if options.modulus is None else {"modulus": options.modulus}
        fields = {"class": subject.class_name, **subject.fields, "n": options.n, **reduced}
        output.print_json(fields | {"rows": rows}, write)
    elif options.format in ("bfile", "oeis"):
        write(format_terms(chain.from_iterable(rows), options.format))
        _note_long_terms(chain.from_iterable(rows), options.format)
    else:
        write(format_rows(rows, options.format, columns))


def fixed_points(options: Namespace) -> None:
    """print lines `n j count`: how many of length n <= N have j fixed points"""
    write, subject = output.writer(options.output), Subject(options, by=["fixed-points"])
    with running(options) as keywords:
        rows = sepder.fixed_points(options.n, **subject.keywords, **keywords)
    _write_rows(options, subject, write, rows, "j")


def distribution(options: Namespace) -> None:
    """print lines `n k count`: how many of length n <= N have each value k of a statistic"""
    write, subject = output.writer(options.output), Subject(options)
    if len(subject.by) > 1 and options.format not in ("text", "csv", "json"):
        raise ValueError(
            f"a joint distribution is no triangle, so it has no format {options.format}"
        )
    with running(options) as keywords:
        rows = sepder.distribution(options.n, subject.by, **subject.keywords, **keywords)
    _write_rows(options, subject, write, rows, "jk"[2 - len(subject.by) :])


def diagonals(options: Namespace) -> None:
    """print the paper's occupied counts, as lines `n k a(n,k)` for |k| < n <= N"""
    write, subject = (
        output.writer(options.output),
        Subject(options, "this counts the occupied diagonals in {name}", {"weight": 0}),
    )
    table = sepder.diagonals(options.n, options.kind, **subject.keywords, **computing(options))
    rows = [table.row(n) for n in range(table.n + 1)]
    if options.format == "json":
        output.print_json({**subject.fields, "n": table.n, "kind": table.kind, "rows": rows}, write)
    else:
        write(format_rows(rows, options.format, "k", is_centred=True))


def _add_run(commands: Commands, name: str, run: Callable[[Namespace], None]) -> ArgumentParser:
    parser = add_command(commands, name, run)
    add_length(parser)
    output.add_output(parser)
    add_subject(parser)
    add_running(parser)
    return parser


def add_commands(commands: Commands) -> None:
    _add_run(commands, "count", count)
    parser = _add_run(commands, "terms", terms)
    parser.add_argument("--format", choices=FORMATS, default="bfile")
    meaning = "the first length to print; default: 0"
    parser.add_argument("--start", type=whole_number, default=0, metavar="N", help=meaning)
    for name, run in (("fixed-points", fixed_points), ("distribution", distribution)):
        parser = _add_run(commands, name, run)
        meaning = "rows has a line for each n; bfile and oeis read the triangle by rows"
        parser.add_argument("--format", choices=ROW_FORMATS, default="text", help=meaning)
    add_by(parser, required=True)

    parser = add_command(commands, "diagonals", diagonals, engines=DIAGONAL_ENGINES)
    add_length(parser, "the greatest length")
    output.add_output(parser)
    add_subject(parser, weight=False, fixed=False, only=False)
    parser.add_argument("--kind", choices=KINDS, default="all", help="a, a+ or a-")
    parser.add_argument("--format", choices=("text", "csv", "json"), default="text")
