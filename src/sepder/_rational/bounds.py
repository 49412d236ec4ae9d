"""A lower bound on the growth rate of any class, from its members that need few slots."""

from array import array
from contextlib import suppress
from itertools import pairwise
from math import inf, ldexp, log

from sepder._automaton._kernel import MAX_SLOTS
from sepder._classes.patterns import Basis
from sepder._classes.regular import sides
from sepder._errors import TooLargeError
from sepder._rational import _power
from sepder._rational.closure import Closure, close
from sepder._runtime import memory, progress

SCALE = 10**5  # a bound is a multiple of its inverse
_RACE_WORK, _DEFAULT_WORK = 40_000, 2_500_000  # in edges, which cost more with more slots
_STATE_BYTES, _STATE_SECONDS = 700, 5e-5
_STEPS, _MOST_ROUNDS = 25, 200
_CUTS = (1, 0.1, 1e-2, 1e-3, 1e-4, 1e-5)


def _vector(closure: Closure) -> "array[float]":
    """Nearly an eigenvector. States that reach only slower parts must be cut from it, as they would
    hold the bound down. This is only a search, and may round as it likes."""
    matrix, old = (closure.starts, closure.targets), array("d", [1.0]) * closure.states
    new, best = old[:], 0.0
    for _ in range(_MOST_ROUNDS):
        for _ in range(_STEPS):
            _power.step(*matrix, old, new)
            old, new = new, old
        _, high = _power.keep_growing(*matrix, old, new, 0)
        cuts = (high * (1 - cut) for cut in _CUTS)
        low, cut = max((_power.keep_growing(*matrix, old, new, cut)[0], cut) for cut in cuts)
        if min(high - low, abs(low - best) if low else inf) * SCALE < 0.1:
            break
        best = low
    _power.keep_growing(*matrix, old, new, cut)
    return new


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


def lower_bound(basis: Basis, slots: int | None) -> tuple[int, Closure, int]:
    """On the side that does best with few states. Returns its automaton and its slots too."""
    trials = [_climb(side, slots or MAX_SLOTS, _RACE_WORK) for side in sides(basis)]
    closure, reached, growth = max(trials, key=lambda trial: bound_of(trial[0]))
    if slots is None:
        closure, slots, _ = _climb(closure.side, MAX_SLOTS, _DEFAULT_WORK)
    elif reached < slots:
        # A slow growth is most likely that of a polynomial.
        steps = slots - reached if growth > 2 else reached * log(slots / reached)
        states = closure.states * growth**steps
        memory.require(int(_STATE_BYTES * states), f"the automaton with {slots} slots")
        progress.expect(_STATE_SECONDS * states)
        closure = close(closure.side, inf, slots)
    return bound_of(closure), closure, slots
