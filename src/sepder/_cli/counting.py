"""count, terms, fixed-points, distribution and diagonals."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from itertools import count as count_from
from typing import TYPE_CHECKING, Any

import sepder
from sepder._classes.schroder import KINDS
from sepder._cli import output
from sepder._cli.options import (
    add_command,
    add_length,
    add_running,
    add_step,
    computing,
    running,
    shows_progress,
    whole_number,
)
from sepder._cli.subject import Subject, add_by, add_subject
from sepder._counting.diagonals import ENGINE_NAMES as DIAGONAL_ENGINES
from sepder._counting.shapes import Shape
from sepder._counting.terms import each_term
from sepder._files.digits import to_text
from sepder._files.writer import (
    FORMATS,
    OEIS_DIGITS,
    ROW_FORMATS,
    format_rows,
    format_terms,
    held_by_the_oeis,
)

if TYPE_CHECKING:
    from sepder._cli.options import Commands


def count(options: Namespace) -> None:
    """print how many members of length N a class has"""
    write, subject = output.writer(options.output), Subject(options)
    with running(options) as keywords:
        write([to_text(sepder.count(options.n, **subject.keywords, **keywords)), "\n"])


def _for_the_oeis(values: list[Any], form: str, start: int) -> list[Any]:
    """Those that the format holds. It notes what the OEIS would not take."""
    if form not in ("bfile", "oeis"):
        return values
    if any(value.denominator > 1 for value in values):
        output.say("note: the OEIS takes only integers, and some of these terms are fractions")
    limit = 10**OEIS_DIGITS
    first = next((i for i, value in enumerate(values, start) if abs(value) >= limit), None)
    if form == "bfile" and first is not None:
        output.say(
            f"note: the OEIS takes terms of up to {OEIS_DIGITS} digits in a b-file, "
            f"and the first longer one here has index {first}"
        )
    held = held_by_the_oeis(values)
    if form == "bfile" or held >= len(values):
        return values
    output.say(
        f"note: an OEIS entry holds these {held} terms; the rest go in a b-file, by --format bfile"
    )
    return values[:held]


def _start(options: Namespace) -> int:
    if options.start > options.n:
        raise ValueError("--start must be at most N")
    return int(options.start)


def terms(options: Namespace) -> None:
    """print those numbers for each length up to N, by default as an OEIS b-file"""
    write, subject = output.writer(options.output), Subject(options)
    shape, heard = Shape(_start(options), options.step), count_from(0)
    form, name, values = options.format, "count" if subject.fields else "b_n", list[Any]()
    is_live, start = (
        write is output.to_stdout and form in ("bfile", "csv"),
        shape.first // shape.step,
    )
    spacing = {"lengths": shape.lengths} if shape.step > 1 else {}
    output.preface[0] += f"; term n is for the length {shape.lengths}" * bool(spacing)

    def hear(value: Any) -> None:
        if next(heard) in range(shape.first, options.n + 1, shape.step):
            values.append(value)
            if is_live:
                lines = list(format_terms([value], form, start + len(values) - 1, name))
                output.at_once(lines[-1:] if values[1:2] else lines, shows_progress(options))

    with running(options) as keywords:
        try:
            each_term(options.n, subject.keywords | keywords, hear)
        except (KeyboardInterrupt, MemoryError, RuntimeError):
            if values and not is_live:  # so that finished work is not lost
                output.to_stdout(format_terms(values, "bfile", start))
            raise
    held = _for_the_oeis(values, form, start)
    if form == "json":
        reduced = {} if options.modulus is None else {"modulus": options.modulus}
        named = subject.fields or {"sequence": "A393394"}
        output.print_json({**named, **spacing, "offset": start, **reduced, "terms": values}, write)
    elif not is_live:
        write(format_terms(held, form, start, name))


def _write_rows(
    options: Namespace, subject: Subject, write: output.Write, rows: list[list[Any]], columns: str
) -> None:
    form, start, rows = options.format, options.start, rows[options.start :]
    if form == "json":
        reduced = {} if options.modulus is None else {"modulus": options.modulus}
        fields = {"class": subject.class_name, **subject.fields, "n": options.n, **reduced}
        output.print_json(fields | ({"offset": start} if start else {}) | {"rows": rows}, write)
    elif form in ("bfile", "oeis"):
        values = [value for row in rows for value in row or [0]]  # as the OEIS has an empty row
        write(format_terms(_for_the_oeis(values, form, start), form, start))
    else:
        write(format_rows(rows, form, columns, start, title=subject.drawn))


def fixed_points(options: Namespace) -> None:
    """print lines `n j count`: how many of length n <= N have j fixed points"""
    write, subject = output.writer(options.output), Subject(options, by=["fixed-points"])
    _start(options)
    with running(options) as keywords:
        rows = sepder.fixed_points(options.n, **subject.keywords, **keywords)
    _write_rows(options, subject, write, rows, "j")


def distribution(options: Namespace) -> None:
    """print lines `n k count`: how many of length n <= N have each value k of a statistic"""
    write, subject = output.writer(options.output), Subject(options)
    if options.shape and (
        len(subject.by) > 1 or options.modulus or options.format not in ("text", "json")
    ):
        raise ValueError("--shape takes one statistic, no modulus, and the format text or json")
    if len(subject.by) > 1 and options.format in ("bfile", "oeis", "rows"):
        raise ValueError(
            f"a joint distribution is no triangle, so it has no format {options.format}"
        )
    _start(options)
    with running(options) as keywords:
        rows = sepder.distribution(options.n, subject.by, **subject.keywords, **keywords)
    if not options.shape:
        _write_rows(options, subject, write, rows, "jk"[2 - len(subject.by) :])
        return
    found = sepder.analysis.shape(rows[options.start :], start=options.start)
    if options.format == "json":
        output.print_json(subject.fields | vars(found), write)
    else:
        write([str(found), "\n"])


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
    if run is not count:
        meaning = "the first length to print, and a b-file's first index; default: 0"
        parser.add_argument("--start", type=whole_number, default=0, metavar="N", help=meaning)
    return parser


def add_commands(commands: Commands) -> None:
    _add_run(commands, "count", count)
    parser = _add_run(commands, "terms", terms)
    parser.add_argument("--format", choices=FORMATS, default="bfile")
    add_step(parser)
    for name, run in (("fixed-points", fixed_points), ("distribution", distribution)):
        parser = _add_run(commands, name, run)
        meaning = "rows has a line for each n; bfile and oeis read the triangle by rows"
        parser.add_argument("--format", choices=ROW_FORMATS, default="text", help=meaning)
    add_by(parser, required=True)
    meaning = "instead, say if each row is symmetric, unimodal, log-concave and real-rooted"
    parser.add_argument("--shape", action="store_true", help=meaning)

    parser = add_command(commands, "diagonals", diagonals, engines=DIAGONAL_ENGINES)
    add_length(parser, "the greatest length")
    output.add_output(parser)
    add_subject(parser, weight=False, fixed=False, only=False)
    parser.add_argument("--kind", choices=KINDS, default="all", help="a, a+ or a-")
    parser.add_argument("--format", choices=("text", "csv", "json"), default="text")
