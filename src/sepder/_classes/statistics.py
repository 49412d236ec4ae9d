"""The table of statistics. docs/internals/architecture.md shows how to add one."""

import re
from collections.abc import Callable
from functools import cache, lru_cache
from itertools import accumulate, pairwise
from math import comb
from typing import NamedTuple

from sepder._classes.meshes import Mesh, bivincular, consecutive, mesh
from sepder._classes.patterns import Pattern
from sepder._classes.symmetries import (
    ALL,
    ANTI_INVERSE,
    COMPLEMENT,
    HALF_TURN,
    IDENTITY,
    INVERSE,
    OF_THE_DIAGONAL,
    QUARTER_TURN,
    REVERSE,
    Symmetry,
)

# What each step of the kernel can tell, in the order of its kernel.h. The facts that a question
# uses decide what the kernel's tag must remember.
(
    IS_FIXED,
    EXCEEDS,
    ENDS_CYCLE,
    INVERSIONS,
    RISES,
    FALLS,
    ROSE,
    FELL,
    POSITION,
    IS_MAXIMUM,
    ENDS_BLOCK,
    IS_LAST_MINIMUM,
    LEAVES_BELOW,
    LEAVES_ABOVE,
    FILLS_INSIDE,
    IS_UNPAIRED,
    FALLS_SHORT,
) = (1 << i for i in range(17))
SPLITS = LEAVES_BELOW | LEAVES_ABOVE


class Statistic(NamedTuple):
    name: str
    findstat: int | None  # its number there
    degree: Callable[[int], int]  # bounds it at each length
    symmetries: tuple[Symmetry, ...]  # that keep it
    of: Callable[[Pattern], int]
    # On each of these images of a permutation, each step adds the product of these facts.
    increments: tuple[tuple[Symmetry, int], ...] = ()
    patterns: tuple[Mesh, ...] = ()  # whose occurrences add up to it, if any do

    def increment_on(self, image: Symmetry, facts: int) -> int | None:
        """One that counts it on this image of a permutation, from these facts alone."""
        for turn, increment in self.increments:
            if not increment & ~facts and image in map(turn.after, self.symmetries):
                return increment
        return None

    def after(self, symmetry: Symmetry, name: str, findstat: int | None) -> "Statistic":
        """Its value on that image of a permutation."""
        return Statistic(
            name,
            findstat,
            self.degree,
            tuple(symmetry.undoing.after(one.after(symmetry)) for one in self.symmetries),
            lambda p: self.of(symmetry.of(p)),
            tuple((turn.after(symmetry), increment) for turn, increment in self.increments),
            tuple(one.image(symmetry.undoing) for one in self.patterns),
        )

    @property
    def words(self) -> str:
        return (
            self.name.replace("-", " ")
            if self.name in STATISTICS
            else f"occurrences of {self.name}"
        )


def _of_patterns(name: str, findstat: int | None, *patterns: Mesh) -> Statistic:
    """The patterns are tied alike, and differ, so some places are an occurrence of at most one."""
    ties, lengths = max(map(len, patterns[0].lines)), {len(one.pattern) for one in patterns}

    def degree(n: int) -> int:
        """A shaded column or row ties two entries, or an entry and an end."""
        return sum(comb(n - min(ties, k), max(k - ties, 0)) for k in lengths if k <= n)

    return Statistic(
        name,
        findstat,
        degree,
        tuple(s for s in ALL if {one.image(s) for one in patterns} == {*patterns}),
        lambda p: sum(1 for one in patterns for _ in one.occurrences(p)),
        patterns=patterns,
    )


def _descents(p: Pattern) -> list[int]:
    return [i for i, (a, b) in enumerate(pairwise(p), 1) if a > b]


def cycles_of(p: Pattern) -> list[Pattern]:
    found, seen = [], set[int]()
    for value in range(1, len(p) + 1):
        cycle = []
        while value not in seen:
            seen.add(value)
            cycle.append(value)
            value = p[value - 1]
        found += [tuple(cycle)] * bool(cycle)
    return found


