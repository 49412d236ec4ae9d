"""A side is an image of the class under a symmetry, on which a direction can count the question."""

from typing import NamedTuple

from sepder._automaton.directions import Direction
from sepder._classes import symmetries
from sepder._classes.patterns import Basis, acting_at, in_order
from sepder._classes.question import Question
from sepder._classes.statistics import FIXED_POINTS, LEAVES_ABOVE, LEAVES_BELOW, SPLITS
from sepder._classes.symmetries import COMPLEMENT, IDENTITY, Symmetry, inverse


class Side(NamedTuple):
    basis: Basis
    symmetry: Symmetry = IDENTITY


def goes_by_cells(question: Question, direction: Direction) -> bool:
    return direction.has_cells and question.aspects == (FIXED_POINTS.name,)


def _reading(
    question: Question, direction: Direction, image: Symmetry
) -> tuple[object, ...] | None:
    """What the machine does on this image, or None if it cannot count the question there."""
    conditions = question.conditions
    if goes_by_cells(question, direction):
        return () if image in FIXED_POINTS.symmetries else None
    if conditions.is_involution and image not in symmetries.OF_THE_DIAGONAL:
        return None
    # A word read backwards depends on the length.
    if conditions.words and (image.inverts or (image.reverses and question.first < question.n)):
        return None
    targets = [
        statistic.increment_on(image, direction.facts) for statistic, _ in conditions.targets
    ]
    axes = [statistic.increment_on(image, direction.facts) for statistic in question.statistics]
    # Only a split makes a slot, so a target that counts every split bounds the slots.
    is_bounded = bool({LEAVES_BELOW, LEAVES_ABOVE, SPLITS} & {*targets})
    if None in targets + axes or (question.n > direction.max_n and not is_bounded):
        return None
    return (*targets, *axes, *[image] * len(conditions.words))


def sides_for(question: Question, direction: Direction) -> list[Side]:
    """No two do the same work."""
    if direction.is_of_involutions != question.conditions.is_involution:
        return []
    basis, found = acting_at(question.pattern_class.basis, question.n), dict[object, Side]()
    has_mirror = direction.has_mirror and not goes_by_cells(question, direction)
    taken: list[Symmetry] = []
    for image in symmetries.ALL:
        reading = _reading(question, direction, image)
        if reading is None or (has_mirror and COMPLEMENT.after(image) in taken):
            continue
        taken.append(image)
        side = alike = image.of_basis(basis)
        if direction.is_of_involutions:  # which avoid a pattern just when they avoid its inverse
            side = alike = in_order(min(p, inverse(p)) for p in side)
        elif has_mirror and not question.aspects:
            alike = min(side, COMPLEMENT.of_basis(side))
        found.setdefault((alike, reading), Side(side, image))
    return list(found.values())
