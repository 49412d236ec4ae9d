"""What `only=` can ask of a member, and the statistics that `by=` can count by."""

import re
from collections.abc import Callable, Iterable
from functools import lru_cache
from itertools import cycle, pairwise
from typing import Any, NamedTuple, cast

from sepder._arguments import split_list
from sepder._classes.patterns import Pattern, is_simple
from sepder._classes.statistics import FIXED_POINTS, Statistic, named

MAX_WORD = 10_000
MAX_STATISTICS = 2
INVOLUTIONS, SIMPLE = "involutions", "simple"
# As in the OEIS, the empty permutation is each of these.
_AT_MOST_ONE = {
    "cyclic": "cycles",
    "sum-indecomposable": "components",
    "skew-indecomposable": "skew-components",
}
_NAMES = {
    **{name: name for name in (INVOLUTIONS, *_AT_MOST_ONE, SIMPLE)},
    "derangements": f"{FIXED_POINTS.name}=0",
    "alternating": "UD",
    "up-down": "UD",
    "down-up": "DU",
    "all": "",
}
_COMPARISON = re.compile(r"(?s)(.*?)(<=|>=|==?|<|>|≤|≥)([^<=>≤≥)]*)")


class Bound(NamedTuple):
    statistic: Statistic
    least: int = 0
    most: int | None = None

    def holds(self, value: int) -> bool:
        return self.least <= value <= (value if self.most is None else self.most)

    def __and__(self, other: "Bound") -> "Bound":
        tops = [one.most for one in (self, other) if one.most is not None]
        return Bound(self.statistic, max(self.least, other.least), min(tops, default=None))


def joined(bounds: Iterable[Bound]) -> tuple[Bound, ...]:
    """One for each statistic. Its least may be past its most."""
    found: dict[str, Bound] = {}
    for bound in bounds:
        found[bound.statistic.name] = found.get(bound.statistic.name, bound) & bound
    return tuple(found.values())


def _bound(name: str) -> Bound | None:
    if not (match := _COMPARISON.fullmatch(name)):
        return None
    value = int(match[3])
    return Bound(named(match[1]), value * (match[2] != "<="), None if match[2] == ">=" else value)


class Test(str):
    """A caller's function, among the names of conditions."""

    function: Callable[[Pattern], object]

    def __new__(cls, function: Callable[[Pattern], object]) -> "Test":
        made = super().__new__(cls, "your own test")
        made.function = function
        return made

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Test) and self.function is other.function

    def __hash__(self) -> int:
        return id(self.function)


def is_function(given: object) -> bool:
    """Permuta's patterns can be called too."""
    return callable(given) and not isinstance(given, Iterable)


class Conditions(NamedTuple):
    """All must hold."""

    is_involution: bool
    is_simple: bool
    words: tuple[str, ...]  # of rises U and falls D, each of which repeats
    bounds: tuple[Bound, ...]
    tests: tuple[Test, ...]  # which only a list of the members can see to

    @property
    def values(self) -> list[tuple[Statistic, int]]:
        """The bounds that allow one value."""
        return [(one.statistic, one.least) for one in self.bounds if one.least == one.most]

    def hold_for(self, p: Pattern) -> bool:
        return (
            not (self.is_involution and any(p[v - 1] != i for i, v in enumerate(p, 1)))
            and all(bound.holds(bound.statistic.of(p)) for bound in self.bounds)
            and all(
                (a < b) == (letter == "U")
                for word in self.words
                for (a, b), letter in zip(pairwise(p), cycle(word))
            )
            and (not self.is_simple or is_simple(p))
            and all(test.function(p) for test in self.tests)
        )


@lru_cache(256)
def conditions_of(names: tuple[str, ...]) -> Conditions:
    """The names are as `read_conditions` gives them."""
    ones = [Bound(named(_AT_MOST_ONE[name]), 0, 1) for name in names if name in _AT_MOST_ONE]
    words = tuple(name for name in names if not name.strip("UD"))
    bounds = joined([*filter(None, map(_bound, names)), *ones])
    tests = tuple(name for name in names if isinstance(name, Test))
    return Conditions(INVOLUTIONS in names, SIMPLE in names, words, bounds, tests)


