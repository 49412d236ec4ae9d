"""classify."""

from __future__ import annotations

from argparse import Namespace
from itertools import zip_longest
from typing import TYPE_CHECKING, Any

import sepder
from sepder._classes.pattern_class import avoiding
from sepder._classes.spelling.objects import read_patterns
from sepder._cli import output
from sepder._cli.options import add_command, add_running, running, whole_number
from sepder._cli.subject import Subject, add_by, add_subject
from sepder._counting.classify import Shown, compact
from sepder._files.writer import joined

if TYPE_CHECKING:
    from sepder._cli.options import Commands


_MOST_TERMS, _MOST_ROWS = 12, 8  # enough to find an entry of the OEIS
_COMPARING = "this compares {members} each class{by}"


def _evidence(found: sepder.Classification) -> str:
    ties = sum(orbits > 1 for orbits in found.orbits)
    groups = f"{len(found)} group{'s' * (len(found) > 1)}"
    split = "" if found.last_split is None else f"; the last split was at n = {found.last_split}"
    if not ties:
        return f"{groups}, each of which a symmetry explains{split}"
    unproved = found.proved.count(False)
    proofs = f" In {ties - unproved}, a generating function proves the tie." * (ties > unproved)
    return f"{groups}{split}.{proofs}" + bool(unproved) * (
        f" In {unproved}, classes that no symmetry relates tie up to "
        f"n = {found.up_to}: that is evidence, and not proof"
    )


def _terms(basis: Shown, up_to: int, subject: Subject, keywords: dict[str, Any]) -> list[Any]:
    """From n = 0, and a table by rows."""
    shared = [subject.class_name] * ("basis" in subject.keywords)
    asked: dict[str, Any] = (
        subject.keywords
        | keywords
        | {
            "basis": avoiding(p for one in (compact(basis), *shared) for p in read_patterns(one)),
            "progress": False,
        }
    )
    if not subject.by:
        return sepder.terms(min(up_to, _MOST_TERMS), **asked)
    rows: list[Any] = sepder.distribution(min(up_to, _MOST_ROWS), subject.by, **asked)
    for _ in subject.by:
        rows = [entry for row in rows for entry in (row or [0] if isinstance(row, list) else [row])]
    return rows


def classify(options: Namespace) -> int:
    """sort many classes by their counts, and print one group on each line"""
    write, subject = (
        output.writer(options.output),
        Subject(
            options,
            _COMPARING + "; each is taken within {name}" * bool(options.basis),
            {"weight": 1},
        ),
    )
    given = {name: getattr(options, name) for name in ("length", "patterns", "up_to", "by")}
    with running(options) as keywords:
        found = sepder.classify(options.file, **given, **subject.keywords, **keywords)
        terms = [
            _terms(group[0], found.up_to, subject, keywords)
            for group in found
            if options.show_terms
        ]
    if options.json:
        counts = {name: value for name, value in subject.fields.items() if name != "class"}
        groups = {"groups": [list(map(compact, group)) for group in found]}
        output.print_json(
            counts | vars(found) | groups | ({"terms": terms} if terms else {}), write
        )
    else:
        marks = (
            f" (no symmetry explains this tie{', but it is proved' * is_proved})" * (orbits > 1)
            for orbits, is_proved in zip(found.orbits, found.proved, strict=True)
        )
        notes = [
            f"  # {''.join(joined(values))}{mark}"
            for values, mark in zip(terms, marks, strict=False)
        ]
        write(
            f"{line}{note}\n"
            for line, note in zip_longest(str(found).splitlines(), notes, fillvalue="")
        )
    output.say(_evidence(found))
    if found.stopped_by is None:
        return 0
    output.say(
        f"these are the groups as of n = {found.up_to}: "
        f"Av({compact(found.stopped_by).replace(',', ', ')}) stopped it, since {found.reason}"
    )
    return output.UNFINISHED


def add_commands(commands: Commands) -> None:
    parser = add_command(commands, "classify", classify, json=True)
    parser.add_argument(
        "file", metavar="FILE", nargs="?", help="one basis on each line; - for stdin"
    )
    for flag, name, meaning in (
        ("--length", "K", "instead of a file, take all bases whose patterns have this length"),
        ("--patterns", "P", "how many patterns each of those has; default: 1"),
        (
            "--up-to",
            "N",
            "the greatest length to compare; default: several past the last split",
        ),
    ):
        parser.add_argument(flag, type=whole_number, metavar=name, help=meaning)
    meaning = "add each group's first counts, and mark the ties that no symmetry explains"
    parser.add_argument("--terms", dest="show_terms", action="store_true", help=meaning)
    output.add_output(parser)
    add_subject(parser)
    add_by(parser)
    add_running(parser)
