"""How often `asymptotics` misses or withholds on seeded random classes: docs/results/shares.md.

Each verdict at a short length is judged by the terms to LONG, which it has not seen.
"""

import argparse
import pickle
import random
from collections import Counter
from math import log
from pathlib import Path

import sepder
from sepder._classes.pattern_class import PatternClass, separable_avoiding
from sepder.analysis._exact.growth import growth_of
from sepder.analysis._exact.limit import Verdict
from sepder.analysis._exact.shares import judge_share
from sepder.permutations import sample_separable

SHORT, LONG = (60, 90, 150), 720
STORE = Path(__file__).resolve().parent.parent / "build/shares"


def random_class(seed: int) -> PatternClass:
    source = random.Random(seed)
    lengths = source.choices((3, 4, 5, 6), (2, 6, 3, 1), k=source.randint(1, 3))
    return separable_avoiding(
        next(sample_separable(k, seed=source.getrandbits(32))) for k in lengths
    )


def counts(pattern_class: PatternClass) -> list[list[int]]:
    path = STORE / "".join(c if c.isdigit() else "_" for c in pattern_class.name)
    if not path.exists():
        STORE.mkdir(parents=True, exist_ok=True)
        found = [sepder.terms(LONG, basis=pattern_class, weight=t) for t in (0, 1)]
        path.write_bytes(pickle.dumps(found))
    return pickle.loads(path.read_bytes())


def limit_at(verdict: Verdict, n: int) -> float:
    limits = verdict.limit if isinstance(verdict.limit, list) else [verdict.limit or 0.0]
    return limits[n % len(limits)]


def misses(short: Verdict, long: Verdict, n: int, deranged: list[int], sizes: list[int]) -> bool:
    """Where the long run gives no verdict, its terms must at least move as the short one said."""
    last = range(LONG - 11, LONG + 1)
    if long.behaviour != "unknown":
        is_off = any(
            abs(limit_at(short, m) - limit_at(long, m)) > (short.limit_error or 0) + 1e-12
            for m in last
        )
        if "power" in (short.behaviour, long.behaviour):
            is_off |= (
                abs((short.exponent or 99) - (long.exponent or 99))
                > (short.exponent_error or 0) + 1e-12
            )
        return is_off
    early, late = (
        max(deranged[m] / sizes[m] for m in span) for span in (range(n - 11, n + 1), last)
    )
    if short.limit:
        gaps = (
            [abs(deranged[m] / sizes[m] - limit_at(short, m)) for m in span]
            for span in (range(n - 11, n + 1), last)
        )
        before, after = map(max, gaps)
        return after > 0.6 * before + (short.limit_error or 0)
    slope = log(early / late) / log(LONG / n) if late else 99
    return (
        slope < 3
        if short.behaviour == "faster"
        else abs(slope - (short.exponent or 0)) > 2 * (short.exponent_error or 0)
    )


def growth_is_off(rate: float, sizes: list[int]) -> bool:
    """The sizes' own rate, less a power of n, over strides that most periods divide."""
    a, b, c = (log(sizes[m]) for m in (LONG // 4, LONG // 2, LONG))
    return abs((c - 2 * b + a) / (LONG / 4) - log(rate)) > 5e-3


parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("--classes", type=int, default=200)
parser.add_argument("--skip", type=int, default=250, help="those that the rules were tuned on")
options = parser.parse_args()
infinite = (c for c in map(random_class, range(10**6)) if growth_of(c).kind != "finite")
seen: set[PatternClass] = set()
tally = {n: Counter[str]() for n in SHORT}
while len(seen) < options.skip + options.classes:
    if (pattern_class := next(infinite)) in seen:
        continue
    seen.add(pattern_class)
    if len(seen) <= options.skip:
        continue
    (deranged, sizes), growth = counts(pattern_class), growth_of(pattern_class)
    if growth_is_off(growth.rate or 1, sizes):
        print(f"{pattern_class.name}: its sizes do not grow at the rate {growth.rate}")
    long = judge_share(pattern_class, growth, deranged, sizes)
    for n in SHORT:
        short = judge_share(pattern_class, growth, deranged[: n + 1], sizes[: n + 1])
        tally[n][short.behaviour] += 1
        if short.behaviour != "unknown" and misses(short, long, n, deranged, sizes):
            tally[n]["missed"] += 1
            print(f"{pattern_class.name} at {n}: {short[:5]}, but {long[:5]}", flush=True)
    tally.setdefault(LONG, Counter())[long.behaviour] += 1
for n, counted in tally.items():
    print(n, dict(counted.most_common()))
