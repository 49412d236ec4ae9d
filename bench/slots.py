"""Prints the figures of the slots in docs/results/performance.md.

The group `release` needs SEPDER_RELEASE, the command of a sepder built from commit 2e3e626.
"""

import os
import statistics

from kernels import PLAIN, describe, kernel_cost
from timing import SEPDER, medians, ours, run_groups, run_once

# n, the pattern, and the baseline's best side
CASES = (
    (27, 1324, 1324),
    (23, 25314, 25314),
    (22, 31524, 31524),
    (23, 53124, 24531),
    (19, 52341, 14325),
)


def compared(pairs: list[tuple[str, str]], repeats: int) -> None:
    ratios = []
    for own, other in pairs:
        fast, slow = medians({own: f"{SEPDER} {own}", "the other": other}, repeats).values()
        if fast.last_line.strip() not in slow.last_line.replace(b",", b" ").split():
            raise SystemExit(f"the runs of {own} disagree")
        ratios.append(slow.seconds / fast.seconds)
        print(f"{ratios[-1]:.1f} times as fast")
    print(f"geometric mean: {statistics.geometric_mean(ratios):.1f}")


def release(repeats: int) -> None:
    jobs = [f"count {n} --basis {basis} --all" for n, basis, _ in CASES]
    compared([(job, f"{os.environ['SEPDER_RELEASE']} {job}") for job in jobs], repeats)


def baseline(repeats: int) -> None:
    run_once(f"{PLAIN} slots 5 1324")
    pairs = [
        (f"count {n} --basis {basis} --threads 1", f"{PLAIN} slots {n} {side}")
        for n, basis, side in CASES
    ]
    compared(pairs, repeats)


def requests(repeats: int) -> None:
    jobs = (
        "terms 29 --basis 1324",
        "terms 24 --basis 25314",
        "terms 33 --basis 12453",
        "terms 30 --basis 1324 --only descents=4",
        "distribution 21 --basis 1324 --by descents",
        "classify --length 6",
    )
    medians(ours(*jobs), repeats)


def kernel(repeats: int) -> None:
    for n, basis, _ in CASES:
        route, cost = kernel_cost(n, basis=basis)
        growth = cost.states / kernel_cost(n - 1, basis=basis)[1].states
        print(n, describe(route, cost), f"states grow by {growth:.2f}", flush=True)


if __name__ == "__main__":
    run_groups(__doc__, release, baseline, requests, kernel)
