"""Times shaded patterns, occurrences, simple members and the grammar, and Permuta beside them."""

import shlex
import sys

from timing import SEPDER, agree, medians, ours, run_groups, show_ratio

FOURS = (1234, 1243, 1324, 1342, 1432, 2143, 2413)  # one from each symmetry class
CONSECUTIVE = (1234, 1243, 1324, 1342, 1423, 1432, 2143, 2413)
OF_PERMUTA = {
    "214-3": "VincularPatt(Perm((1, 0, 3, 2)), [1, 2])",
    "(231,{1},{1})": "BivincularPatt(Perm((1, 2, 0)), [1], [1])",
    "mesh(3241,{(1,4)})": "MeshPatt(Perm((2, 1, 3, 0)), [(1, 4)])",
}


def shaded(repeats: int) -> None:
    jobs = (f"terms 40 --basis consecutive({pattern})" for pattern in CONSECUTIVE)
    medians(ours("terms 64 --basis 214-3", "terms 64 --basis 12-3-4", *jobs), repeats)


def permuta(repeats: int) -> None:
    for name, pattern in OF_PERMUTA.items():
        code = f"from permuta import *; print(Av([{pattern}]).count(8))"
        commands = {
            "Permuta": f"{shlex.quote(sys.executable)} -c '{code}'",
            name: f"{SEPDER} count 8 --basis {name}",
        }
        agree(*(found := medians(commands, repeats)).values())
        show_ratio(found, "Permuta", name)
        medians(ours(f"count 18 --basis {name}"), repeats)


def occurrences(repeats: int) -> None:
    jobs = (f"terms {n} --basis [] --only {p}={r}" for r, n in ((1, 22), (2, 19)) for p in FOURS)
    medians(ours(*jobs, "distribution 12 --basis [] --by 1324"), repeats)


def others(repeats: int) -> None:
    jobs = "distribution 150 --by descents", "terms 1000 --only involutions"
    medians(ours("terms 24 --basis 1324 --only simple", *jobs), repeats)


if __name__ == "__main__":
    run_groups(__doc__, shaded, permuta, occurrences, others)
