"""--avoid, --weight and --fixed: what a command counts, and how its output names that."""

import sys
from argparse import ArgumentParser, Namespace
from typing import Any

from sepder._cli.options import signed_number, whole_number
from sepder._counting.request import ask

_NAMES = ("avoid", "weight", "fixed")


def add_subject(parser: ArgumentParser, *names: str) -> None:
    """Adds the named options, or all three."""
    if "avoid" in (names or _NAMES):
        meaning = "count in Av(2413, 3142, BASIS), such as 231 or 231,4321; may be repeated"
        parser.add_argument("--avoid", action="append", metavar="BASIS", help=meaning)
    if "weight" in (names or _NAMES):
        meaning = "sum T^(fixed points): 0 by default, and 1 for the class's size"
        parser.add_argument("--weight", type=signed_number, metavar="T", help=meaning)
    if "fixed" in (names or _NAMES):
        meaning = "count those with exactly J fixed points"
        parser.add_argument("--fixed", type=whole_number, metavar="J", help=meaning)


class Subject:
    """Checks the options, and names any class on stderr: --avoid 321 is not Av(321)."""

    def __init__(self, options: Namespace) -> None:
        given = {name: getattr(options, name, None) for name in _NAMES}
        self.keywords: dict[str, Any] = {k: v for k, v in given.items() if v is not None}
        question = ask(0, **self.keywords)
        self.class_name = question.pattern_class.name
        self.fields: dict[str, Any] = {}  # for JSON; empty for the terms of A393394
        if not question.is_plain:
            numbers = {name: given[name] for name in ("weight", "fixed") if given[name]}
            self.fields = {"class": self.class_name, **numbers}
        if question.separable_basis and getattr(options, "needs_system", True):
            from sepder._classes.system import system_of

            system_of(question.separable_basis)  # a refusal comes first, and alone
        if given["avoid"]:
            print(f"sepder: the class is {self.class_name}", file=sys.stderr)
