"""What a relation says about the terms, and which of several says it most simply.

A mistyped term or an irregular start does not stop a large box from holding a relation: the square
of the true one, say. The true one shows on a stretch of the terms that leaves the fault out.
"""

from collections.abc import Iterator
from typing import NamedTuple

from sepder._runtime.progress import Report, silent
from sepder.analysis._guessing import relations
from sepder.analysis._guessing.ansatz import Ansatz, Relation
from sepder.analysis._guessing.search import Corner, search

_MOST_TYPOS = 3
_ROWS_BEFORE_A_TYPO = 2  # with fewer, the start of the sequence is merely irregular
_STRETCH_SURPLUS = 3  # low, since all the terms then judge what a stretch suggests
_LONGEST_BLIND_STRETCH = 120  # where no box holds a relation


class Verdict(NamedTuple):
    """Places count from the first term."""

    relation: Relation
    holds_from: int = 0
    fails_at: int | None = None
    corrected: list[int] | None = None  # the terms, if changing a few makes the relation hold

    @property
    def size(self) -> int:
        return len(self.relation) * max(p.length() for p in self.relation)

    @property
    def holds_throughout(self) -> bool:
        return self.fails_at is None and not self.holds_from


def _corrected(ansatz: Ansatz, relation: Relation, lead: int) -> tuple[list[int], int] | None:
    """The terms that the relation predicts, if only a few differ; and how many do."""
    values = list(ansatz.values)
    for typos in range(_MOST_TYPOS + 1):
        residuals = type(ansatz)(values, ansatz.start).residuals(relation)
        row = next((e for e, residual in enumerate(residuals) if residual), None)
        if row is None:
            return values, typos
        if not 0 <= row + lead < len(values):
            break
        values[row + lead] += 1
        moved = type(ansatz)(values, ansatz.start).residuals(relation)[row : row + 1]
        slope = moved[0] - residuals[row] if moved else 0
        if not slope or moved[0] % slope:
            break
        values[row + lead] -= moved[0] // slope
    return None


def _judge(ansatz: Ansatz, found: Relation | None, surplus: int) -> Verdict | None:
    if found is None:
        return None
    relation = ansatz.simplest(found)
    used = [(i, j) for i, p in enumerate(relation) for j, c in enumerate(p.coeffs()) if c]
    lead, residuals = ansatz.lead(relation), ansatz.residuals(relation)
    first, end = max(-lead, 0), len(residuals)
    failing = [e for e, residual in enumerate(residuals) if residual]

    def borne_out(terms: Ansatz, rows: range, typos: int = 0) -> bool:
        return relations.evidence(terms, used, rows, surplus + typos) >= surplus + typos

    if not failing:
        return Verdict(relation) if borne_out(ansatz, range(first, end)) else None
    fails_at = failing[0] + lead
    regular_start = sum(map(bool, ansatz.values[:fails_at])) >= max(lead, 0) + _ROWS_BEFORE_A_TYPO
    if regular_start and (repair := _corrected(ansatz, relation, lead)):
        values, typos = repair
        if borne_out(type(ansatz)(values, ansatz.start), range(first, end), typos):
            return Verdict(relation, fails_at=fails_at, corrected=values)
    if ansatz.kind == "recurrence" and borne_out(ansatz, range(failing[-1] + 1, end)):
        return Verdict(relation, holds_from=failing[-1] + 1)
    return (
        Verdict(relation, fails_at=fails_at)
        if borne_out(ansatz, range(first, failing[0]))
        else None
    )


def _stretches(ansatz: Ansatz, longest: int) -> Iterator[Ansatz]:
    """Ever longer ones from the start, and for a recurrence from the end too."""
    length = 8
    while length < min(longest, len(ansatz.values)):
        yield type(ansatz)(ansatz.values[:length], ansatz.start)
        if ansatz.kind == "recurrence":
            yield type(ansatz)(ansatz.values[-length:], ansatz.start + len(ansatz.values) - length)
        length += length // 4


def _simplest(ansatz: Ansatz, found: Relation | None, surplus: int, threads: int) -> Verdict | None:
    whole, early = _judge(ansatz, found, surplus), None
    longest = _LONGEST_BLIND_STRETCH if found is None else len(ansatz.values)
    for stretch in _stretches(ansatz, longest):
        verdict = _judge(ansatz, search(stretch, _STRETCH_SURPLUS, threads)[1], surplus)
        if verdict is None:
            continue
        if verdict.fails_at is not None and not verdict.corrected:
            early = early or verdict
        elif (
            whole
            and whole.fails_at is None
            and (verdict.holds_throughout or whole.size <= verdict.size)
        ):
            return whole if whole.holds_throughout or not verdict.holds_throughout else verdict
        else:
            return verdict
    return whole or early


def examine(
    ansatz: Ansatz, surplus: int, threads: int, report: Report = silent, typo: Verdict | None = None
) -> tuple[list[Corner], Verdict | None]:
    """The excluded boxes, and the simplest account of the terms. `typo` is another kind's."""
    excluded, found = search(ansatz, surplus, threads, report)
    kind, zeros = type(ansatz), ansatz.support[0]
    if typo and typo.corrected:
        verdict = examine(kind(typo.corrected, ansatz.start), surplus, threads)[1]
        if verdict and verdict.holds_throughout and any(ansatz.residuals(verdict.relation)):
            return excluded, typo._replace(relation=verdict.relation)
    verdict = _simplest(ansatz, found, surplus, threads)
    if zeros and not (verdict and verdict.fails_at is None):
        # Leading zeros swell the degree, so look without them.
        rest = examine(kind(ansatz.values[zeros:], ansatz.start + zeros), surplus, threads)[1]
        if rest and (verdict is None or rest.fails_at is None):
            verdict = Verdict(
                ansatz.shifted(rest.relation, zeros),
                holds_from=(rest.holds_from + zeros) * (ansatz.kind == "recurrence"),
                fails_at=None if rest.fails_at is None else rest.fails_at + zeros,
                corrected=rest.corrected and [0] * zeros + rest.corrected,
            )
    return excluded, verdict


def of_least_order(ansatz: Ansatz, known: Verdict, surplus: int, threads: int) -> Verdict | None:
    """A recurrence of less order than this one, and the least that the terms support.

    A search finds the least degree in n, and its boxes' `degree` is the order. So bound that.
    """
    best, low, high = None, 1, len(known.relation) - 2
    while low <= high:
        order = (low + high) // 2
        verdict = _judge(ansatz, search(ansatz, surplus, threads, most_degree=order)[1], surplus)
        if verdict and verdict.fails_at is None:
            best, high = verdict, min(order, len(verdict.relation) - 1) - 1
        else:
            low = order + 1
    return best
