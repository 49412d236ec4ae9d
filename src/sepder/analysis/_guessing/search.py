"""Searches one kind of equation over every order and degree that the terms support."""

from __future__ import annotations

import threading
from array import array
from collections import deque
from itertools import count

from sepder._runtime import background, memory
from sepder._runtime.progress import Report, fractions, silent
from sepder.analysis._guessing import relations
from sepder.analysis._guessing._order_basis import least_degree
from sepder.analysis._guessing.ansatz import Ansatz, Relation

Corner = tuple[int, int]  # (top, degree), as in Ansatz
_SHORTEST_THREADED = 150  # terms


def _outermost(boxes: list[Corner]) -> list[Corner]:
    """Of boxes by growing top and falling degree, those inside no other."""
    return [(top, degree) for degree, top in {degree: top for top, degree in boxes}.items()]


def _corners(ansatz: Ansatz, surplus: int, most_degree: int | None) -> list[Corner]:
    """The largest supported boxes, by growing top."""
    found: list[Corner] = []
    degree = len(ansatz.values) if most_degree is None else most_degree
    for top in count(ansatz.least_top):
        while degree >= ansatz.least_degree and not ansatz.supports(top, degree, surplus):
            degree -= 1
        if degree < ansatz.least_degree:
            break
        found.append((top, degree))
    return _outermost(found)


def _first_solvable(
    ansatz: Ansatz, boxes: list[Corner], prime: int, threads: int, report: Report
) -> tuple[int, int] | None:
    """The place of the first box with a relation modulo the prime, and its least degree there."""
    centred = array("d", ((value + prime // 2) % prime - prime // 2 for value in ansatz.values))
    later, series, lock = ansatz.series(centred, prime), list["array[float]"](), threading.Lock()
    waiting, solved = deque(enumerate(boxes)), dict[int, int]()

    def work(control: background.Control) -> None:
        for place, (top, limit) in background.taken(waiting):
            with lock:
                while len(series) <= top and not control.stopped:
                    series.append(next(later))
            length, skip = ansatz.known_length(top), ansatz.skips_degree
            degree = least_degree(series[: top + 1], length, limit, skip, prime, control.shared)
            if degree is not None:
                solved[place] = degree
            if solved or control.stopped:
                return

    if len(ansatz.values) < _SHORTEST_THREADED:
        work(background.Control())
    else:
        table = 8 * len(ansatz.values) * (boxes[-1][0] + 2)
        memory.require((threads + 1) * table, f"guessing from {len(ansatz.values)} terms", threads)
        spent = fractions(top + 2 for top, _ in boxes)
        background.run(
            [work] * threads, lambda _: report(spent[max(len(boxes) - len(waiting) - threads, 0)])
        )
    return min(solved.items(), default=None)


def search(
    ansatz: Ansatz,
    surplus: int,
    threads: int = 1,
    report: Report = silent,
    most_degree: int | None = None,
) -> tuple[list[Corner], Relation | None]:
    """The boxes that hold no equation, up to the first that the rows bear out, and that equation.

    An equation over the rationals can be made integral and primitive, and then survives modulo
    any prime. So finding none modulo one prime is a proof.
    """
    boxes, excluded, relation = _corners(ansatz, surplus, most_degree), list[Corner](), None
    primes = relations.primes(ansatz.values)
    prime = next(primes)
    while boxes and relation is None:
        place, degree = _first_solvable(ansatz, boxes, prime, threads, report) or (len(boxes), 0)
        excluded, boxes = excluded + boxes[:place], boxes[place:]
        if not boxes:
            break
        top = boxes[0][0]
        used = relations.first_monomials(ansatz, top, degree, prime)
        rows = range(ansatz.row_count(top, degree))
        if relations.evidence(ansatz, used, rows, surplus) < surplus:
            # Zeros made room for it, and would in every box around it.
            smaller = [(top, min(limit, degree - 1)) for top, limit in boxes]
            boxes = _outermost(smaller) if degree > ansatz.least_degree else []
        elif (relation := relations.lift(ansatz, used, rows)) is None:
            prime = next(primes)
    return _outermost(excluded), relation
