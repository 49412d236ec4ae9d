"""Prints the separable engines' figures in docs/results/performance.md, on two threads."""

import shlex
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from timing import SEPDER, agree, medians, ours, run_groups, run_once, show_plans, show_ratio

from sepder._modular import simd

ROOT = Path(__file__).resolve().parent.parent
PRIME = 70368743669761


def start_up(repeats: int) -> None:
    medians(ours("count 10"), 7 * repeats)


def engines(repeats: int) -> None:
    baseline = f"PYTHON={shlex.quote(sys.executable)} {shlex.quote(f'{ROOT}/bench/paper_baseline')}"
    run_once(f"{baseline} 10")
    jobs = ours("terms 1000 --engine fmpz", "terms 1000")
    found = medians(jobs | {"baseline": f"{baseline} 1000"}, repeats)
    agree(*found.values())
    for job in jobs:
        show_ratio(found, "baseline", job)


def long_runs(repeats: int) -> None:
    medians(ours("terms 3000", "guess 1000"), repeats)


def one_pass(repeats: int) -> None:
    """Faulting the table in takes a varying time, and so this needs many runs."""
    jobs = (f"count 10000 --modulus {PRIME} --threads {team}" for team in (1, 2))
    agree(*medians(ours(*jobs), 7 * repeats).values())


def permuta_reach(seconds: float) -> int:
    from permuta import Av

    listed, started, n = Av.from_string("2413_3142_1342"), time.perf_counter(), -1
    while time.perf_counter() - started <= seconds:
        n += 1
        sum(p.count_fixed_points() == 0 for p in listed.of_length(n))
    return n - 1


def classes(repeats: int) -> None:
    short, long = (
        "terms 1000 --basis 2413,3142,1342 --fixed 0",
        "terms 2000 --basis 2413,3142,1342 --fixed 0",
    )
    jobs = ours(
        "terms 1000 --basis 2413,3142,231 --fixed 0",
        short,
        "terms 1000 --fixed 2",
        "fixed-points 300",
    )
    found = medians(ours("terms 1000") | jobs | ours(long), repeats)
    for job in jobs:
        show_ratio(found, job, "terms 1000")
    show_ratio(found, long, short)
    show_plans(found)
    # On Linux, later commands would report this process's peak memory as their own.
    with ProcessPoolExecutor(1) as pool:
        reached = pool.submit(permuta_reach, found[short].seconds).result()
    print(f"in the time of {short}, Permuta reaches n = {reached}")


def paths(repeats: int) -> None:
    jobs = {path: f"SEPDER_SIMD={path} {SEPDER} terms 2000" for path in simd.supported()}
    agree(*medians(jobs, repeats).values())


def threads(repeats: int) -> None:
    for job in ("terms 700 --engine fmpz", "terms 2000", f"count 10000 --modulus {PRIME}"):
        found = medians(ours(f"{job} --threads 1", f"{job} --threads 2"), repeats)
        agree(*found.values())
        show_ratio(found, *found)


def growth(repeats: int) -> None:
    found = medians(ours("terms 2000", "terms 4000"), repeats)
    show_ratio(found, "terms 4000", "terms 2000")
    show_plans(found)


def memory(repeats: int) -> None:
    (found,) = medians(ours(f"count 30000 --modulus {PRIME}"), 1).values()
    print(f"bytes / n^2: {found.peak_bytes / 30_000**2:.2f}")


def analysis(repeats: int) -> None:
    jobs = ours("ratio 1e9", "ratio 1e30", "moments 1e30", "law", "sample 1e6 --seed 1")
    found = medians(jobs, repeats)
    for job in ("moments 1e30", "law"):
        show_ratio(found, job, "ratio 1e30")


if __name__ == "__main__":
    groups = start_up, engines, long_runs, one_pass, classes, paths, threads, growth, memory
    run_groups(__doc__, *groups, analysis)
