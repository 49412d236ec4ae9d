"""What `only=` can ask of a member, and the statistics that `by=` can count by."""

import re
from collections.abc import Iterable
from itertools import cycle, pairwise
from typing import NamedTuple

from sepder._classes.patterns import Pattern
from sepder._classes.statistics import CYCLES, FIXED_POINTS, STATISTICS, Statistic, named

MAX_WORD = 10_000
MAX_STATISTICS = 2
INVOLUTIONS, CYCLIC = "involutions", "cyclic"
_NAMES = {
    "involutions": INVOLUTIONS,
    "cyclic": CYCLIC,
    "derangements": f"{FIXED_POINTS.name}=0",
    "alternating": "UD",
    "up-down": "UD",
    "down-up": "DU",
    "all": "",
}


class Conditions(NamedTuple):
    """All must hold."""

    is_involution: bool
    is_cyclic: bool  # as in the OEIS, the empty permutation is
    words: list[str]  # of rises U and falls D, each of which repeats
    values: list[tuple[Statistic, int]]

    @staticmethod
    def from_names(names: Iterable[str]) -> "Conditions":
        """The names are as `read_conditions` gives them."""
        parts = [name.partition("=") for name in names]
        return Conditions(
            INVOLUTIONS in names,
            CYCLIC in names,
            [name for name, _, _ in parts if name.isupper()],
            [(STATISTICS[name], int(value)) for name, _, value in parts if value],
        )

    @property
    def targets(self) -> list[tuple[Statistic, int]]:
        """For lengths from 1 on."""
        return [*self.values, *[(CYCLES, 1)] * self.is_cyclic]

    def hold_for(self, p: Pattern) -> bool:
        return (
            not (self.is_involution and any(p[v - 1] != i for i, v in enumerate(p, 1)))
            and all(s.of(p) == value for s, value in (self.targets if p else self.values))
            and all(
                (a < b) == (letter == "U")
                for word in self.words
                for (a, b), letter in zip(pairwise(p), cycle(word))
            )
        )


def _texts(name: str, given: object) -> list[str]:
    items = [given] if isinstance(given, str) or not isinstance(given, Iterable) else list(given)
    for item in items:
        if not isinstance(item, str):
            raise TypeError(f"{name} must be a string or a list of them, not {type(item).__name__}")
    return [part.strip() for item in items for part in str(item).split(",")]


def _condition(text: str) -> str:
    if text.lower() in _NAMES:
        return _NAMES[text.lower()]
    if re.fullmatch("[UD]+", word := text.upper()):
        if len(word) > MAX_WORD:
            raise ValueError(f"a word of U and D may have {MAX_WORD} letters, not {len(word)}")
        return word[: (word + word).index(word, 1)]
    if "=" not in text:
        raise ValueError(
            f"only takes {', '.join(_NAMES)}, a word of U and D, or a statistic's value as in "
            f"descents=3; not {text[:40]!r}"
        )
    name, _, value = text.partition("=")
    statistic = named(name)
    if not re.fullmatch("[0-9]{1,18}", value.strip()):
        raise ValueError(
            f"{statistic.name} must be a whole number of up to 18 digits, not {value[:40]!r}"
        )
    return f"{statistic.name}={int(value)}"


def read_conditions(given: object) -> tuple[str, ...]:
    """Each in its one spelling, sorted. Stored files are found by these, so they are frozen."""
    return () if given is None else tuple(sorted({*map(_condition, _texts("only", given))} - {""}))


def read_statistics(given: object) -> tuple[str, ...]:
    if isinstance(given, set | frozenset) and len(given) > 1:
        raise TypeError("by must be in order, so it cannot be a set")
    names = tuple(named(text).name for text in _texts("by", given))
    if not 1 <= len(names) <= MAX_STATISTICS:
        raise ValueError(f"by takes one statistic or two, not {len(names)}")
    return names


def amount(value: object, statistic: Statistic) -> str:
    name = statistic.name.replace("-", " ")
    return f"{value} {name.removesuffix('s').replace('maxima', 'maximum') if value == 1 else name}"


def described(names: Iterable[str]) -> str:
    """Such as "alternating involutions with 2 descents"."""
    found = Conditions.from_names(names := list(names))
    is_deranged = (FIXED_POINTS, 0) in found.values and not found.is_involution
    shown = [one for one in found.values if not is_deranged or one != (FIXED_POINTS, 0)]
    having = [amount(value, statistic) for statistic, value in shown]
    having += [f"the rises and falls {word[:40]}..." for word in found.words if word != "UD"]
    words = ["alternating"] * ("UD" in names) + ["cyclic"] * found.is_cyclic
    words.append(
        "involutions" if found.is_involution else "derangements" if is_deranged else "members"
    )
    return " ".join(words) + (f" with {' and '.join(having)}" if having else "")
