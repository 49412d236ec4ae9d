"""A side is an image of the class under a symmetry, on which a direction can count the question."""

from functools import lru_cache
from typing import NamedTuple

from sepder._automaton.directions import DIRECTIONS, Direction
from sepder._classes import symmetries
from sepder._classes.pattern_class import PatternClass
from sepder._classes.patterns import Basis, acting_at, in_order
from sepder._classes.question import Question
from sepder._classes.statistics import FIXED_POINTS, LEAVES_ABOVE, LEAVES_BELOW, SPLITS
from sepder._classes.symmetries import COMPLEMENT, IDENTITY, Symmetry, inverse


class Side(NamedTuple):
    basis: Basis  # its classical patterns
    symmetry: Symmetry = IDENTITY

    def name(self, question: Question) -> str:
        shaded = question.pattern_class.image(self.symmetry).shaded
        is_plain = (
            self.symmetry == IDENTITY
            or not question._replace(pattern_class=PatternClass(())).follows_patterns
        )
        return PatternClass(self.basis, shaded).name + f" as the {self.symmetry.words}" * (
            not is_plain
        )


def goes_by_cells(question: Question, direction: Direction) -> bool:
    """Cells take no machine. So the class's own rule must see to every condition."""
    conditions = question.conditions
    return (
        direction.has_cells
        and [*question.statistics] == [FIXED_POINTS]
        and not (conditions.is_involution or conditions.words)
        and not any(bound.statistic.increments for bound in conditions.bounds)
    )


def _can_read(question: Question, direction: Direction, image: Symmetry, has_stages: bool) -> bool:
    conditions = question.conditions
    if goes_by_cells(question, direction):
        return image in FIXED_POINTS.symmetries
    if conditions.is_involution and image not in symmetries.OF_THE_DIAGONAL:
        return False
    # A word read backwards depends on the length.
    if conditions.words and (image.inverts or (image.reverses and question.first < question.n)):
        return False
    if has_stages:
        can_pair = bool(direction.slow_facts) or not conditions.is_involution
        return can_pair and all(
            s.patterns or direction.increment(s, image) for s in question.all_statistics
        )
    return direction.is_of_involutions == conditions.is_involution and all(
        statistic.increment_on(image, direction.facts) for statistic in question.all_statistics
    )


@lru_cache(64)
def needs_stages(question: Question) -> bool:
    """It may, only since no one side's steps tell all of its statistics."""
    return question.follows_patterns or not any(
        _can_read(question, direction, image, False)
        for direction in DIRECTIONS.values()
        for image in symmetries.ALL
    )


def _reaches(question: Question, direction: Direction, image: Symmetry, has_stages: bool) -> bool:
    """Only a split makes a slot, so a limit on steps that include the splits bounds the slots."""
    most = direction.max_staged_n if has_stages else direction.max_n
    limited = (b.statistic for b in question.conditions.bounds if b.most is not None)
    increments = {direction.increment(statistic, image) for statistic in limited}
    return question.n <= most or bool({LEAVES_BELOW, LEAVES_ABOVE, SPLITS} & increments)


def _work(
    question: Question, direction: Direction, image: Symmetry, basis: Basis
) -> tuple[object, ...]:
    """What the rule and the machine do on this image."""
    if goes_by_cells(question, direction):
        told = [bound.statistic for bound in question.conditions.bounds]
    else:
        told = question.all_statistics
    avoided = {s.name for s, value in question.conditions.values if not value}
    duties = [
        (
            direction.increment(s, image) or frozenset(one.image(image) for one in s.patterns),
            s.name not in avoided and s.name,
        )
        for s in told
    ]
    return basis, frozenset(duties), *[image] * len(question.conditions.words)


def sides_for(question: Question, direction: Direction) -> list[Side]:
    """No two do the same work."""
    basis, found = acting_at(question.pattern_class.basis, question.n), dict[object, Side]()
    has_mirror = direction.has_mirror and not goes_by_cells(question, direction)
    has_stages, taken = needs_stages(question), list[Symmetry]()
    for image in symmetries.ALL:
        mirrored = COMPLEMENT.after(image)
        if not _can_read(question, direction, image, has_stages) or (
            has_mirror and mirrored in taken
        ):
            continue
        if not _reaches(question, direction, image, has_stages):
            continue
        taken.append(image)
        side = image.of_basis(basis)
        if direction.is_of_involutions:  # which avoid a pattern just when they avoid its inverse
            side = in_order(min(p, inverse(p)) for p in side)
        has_a_twin = (
            has_mirror
            and not any(s.increments for s in question.all_statistics)
            and not question.conditions.words
        )
        if not (
            has_a_twin and _work(question, direction, mirrored, COMPLEMENT.of_basis(side)) in found
        ):
            found.setdefault(_work(question, direction, image, side), Side(side, image))
    return list(found.values())
