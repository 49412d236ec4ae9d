"""How large the answers can be, and so how many passes and how much memory they take."""

from collections.abc import Iterable, Iterator
from itertools import islice
from math import comb

from sepder._classes.question import Question
from sepder._classes.schroder import bit_bound
from sepder._errors import TooLargeError
from sepder._modular import crt

MAX_PASSES = 1 << 18  # the CRT's sums have room for this many


def weight_bits(question: Question) -> int:
    """Bounds the bits that the weight and the orders add to a class's size."""
    if question.weight == 0:
        return 0
    choices = min(question.orders[-1] * question.n.bit_length(), question.n)
    return choices + question.n * (max(abs(question.weight), question.divisor) - 1).bit_length()


def check_passes(question: Question) -> None:
    if (bits := weight_bits(question) + bit_bound(question.n)) > 45 * (MAX_PASSES - 2):
        raise TooLargeError(
            f"with this weight the results would have about {bits * 3 // 10:,} digits, which "
            f"needs more than {MAX_PASSES:,} passes; a modulus such as 998244353 needs one"
        )


def limit(question: Question, length: int, order: int, size: int) -> range:
    """A member with f fixed points adds C(f, order) weight^(f - order) to this coefficient."""
    if question.weight:
        size *= comb(length, order) * max(abs(question.weight), question.divisor) ** length
    return range(-size if question.weight < 0 else 0, size + 1)


def limits(question: Question, sizes: Iterable[int]) -> Iterator[range]:
    """One for each wanted answer, given the class's sizes from length 0 on."""
    for length, size in islice(enumerate(sizes), question.first, question.n + 1):
        for order in question.row_orders(length):
            yield limit(question, length, order, size)


def spread(question: Question, largest_size: int) -> int:
    """Bounds the width of every limit."""
    orders = question.orders
    widest = limit(question, question.n, 0, largest_size)
    choices = comb(question.n, min(orders[-1], question.n // 2)) if question.weight else 1
    return (widest.stop - 1 - widest.start) * choices


def kept_bytes(question: Question, bits: int) -> int:
    """Bounds the residues of an exact run, and the answers and the sums that the CRT makes."""
    places = question.place(question.n + 1)
    each = bits // (12 if len(question.orders) == 1 else 10) + 32
    return 8 * places * (bits // 45 + 2) + (places + 4 * crt.BATCH) * each