def items_of(given: object) -> list[object]:
    """A pattern may be a number, a sequence of entries, or an object of Permuta's."""
    is_one = isinstance(given, str) or not isinstance(given, Iterable)
    items = [given] if is_one else list(given)  # type: ignore[call-overload]
    if len(items) > 1 and all(isinstance(item, int) and item < 10 for item in items):
        return [items]
    return [
        part
        for item in items
        for part in (
            split_list(item) if isinstance(item, str) and not isinstance(item, Test) else [item]
        )
    ]


def _condition(text: object) -> str:
    if isinstance(text, Test):
        return text
    if is_function(text):
        return Test(cast(Any, text))
    if not isinstance(text, str):
        raise TypeError(
            f"only must be a string, a function or a list of them, not {type(text).__name__}"
        )
    if (name := re.sub("[ _]", "-", text.lower())) in _NAMES:
        return _NAMES[name]
    if re.fullmatch("[UD]+", word := text.upper()):
        if len(word) > MAX_WORD:
            raise ValueError(f"a word of U and D may have {MAX_WORD} letters, not {len(word)}")
        return word[: (word + word).index(word, 1)]
    if not (match := _COMPARISON.fullmatch(text)):
        raise ValueError(
            f"only takes {', '.join(_NAMES)}, a word of U and D, or a statistic's value as in "
            f"descents=3 or 132<=2; not {text[:40]!r}"
        )
    statistic, sign = named(match[1]), match[2]
    if not re.fullmatch("[0-9]{1,18}", match[3].strip()):
        raise ValueError(
            f"{statistic.name} must be a whole number of up to 18 digits, not {match[3][:40]!r}"
        )
    if (value := int(match[3]) + (sign == ">") - (sign == "<")) < 0:
        raise ValueError(f"no permutation has fewer than 0 {statistic.words}")
    sign = ">=" if sign[0] in ">≥" else "<=" if sign[0] in "<≤" and value else "="
    return f"{statistic.name}{sign}{value}"


def read_conditions(given: object) -> tuple[str, ...]:
    """Each in its one spelling, sorted. Stored files are found by these, so they are frozen."""
    return () if given is None else tuple(sorted({*map(_condition, items_of(given))} - {""}))


def read_statistics(given: object) -> tuple[str, ...]:
    if isinstance(given, set | frozenset) and len(given) > 1:
        raise TypeError("by must be in order, so it cannot be a set")
    try:
        names = tuple(named(item).name for item in items_of(given))
    except TypeError:
        raise TypeError(
            f"by must be a string, a pattern or a list of them, not {given!r:.40}"
        ) from None
    if not 1 <= len(names) <= MAX_STATISTICS:
        raise ValueError(f"by takes one statistic or two, not {len(names)}")
    return names


def amount(value: object, statistic: Statistic, limit: str = "") -> str:
    words = statistic.words
    if words.endswith(("index", "entry")):
        return f"{words} {limit}{value}"
    if value == 1:
        words = re.sub(
            r"s(?= of |$)", "", re.sub("ies$", "y", re.sub("ima$", "imum", words)), count=1
        )
    return f"{limit}{value} {words}"


def described(names: Iterable[str]) -> str:
    """Such as "alternating involutions with 2 descents"."""
    found = conditions_of(names := tuple(names))
    is_deranged = _NAMES["derangements"] in names and not found.is_involution
    shown = (name for name in names if not is_deranged or name != _NAMES["derangements"])
    having = [
        amount(least, statistic, "" if least == most else "at least ")
        if most in (least, None)
        else amount(most, statistic, "at most ")
        for statistic, least, most in filter(None, map(_bound, shown))
    ]
    having += [f"the rises and falls {word[:40]}..." for word in found.words if word != "UD"]
    having += ["your own condition"] * bool(found.tests)
    words = ["alternating"] * ("UD" in names) + [n for n in (*_AT_MOST_ONE, SIMPLE) if n in names]
    words.append(
        "involutions" if found.is_involution else "derangements" if is_deranged else "members"
    )
    return " ".join(words) + (f" with {' and '.join(having)}" if having else "")