def _inversions(p: Pattern) -> int:
    """By a Fenwick tree of the values that have come."""
    tree, count = [0] * (len(p) + 1), 0
    for value in reversed(p):
        lower = value - 1
        while lower:
            count, lower = count + tree[lower], lower & lower - 1
        while value < len(tree):
            tree[value] += 1
            value += value & -value
    return count


def _below(n: int) -> int:
    return max(n - 1, 0)


def _turns(shape: Callable[[int, int, int], bool]) -> Callable[[Pattern], int]:
    return lambda p: sum(map(shape, p, p[1:], p[2:]))


FIXED_POINTS = Statistic(
    "fixed-points",
    22,
    lambda n: n,
    OF_THE_DIAGONAL,
    lambda p: sum(value == i for i, value in enumerate(p, 1)),
    ((IDENTITY, IS_FIXED),),
)
CYCLES = Statistic(
    "cycles",
    31,
    lambda n: n,
    OF_THE_DIAGONAL,
    lambda p: len(cycles_of(p)),
    ((IDENTITY, ENDS_CYCLE),),
)
_EXCEDANCES = Statistic(
    "excedances",
    155,
    _below,
    (IDENTITY, ANTI_INVERSE),
    lambda p: sum(value > i for i, value in enumerate(p, 1)),
    ((IDENTITY, EXCEEDS), (INVERSE, FALLS_SHORT)),
)
_INVERSIONS = Statistic(
    "inversions",
    18,
    lambda n: comb(n, 2),
    OF_THE_DIAGONAL,
    _inversions,
    ((IDENTITY, INVERSIONS),),
    (Mesh((2, 1)),),
)
_DESCENTS = Statistic(
    "descents",
    21,
    _below,
    (IDENTITY, HALF_TURN),
    lambda p: len(_descents(p)),
    ((IDENTITY, FALLS), (COMPLEMENT, RISES), (INVERSE, LEAVES_BELOW), (QUARTER_TURN, LEAVES_ABOVE)),
    (consecutive((2, 1)),),
)
_MAJOR_INDEX = Statistic(
    "major-index",
    4,
    lambda n: comb(n, 2),
    (IDENTITY,),
    lambda p: sum(_descents(p)),
    ((IDENTITY, FALLS | POSITION),),
    # As Babson and Steingrímsson write it.
    (*(bivincular(p, [2]) for p in ((1, 3, 2), (2, 3, 1), (3, 2, 1))), consecutive((2, 1))),
)
_PEAKS = Statistic(
    "peaks",
    23,
    lambda n: n // 2,
    (IDENTITY, REVERSE),
    _turns(lambda a, b, c: a < b > c),
    (
        (IDENTITY, ROSE | FALLS),
        (COMPLEMENT, FELL | RISES),
        (INVERSE, FILLS_INSIDE),
        (QUARTER_TURN, SPLITS),
    ),
    (consecutive((1, 3, 2)), consecutive((2, 3, 1))),
)
_DOUBLE_DESCENTS = Statistic(
    "double-descents",
    366,
    lambda n: max(n - 2, 0),
    (IDENTITY, HALF_TURN),
    _turns(lambda a, b, c: a > b > c),
    ((IDENTITY, FELL | FALLS), (COMPLEMENT, ROSE | RISES)),
    (consecutive((3, 2, 1)),),
)
_MAXIMA = Statistic(
    "left-to-right-maxima",
    314,
    lambda n: n,
    (IDENTITY, ANTI_INVERSE),
    lambda p: len(set(accumulate(p, max))),
    ((IDENTITY, IS_MAXIMUM), (INVERSE, IS_LAST_MINIMUM)),
    (mesh((1,), [(0, 1)]),),
)
_STRONG_FIXED_POINT = mesh((1,), [(0, 1), (1, 0)])
_COMPONENTS = Statistic(
    "components",
    56,
    lambda n: n,
    OF_THE_DIAGONAL,
    lambda p: sum(top == i for i, top in enumerate(accumulate(p, max), 1)),
    ((IDENTITY, ENDS_BLOCK),),
    # One point, or else a component's greatest entry and its last.
    (_STRONG_FIXED_POINT, mesh((2, 1), [(0, 2), (1, 2), (2, 0), (2, 1)])),
)
# The first point, and each that lies below it.
_FIRST_ENTRY = _of_patterns("first-entry", 54, bivincular((1,), [0]), bivincular((2, 1), [0]))
_SUCCESSIONS = _of_patterns("successions", 441, bivincular((1, 2), [1], [1]))

