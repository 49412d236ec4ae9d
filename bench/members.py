"""Prints the times of lists, samples and heat maps in docs/results/performance.md."""

import tempfile
import time
from itertools import islice, permutations

from timing import medians, ours, run_groups

from sepder._classes.symmetries import OF_THE_DIAGONAL
from sepder.permutations import derangements, is_separable, sample_members


def commands(repeats: int) -> None:
    with tempfile.TemporaryDirectory() as folder:
        jobs = ours(
            "list 41 --basis 2413,3142,231,312 --fixed 0",
            "list 17 --basis 2413,3142,12345,54321 --fixed 0",
            "list 16 --basis 2413,3142,12345,54321 --fixed 0",
            *(f"sample 1000 --basis {b}{flag}" for b in (321, 123) for flag in (" --fixed 0", "")),
            "sample 20 --basis 1324 --fixed 0",
            f"plot heatmap 18 --basis 1324 --fixed 0 -o {folder}/a.png",
        )
        medians(jobs, repeats)
    started = time.perf_counter()
    list(islice(derangements(100, basis="1324"), 10))
    print(f"  ten lines of list 100 --basis 1324: {time.perf_counter() - started:.2f} s")


def rare(repeats: int) -> None:
    """Members too rare for rejection: a count's memory, and a draw's at shorter lengths. Once."""
    for n, basis, fixed in ((30, 4321, 10), (25, 2143, 12), (27, 3412, 14), (23, 1324, 6)):
        options = f"--basis {basis} --fixed {fixed}"
        draws = (f"sample {n - less} {options}" for less in (2, 3))
        medians(ours(f"count {n} {options}", *draws), 1)


def subclasses(repeats: int) -> None:
    """One separable pattern of length 3 or 4 from each orbit, once."""
    patterns = (p for k in (3, 4) for p in permutations(range(1, k + 1)) if is_separable(p))
    for pattern in (p for p in patterns if p == min(image.of(p) for image in OF_THE_DIAGONAL)):
        line = f"  {''.join(map(str, pattern)):<5}"
        for n, fixed, more in ((300, 0, 20), (5000, None, 1)):
            started = time.perf_counter()
            draws = sample_members(
                n, 1 + more, basis=[2413, 3142, pattern], fixed=fixed, seed=1, threads=2
            )
            next(draws)
            first = time.perf_counter()
            list(draws)
            each = (time.perf_counter() - first) / more
            line += f"  n = {n}: {first - started:5.1f} s, then {1000 * each:4.0f} ms each"
        print(line, flush=True)


if __name__ == "__main__":
    run_groups(__doc__, rare, commands, subclasses)
