"""plan and verify."""

from __future__ import annotations

from argparse import Namespace
from typing import TYPE_CHECKING

import sepder
from sepder._cli import output
from sepder._cli.options import add_command, add_length, computing
from sepder._cli.subject import Subject, add_subject
from sepder._files.digits import to_decimal

if TYPE_CHECKING:
    from sepder._cli.options import Commands

_SPREADSHEET_DIGITS = 15


def _duration(seconds: float) -> str:
    for unit, size in (("days", 86400), ("h", 3600), ("min", 60)):
        if seconds >= 2 * size:
            return f"{seconds / size:.1f} {unit}"
    return f"{seconds:.3g} s"


def plan(options: Namespace) -> None:
    """estimate the passes, memory and time of `terms N`"""
    from sepder._runtime.memory import describe
    from sepder._runtime.threads import usable_cpus

    subject = Subject(options)
    found = sepder.plan(options.n, **subject.keywords, threads=options.threads)
    if options.json:
        output.print_json(subject.fields | vars(found))
        return
    imagined = ", on more CPUs than this machine has" * (found.threads > usable_cpus())
    available = f"{describe(found.available_memory)} is available"
    output.print_fields(
        {
            "n": found.n,
            "threads": f"{found.threads} ({found.simd})",
            "passes": f"{found.passes}, {found.passes_in_flight} at a time",
            "pass on one thread": f"{describe(found.pass_memory)}, {_duration(found.pass_seconds)}",
            "memory": f"{describe(found.memory)} ({available})"
            + ("" if found.passes_in_flight else ": this does not fit here"),
            "checkpoint": describe(found.checkpoint_size),
            "b-file": describe(found.bfile_size),
            "estimated time": _duration(found.seconds) + imagined,
        }
    )


def _verdict(found: sepder.Verification, values: list[int]) -> str:
    span = f"n = {found.first}..{found.last}"
    if found.first_wrong is None:
        how = f"modulo {' and '.join(map(str, found.primes))}" if found.primes else "on fmpz"
        return f"OK: every term for {span} is right (checked {how})"
    verdict = f"WRONG: the first wrong term is at n = {found.first_wrong}"
    if found.shift:
        return (
            f"{verdict}. The indices are off by one: the terms given as {span} are right "
            f"for n = {found.first + found.shift}..{found.last + found.shift}"
        )
    tail = to_decimal(values[found.first_wrong - found.first])[_SPREADSHEET_DIGITS:]
    if tail and not tail.strip("0"):
        return f"{verdict}. It has only zeros after 15 digits, as if a spreadsheet rounded it"
    return verdict


def verify(options: Namespace) -> int:
    """check every term in a file; exit 1 if one is wrong"""
    terms = sepder.read_terms(options.file)
    subject = Subject(options)
    found = sepder.verify(terms, **subject.keywords, **computing(options))
    if options.json:
        output.print_json({"ok": found.ok, **subject.fields, **vars(found)})
    else:
        print(_verdict(found, terms.values))
    return 0 if found.ok else 1


def add_commands(commands: Commands) -> None:
    parser = add_command(commands, "verify", verify, json=True)
    parser.add_argument("file", metavar="FILE", help="b-file, CSV, JSON or comma list; - for stdin")
    add_subject(parser)
    parser = add_command(commands, "plan", plan, engines=(), json=True)
    add_length(parser)
    add_subject(parser)
