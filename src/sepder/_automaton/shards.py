"""The tasks of a spread sweep. A shard is one part of a level, as the kernel packs it.

Counts add, so any cut of a level into shards gives the same result. A good cut only lets equal
states meet, which keeps the next level small.
"""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple, TypeVar

from sepder._automaton._kernel import Front, Meter
from sepder._automaton.forward import finishes_a_length, opened
from sepder._automaton.running import Cost, metered
from sepder._classes.question import Question
from sepder._runs import worker
from sepder._runs.stored_levels import Part, Place

_Result = TypeVar("_Result")


class Order(NamedTuple):
    """What every task of one level is told."""

    identity: str
    question: Question
    place: Place
    budget: int  # of one task


class Yield(NamedTuple):
    """What came of expanding shards."""

    work: int
    states: int
    cells: int
    bytes: int
    counts: list[int]  # of the members that end at the new level, if a length does


def _on_front(
    order: Order, parts: Sequence[Part] | None, work: Callable[[Front], _Result]
) -> tuple[_Result, Cost]:
    def errand(meter: Meter) -> _Result:
        with opened(meter, order.question, order.place, parts) as front:
            return work(front)

    worker.require_identity(order.identity)
    name = f"a shard of n = {order.question.n}"
    return metered(errand, name, 1, worker.stopper(), order.budget)


def root(order: Order) -> Part:
    return _on_front(order, None, lambda front: front.parts(1)[0])[0]


def expand(
    shard: Part, order: Order, steps: int, owners: Sequence[Sequence[int]], ways: int
) -> list[Any]:
    """For each owner, the pieces of the next level's shards that it has; and then the Yield."""

    def work(front: Front) -> tuple[list[bytearray], list[int]]:
        for _ in range(steps):
            front.advance()
        is_an_end = finishes_a_length(order.question, order.place._replace(level=front.level))
        return front.parts(sum(map(len, owners)), ways), front.counts() if is_an_end else []

    (pieces, counts), cost = _on_front(order, [shard], work)
    made = Yield(cost.work, cost.states, cost.pairs, sum(map(len, pieces)), counts)
    return [*([pieces[number] for number in owned] for owned in owners), tuple(made)]


def pick(expanded: Sequence[Any], index: int) -> Any:
    return expanded[index]


def merge(
    so_far: Part | None, index: int, deliveries: Sequence[Sequence[Part]], order: Order
) -> Part:
    """One shard, with its piece of each delivery added."""
    parts = [*([] if so_far is None else [so_far]), *(pieces[index] for pieces in deliveries)]
    return _on_front(order, parts, lambda front: front.parts(1)[0])[0]
