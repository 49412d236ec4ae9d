"""The table of statistics. docs/internals/architecture.md shows how to add one."""

from collections.abc import Callable
from itertools import accumulate, pairwise
from typing import NamedTuple

from sepder._classes.patterns import Pattern
from sepder._classes.symmetries import (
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
) = (1 << i for i in range(15))
SPLITS = LEAVES_BELOW | LEAVES_ABOVE


class Statistic(NamedTuple):
    name: str
    short_name: str | None
    increment: int  # each step adds the product of these facts
    degree: Callable[[int], int]  # bounds it at each length
    symmetries: tuple[Symmetry, ...]  # that keep it
    of: Callable[[Pattern], int]
    turned: tuple[tuple[Symmetry, int], ...] = ()  # the increment that counts it on another image

    def increment_on(self, image: Symmetry, facts: int) -> int | None:
        """One that counts it on this image of a permutation, from these facts alone."""
        for turn, increment in ((IDENTITY, self.increment), *self.turned):
            if not increment & ~facts and image in map(turn.after, self.symmetries):
                return increment
        return None


def _descents(p: Pattern) -> list[int]:
    return [i for i, (a, b) in enumerate(pairwise(p), 1) if a > b]


def _cycles(p: Pattern) -> int:
    unseen, count = set(p), 0
    while unseen:
        value, count = unseen.pop(), count + 1
        while (value := p[value - 1]) in unseen:
            unseen.remove(value)
    return count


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


_TABLE = (
    Statistic(
        "fixed-points",
        "fix",
        IS_FIXED,
        lambda n: n,
        OF_THE_DIAGONAL,
        lambda p: sum(value == i for i, value in enumerate(p, 1)),
    ),
    Statistic(
        "excedances",
        "exc",
        EXCEEDS,
        lambda n: max(n - 1, 0),
        (IDENTITY, ANTI_INVERSE),
        lambda p: sum(value > i for i, value in enumerate(p, 1)),
    ),
    Statistic("cycles", "cyc", ENDS_CYCLE, lambda n: n, OF_THE_DIAGONAL, _cycles),
    Statistic(
        "inversions", "inv", INVERSIONS, lambda n: n * (n - 1) // 2, OF_THE_DIAGONAL, _inversions
    ),
    Statistic(
        "descents",
        "des",
        FALLS,
        lambda n: max(n - 1, 0),
        (IDENTITY, HALF_TURN),
        lambda p: len(_descents(p)),
        ((COMPLEMENT, RISES), (INVERSE, LEAVES_BELOW), (QUARTER_TURN, LEAVES_ABOVE)),
    ),
    Statistic(
        "major-index",
        "maj",
        FALLS | POSITION,
        lambda n: n * (n - 1) // 2,
        (IDENTITY,),
        lambda p: sum(_descents(p)),
    ),
    Statistic(
        "peaks",
        None,
        ROSE | FALLS,
        lambda n: n // 2,
        (IDENTITY, REVERSE),
        lambda p: sum(a < b > c for a, b, c in zip(p, p[1:], p[2:], strict=False)),
        ((COMPLEMENT, FELL | RISES), (INVERSE, FILLS_INSIDE), (QUARTER_TURN, SPLITS)),
    ),
    Statistic(
        "valleys",
        None,
        FELL | RISES,
        lambda n: n // 2,
        (IDENTITY, REVERSE),
        lambda p: sum(a > b < c for a, b, c in zip(p, p[1:], p[2:], strict=False)),
        ((COMPLEMENT, ROSE | FALLS), (INVERSE, SPLITS), (QUARTER_TURN, FILLS_INSIDE)),
    ),
    Statistic(
        "left-to-right-maxima",
        None,
        IS_MAXIMUM,
        lambda n: n,
        (IDENTITY, ANTI_INVERSE),
        lambda p: len(set(accumulate(p, max))),
        ((INVERSE, IS_LAST_MINIMUM),),
    ),
    Statistic(
        "components",
        None,
        ENDS_BLOCK,
        lambda n: n,
        OF_THE_DIAGONAL,
        lambda p: sum(top == i for i, top in enumerate(accumulate(p, max), 1)),
    ),
)
STATISTICS = {statistic.name: statistic for statistic in _TABLE}
FIXED_POINTS, CYCLES = STATISTICS["fixed-points"], STATISTICS["cycles"]
_OTHER_NAMES = {"exceedances": "excedances", "fp": "fixed-points"}


def named(text: object) -> Statistic:
    if not isinstance(text, str):
        raise TypeError(f"a statistic is named by a string, not {type(text).__name__}")
    name = text.strip().lower().replace("_", "-").replace(" ", "-")
    name = _OTHER_NAMES.get(name, name)
    for statistic in _TABLE:
        if name in (statistic.name, statistic.short_name):
            return statistic
    raise ValueError(f"{text[:40]!r} is no statistic; those are {', '.join(STATISTICS)}")
