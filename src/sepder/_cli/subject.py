"""--basis, --avoid, --weight and --fixed: what a command counts, and how its output names that."""

from argparse import ArgumentParser, Namespace
from typing import Any

from sepder._classes.basis import forbids_simples
from sepder._classes.patterns import spelled
from sepder._cli.options import rational_number, whole_number
from sepder._cli.output import say
from sepder._counting.engines import AUTOMATON
from sepder._counting.request import ask

_NAMES = ("basis", "avoid", "weight", "fixed")


def add_subject(parser: ArgumentParser, *, weight: bool = True, fixed: bool = True) -> None:
    meaning = "count in Av(B), such as 1324 or 231,4321; may be repeated"
    parser.add_argument("--basis", action="append", metavar="B", help=meaning)
    parser.add_argument("--avoid", action="append", metavar="B", help="for --basis 2413,3142,B")
    if weight:
        meaning = "weigh by T^(fixed points), such as 2, -1, 1/2 or 2.5; 1 gives the whole class"
        parser.add_argument("--weight", type=rational_number, metavar="T", help=meaning)
    if fixed:
        meaning = "take those with exactly J fixed points"
        parser.add_argument("--fixed", type=whole_number, metavar="J", help=meaning)


def add_weights(parser: ArgumentParser) -> None:
    """For a command that can set several laws side by side."""
    meaning = "weigh by T^(fixed points), such as 2, 1/2 or 2.5; repeat it to compare laws"
    parser.add_argument(
        "--weight", dest="weights", action="append", type=rational_number, metavar="T", help=meaning
    )


def _less_than_typed(avoid: list[str]) -> str:
    from sepder._classes.spelling.objects import read_patterns

    typed = read_patterns(avoid)
    if forbids_simples(typed):
        return ""
    text = spelled(typed)
    return f", which is less than Av({text}); for that class use --basis {text.replace(' ', '')}"


class Subject:
    """Checks the options, and names any class on stderr: --avoid 321 is not Av(321)."""

    def __init__(self, options: Namespace, needs_system: bool = True) -> None:
        given = {name: getattr(options, name, None) for name in _NAMES}
        self.keywords: dict[str, Any] = {k: v for k, v in given.items() if v is not None}
        question = ask(0, **self.keywords)
        found = question.pattern_class
        self.class_name = found.name
        self.fields: dict[str, Any] = {}  # for JSON; empty for the terms of A393394
        if not question.is_plain:
            numbers = {name: given[name] for name in ("weight", "fixed") if given[name]}
            self.fields = {"class": self.class_name, **numbers}
        needs_system &= getattr(options, "engine", None) != AUTOMATON.name
        if found.is_separable and found.separable_basis and needs_system:
            from sepder._classes.system import system_of

            system_of(found.separable_basis)  # a refusal comes first, and alone
        if given["basis"] or given["avoid"]:
            remark = _less_than_typed(given["avoid"]) if given["avoid"] else ""
            say(f"the class is {self.class_name}{remark}")
