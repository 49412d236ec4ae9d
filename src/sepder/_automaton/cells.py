"""From left to right, a class's members by their fixed points."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from sepder._automaton._kernel import Automaton, Cells, Meter, Tails
from sepder._errors import SelfCheckError


def built(meter: Meter, tails: Tails, n: int) -> Automaton:
    return Automaton.of_class(meter, tails, n, n)


@contextmanager
def opened(
    meter: Meter, tails: Tails, n: int, orders: int, level: int, parts: Iterable[bytes] | None
) -> Iterator[Cells]:
    """The sweep for 0..orders-1 fixed points. Its caller takes it to level 0."""
    automaton = built(meter, tails, n)
    try:
        sweep = Cells(automaton, orders, level, parts)
        try:
            yield sweep
            total, size = sum(sweep.counts()), automaton.size()
        finally:
            sweep.release()
    finally:
        automaton.release()
    if total > size or (orders > n and total != size):
        raise SelfCheckError(f"the counts by fixed points for n = {n} do not fit the class's size")


def selected(meter: Meter, tails: Tails, n: int, fixed: int | None) -> Automaton:
    """The automaton of the members with this many fixed points, or with None, of all."""
    whole = built(meter, tails, n)
    if fixed is None:
        return whole
    try:
        return whole.with_fixed_points(fixed)
    finally:
        whole.release()
