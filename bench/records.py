"""Computes the b-files in records/, checks them, and prints the table of docs/records.md.

Each run keeps its lengths in build/lengths, so a second call resumes; its times are then void.
"""

import argparse
from math import comb, factorial
from pathlib import Path

from timing import SEPDER, run_once

import sepder
from sepder._automaton.engine import survey_for
from sepder._automaton.running import metered, row_of
from sepder._counting.request import ask

ROOT = Path(__file__).resolve().parent.parent
LAST = {"1234": 32, "4321": 32, "1243": 27, "4312": 30, "2431": 27}
LAST |= dict.fromkeys(("2143", "3412", "1432", "2341", "1342", "2413", "4231", "1324"), 25)
A061552_25 = 6087537591051072864  # the size of Av(1324) at n = 25, from the OEIS


def gessel(n: int) -> int:
    """A005802, the size of Av(1234)."""
    total = sum(comb(2 * k, k) * comb(n + 1, k + 1) * comb(n + 2, k + 1) for k in range(n + 1))
    return total // ((n + 1) ** 2 * (n + 2))


def bona(n: int) -> int:
    """A022558, the size of Av(1342)."""
    terms = (
        (-1) ** (n - i)
        * 3
        * 2 ** (i + 1)
        * factorial(2 * i - 4)
        * comb(n - i + 2, 2)
        // (factorial(i) * factorial(i - 2))
        for i in range(2, n + 1)
    )
    return int((-1) ** (n - 1) * (7 * n * n - 3 * n - 2) // 2 + sum(terms))


def published_size(pattern: str, n: int) -> tuple[str, int]:
    if pattern in ("1324", "4231"):
        return "A061552", A061552_25
    return ("A022558", bona(n)) if pattern in ("1342", "2431", "2413") else ("A005802", gessel(n))


def compute(pattern: str, n: int) -> str:
    options = (
        f"--basis {pattern} --checkpoint {ROOT}/build/lengths -o {ROOT}/records/av{pattern}.txt"
    )
    run = run_once(f"{SEPDER} terms {n} {options}")
    return f"{run.seconds:.0f} s | {run.peak_bytes / 1e6:.0f} MB"


def check(pattern: str, n: int) -> str:
    """The size comes from the automaton that the run took."""
    last = sepder.read_terms(ROOT / f"records/av{pattern}.txt").values[n]
    side, *others = survey_for(ask(n, basis=pattern), 2).sides
    (size,), _ = metered(lambda meter: row_of(meter, side, n, 0), "the size", 2, lambda _: None)
    name, published = published_size(pattern, n)
    found = others and sepder.verify(sepder.TermFile(values=[last], start=n), basis=pattern)
    if size != published or (others and not found):
        raise SystemExit(f"Av({pattern}) fails its checks")
    second = found.method.split()[4].rstrip(",") if found else "none"
    return f"{last} | {second} | {name}"


parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("patterns", nargs="*", default=sorted(LAST), help="default: all 13")
patterns = parser.parse_args().patterns
# The checks come last: on Linux, a command would report this process's peak memory as its own.
costs = {pattern: compute(pattern, LAST[pattern]) for pattern in patterns}
for pattern, cost in costs.items():
    link, n = f"[{pattern}](../records/av{pattern}.txt)", LAST[pattern]
    print(f"| {link} | {n} | {cost} | {check(pattern, n)} |", flush=True)
