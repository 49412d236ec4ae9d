"""The options that say what a command counts, and how its output names that."""

from argparse import ArgumentParser, Namespace
from typing import Any

from sepder._classes.conditions import conditions_of, read_conditions, read_statistics
from sepder._classes.meshes import Mesh
from sepder._classes.patterns import spelled
from sepder._classes.statistics import STATISTICS, named
from sepder._cli import output
from sepder._cli.options import rational_number, whole_number
from sepder._counting.options import subject_of
from sepder._counting.request import as_conditions, ask, counted

_ANY_LENGTH = 10**18


def add_all(parser: ArgumentParser) -> None:
    meaning = "take every member, as a basis does by default"
    parser.add_argument("--all", action="store_true", default=None, help=meaning)


def add_subject(
    parser: ArgumentParser, *, weight: bool = True, fixed: bool = True, only: bool = True
) -> None:
    meaning = "count in Av(B), such as 1324, 231,4321 or 2-41-3; may be repeated"
    parser.add_argument("--basis", action="append", metavar="B", help=meaning)
    if only:
        meaning = (
            "take the members that are derangements, involutions, cyclic, alternating, simple, "
            "sum-indecomposable or skew-indecomposable, "
            "that repeat a word of rises and falls such as UUD, "
            "or that have a value such as descents=3, 1324=1 or 'ascents>=4'; may be repeated"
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
    meaning = (
        f"count by a pattern's occurrences, or by one of {', '.join(STATISTICS)}; give two for "
        "their joint distribution"
    )
    parser.add_argument(
        "--by", action="append", required=required, metavar="STATISTIC", help=meaning
    )


def take_all_as_a_weight(options: Namespace) -> None:
    """--all is --weight 1, or beside other weights to compare, one of those."""
    given = vars(options)
    if given.get("only") and not read_conditions(options.only):  # --only all
        options.only, options.all = None, True
    if not given.get("all"):
        return
    if given.get("fixed") is not None or given.get("weight") not in (None, 1):
        raise ValueError("--all takes every member, so it cannot go with --fixed or --weight")
    if any(name.startswith("fixed-points=") for name in read_conditions(given.get("only"))):
        raise ValueError("--all allows any fixed points, so it cannot go with such an --only")
    if "weights" in given:
        options.weights = [1, *(weight for weight in options.weights or () if weight != 1)]
    else:
        options.weight = 1


class Subject:
    """Checks the options, and has the command say on stderr what they count."""

    def __init__(
        self,
        options: Namespace,
        phrase: str = "this counts {members} {name}{by}",
        default: dict[str, int] | None = None,
        by: list[str] | None = None,
    ) -> None:
        """`default` chooses the members if no option does. `by` is for a command with no --by."""
        given = subject_of(vars(options) | {"modulus": None})
        self.by = read_statistics(options.by) if vars(options).get("by") else ()
        statistics = by or self.by
        given = as_conditions(given) if statistics else given
        if "only" in given:
            given["only"] = read_conditions(given["only"])
        chosen = {} if given.keys() - {"basis"} else {"weight": 1} if statistics else default or {}
        self.question = question = ask(_ANY_LENGTH, **given | chosen)
        self.class_name = name = question.pattern_class.name
        self.keywords: dict[str, Any] = given | (
            {"basis": question.pattern_class} if "basis" in given else {}
        )
        self.members = self.keywords or {"fixed": 0}  # as in a count, none means A393394
        self.fields: dict[str, Any] = {}  # for JSON; empty for the terms of A393394
        if statistics or not question.is_a393394:
            # In a file, a class with nothing more said stands for its derangements.
            sizes = (
                {"weight": 1} if question.asks_sizes and not (statistics or question.only) else {}
            )
            stated = {key: value for key, value in given.items() if key != "basis"}
            self.fields = {"class": name} | sizes | stated | ({"by": self.by} if self.by else {})
        members = "all members" if question.asks_sizes and not question.only else counted(question)
        axes = (one if one in STATISTICS else named(one).words for one in statistics)
        split = f", by {' and '.join(axes)}" * bool(statistics)
        if vars(options).get("terms") is not None and not given:
            phrase = "this takes the terms of the file"
        output.preface[:] = [phrase.format(members=f"{members} of", name=name, by=split)]

    @property
    def drawn(self) -> str:
        """In LaTeX, if it has any shaded pattern: its class and its patterns, with their shade."""
        found, counted_ones = self.question.pattern_class, conditions_of(self.question.only).bounds
        statistics = [*(bound.statistic for bound in counted_ones), *map(named, self.by)]
        others = [
            s.patterns[0] for s in statistics if s.name not in STATISTICS and s.patterns[0].boxes
        ]
        if not (found.shaded or others):
            return ""
        basis = ", ".join(filter(None, [spelled(found.basis), *map(Mesh.as_tikz, found.shaded)]))
        return f"Av({basis})" + "".join(f", counting {one.as_tikz()}" for one in others)


def share_of(options: Namespace) -> str:
    return f"the members with {options.fixed} fixed points" if options.fixed else "derangements"