_TABLE = (
    FIXED_POINTS,
    _EXCEDANCES,
    CYCLES,
    _INVERSIONS,
    _DESCENTS,
    _MAJOR_INDEX,
    _PEAKS,
    _PEAKS.after(COMPLEMENT, "valleys", 353),
    _MAXIMA,
    _COMPONENTS,
    _EXCEDANCES.after(INVERSE, "deficiencies", 703),
    _INVERSIONS.after(COMPLEMENT, "non-inversions", 246),
    _DESCENTS.after(COMPLEMENT, "ascents", 245),
    _DESCENTS.after(INVERSE, "inverse-descents", 354),
    _MAJOR_INDEX.after(INVERSE, "inverse-major-index", 305),
    _MAJOR_INDEX.after(HALF_TURN, "comajor-index", 833),
    _DOUBLE_DESCENTS,
    _DOUBLE_DESCENTS.after(COMPLEMENT, "double-ascents", 365),
    _MAXIMA.after(COMPLEMENT, "left-to-right-minima", 542),
    _MAXIMA.after(HALF_TURN, "right-to-left-minima", 991),
    _MAXIMA.after(REVERSE, "right-to-left-maxima", 7),
    _COMPONENTS.after(COMPLEMENT, "skew-components", None),
    _FIRST_ENTRY,
    _FIRST_ENTRY.after(REVERSE, "last-entry", 740),
    _of_patterns("strong-fixed-points", 221, _STRONG_FIXED_POINT),
    _SUCCESSIONS,
    _SUCCESSIONS.after(COMPLEMENT, "adjacencies", 214),
)
STATISTICS = {statistic.name: statistic for statistic in _TABLE}
_OTHER_NAMES = {
    "fix": "fixed-points",
    "fp": "fixed-points",
    "exc": "excedances",
    "exceedances": "excedances",
    "cyc": "cycles",
    "inv": "inversions",
    "des": "descents",
    "asc": "ascents",
    "ides": "inverse-descents",
    "recoils": "inverse-descents",
    "maj": "major-index",
    "imaj": "inverse-major-index",
    "comaj": "comajor-index",
}


@cache  # so that equal names give equal statistics
def _of_named_patterns(name: str, patterns: tuple[Mesh, ...]) -> Statistic:
    return _of_patterns(name, None, *patterns)


def named(text: object) -> Statistic:
    """One from the table, or the occurrences of a pattern."""
    return _from_text(text) if isinstance(text, str) else _read(text)


def _read(text: object) -> Statistic:
    if isinstance(text, str):
        name = text.strip().lower().replace("_", "-").replace(" ", "-")
        if (name := _OTHER_NAMES.get(name, name)) in STATISTICS:
            return STATISTICS[name]
        if not any(map(str.isdigit, text)):
            raise ValueError(
                f"{text[:40]!r} is no statistic; those are patterns, and {', '.join(STATISTICS)}"
            )
    from sepder._classes.spelling.objects import read_patterns

    found = tuple(p if isinstance(p, Mesh) else Mesh(p) for p in read_patterns(text))
    if len(found) == 1:
        return _of_named_patterns(str(found[0]), found)
    if not (isinstance(text, str) and re.fullmatch(r"\s*pop\s*\([^()]*\)\s*", text.lower())):
        raise ValueError(
            f"a statistic counts one pattern, but {str(text)[:40]!r} holds {len(found)}"
        )
    return _of_named_patterns(
        re.sub(r"(?<=\d)\s+(?=\d)", ",", text.lower()).replace(" ", ""), found
    )


_from_text = lru_cache(256)(_read)
