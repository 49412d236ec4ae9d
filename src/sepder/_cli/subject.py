"""The options that say what a command counts, and how its output names that."""

from argparse import ArgumentParser, Namespace
from typing import Any

from sepder._classes.basis import forbids_simples
from sepder._classes.conditions import described, read_conditions, read_statistics
from sepder._classes.pattern_class import PatternClass, separable_avoiding
from sepder._classes.patterns import spelled
from sepder._classes.statistics import STATISTICS
from sepder._cli.options import rational_number, whole_number
from sepder._cli.output import say
from sepder._counting.request import ask, class_from


def add_all(parser: ArgumentParser) -> None:
    meaning = "take every member, and not only the derangements"
    parser.add_argument("--all", action="store_true", default=None, help=meaning)


def add_subject(
    parser: ArgumentParser, *, weight: bool = True, fixed: bool = True, only: bool = True
) -> None:
    meaning = "count in Av(B), such as 1324 or 231,4321; may be repeated"
    parser.add_argument("--basis", action="append", metavar="B", help=meaning)
    meaning = "take only the separable members: short for --basis 2413,3142,B"
    parser.add_argument("--avoid", action="append", metavar="B", help=meaning)
    if only:
        meaning = (
            "take all that are involutions, cyclic, alternating or derangements, "
            "that repeat a word of rises and falls such as UUD, "
            "or that have a value such as descents=3; may be repeated"
        )
        parser.add_argument("--only", action="append", metavar="WHAT", help=meaning)
    if weight:
        add_all(parser)
        meaning = "weigh by T^(fixed points), such as 2, -1, 1/2 or 2.5; 1 is the same as --all"
        parser.add_argument("--weight", type=rational_number, metavar="T", help=meaning)
    if fixed:
        meaning = "take those with exactly J fixed points"
        parser.add_argument("--fixed", type=whole_number, metavar="J", help=meaning)


def add_weights(parser: ArgumentParser) -> None:
    """For a command that can set several weights side by side."""
    add_all(parser)
    meaning = "weigh by T^(fixed points), such as 2, 1/2 or 2.5; repeat it to compare several"
    parser.add_argument(
        "--weight", dest="weights", action="append", type=rational_number, metavar="T", help=meaning
    )


def add_by(parser: ArgumentParser, required: bool = False) -> None:
    meaning = f"count by one of {', '.join(STATISTICS)}; give two for their joint distribution"
    parser.add_argument(
        "--by", action="append", required=required, metavar="STATISTIC", help=meaning
    )


def _class_and_remark(basis: list[str] | None, avoid: list[str] | None) -> tuple[PatternClass, str]:
    if basis is not None or avoid is None:
        return class_from(basis, avoid), ""
    from sepder._classes.spelling.objects import read_patterns

    text = spelled(typed := read_patterns(avoid))
    remark = (
        f", which is less than Av({text}); for that class use --basis "
        f"{text.replace(' ', '') or '[]'}"
    )
    return separable_avoiding(typed), "" if forbids_simples(typed) else remark


def take_all_as_a_weight(options: Namespace) -> None:
    """--all is --weight 1, or beside other weights to compare, one of those."""
    given = vars(options)
    if not given.get("all"):
        return
    if given.get("fixed") is not None or given.get("weight") not in (None, 1):
        raise ValueError("--all takes every member, so it cannot go with --fixed or --weight")
    if any(name.startswith("fixed-points=") for name in read_conditions(given.get("only"))):
        raise ValueError("--all allows any fixed points, so it cannot go with such an --only")
    if "weights" in given:
        options.weights = [1, *(weight for weight in options.weights or () if weight != 1)]
    elif "weight" in given:
        options.weight = 1


class Subject:
    """Checks the options, and says on stderr what they count: --avoid 321 is not Av(321)."""

    def __init__(self, options: Namespace, is_whole: bool = False, is_many: bool = False) -> None:
        """`is_whole` is for a command that counts every member, with no option to say so, and
        `is_many` for one that has its own classes."""
        given = {name: value for name, value in vars(options).items() if value is not None}
        found, remark = _class_and_remark(given.get("basis"), given.get("avoid"))
        has_class, self.class_name = bool(given.keys() & {"basis", "avoid"}), found.name
        self.keywords: dict[str, Any] = {"basis": found} if has_class else {}
        self.keywords |= {name: given[name] for name in ("weight", "fixed") if name in given}
        if only := read_conditions(given.get("only")):
            self.keywords["only"] = only
        self.question = question = ask(0, **self.keywords)
        self.by = read_statistics(given["by"]) if "by" in given else ()
        self.fields: dict[str, Any] = {}  # for JSON; empty for the terms of A393394
        if not question.is_a393394 or self.by or (only and is_whole):
            stated = {name: value for name, value in self.keywords.items() if value or only}
            self.fields = {"class": found.name} | {k: v for k, v in stated.items() if k != "basis"}
            self.fields |= {"by": self.by} if self.by else {}
        if is_many:
            within = f"; each is taken within {found.name}" * has_class
            say(f"comparing classes by {self._counted(bool(self.by))}{within}")
        elif has_class or only or self.by:
            taken = f"; this counts {self._counted(is_whole)}" if only or self.by else ""
            say(f"the class is {found.name}{remark}{taken}")

    def _counted(self, is_whole: bool) -> str:
        from sepder._counting.saved import counted

        if not (is_whole or self.by):
            return counted(ask(self.keywords.get("fixed", 0) + 10**18, **self.keywords))
        by = f", by {' and '.join(self.by)}" * bool(self.by)
        return f"the {described(self.keywords.get('only', ()))}{by}"
