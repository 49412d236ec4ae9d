"""A basis as the kernel takes it: its patterns, and then what can be left of them."""

from array import array
from collections.abc import Iterator

from sepder._automaton._kernel import MAX_LENGTH
from sepder._classes.symmetries import inverse
from sepder._errors import TooLargeError

MAX_DIAGONAL_ENTRIES = 200_000  # of all tails, which keeps their number within two bytes
_LONGEST_BARED = 7  # a longer tail is seldom in a key, and has many parts


# Tails are bytes, since a large basis has millions of parts.
_LOWERED = [bytes(value - (value > gone) for value in range(256)) for gone in range(MAX_LENGTH + 1)]


def _without(tail: bytes, place: int) -> bytes:
    return tail.translate(_LOWERED[tail[place]], tail[place : place + 1])


def _inverse(tail: bytes) -> bytes:
    return bytes(inverse(tuple(tail)))


def _without_corners(pattern: bytes) -> Iterator[bytes]:
    """The points behind the diagonal's front fill a lower left corner."""
    for height in range(1, len(pattern) + 1):
        rest, place = pattern, 0
        for value in pattern:
            if value > height:
                place += 1
            elif rest := _without(rest, place):
                yield rest


def along_the_diagonal(patterns: list[bytes], is_involution: bool = False) -> list[bytes]:
    tails, entries = dict.fromkeys(patterns), 0
    for pattern in patterns:
        for tail in _without_corners(pattern):
            if tail not in tails:
                tails[tail], entries = None, entries + len(tail)
        if entries > MAX_DIAGONAL_ENTRIES:
            raise TooLargeError(
                "the basis is too large for the diagonal: what can be left of its patterns has "
                f"over {MAX_DIAGONAL_ENTRIES:,} entries"
            )
    # These serve only the normal form.
    short = [tail for tail in tails if 1 < len(tail) <= _LONGEST_BARED]
    for tail in short:  # which grows meanwhile
        images = [_inverse(tail)] * is_involution
        for part in (_without(tail, 0), _without(tail, tail.index(1)), *images):
            if len(part) > 1 and part not in tails:
                tails[part] = None
                short.append(part)
    return list(tails)


def from_the_left(patterns: list[bytes]) -> list[bytes]:
    tails, seen = patterns[:], set(patterns)
    for tail in tails:  # which grows meanwhile
        if len(tail) > 3 and (rest := _without(tail, 0)) not in seen:
            tails.append(rest)
            seen.add(rest)
    return tails


def packed(tails: list[bytes]) -> "array[int]":
    numbers = {tail: number for number, tail in enumerate(tails)}
    fields = array("i")
    for tail in tails:
        image = _inverse(tail)
        values, places = ([entry - 1 for entry in entries] for entries in (tail, image))
        without = [numbers.get(_without(tail, place), -1) for place in range(len(tail))]
        fields.extend((len(tail), numbers.get(image, -1)))
        for column in (values, places, without):
            fields.extend(column + [0] * (MAX_LENGTH - len(tail)))
    return fields
