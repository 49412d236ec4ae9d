"""Solves the equations, length by length. A count is a polynomial, whose exponent has a digit for
each statistic."""

from collections.abc import Sequence
from functools import lru_cache, reduce
from itertools import compress, count, product
from math import prod
from operator import or_
from typing import Any

from sepder._classes.conditions import Bound, joined
from sepder._classes.question import Question
from sepder._classes.surroundings import LOCALS_OF_INVOLUTIONS as LOCALS
from sepder._errors import SelfCheckError, TooLargeError
from sepder._grammar.equations import Combination, Equations, Product, Setting, Unknown
from sepder._runs import lengths
from sepder._runtime import memory
from sepder._runtime.progress import Report
from sepder._runtime.settings import Settings

_PRODUCT_SECONDS, _BIT_SECONDS = 1e-6, 2e-9
_MOST_SECONDS = 10**5

_equations = lru_cache(4)(Equations)


def lengths_of_terms(n: int, is_mirrored: bool) -> list[tuple[int, int, int]]:
    """Those of the left and of the right, and how many pairs of points the sum parts."""
    if is_mirrored:
        return [(i, n - 2 * i, i * (2 * n - 3 * i)) for i in range(1, n // 2 + 1)]
    return [(i, n - i, i * (n - i)) for i in range(1, n)]


def row_of(counts: Any, exponents: list[list[int]]) -> list[int]:
    return [sum(int(counts[e]) for e in some) for some in exponents]


class GrammarJob(lengths.LengthJob):
    """Its one task gives every length."""

    def __init__(self, question: Question) -> None:
        super().__init__(question)
        asked = [
            Bound(s, 0, w - 1)
            for s, w in zip(question.statistics, question.widths(question.n), strict=True)
        ]
        bounds = joined([*question.conditions.bounds, *asked])
        # Only the highest digit can be cut short, so that is the one which gains most.
        whole = {b: b.statistic.degree(question.n) + 1 for b in bounds}
        cut = {b: whole[b] if b.most is None else min(b.most + 1, whole[b]) for b in bounds}
        self._bounds = sorted(bounds, key=lambda bound: cut[bound] / whole[bound])
        self._widths = [cut[b] if i == 0 else whole[b] for i, b in enumerate(self._bounds)]
        self._strides = [prod(self._widths[i + 1 :]) for i in range(len(bounds))]
        self._locals = [LOCALS[bound.statistic.name] for bound in self._bounds]
        flags = reduce(or_, (one.flags for one in self._locals), 0)
        self.equations = _equations(
            question.separable_basis, question.conditions.is_involution, flags
        )

    def tasks(self, missing: Sequence[int]) -> Sequence[int]:
        return missing[-1:]

    def _bits(self, n: int) -> float:
        """Of a count at half that length, on average."""
        return prod(self._widths) / (2 if self._widths else 1) * (64 + 1.3 * n)

    def seconds(self, task: int) -> float:
        each = _PRODUCT_SECONDS + _BIT_SECONDS * self._bits(task)
        share = 4 if self.question.conditions.is_involution else 2
        return sum(map(len, self.equations.products.values())) * task**2 / share * each

    def needs(self, task: int, threads: int) -> tuple[int, str]:
        series = 3 * sum(map(len, self.equations.products.values())) + 20
        return int(series * (task + 1) * (120 + self._bits(task) / 3)), f"n = {task} by the grammar"

    def most_at_once(self, task: int, threads: int, budget: int) -> int:
        return 1

    def _of_a_point(self, setting: Setting) -> int:
        pairs = product(zip(self._locals, self._strides, strict=True), setting.flags)
        return sum(stride * one.counts(flags) for (one, stride), flags in pairs)

    def of_a_pair(self, unknown: Unknown) -> int:
        pairs = zip(self._locals, self._strides, strict=True)
        strides = (stride for one, stride in pairs if one.pairs_of_skew == unknown.part.skew)
        return len(unknown.setting.flags) * sum(strides)

    def solved(self, n: int, report: Report) -> dict[Combination, list[Any]]:
        from flint import fmpz_poly

        size, products = prod(self._widths), self.equations.products
        zero, one = fmpz_poly(), fmpz_poly([1])
        series: dict[Combination, list[Any]] = {self.equations.root: []}
        series |= {side: [] for some in products.values() for p in some for side in p[:2]}

        def convolved(factors: Product, m: int, pair: int) -> Any:
            left, right, total = series[factors.left], series[factors.right], zero
            for i, rest, pairs in lengths_of_terms(m, factors.is_mirrored):
                if (shift := pair * pairs) < size and left[i] and right[rest]:
                    term = left[i].mul_low(right[rest], size - shift)
                    total += term.left_shift(shift) if shift else term
            return total

        for m in range(n + 1):
            # What stands twice is needed to half the length.
            found = {
                unknown: sum((convolved(p, m, self.of_a_pair(unknown)) for p in some), zero)
                for unknown, some in products.items()
                if m * len(unknown.setting.flags) <= n
            }
            for (setting, empty, point, unknowns), counts in series.items():
                if m > 1 and m * len(setting.flags) <= n:
                    counts.append(sum((factor * found[u] for u, factor in unknowns), zero))
                elif m < 2:
                    shifted = one.left_shift(m * self._of_a_point(setting)).truncate(size)
                    counts.append((empty, point)[m] * shifted)
            report((m / (n + 1)) ** 3)
        return series

    def exponents(self, m: int, counts: Any) -> list[list[int]]:
        """For each entry of a row, those of the members that it counts."""
        question, widths = self.question, self.question.widths(m)
        places = [[b.statistic for b in self._bounds].index(s) for s in question.statistics]
        row: list[list[int]] = [[] for _ in range(prod(widths))]
        for exponent in compress(count(), counts.coeffs()):
            values = [exponent // s % w for s, w in zip(self._strides, self._widths, strict=True)]
            if all(map(Bound.holds, self._bounds, values)):
                entry = sum(values[p] * prod(widths[i + 1 :]) for i, p in enumerate(places))
                row[entry].append(exponent)
        return row

    def run(self, task: int, threads: int, report: Report, budget: int) -> lengths.Rows:
        memory.require(*self.needs(task, threads), 1, budget)
        found = self.solved(task, report)[self.equations.root]
        asked = range(self.question.first, task + 1)
        counted = {m: row_of(found[m], self.exponents(m, found[m])) for m in asked}
        if self.question.needs_whole_rows:
            plain = GrammarJob(self.question.for_sizes._replace(by=()))
            for m, total in plain.run(task, threads, lambda _: report(1), budget).items():
                if [sum(counted[m])] != total:
                    raise SelfCheckError(f"the counts for n = {m} do not add up to the members")
        return counted


def rough_seconds(question: Question) -> float:
    return GrammarJob(question).seconds(question.n)


def admit(question: Question) -> None:
    if rough_seconds(question) > _MOST_SECONDS:
        raise TooLargeError(f"n = {question.n} would take the grammar engine over a day")


def rows(question: Question, settings: Settings, report: Report) -> list[list[int]]:
    if rough_seconds(question) > settings.patience:
        raise TooLargeError(f"n = {question.n} would take too long")
    return lengths.rows(question, settings, report, GrammarJob)


def answer(question: Question, settings: Settings, report: Report) -> list[int]:
    return lengths.answers(question, rows(question, settings, report))
