"""Checks terms modulo fresh primes, far faster than they can be computed."""

from array import array
from itertools import islice

from sepder._classes.question import Question
from sepder._modular import bounds, engine, local, primes
from sepder._modular.recipe import Recipe
from sepder._runs.reports import Check, by_comparison
from sepder._runtime.progress import Report
from sepder._runtime.settings import Settings

# A wrong term inside [0, s_n] is off by a number with under n/17 prime factors above 2^44, and
# about 10^8 primes can be drawn. So it survives each with chance below n / 10^9.
# A weight adds to the factors as it adds to the digits.
_PRIMES = 2


def check(question: Question, settings: Settings, report: Report) -> Check:
    # Other primes say nothing of a residue, nor where a row ends.
    if question.modulus is not None or settings.wants_rows:
        answers = engine.answer(question, settings, report)
        return by_comparison(question, answers, "by running the modular engine again")
    moduli = primes.fresh_primes(_PRIMES)
    passes: dict[int, array[int]] = {}
    local.run_passes(Recipe(question), moduli, settings.threads, passes.__setitem__, report)
    sizes = list(islice(question.pattern_class.size_bounds(), question.n + 1))

    def is_right(n: int, order: int, value: int) -> bool:
        place = question.place(n) + order - question.orders.start
        in_range = value in bounds.limit(question, n, order, sizes[n])
        return in_range and all(value % p == passes[p][place] for p in moduli)

    return Check(is_right, f"modulo {' and '.join(map(str, moduli))}", tuple(moduli))
