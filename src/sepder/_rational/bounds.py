"""A lower bound on the growth rate of any class, from its members that need few slots."""

from array import array
from collections import Counter
from contextlib import suppress
from itertools import pairwise
from math import inf, ldexp, log
from random import Random

from sepder._automaton._kernel import MAX_SLOTS
from sepder._classes.patterns import Basis
from sepder._classes.regular import sides
from sepder._errors import TooLargeError
from sepder._rational import _power
from sepder._rational.closure import Closure, close
from sepder._runtime import memory, progress

SCALE = 10**5  # a bound is a multiple of its inverse
# In edges, which cost more with more slots.
_RACE_WORK, QUICK_WORK, _DEFAULT_WORK = 40_000, 300_000, 2_500_000
_STATE_BYTES, _STATE_SECONDS = 700, 5e-5
_STEPS, _MOST_ROUNDS = 100, 40
_WALKS, _WALK_STEPS = 40, 60


def _stepped(closure: Closure, old: "array[float]") -> "array[float]":
    new = old[:]
    for _ in range(_STEPS):
        _power.step(closure.starts, closure.targets, old, new)
        old, new = new, old
    return old


def _pivot(closure: Closure) -> int:
    """A state that the middle of a long member often passes, and so lies in the fastest part."""
    weights = _stepped(closure, array("d", [1.0]) * closure.states)
    source, seen = Random(0), Counter([1])
    for _ in range(_WALKS):
        state = 0
        for step in range(_WALK_STEPS):
            if targets := [target for _, target in closure.edges(state) if weights[target]]:
                (state,) = source.choices(targets, [weights[target] for target in targets])
                seen[state] += 2 * step > _WALK_STEPS
    return seen.most_common(1)[0][0]


def _vector(closure: Closure) -> "array[float]":
    """Nearly an eigenvector, on the states that lead to the pivot: slower parts past it would hold
    the bound down. This is only a search, and may round as it likes."""
    vector, best = array("d", [0.0]) * closure.states, -1.0
    vector[_pivot(closure)] = 1
    for _ in range(_MOST_ROUNDS):
        vector = _stepped(closure, vector)
        low, high = _power.factors(closure.starts, closure.targets, vector)
        if min(high - low, abs(low - best)) * SCALE < 0.1:
            break
        best = low
    return vector


def bound_of(closure: Closure) -> int:
    """Times SCALE. If Av >= bv for some v >= 0 other than 0, then A has an eigenvalue of at least
    b. Every state lies on a member's path, so the class grows as fast. This part is exact."""
    vector = [int(ldexp(entry, 260)) for entry in _vector(closure)]
    ratios = (
        SCALE * sum(map(vector.__getitem__, closure.targets[start:end])) // own
        for own, (start, end) in zip(vector, pairwise(closure.starts), strict=True)
        if own
    )
    return min(ratios, default=0)


def _climb(side: Basis, most_slots: int, most_work: int) -> tuple[Closure, int, float]:
    """The most slots that seem to keep to this work; and the growth of the states there."""
    closure, slots, growth, spent, work = close(side, inf, 1), 1, 1.0, 0.0, 0.0
    with suppress(TooLargeError):
        while slots < most_slots and spent + work * growth <= most_work:
            wider = close(side, most_work // 4, slots + 1)
            if len(wider.targets) == len(closure.targets):  # no member needs more
                return closure, slots, 1
            closure, slots, growth = wider, slots + 1, wider.states / closure.states
            spent += (work := len(closure.targets) * (1 + (slots / 16) ** 3))
    return closure, slots, growth


def lower_bound(
    basis: Basis, slots: int | None, work: int = _DEFAULT_WORK
) -> tuple[int, Closure, int]:
    """On the side that does best with few states. Returns its automaton and its slots too."""
    trials = [_climb(side, slots or MAX_SLOTS, _RACE_WORK) for side in sides(basis)]
    closure, reached, growth = max(trials, key=lambda trial: bound_of(trial[0]))
    if slots is None:
        closure, slots, _ = _climb(closure.side, MAX_SLOTS, work)
    elif reached < slots:
        # A slow growth is most likely that of a polynomial.
        steps = slots - reached if growth > 2 else reached * log(slots / reached)
        states = closure.states * growth**steps
        memory.require(int(_STATE_BYTES * states), f"the automaton with {slots} slots")
        progress.expect(_STATE_SECONDS * states)
        closure = close(closure.side, inf, slots)
    return bound_of(closure), closure, slots
