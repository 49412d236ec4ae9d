"""What a point of a separable permutation can tell of a statistic, from the sums around it.

Each sum or skew sum adds flags to its two terms, and a point's flags are those of its term.
"""

from collections.abc import Callable
from typing import NamedTuple

from sepder._classes.question import Question

(
    AFTER_LOWER,  # the entry before the term's first is lower
    AFTER_HIGHER,
    BEFORE_LOWER,  # the entry after its last is
    BEFORE_HIGHER,
    NEXT_LESSER_IS_LATER,  # than its least value
    HAS_NORTH_WEST,  # some point lies there
    HAS_NORTH_EAST,
    HAS_SOUTH_WEST,
    HAS_SOUTH_EAST,
    ENDS_NO_COMPONENT,
    ENDS_NO_SKEW_COMPONENT,
    IS_ABOVE,  # the diagonal, which only an involution's terms know
    IS_BELOW,
) = (1 << i for i in range(13))
_AFTER, _BEFORE = AFTER_LOWER | AFTER_HIGHER, BEFORE_LOWER | BEFORE_HIGHER
_IN_A_SKEW_SUM, _IN_A_SUM = HAS_NORTH_WEST | HAS_SOUTH_EAST, HAS_NORTH_EAST | HAS_SOUTH_WEST


def parted(flags: int, skew: bool) -> tuple[int, int]:
    """Those of the two terms, from those of their sum."""
    first, second = flags & ~_BEFORE, flags & ~_AFTER
    if skew:
        first |= BEFORE_LOWER | NEXT_LESSER_IS_LATER | HAS_SOUTH_EAST | ENDS_NO_COMPONENT
        first |= ENDS_NO_SKEW_COMPONENT * bool(flags & _IN_A_SUM)
        return first, second | AFTER_HIGHER | HAS_NORTH_WEST
    first |= BEFORE_HIGHER | HAS_NORTH_EAST | ENDS_NO_SKEW_COMPONENT
    first |= ENDS_NO_COMPONENT * bool(flags & _IN_A_SKEW_SUM)
    return first, second & ~NEXT_LESSER_IS_LATER | AFTER_LOWER | HAS_SOUTH_WEST


class Local(NamedTuple):
    """A statistic, as a sum over the points and over the pairs that a sum parts."""

    flags: int  # that it depends on
    counts: Callable[[int], bool]  # a point with these
    pairs_of_skew: bool | None = None  # the kind of sum whose pairs it counts


def _with(flags: int) -> Local:
    return Local(flags, lambda own: own & flags == flags)


def _without(flags: int, needs: int = 0) -> Local:
    return Local(flags | needs, lambda own: not own & flags)


LOCALS = {
    "inversions": Local(0, lambda _: False, True),
    "non-inversions": Local(0, lambda _: False, False),
    "descents": _with(BEFORE_LOWER),
    "ascents": _with(BEFORE_HIGHER),
    "inverse-descents": _with(NEXT_LESSER_IS_LATER),
    "peaks": _with(AFTER_LOWER | BEFORE_LOWER),
    "valleys": _with(AFTER_HIGHER | BEFORE_HIGHER),
    "double-ascents": _with(AFTER_LOWER | BEFORE_HIGHER),
    "double-descents": _with(AFTER_HIGHER | BEFORE_LOWER),
    "left-to-right-maxima": _without(HAS_NORTH_WEST),
    "left-to-right-minima": _without(HAS_SOUTH_WEST),
    "right-to-left-maxima": _without(HAS_NORTH_EAST),
    "right-to-left-minima": _without(HAS_SOUTH_EAST),
    "strong-fixed-points": _without(_IN_A_SKEW_SUM),
    "components": _without(ENDS_NO_COMPONENT, _IN_A_SKEW_SUM),
    "skew-components": _without(ENDS_NO_SKEW_COMPONENT, _IN_A_SUM),
}
LOCALS_OF_INVOLUTIONS = LOCALS | {
    "fixed-points": _without(IS_ABOVE | IS_BELOW),
    "excedances": _with(IS_ABOVE),
    "deficiencies": _with(IS_BELOW),
    "cycles": _without(IS_BELOW),
}


def is_local(question: Question) -> bool:
    """Whether the grammar can answer it."""
    conditions = question.conditions
    known = LOCALS_OF_INVOLUTIONS if conditions.is_involution else LOCALS
    return (
        question.pattern_class.is_separable
        and bool(question.aspects)
        and not (conditions.words or conditions.is_simple)
        and all(statistic.name in known for statistic in question.all_statistics)
    )
