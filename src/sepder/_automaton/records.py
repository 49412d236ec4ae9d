"""A basis as the kernel takes it: its patterns, and then their tails."""

from array import array
from functools import lru_cache

from sepder._automaton._kernel import MAX_LENGTH, Tails
from sepder._classes.patterns import Basis, Pattern, inverse


def _without(pattern: Pattern, place: int) -> Pattern:
    gone = pattern[place]
    return tuple(value - (value > gone) for value in pattern if value != gone)


@lru_cache(16)
def tails_of(basis: Basis) -> Tails:
    tails = list(basis)
    numbers = {tail: number for number, tail in enumerate(tails)}
    for tail in tails:  # which grows meanwhile
        if len(tail) > 3 and numbers.setdefault(_without(tail, 0), len(tails)) == len(tails):
            tails.append(_without(tail, 0))
    fields = array("i")
    for tail in tails:
        values, places = ([entry - 1 for entry in entries] for entries in (tail, inverse(tail)))
        without = [numbers.get(_without(tail, place), -1) for place in range(len(tail))]
        fields.append(len(tail))
        for column in (values, places, without):
            fields.extend(column + [0] * (MAX_LENGTH - len(tail)))
    return Tails(fields, len(basis))
