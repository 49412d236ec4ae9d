"""Which questions need only boundedly many slots, and so have a rational generating function."""

from itertools import pairwise, product

from sepder._classes import symmetries
from sepder._classes.patterns import Basis, Pattern
from sepder._classes.question import Question
from sepder._classes.statistics import LEAVES_BELOW, SPLITS
from sepder._classes.symmetries import COMPLEMENT, Symmetry


def _is_two_runs(pattern: Pattern, first_rises: bool, second_rises: bool) -> bool:
    rises = [a < b for a, b in pairwise(pattern)]
    cut = next((i for i, rise in enumerate(rises) if rise != first_rises), len(rises))
    return all(rise == second_rises for rise in rises[cut + 1 :])


def runs_allowed(basis: Basis) -> list[tuple[bool, bool]]:
    """The kinds of two monotone runs, one after the other, of which the class has all. Its slots
    are bounded just when there is none (Albert, Linton and Ruškuc)."""
    kinds = product((True, False), (True, False))
    return [kind for kind in kinds if not any(_is_two_runs(pattern, *kind) for pattern in basis)]


def sides(basis: Basis) -> dict[Basis, Symmetry]:
    """A class and its complement have the same slots."""
    found = symmetries.images(basis, symmetries.ALL)
    return {side: image for side, image in found.items() if side <= COMPLEMENT.of_basis(side)}


def bounded_sides(question: Question) -> list[tuple[Symmetry, int]]:
    """Each with the facts that a step must have to add to the question's one statistic, if any.
    Only a split makes a slot, so a fixed number of steps that include the splits bounds them."""
    basis, values = question.pattern_class.basis, question.conditions.values
    if not question.asks_sizes or question.by or len(values) < len(question.filters) or values[1:]:
        return []
    if not values:
        return [(image, 0) for side, image in sides(basis).items() if not runs_allowed(side)]
    told = ((image, values[0][0].increment_on(image, SPLITS)) for image in symmetries.ALL)
    return [(image, facts) for image, facts in told if facts in (LEAVES_BELOW, SPLITS)]
