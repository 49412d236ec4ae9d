"""Checks a certificate from `sepder prove`. It needs only Python: python check_proof.py FILE

A prefix lists, from the least value up, each point's place and a None for each slot. An ending
lists the later points by place, each as its slot and its value. An obstruction is a part of an
ending that would complete a pattern. Two prefixes are alike if the same endings, with no slot
empty, avoid their obstructions.
"""

import json
import sys
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import combinations
from typing import Any

Pattern = tuple[int, ...]
Prefix = tuple[int | None, ...]
Ending = tuple[tuple[int, float], ...]

# The moves that count a statistic; whether to reverse and to complement; and whether to invert
# then.
COUNTED = {
    "descents": ((1, 3), ((0, 0), (1, 1)), [1]),
    "ascents": ((1, 3), ((0, 1), (1, 0)), [1]),
    "inverse-descents": ((1, 3), ((0, 0), (1, 1)), [0]),
    "valleys": ((3,), ((0, 0), (1, 0)), [1]),
    "peaks": ((3,), ((0, 1), (1, 1)), [1]),
    None: ((), ((0, 0), (0, 1), (1, 0), (1, 1)), [0, 1]),
}


def require(holds: object, fault: str) -> None:
    if not holds:
        raise ArithmeticError(fault)


def image(basis: list[list[int]], reverses: int, complements: int, inverts: int) -> set[Pattern]:
    turned = ([len(p) + 1 - v if complements else v for v in p[:: 1 - 2 * reverses]] for p in basis)
    return {tuple(p.index(v) + 1 for v in sorted(p)) if inverts else tuple(p) for p in turned}


def reduced(points: Sequence[tuple[int, float]]) -> Ending:
    order = sorted(points)
    return tuple((point[0], order.index(point)) for point in points)


@cache
def obstructions(prefix: Prefix, basis: frozenset[Pattern]) -> frozenset[Ending]:
    def matches(p: Pattern, at: tuple[int, ...], last: float) -> Iterator[Ending]:
        if len(at) == len(p):
            later = [(i, v) for i, v in zip(at, p, strict=True) if prefix[i] is None]
            yield reduced([(prefix[:i].count(None), v) for i, v in later])
            return
        low = max((i for i, v in zip(at, p, strict=False) if v < p[len(at)]), default=0)
        high = min((i for i, v in zip(at, p, strict=False) if v > p[len(at)]), default=len(prefix))
        for i, place in enumerate(prefix[low : high + 1], low):
            if place is None or place > last:
                yield from matches(p, (*at, i), float("inf") if place is None else place)

    found = {ending for p in basis for ending in matches(p, (), -1)}
    return frozenset(one for one in found if not has_part(one, found, len(one) - 1))


def has_part(ending: Ending, parts: set[Ending] | frozenset[Ending], most: int) -> bool:
    return any(reduced(part) in parts for k in range(most + 1) for part in combinations(ending, k))


@cache
def can_fill(ending: Ending, slots: int, avoided: frozenset[Ending]) -> bool:
    """Whether a point can be added in each slot that it leaves empty."""
    if has_part(ending, avoided, max(map(len, avoided), default=0)):
        return False
    empty = min(set(range(slots)) - {slot for slot, _ in ending}, default=None)
    return empty is None or any(
        can_fill(reduced((*ending[:i], (empty, 0), *ending[i:])), slots, avoided)
        for i in range(len(ending) + 1)
    )


def are_alike(one: Prefix, other: Prefix, basis: frozenset[Pattern]) -> bool:
    a, b, slots = obstructions(one, basis), obstructions(other, basis), one.count(None)
    pairs = [(ending, b) for ending in a - b] + [(ending, a) for ending in b - a]
    return slots == other.count(None) and not any(can_fill(e, slots, o) for e, o in pairs)


def check(proof: dict[str, Any]) -> None:
    """Raises ArithmeticError unless the certificate proves its generating function."""
    name, total = next(iter(proof["only"].items()), (None, 0))
    counted, turns, inversions = COUNTED[name]
    sides = [image(proof["basis"], *turn, inverts) for turn in turns for inverts in inversions]
    basis, states = frozenset(map(tuple, proof["side"])), proof["states"]
    require(basis in sides and len(proof["only"]) < 2, "the side is no image of the class")
    require(states[0]["prefix"] == [None] and not states[1]["edges"], "it starts or ends wrongly")
    left, rows, queue = {0: total, 1: 0}, {1: list[int]()}, [0]
    for state in queue:  # which grows meanwhile
        prefix, rows[state] = tuple(states[state]["prefix"]), []
        slots = [i for i, entry in enumerate(prefix) if entry is None]
        require(set(prefix) - {None} == set(range(len(prefix) - len(slots))) and slots, "no prefix")
        edges = dict(states[state]["edges"])
        for move in range(4 * len(slots)):
            at, fault = slots[move // 4], f"the move {move} of state {state} is wrong"
            put = (None,) * (move % 2) + (len(prefix) - len(slots),) + (None,) * (move % 4 // 2)
            new, rest = prefix[:at] + put + prefix[at + 1 :], left[state] - (move % 4 in counted)
            is_alive = rest == 0 if None not in new else rest >= 0
            is_alive = is_alive and can_fill((), new.count(None), obstructions(new, basis))
            require(is_alive == (str(move) in edges), fault)
            if is_alive:
                rows[state].append(target := edges.pop(str(move)))
                queue += [target] * (target not in left)
                require(left.setdefault(target, rest) == rest, fault)
                require(are_alike(new, tuple(states[target]["prefix"]), basis), fault)
        require(not edges, f"state {state} has a move that cannot be made")
    # The true series is a quotient of degrees at most len(rows), so this many terms settle it.
    top, bottom = proof["numerator"], proof["denominator"]
    ways, terms = {state: int(state == 1) for state in rows}, [int(total == 0)]
    for n in range(len(rows) + len(top) + len(bottom) + 1):
        product = sum(c * term for c, term in zip(bottom, reversed(terms), strict=False))
        require(product == sum(top[n : n + 1]) and bottom[0], f"the series is wrong at n = {n}")
        ways = {state: sum(ways[target] for target in row) for state, row in rows.items()}
        terms.append(ways[0])


if __name__ == "__main__":
    with open(sys.argv[1], "rb") as file:
        check(json.load(file))
    print("The certificate proves its generating function.")
