"""Prints the automaton's figures in docs/results/performance.md, on two threads."""

import shlex
import statistics
import sys
import time
from itertools import combinations, permutations

from kernels import PLAIN, against_baseline, describe, kernel_cost
from timing import agree, medians, ours, run_groups, run_once, show_plans, show_ratio

from sepder._classes.patterns import spelled

# n, basis, weight, and the baseline's best side
CASES = (
    (21, "1324", 0, "1324"),
    (25, "1234", 0, "1234"),
    (23, "2431", 0, "4132"),
    (21, "2413", 0, "3142"),
    (19, "1324,4231", 0, "1324 4231"),
    (17, "25314", 1, "25314"),
)
PERMUTA = (
    "from permuta import Av; "
    "print(sum(p.count_fixed_points() == 0 for p in Av.from_string('1324').of_length(10)))"
)


def job(name: str, n: int, basis: str, weight: int = 0) -> str:
    return f"{name} {n} --basis {basis}" + f" --weight {weight}" * (name != "fixed-points")


def baseline(repeats: int) -> None:
    run_once(f"{PLAIN} automaton 5 0 1234")
    cases = {job("count", n, basis, t): f"automaton {n} {t} {side}" for n, basis, t, side in CASES}
    against_baseline(cases, repeats)


def requests(repeats: int) -> None:
    for n, basis, weight, _ in CASES:
        count, terms = (job(name, n, basis, weight) for name in ("count", "terms"))
        triangle = job("fixed-points", n, basis)
        found = medians(ours(count, terms, *[triangle] * (not weight)), repeats)
        for above, below in ((terms, count), (triangle, terms))[: 2 - weight]:
            show_ratio(found, above, below)


def threads(repeats: int, further: int = 0) -> None:
    """Beside what the machine gives two separate processes, which share nothing."""
    ratios = []
    for n, basis, weight, _ in CASES:
        count = job("count", n + further, basis, weight)
        alone, _ = (commands := ours(f"{count} --threads 1", count)).values()
        both = {"two processes": "sh -c " + shlex.quote(f"{alone} & {alone} && wait $!")}
        one, two, twice = medians(commands | both, repeats).values()
        agree(one, two, twice)
        ratios.append(one.seconds / two.seconds)
        apart = 2 * one.seconds / twice.seconds
        print(f"one thread over two: {ratios[-1]:.2f}; two processes give {apart:.2f}")
    print(f"geometric mean: {statistics.geometric_mean(ratios):.2f}")


def threads_further(repeats: int) -> None:
    """Two lengths on, where Python's start counts for less."""
    threads(repeats, 2)


def paths(repeats: int) -> None:
    for n, basis, weight, _ in CASES:
        (count,) = (best := ours(job("count", n, basis, weight))).values()
        found = medians({"portable": f"SEPDER_SIMD=portable {count}"} | best, repeats)
        agree(*found.values())
        show_ratio(found, *found)


def permuta(repeats: int) -> None:
    theirs = {"Permuta, n = 10": f"{shlex.quote(sys.executable)} -c {shlex.quote(PERMUTA)}"}
    found = medians(theirs | ours(job("count", 10, "1324")), repeats)
    agree(*found.values())
    show_ratio(found, *found)


def plans(repeats: int) -> None:
    jobs = (job("terms", 24, "1324"), job("terms", 29, "1234"), job("terms", 20, "25314", 1))
    show_plans(medians(ours(*jobs), 1))


def polynomial(repeats: int) -> None:
    requests = (("count", 1000), ("terms", 300))
    jobs = (job(*request, basis) for basis in ("321", "123") for request in requests)
    medians(ours(*jobs, job("count", 128, "321,3412")), repeats)


def kernel(repeats: int) -> None:
    for n, basis, weight, _ in CASES:
        print(describe(*kernel_cost(n, basis=basis, weight=weight)))


def pairs(repeats: int) -> None:
    """Every basis of two patterns of length 4, at n = 18, with its choice of side."""
    found = []
    for basis in combinations(permutations((1, 2, 3, 4)), 2):
        started = time.perf_counter()
        side, cost = kernel_cost(18, basis=basis)
        found.append((time.perf_counter() - started, spelled(basis), str(side), cost))
    found.sort(reverse=True)
    seconds = [one[0] for one in found]
    print(f"{len(found)} bases: {sum(seconds):.0f} s, median {statistics.median(seconds):.3f} s")
    print(f"most states for each node: {max(c.states / max(c.nodes, 1) for *_, c in found):.1f}")
    for taken, basis, side, cost in found[:8]:
        counts = f"{cost.states:,} states, {cost.nodes:,} nodes, {cost.pairs:,} pairs"
        print(f"  {basis} from {side}: {taken:.2f} s, {counts}")


if __name__ == "__main__":
    # The last two grow this process, whose peak later commands would report as their own.
    groups = baseline, requests, threads, threads_further, paths, permuta, plans, polynomial
    run_groups(__doc__, *groups, kernel, pairs)
