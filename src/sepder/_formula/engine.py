"""Av(123) has at most two fixed points. With the ballot numbers B(u, s),

    sum of t^fix = B(n, 0) + (t - 1) F1 + (t - 1)^2 F2,
    F1 = sum_(a+b=n-1) B(min(a, b), |a - b|)^2,
    F2 = sum_c sum_(s=0..2c) C(2c, s) B((n - 2 - c - s)/2, s) B((n - 2 - 3c + s)/2, 2c - s),

where n - c - s is even. docs/method.md says what the terms count.
"""

from math import comb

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


def seconds(n: int) -> float:
    """About n^2/16 terms of 2n bits, and 2n binomials, on one thread."""
    return n * n * (6e-8 + n * 1.6e-10)


class FormulaJob(lengths.LengthJob):
    def seconds(self, task: int) -> float:
        return seconds(task)

    def needs(self, task: int, threads: int) -> tuple[int, str]:
        return 16 * task, f"n = {task} by the formula"

    def most_at_once(self, task: int, threads: int, budget: int) -> int:
        return threads

    def run(self, task: int, threads: int, report: Report, budget: int) -> list[int]:
        orders = lengths.orders_needed(self.question)
        if not orders:
            return [ballot(task, 0)]
        return (row(task, report) + [0] * task)[: min(orders, task + 1)]


def answer(question: Question, settings: Settings, report: Report) -> list[int]:
    return lengths.answer(question, settings, report, FormulaJob)
