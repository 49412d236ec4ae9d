"""guess."""

from __future__ import annotations

from argparse import Namespace
from typing import TYPE_CHECKING

import sepder
from sepder._cli import output
from sepder._cli.options import add_command, add_terms, computing, given_terms, whole_number
from sepder._cli.subject import Subject, add_subject

if TYPE_CHECKING:
    from sepder._cli.options import Commands


def guess(options: Namespace) -> None:
    """look for a recurrence, a differential equation and an algebraic equation"""
    given = {name: getattr(options, name) for name in ("surplus", "extend")}
    given = {name: value for name, value in given.items() if value is not None}
    subject = Subject(options)
    keywords = subject.keywords | given | computing(options)
    write = output.writer(options.output)
    found = sepder.analysis.guess(options.n, terms=given_terms(options), **keywords)
    if options.json:
        output.print_json(subject.fields | vars(found), write)
        return
    from sepder.analysis._guessing import reports

    formats = {
        "text": reports.as_text,
        "oeis": reports.for_the_oeis,
        "latex": reports.for_latex,
        "bfile": reports.as_bfile,
    }
    is_extended = options.extend is not None and write is not output.to_stdout
    form = options.format or ("bfile" if is_extended else "text")
    write(line + "\n" for line in formats[form](found))
    if not any(reports.quoted(found)) and (form != "text" or options.extend is not None):
        output.say("no equation was found, so there is no formula, and no further term")
    elif found.scale > 1 and form != "text":
        output.say(f"here a(n) is the sum at length n times {found.scale}^n, which makes it whole")


def add_commands(commands: Commands) -> None:
    parser = add_command(commands, "guess", guess, json=True)
    add_terms(parser)
    add_subject(parser)
    output.add_output(parser)
    parser.add_argument("--surplus", type=whole_number, help="spare equations; default: 10")
    meaning = "conjecture the further terms up to this n, from an equation that is found"
    parser.add_argument("--extend", type=whole_number, metavar="N", help=meaning)
    parser.add_argument(
        "--format",
        choices=("text", "oeis", "latex", "bfile"),
        help="oeis and latex give lines to paste; default: text, or with --extend and -o, bfile",
    )
