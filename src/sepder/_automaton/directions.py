"""The table of directions: the orders in which the automaton can read a permutation."""

from collections.abc import Callable
from functools import lru_cache, partial
from typing import NamedTuple

from sepder._automaton import _kernel, tails
from sepder._classes import statistics as facts
from sepder._classes.patterns import Basis
from sepder._classes.statistics import Statistic
from sepder._classes.symmetries import Symmetry
from sepder._runtime.limits import MAX_AUTOMATON_N

_TRENDS = facts.RISES | facts.FALLS | facts.ROSE | facts.FELL | facts.POSITION
_EVERYWHERE = _TRENDS | facts.IS_MAXIMUM | facts.ENDS_BLOCK
_OF_ARCS = facts.IS_FIXED | facts.EXCEEDS | facts.FALLS_SHORT | facts.ENDS_CYCLE


class Direction(NamedTuple):
    name: str  # as an engine
    words: str
    number: int  # the kernel's
    facts: int  # that its steps can tell
    find_tails: Callable[[list[bytes]], list[bytes]]
    max_n: int = MAX_AUTOMATON_N
    steps: int = 1  # levels, for each point
    first_trial: int = 8  # the length at which its survey starts
    pace: float = 1.0  # nanoseconds for a unit of the kernel's work
    most_lane_n: int = MAX_AUTOMATON_N  # past this length it uses no vectors
    is_of_involutions: bool = False
    has_mirror: bool = False  # whether a class and its complement have the same states
    has_cells: bool = False  # for fixed points, which none of its steps tells
    has_slots: bool = False  # and so ends early, and gives every length in one sweep
    is_lexicographic: bool = False  # in the order of its paths
    max_staged_n: int = -1  # with shaded patterns or occurrences, if it takes those
    slow_facts: int = 0  # that it tells only where no other direction can

    def increment(self, statistic: Statistic, image: Symmetry) -> int | None:
        """What each step adds to it on this side. With None, its patterns must be followed."""
        return statistic.increment_on(image, self.facts) or statistic.increment_on(
            image, self.facts | self.slow_facts
        )


# After p of n points there are at most min(p + 1, n - p) slots.
SLOTS = Direction(
    "slots",
    "by slots",
    _kernel.SLOTS,
    _EVERYWHERE | facts.IS_LAST_MINIMUM | facts.SPLITS | facts.FILLS_INSIDE,
    tails.from_the_left,
    max_n=2 * _kernel.MAX_SLOTS,
    pace=1.4,
    has_mirror=True,
    has_slots=True,
    max_staged_n=2 * _kernel.MAX_SLOTS,
)
LEFT_TO_RIGHT = Direction(
    "left-to-right",
    "from left to right",
    _kernel.LEFT_TO_RIGHT,
    _EVERYWHERE | facts.IS_LAST_MINIMUM | facts.INVERSIONS,
    tails.from_the_left,
    max_n=_kernel.MAX_RANKS,
    most_lane_n=64,
    has_mirror=True,
    has_cells=True,
    is_lexicographic=True,
    max_staged_n=_kernel.MAX_SLOTS,
    slow_facts=_OF_ARCS | facts.IS_UNPAIRED,
)
DIAGONAL = Direction(
    "diagonal",
    "along the diagonal",
    _kernel.DIAGONAL,
    _EVERYWHERE | facts.INVERSIONS | _OF_ARCS,
    tails.along_the_diagonal,
    steps=2,
    first_trial=6,
    pace=1.4,
)
INVOLUTIONS = DIAGONAL._replace(
    number=_kernel.INVOLUTIONS,
    find_tails=partial(tails.along_the_diagonal, is_involution=True),
    steps=1,
    first_trial=8,
    is_of_involutions=True,
)
# The likeliest to win comes first.
DIRECTIONS = {one.number: one for one in (SLOTS, LEFT_TO_RIGHT, DIAGONAL, INVOLUTIONS)}


@lru_cache(32)
def tails_of(basis: Basis, direction: Direction, most_slots: int = 0) -> _kernel.Tails:
    """With `most_slots`, the members that need more are left out."""
    fields = tails.packed(direction.find_tails(list(map(bytes, basis))))
    return _kernel.Tails(fields, len(basis), direction.number, most_slots)
