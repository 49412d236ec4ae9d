"""Prints the tables of docs/results/proofs.md."""

import argparse
import time
from itertools import combinations, islice, permutations

import sepder
from sepder._classes import symmetries
from sepder._rational.series import Series

# One from each Wilf class of length 5.
PATTERNS = (
    "12345 31245 25314 31524 35214 43251 34215 53124 "
    "42351 35241 53241 32541 35124 42315 53421 52341"
)


def series() -> None:
    for size in (2, 3, 4):
        bases = combinations(permutations(range(1, 5)), size)
        orbits = sorted({min(symmetries.images(basis, symmetries.ALL)) for basis in bases})
        proved, seconds = {"rational": 0, "algebraic": 0}, 0.0
        for basis in orbits:
            started = time.process_time()
            try:
                proof = sepder.prove(basis)
            except sepder.NoProofError:
                continue
            seconds += time.process_time() - started
            proved[proof.kind] += 1
            if proof.numerator and proof.denominator:
                terms = islice(Series(tuple(proof.numerator), tuple(proof.denominator)).terms(), 15)
                if list(terms) != sepder.terms(14, basis=basis, engine="left-to-right", threads=1):
                    raise SystemExit(f"the proof for {basis} disagrees with a sweep")
        print(f"| {size} | {len(orbits)} | {proved} | {seconds:.1f} s |", flush=True)


def bounds(more: int) -> None:
    for pattern in PATTERNS.split():
        started = time.process_time()
        proof = sepder.prove(pattern, growth=True)
        if more:
            started = time.process_time()
            proof = sepder.prove(pattern, growth=True, slots=(proof.slots or 0) + more)
        figures = f"{proof.slots} | {proof.states:,} | {time.process_time() - started:.0f} s"
        print(f"| {pattern} | {proof.lower_bound} | {figures} |", flush=True)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("table", choices=("series", "bounds"))
    parser.add_argument("--more", type=int, default=0, help="slots beyond the default")
    options = parser.parse_args()
    series() if options.table == "series" else bounds(options.more)
