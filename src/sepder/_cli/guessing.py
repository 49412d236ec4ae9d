"""guess and entry."""

from __future__ import annotations

import os
from argparse import Namespace
from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING, Any

import sepder
from sepder._cli import output
from sepder._cli.options import (
    add_command,
    add_length,
    add_step,
    add_terms,
    computing,
    whole_number,
)
from sepder._cli.subject import Subject, add_by, add_subject

if TYPE_CHECKING:
    from sepder._cli.options import Commands


def guess(options: Namespace) -> None:
    """look for a recurrence, a differential equation and an algebraic equation"""
    given = {
        name: getattr(options, name) for name in ("terms", "start", "step", "surplus", "extend")
    }
    given = {name: value for name, value in given.items() if value is not None}
    subject, write = Subject(options), output.writer(options.output)
    if subject.by and options.format == "bfile":
        raise ValueError("a guess by a statistic has no format bfile")
    keywords: dict[str, Any] = (
        subject.keywords | given | computing(options) | {"by": subject.by or None}
    )
    found: Any = sepder.analysis.guess(options.n, **keywords)
    if options.json:
        output.print_json(subject.fields | vars(found), write)
        return
    from sepder.analysis._guessing import reports

    formats: dict[str, tuple[Callable[[Any], Iterable[str]], ...]] = {
        "text": (reports.as_text, reports.table_as_text),
        "oeis": (reports.for_the_oeis, reports.table_for_the_oeis),
        "latex": (reports.for_latex, reports.table_for_latex),
        "bfile": (reports.as_bfile,),
    }
    is_extended = options.extend is not None and write is not output.to_stdout
    form = options.format or ("bfile" if is_extended else "text")
    title = ["% The patterns need \\usepackage{tikz}.", f"For {subject.drawn}:"]
    lines = [
        *title * (form == "latex" and bool(subject.drawn)),
        *formats[form][bool(subject.by)](found),
    ]
    write(line + "\n" for line in lines)
    is_found = found.equation if subject.by else any(reports.quoted(found))
    if not is_found and (form != "text" or options.extend is not None):
        output.say("no equation was found, so there is no formula, and no further term")
    elif not subject.by and found.scale > 1 and form != "text":
        output.say(f"here a(n) is the sum at length n times {found.scale}^n, which makes it whole")


def entry(options: Namespace) -> None:
    """write a draft of an OEIS entry, and then its b-file"""
    subject, write = Subject(options), output.writer(options.output)
    write_bfile = None if options.bfile is None else output.writer(options.bfile)
    if write_bfile and os.path.abspath(options.bfile) == os.path.abspath(options.output or "-"):
        raise ValueError("the draft and its b-file need two different files")
    given = {"by": subject.by or None, "start": options.start, "step": options.step}
    found = sepder.analysis.entry(options.n, **given, **subject.keywords, **computing(options))
    if write_bfile:
        write_bfile([found.bfile])
    write([found.draft, *["\n# The b-file:\n", found.bfile] * (not write_bfile)])


def add_commands(commands: Commands) -> None:
    parser = add_command(commands, "guess", guess, json=True)
    add_terms(parser)
    add_step(parser)
    add_subject(parser)
    add_by(parser)
    output.add_output(parser)
    parser.add_argument("--surplus", type=whole_number, help="spare equations; default: 10")
    meaning = "conjecture the further terms up to this n, from an equation that is found"
    parser.add_argument("--extend", type=whole_number, metavar="N", help=meaning)
    parser.add_argument(
        "--format",
        choices=("text", "oeis", "latex", "bfile"),
        help="oeis and latex give lines to paste; default: text, or with --extend and -o, bfile",
    )

    parser = add_command(commands, "entry", entry)
    add_length(parser, "the last length of its b-file")
    meaning = "the first length; default: 0"
    parser.add_argument("--start", type=whole_number, default=0, metavar="N", help=meaning)
    add_step(parser)
    add_subject(parser)
    add_by(parser)
    output.add_output(parser)
    parser.add_argument("--bfile", metavar="FILE", help="write the b-file here instead")
