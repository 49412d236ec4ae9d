"""Prints the figures of the diagonal and of statistics in docs/results/performance.md."""

from kernels import PLAIN, against_baseline, describe, kernel_cost
from timing import medians, ours, run_groups, run_once

from sepder._automaton.routes import CELLS, FORWARD, GRAPH

# n, basis, the kind of member, and a length at which the kernel takes ten seconds or more
CASES = (
    (28, "1324", "involutions", 34),
    (30, "4231", "involutions", 37),
    (26, "1234", "derangements", 40),
    (28, "3412", "derangements", 41),
    (25, "123", "cyclic", 29),
)


def baseline(repeats: int) -> None:
    run_once(f"{PLAIN} diagonal all 5 1234")
    cases = {
        f"count {n} --basis {basis} --only {kind}": f"diagonal {kind} {n} {basis}"
        for n, basis, kind, _ in CASES
    }
    against_baseline(cases, repeats)


def requests(repeats: int) -> None:
    jobs = (
        "terms 60 --basis 4321 --fixed 0",
        "terms 30 --basis 1324 --only involutions",
        "terms 26 --basis 231 --only cyclic",
        "terms 2000 --basis 321,56781234 --all",
        "terms 200 --basis 321,56781234,46781235,56718234,46718235 --all",
        "count 64 --basis 321,2143 --fixed 0",
        "count 64 --basis 123,3412 --fixed 0",
        "distribution 21 --basis 1324 --by inversions",
    )
    medians(ours(*jobs), repeats)


def methods(repeats: int) -> None:
    """The graph beside the forward sweep. Only the graph knows its nodes."""
    cases = [(n, {"basis": basis, "only": kind}) for n, basis, kind, _ in CASES]
    for n, asked in [*cases, (20, {"basis": "25314", "engine": "left-to-right"})]:
        # Neither can count fixed points from left to right.
        has_cells = kernel_cost(n, **asked)[0].method == CELLS
        for method in (CELLS,) if has_cells else (GRAPH, FORWARD):
            print(n, describe(*kernel_cost(n, method, **asked)), flush=True)


def threads(repeats: int) -> None:
    for _, basis, kind, n in CASES:
        print(n, describe(*kernel_cost(n, basis=basis, only=kind)), flush=True)


if __name__ == "__main__":
    # The last two grow this process, whose peak later commands would report as their own.
    run_groups(__doc__, baseline, requests, methods, threads)
