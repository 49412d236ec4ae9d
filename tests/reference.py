"""Slow, plain answers that share no code with sepder."""

import hashlib
import json
import operator
import random
import re
from collections import Counter, defaultdict
from functools import cache
from itertools import combinations, permutations
from math import comb
from pathlib import Path

DATA = Path(__file__).parent / "data"
OEIS = json.loads((DATA / "oeis.json").read_text())
CATALAN = [comb(2 * n, n) // (n + 1) for n in range(300)]
PAPER_B_100 = 1109494928577851681540444606156833022733492291110692095509038076266474501


def avoids_both_patterns(p):
    return not any(c < a < d < b or b < d < a < c for a, b, c, d in combinations(p, 4))


@cache
def separable(n):
    return [p for p in permutations(range(1, n + 1)) if avoids_both_patterns(p)]


def derangements(n):
    return [p for p in separable(n) if all(value != i for i, value in enumerate(p, 1))]


def is_of_kind(p, kind):
    cuts = range(1, len(p))
    return {
        "all": True,
        "sum": any(max(p[:i]) < min(p[i:]) for i in cuts),
        "skew": any(min(p[:i]) > max(p[i:]) for i in cuts),
    }[kind]


def schroder(n):
    """The paper's explicit formula for s_n."""
    m = n - 1
    return sum(2**k * comb(m, k) * comb(m, k - 1) for k in range(1, n)) // m if n > 1 else 1


@cache
def paper_recurrences(last):
    """The paper's two propositions, as printed: {kind: (s by n, a by (n, k))}."""
    s, s_plus, s_minus = {1: 1}, {1: 0}, {1: 0}
    a, a_plus, a_minus = defaultdict(int, {(1, 0): 1}), defaultdict(int), defaultdict(int)
    for n in range(2, last + 1):
        s_plus[n] = sum(((i == 1) + s_minus[i]) * s[n - i] for i in range(1, n))
        s_minus[n] = sum(((i == 1) + s_plus[i]) * s[n - i] for i in range(1, n))
        s[n] = s_plus[n] + s_minus[n]
        for k in range(-n, n + 1):
            a_plus[n, k] = sum(
                ((i == 1) * (k == 0) + a_minus[i, k]) * (s[n - i] - a[n - i, k])
                + ((i == 1) + s_minus[i]) * a[n - i, k]
                for i in range(1, n)
            )
            a_minus[n, k] = sum(
                ((i == 1) * (k + n - i == 0) + a_plus[i, k + n - i]) * s[n - i]
                + ((i == 1) + s_plus[i]) * a[n - i, k - i]
                for i in range(1, n)
            )
            a[n, k] = a_plus[n, k] + a_minus[n, k]
    return {"all": (s, a), "sum": (s_plus, a_plus), "skew": (s_minus, a_minus)}


def standardised(values):
    return tuple(sorted(values).index(value) + 1 for value in values)


@cache
def patterns_in(p):
    """Every pattern that p contains."""
    shorter = (standardised(p[:i] + p[i + 1 :]) for i in range(len(p)))
    return frozenset([p]).union(*map(patterns_in, shorter))


def members(n, basis):
    return [p for p in separable(n) if patterns_in(p).isdisjoint(basis)]


def triangle(last, basis):
    rows = [[0] * (n + 1) for n in range(last + 1)]
    for n, row in enumerate(rows):
        for p in members(n, basis):
            row[sum(value == i for i, value in enumerate(p, 1))] += 1
    return rows


def sealed(body):
    return body + hashlib.sha256(body).digest()


@cache
def class_members(n, basis):
    """Av(basis), by putting n into each place of each shorter member."""
    if n == 0:
        return [()]
    shorter = set(class_members(n - 1, basis))
    candidates = (p[:i] + (n,) + p[i:] for p in shorter for i in range(n))  # noqa: RUF005
    return sorted(
        p
        for p in candidates
        if p not in basis and all(without(p, value) in shorter for value in range(1, n))
    )


def without(p, gone):
    return tuple(value - (value > gone) for value in p if value != gone)


def fixed_count(p):
    return sum(value == i for i, value in enumerate(p, 1))


def class_triangle(last, basis):
    counts = [Counter(map(fixed_count, class_members(n, tuple(basis)))) for n in range(last + 1)]
    return [[counts[n][j] for j in range(n + 1)] for n in range(last + 1)]


def random_patterns(seed, lengths=(3, 4, 4, 4, 5, 5, 6), most=4):
    source = random.Random(seed)
    chosen = source.choices(lengths, k=source.randint(1, most))
    return tuple(tuple(source.sample(range(1, k + 1), k)) for k in chosen)


def weighted(rows, t):
    return [sum(count * t**j for j, count in enumerate(row)) for row in rows]


def column(rows, j):
    return [row[j] if j < len(row) else 0 for row in rows]


def published(number):
    """An OEIS entry's basis, and its terms by their index."""
    entry = json.loads((DATA / "published.json").read_text())["entries"][number]
    return entry["patterns"], dict(enumerate(map(int, entry["terms"]), entry["offset"]))


def gessel(n):
    """The size of Av(1234), and so of Av(4321), Av(1243) and Av(3412)."""
    total = sum(comb(2 * k, k) * comb(n + 1, k + 1) * comb(n + 2, k + 1) for k in range(n + 1))
    return total // ((n + 1) ** 2 * (n + 2))


def _orbit(p, i):
    found = {i}
    while (i := p[i - 1]) not in found:
        found.add(i)
    return frozenset(found)


def _turns(p, shape):
    return sum(standardised(p[i : i + 3])[1] == shape for i in range(len(p) - 2))


STATISTICS = {
    "fixed-points": fixed_count,
    "excedances": lambda p: sum(p[i] > i + 1 for i in range(len(p))),
    "cycles": lambda p: len({_orbit(p, i) for i in p}),
    "inversions": lambda p: sum(a > b for a, b in combinations(p, 2)),
    "descents": lambda p: sum(p[i - 1] > p[i] for i in range(1, len(p))),
    "major-index": lambda p: sum(i for i in range(1, len(p)) if p[i - 1] > p[i]),
    "peaks": lambda p: _turns(p, 3),
    "valleys": lambda p: _turns(p, 1),
    "left-to-right-maxima": lambda p: sum(p[i] == max(p[: i + 1]) for i in range(len(p))),
    "components": lambda p: sum(max(p[:i]) == i for i in range(1, len(p) + 1)),
}
STEPWISE = tuple(STATISTICS)  # which every direction that reads them takes with no pattern


def _places(p):
    return [p.index(value) + 1 for value in sorted(p)]


STATISTICS |= {
    "deficiencies": lambda p: sum(p[i] < i + 1 for i in range(len(p))),
    "non-inversions": lambda p: sum(a < b for a, b in combinations(p, 2)),
    "ascents": lambda p: sum(p[i - 1] < p[i] for i in range(1, len(p))),
    "inverse-descents": lambda p: STATISTICS["descents"](_places(p)),
    "inverse-major-index": lambda p: STATISTICS["major-index"](_places(p)),
    "comajor-index": lambda p: sum(len(p) - i for i in range(1, len(p)) if p[i - 1] > p[i]),
    "double-descents": lambda p: sum(p[i] > p[i + 1] > p[i + 2] for i in range(len(p) - 2)),
    "double-ascents": lambda p: sum(p[i] < p[i + 1] < p[i + 2] for i in range(len(p) - 2)),
    "left-to-right-minima": lambda p: sum(p[i] == min(p[: i + 1]) for i in range(len(p))),
    "right-to-left-minima": lambda p: sum(p[i] == min(p[i:]) for i in range(len(p))),
    "right-to-left-maxima": lambda p: sum(p[i] == max(p[i:]) for i in range(len(p))),
    "skew-components": lambda p: sum(min(p[:i]) > len(p) - i for i in range(1, len(p) + 1)),
    "first-entry": lambda p: sum(p[:1]),
    "last-entry": lambda p: sum(p[-1:]),
    "strong-fixed-points": lambda p: sum(max(p[: i + 1]) == min(p[i:]) for i in range(len(p))),
    "successions": lambda p: sum(p[i] == p[i - 1] + 1 for i in range(1, len(p))),
    "adjacencies": lambda p: sum(p[i] == p[i - 1] - 1 for i in range(1, len(p))),
}


@cache
def _boxes_by_pattern(p, k):
    """For each k entries: their pattern, and the boxes in which the other points lie."""
    found = {}
    for places in combinations(range(len(p)), k):
        values = [p[i] for i in places]
        others = (i for i in range(len(p)) if i not in places)
        boxes = {(sum(j < i for j in places), sum(v < p[i] for v in values)) for i in others}
        found.setdefault(standardised(values), []).append(boxes)
    return found


def occurrences(p, pattern, shade=()):
    return sum(
        boxes.isdisjoint(shade) for boxes in _boxes_by_pattern(p, len(pattern)).get(pattern, ())
    )


def value_of(name, p):
    """Of a statistic, or of a pattern that is written as 132 or as mesh(132,{(0,1)})."""
    if name in STATISTICS:
        return STATISTICS[name](p)
    word, *numbers = re.findall(r"\d+", name)
    shade = set(zip(map(int, numbers[::2]), map(int, numbers[1::2]), strict=True))
    return occurrences(p, tuple(map(int, word)), shade)


def is_simple(p):
    spans = (p[i:j] for i, j in combinations(range(len(p) + 1), 2))
    return not any(1 < len(s) == max(s) - min(s) + 1 < len(p) for s in spans)


def random_mesh(source, lengths=(1, 2, 2, 3, 3, 3, 3, 4, 4, 4, 5), chance=1):
    """With some whole columns and rows, and some single boxes."""
    k = source.choice(lengths)
    shade = set()
    while not shade and source.random() < chance:
        columns, rows, boxes = (source.choice([0, 0, 0.15, 0.4]) for _ in range(3))
        for i in range(k + 1):
            shade |= {(i, j) for j in range(k + 1)} if source.random() < columns else set()
            shade |= {(j, i) for j in range(k + 1)} if source.random() < rows else set()
            shade |= {(i, j) for j in range(k + 1) if source.random() < boxes}
    word = "".join(map(str, source.sample(range(1, k + 1), k)))
    return f"mesh({word},{{{','.join(map(str, sorted(shade)))}}})"


def meets(p, condition):
    if condition == "involutions":
        return all(len(_orbit(p, i)) <= 2 for i in p)
    if condition == "simple":
        return is_simple(p)
    condition = {
        "cyclic": "cycles<=1",
        "sum-indecomposable": "components<=1",
        "skew-indecomposable": "skew-components<=1",
        "derangements": "fixed-points=0",
        "alternating": "UD",
    }.get(condition, condition)
    name, *comparison = re.split("([<>=]+)", condition)
    if comparison:
        signs = {"=": "eq", "<=": "le", ">=": "ge", "<": "lt", ">": "gt"}
        return getattr(operator, signs[comparison[0]])(value_of(name, p), int(comparison[1]))
    return all("DU"[p[i] < p[i + 1]] == name[i % len(name)] for i in range(len(p) - 1))


def members_meeting(n, basis, conditions):
    return [p for p in class_members(n, tuple(basis)) if all(meets(p, c) for c in conditions)]


def random_conditions(seed, counts=(1, 1, 1, 2)):
    source = random.Random(seed)
    named = ["involutions", "cyclic"] * 3 + ["derangements", "alternating", "UUD", "DU"]
    values = [f"{name}={source.randint(1, 4)}" for name in STEPWISE]
    return source.sample(named + values, source.choice(counts))
