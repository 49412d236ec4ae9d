"""prove."""

from __future__ import annotations

from argparse import Namespace
from typing import TYPE_CHECKING

import sepder
from sepder._classes.patterns import spelled
from sepder._cli import output
from sepder._cli.options import add_command, whole_number
from sepder._cli.subject import Subject, add_all, add_subject
from sepder._errors import NoProofError, SelfCheckError

if TYPE_CHECKING:
    from sepder._cli.options import Commands


def _check(path: str) -> str:
    import json

    from sepder._files.text import read_text
    from sepder.check_proof import check

    try:
        check(proof := json.loads(read_text(path)))
    except ArithmeticError as fault:
        raise SelfCheckError(f"the certificate fails: {fault}") from None
    except (AttributeError, LookupError, TypeError, ValueError) as error:
        raise ValueError(f"{path} is no certificate from prove ({error})") from None
    members = "".join(f" with {value} {name}" for name, value in proof["only"].items())
    return f"OK: it proves its generating function, for Av({spelled(proof['basis'])}){members}"


def prove(options: Namespace) -> int:
    """prove a class's generating function, or a lower bound on its growth rate"""
    from sepder.analysis._proving import reports

    write = output.writer(options.output)
    if options.check is not None:
        if options.basis or options.only or options.growth or options.slots or options.certificate:
            raise ValueError("--check takes only its file, which says what it proves")
        write([_check(options.check), "\n"])
        return 0
    if not options.basis:
        raise ValueError("prove needs a class, as in --basis 4321,3142")
    subject = Subject(options, "this studies {members} {name}")
    given = {name: getattr(options, name) for name in ("only", "growth", "slots", "certificate")}
    try:
        proof = sepder.prove(subject.keywords["basis"], **given)
    except NoProofError as reason:
        output.say(
            f"no proof: {reason}"
            + ", and prove --growth gives a bound" * (not subject.question.aspects)
        )
        return output.UNFINISHED
    formats = {"text": reports.as_text, "oeis": reports.for_the_oeis, "latex": reports.for_latex}
    if options.json:
        output.print_json({"proved": True} | vars(proof), write)
    else:
        write(line + "\n" for line in formats[options.format](proof))
    return 0


def add_commands(commands: Commands) -> None:
    parser = add_command(commands, "prove", prove, threads=False, engines=(), json=True)
    add_subject(parser, weight=False, fixed=False)
    add_all(parser)
    output.add_output(parser)
    meaning = "oeis and latex give lines to paste; default: text"
    parser.add_argument("--format", choices=("text", "oeis", "latex"), default="text", help=meaning)
    meaning = "write the automaton, with each state's meaning"
    parser.add_argument("--certificate", metavar="FILE", help=meaning)
    meaning = "instead, check such a file, with none of the code that made it"
    parser.add_argument("--check", metavar="FILE", help=meaning)
    meaning = "instead, prove a lower bound on the growth rate"
    parser.add_argument("--growth", action="store_true", help=meaning)
    meaning = "the most slots for that bound; the default takes a few seconds"
    parser.add_argument("--slots", type=whole_number, metavar="K", help=meaning)
