"""Calibrates the estimates of `sepder growth`, on sequences whose rates are known.

Every second sequence of each family is kept out of the tuning. It prints the table of
docs/results/growth.md. The estimator gets no help here from a proof or a guess.
"""

import argparse
import random
from collections import Counter
from collections.abc import Iterator
from functools import cache
from itertools import permutations
from math import exp, sqrt
from pathlib import Path
from statistics import median

import sepder
from sepder._counting.request import class_from
from sepder.analysis._exact.growth import growth_of
from sepder.analysis._growth import estimates

RECORDS = Path(__file__).resolve().parent.parent / "records"
CUTS, LAST = (20, 25, 30, 35, 40, 60, 100), 100
GOLDEN = (1 + sqrt(5)) / 2

Known = tuple[list[int], float]


def of_classes(shared: str, lengths: tuple[int, ...], size: int) -> Iterator[Known]:
    """Random classes whose rate `prove` or their equations give."""
    source, seen = random.Random(shared), set()
    while len(seen) < 30:
        pools = (list(permutations(range(1, source.choice(lengths) + 1))) for _ in range(size))
        found = class_from([*filter(None, [shared]), *map(source.choice, pools)])
        rate = growth_of(found).rate
        if rate and rate > 1 and rate not in seen:
            seen.add(rate)
            yield sepder.terms(LAST, basis=found), rate


def published() -> Iterator[Known]:
    for n, basis, only, rate in (
        (60, "1234", None, 9),
        (40, "12345", None, 16),
        (30, "123456", None, 25),
        (24, "1342", None, 8),
        (40, "2-41-3,3-14-2", None, 8),
        (40, "2-41-3", None, GOLDEN**5),
        (22, r"2341,3\bar{5}241", None, 27 / 4),
        (60, "1234", "involutions", 3),
        (40, "12345", "involutions", 4),
        (40, "123456", "involutions", 5),
        (30, "1342", "involutions", GOLDEN**2),
        (100, None, "involutions", sqrt(2) + sqrt(3)),
        (100, None, "derangements", 3 + sqrt(8)),
        (100, "132", "derangements", 4),
        (100, "231", "derangements", 4),
        (100, "123", "derangements", 4),
        (40, "1234", "alternating", sqrt(27)),
        (40, "321", "simple", 3),
        (40, [], "132=1", 4),
        (30, [], "132=2", 4),
        (40, [], "123=1", 4),
        (30, [], "123=3", 4),
        (30, [], "1234=1", 9),
        (30, [], "1243=1", 9),
    ):
        yield sepder.terms(n, basis=basis, only=only), rate
    # The derangements are taken to grow as their class does. Conway, Guttmann and Zinn-Justin
    # estimate the last rate.
    rates = dict.fromkeys(("4321", "1234", "1243", "4312", "3412", "2143", "1432", "2341"), 9.0)
    for pattern, rate in (rates | dict.fromkeys(("2431", "1342", "2413"), 8.0)).items():
        yield sepder.read_terms(RECORDS / f"av{pattern}.txt").values, rate
    yield sepder.read_terms(RECORDS / "sizes-av1324.txt").values, 11.6


@cache
def low_paths(steps: int, height: int, top: int) -> int:
    if not 0 <= height <= min(top, steps):
        return 0
    return (
        low_paths(steps - 1, height - 1, top) + low_paths(steps - 1, height + 1, top)
        if steps
        else 1
    )


def stretched() -> Iterator[Known]:
    """Dyck paths that are weighted against their height, and then made-up sequences."""
    for weight in (2, 3, 4, 6):
        yield (
            [
                sum(
                    (low_paths(2 * n, 0, h) - low_paths(2 * n, 0, h - 1)) * weight ** (n - h)
                    for h in range(n + 1)
                )
                for n in range(61)
            ],
            4 * weight,
        )
    source = random.Random(0)
    for _ in range(26):
        rate, power, g = (
            source.uniform(3, 16),
            source.choice([1 / 2, 1 / 2, 1 / 3]),
            source.uniform(-4, 1),
        )
        stretch, c = source.uniform(-4, 1.5), source.uniform(0, 3)
        values = (
            1e30 * rate**n * exp(stretch * n**power) * n**g * (1 + c / n)
            for n in range(1, LAST + 1)
        )
        yield [1, *map(int, values)], rate


def families() -> dict[str, list[Known]]:
    return {
        "rational classes": list(of_classes("", (4,), 3)),
        "separable classes": list(of_classes("2413,3142", (4, 5, 5, 6), 2)),
        "other counts": list(published()),
        "stretched exponentials": list(stretched()),
    }


def row(known: list[Known], cuts: tuple[int, ...]) -> str:
    tally, widths = Counter[str](), []
    for values, rate, cut in ((*one, cut) for one in known for cut in cuts if cut < len(one[0])):
        if isinstance(found := estimates.estimate(values[: cut + 1], 0), str):
            tally["withheld"] += 1
        else:
            tally["holds" if found.low <= rate <= found.high else "fails"] += 1
            widths.append((found.high - found.low) / rate)
    cells = len(known), tally.total(), tally["withheld"], tally["holds"], tally["fails"]
    return " | ".join(map(str, cells)) + f" | {100 * median(widths):.1f}%"


def report(found: dict[str, list[Known]]) -> None:
    for half, first in (("tuning", 0), ("kept out", 1)):
        parts = {name: known[first::2] for name, known in found.items()}
        every = [one for known in parts.values() for one in known]
        for name, known in (parts | {"all": every}).items():
            print(f"| {half} | {name} | {row(known, CUTS[:5])} |")
        print(f"| {half} | all, at 60 and 100 terms | {row(every, CUTS[5:])} |")


if __name__ == "__main__":
    argparse.ArgumentParser(description=__doc__).parse_args()
    report(families())
