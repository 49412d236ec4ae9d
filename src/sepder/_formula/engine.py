"""All permutations, by the rencontres numbers; Av(12) and Av(21); and Av(123).

The last has at most two fixed points. With the ballot numbers B(u, s),

    sum of t^fix = B(n, 0) + (t - 1) F1 + (t - 1)^2 F2,
    F1 = sum_(a+b=n-1) B(min(a, b), |a - b|)^2,
    F2 = sum_c sum_(s=0..2c) C(2c, s) B((n - 2 - c - s)/2, s) B((n - 2 - 3c + s)/2, 2c - s),

where n - c - s is even. docs/internals/separable.md says what the terms count.
"""

from collections import deque
from itertools import accumulate
from math import comb, factorial, prod
from operator import lt

from sepder._classes.ballots import ballot
from sepder._classes.question import Question
from sepder._runs import lengths
from sepder._runtime import progress
from sepder._runtime.progress import Report
from sepder._runtime.settings import Settings


def _pairs_with_gap(n: int, c: int) -> int:
    """The part of F2 with c points between the two fixed ones. Each term gives the next."""
    s = max(3 * c + 2 - n, (n - c) % 2)
    r, u, v = 2 * c - s, (n - 2 - c - s) // 2, (n - 2 - 3 * c + s) // 2
    if r < 0 or u < 0:
        return 0
    total = term = comb(2 * c, s) * ballot(u, s) * ballot(v, r)
    while r >= 2 and u:
        term *= r * (r - 1) ** 2 * (s + 3) * u * (v + r + 1)
        term //= (s + 1) ** 2 * (s + 2) * (u + s + 2) * (r + 1) * (v + 1)
        total, s, r, u, v = total + term, s + 2, r - 2, u - 1, v + 1
    return total


def row(n: int, report: Report = progress.silent) -> list[int]:
    """The members with 0, 1 and 2 fixed points."""
    f1 = sum(ballot(min(a, n - 1 - a), abs(n - 1 - 2 * a)) ** 2 for a in range(n))
    f2 = 0
    for c in range(n // 2):
        f2 += _pairs_with_gap(n, c)
        report(2 * c / n)
    return [ballot(n, 0) - f1 + f2, f1 - 2 * f2, f2]


def rencontres(n: int, orders: int) -> list[int]:
    """All permutations with 0..orders-1 fixed points."""
    deranged = accumulate(range(1, n + 1), lambda d, m: m * d + (-1) ** m, initial=1)
    last = deque(deranged, orders)
    return [comb(n, j) * count for j, count in enumerate(reversed(last))]


def seconds(n: int) -> float:
    """About n^2/16 terms of 2n bits, and 2n binomials, on one thread."""
    return n * n * (6e-8 + n * 1.6e-10)


def _is_monotone(question: Question) -> bool:
    return [*map(len, question.pattern_class.basis)] == [2]


def _monotone_row(question: Question, n: int) -> list[int]:
    """Av(12) and Av(21) have one member of each length."""
    member = tuple(range(1, n + 1))[:: 1 if question.pattern_class.basis == ((2, 1),) else -1]
    values, widths = [statistic.of(member) for statistic in question.statistics], question.widths(n)
    row = [0] * prod(widths)
    if question.conditions.hold_for(member) and all(map(lt, values, widths)):
        row[sum(value * prod(widths[i:]) for i, value in enumerate(values, 1))] = 1
    return row


class FormulaJob(lengths.LengthJob):
    pace = 1.0  # of this machine

    def seconds(self, task: int) -> float:
        is_short = self.question.asks_sizes or self.question.pattern_class.basis != ((1, 2, 3),)
        return self.pace * seconds(task) / (task + 1 if is_short else 1)

    def needs(self, task: int, threads: int) -> tuple[int, str]:
        return (
            task * 16 + prod(self.question.widths(task)) * (8 + 2 * task * (not self.question.by))
        ), f"n = {task} by the formula"

    def most_at_once(self, task: int, threads: int, budget: int) -> int:
        return threads

    def run(self, task: int, threads: int, report: Report, budget: int) -> lengths.Rows:
        if _is_monotone(self.question):
            return {task: _monotone_row(self.question, task)}
        is_everything = not self.question.pattern_class.basis
        if self.question.asks_sizes:
            return {task: [factorial(task) if is_everything else ballot(task, 0)]}
        (orders,) = self.question.widths(task)
        found = rencontres(task, orders) if is_everything else row(task, report) + [0] * task
        return {task: found[:orders]}


def rows(question: Question, settings: Settings, report: Report) -> list[list[int]]:
    return lengths.rows(question, settings, report, FormulaJob)


def answer(question: Question, settings: Settings, report: Report) -> list[int]:
    return lengths.answers(question, rows(question, settings, report))
