"""Computes the files in records/, checks them, and prints the rows of docs/results/records.md.

The runs keep their lengths in build/lengths, so a second call resumes; its times are then void.
The step `shares` prints the first table of docs/results/shares.md, given the names of its files.
"""

import argparse
import json
import os
from collections.abc import Callable
from functools import partial
from itertools import pairwise, permutations
from math import comb, log
from pathlib import Path
from typing import NamedTuple

from timing import SEPDER, run_once

import sepder
from sepder._automaton import routes
from sepder._automaton.running import metered
from sepder._counting.request import ask
from sepder._runtime.settings import Settings

ROOT = Path(__file__).resolve().parent.parent
SIZES = {
    27: [31524, 53124, 35241, 53241],
    28: [42315],
    29: [25314, 42351, 43251, 34215],
    30: [35124],
    31: [35214, 53421],
    34: [1324],
}


def gessel(n: int) -> int:
    """A005802, the size of Av(1234)."""
    total = sum(comb(2 * k, k) * comb(n + 1, k + 1) * comb(n + 2, k + 1) for k in range(n + 1))
    return total // ((n + 1) ** 2 * (n + 2))


class Record(NamedTuple):
    n: int
    options: str
    check: Callable[["Record", Path], str]
    command: str = "terms"

    def rows(self, command: str) -> list[list[int]]:
        found = run_once(
            f"{SEPDER} {command} {self.n} {self.options.partition(' --only')[0]} --format json"
        )
        return json.loads(found.last_line)["rows"]


def require(holds: bool, path: Path) -> None:
    if not holds:
        raise SystemExit(f"{path} fails its check")


def verified(record: Record, path: Path) -> str:
    command = f"{SEPDER} verify {path} {record.options} --up-to {record.n} --json"
    found = json.loads(run_once(command).last_line)
    require(found["ok"], path)
    return found["method"]


def by_verify(record: Record, path: Path) -> str:
    method = verified(record, path)
    require("no state" in method, path)
    return method


def by_another_route(record: Record, path: Path) -> str:
    """The sizes, on the best route but the run's own, as far as RECOUNT_SECONDS allow."""
    question, settings = ask(record.n, basis=record.options.split()[1]), Settings(2)
    own = next(routes.race(question, settings)).route
    other = next(routes.race(question, settings, lambda *way: way != own[:2]))
    other.survey.refine()
    seconds = float(os.environ.get("RECOUNT_SECONDS", 3600))
    n = max(
        m
        for m in range(record.n + 1)
        if other.survey.seconds(m) <= seconds and other.survey.bytes(m) <= 16e9
    )
    counting = partial(routes.count, question._replace(n=n), other.route)
    rows, cost = metered(counting, "the second count", 2, lambda _: None)
    values = sepder.read_terms(path).values
    require(all(row == [values[m]] for m, row in rows.items()), path)
    return (
        f"to n = {n} by {other.route.name(question)}, in {cost.seconds:.0f} s; the run took "
        f"{own.name(question)}"
    )


def by_fixed_points(record: Record, path: Path) -> str:
    rows, values = record.rows("fixed-points"), sepder.read_terms(path).values
    require(
        [(row[0], sum(row)) for row in rows] == [(v, gessel(n)) for n, v in enumerate(values)], path
    )
    return "each row by fixed points starts with the term, and adds up to Gessel's formula"


def by_cycles(record: Record, path: Path) -> str:
    rows, values = record.rows("distribution --by cycles"), sepder.read_terms(path).values
    expected = [(value, comb(2 * n, n) // (n + 1)) for n, value in enumerate(values)]
    require([(row[1], sum(row)) for row in rows[1:]] == expected[1:], path)
    return "each row by cycles has the term, and adds up to the Catalan number"


def by_columns(record: Record, path: Path) -> str:
    rows: list[list[int]] = [[] for _ in range(record.n + 1)]
    for line in path.read_text().splitlines():
        n, _, count = map(int, line.split())
        rows[n].append(count)
    grows = all(a <= b for short, long in pairwise(rows) for a, b in zip(short, long, strict=False))
    return f"the last row adds up to {sum(rows[-1])}; every column is nondecreasing: {grows}"


def by_symmetry(record: Record, path: Path) -> str:
    """The reverse keeps alternation at odd lengths, and the half turn at even ones."""
    word = path.stem[-4:]
    complement = "".join(str(5 - int(digit)) for digit in word)
    images = complement[::-1], word[::-1]
    for parity, image in enumerate(images):
        ours, theirs = (sepder.read_terms(path.with_stem(f"av{w}")).values for w in (word, image))
        require(ours[parity::2] == theirs[parity::2], path)
    if images[0] == word:
        verified(record._replace(options=f"--basis {complement} --only DU"), path)
        return f"by the members of Av({complement}) that fall first, and odd lengths by its file"
    return f"even lengths by Av({images[0]}), and odd ones by Av({images[1]})"


def along_the_diagonal(record: Record, path: Path) -> str:
    found = run_once(f"{SEPDER} count {record.n} {record.options} --engine diagonal")
    require(int(found.last_line) == sepder.read_terms(path).values[-1], path)
    return "the last term, along the diagonal"


def unchecked(record: Record, path: Path) -> str:
    return "none fits"


RECORDS = {
    f"av{basis}": Record(n, f"--basis {basis} --only derangements", check)
    for basis, n, check in (
        (4321, 110, by_fixed_points),
        (1234, 56, by_fixed_points),
        (1243, 56, by_fixed_points),
        (4312, 48, by_verify),
        (3412, 46, by_fixed_points),
        (2143, 25, by_fixed_points),
        (2431, 27, by_verify),
        *((basis, 25, by_verify) for basis in (1342, 1432, 2341, 2413)),
        (1324, 25, unchecked),
        (4231, 25, along_the_diagonal),
    )
}
RECORDS |= {
    f"{only}-av{basis}": Record(n, f"--basis {basis} --only {only}", check)
    for only, basis, n, check in (
        ("involutions", 1324, 38, unchecked),
        ("involutions", 4231, 42, unchecked),
        ("cyclic", 123, 30, by_cycles),
        ("cyclic", 132, 30, by_cycles),
        ("cyclic", 231, 30, by_verify),
        ("cyclic", 321, 36, by_cycles),
    )
}
RECORDS |= {
    f"sizes-av{basis}": Record(n, f"--basis {basis}", by_another_route)
    for n, bases in SIZES.items()
    for basis in bases
}
RECORDS["inversions-av1324"] = Record(
    24, "--basis 1324 --by inversions", by_columns, "distribution"
)
RECORDS |= {
    f"alternating/av{word}": Record(24, f"--basis {word} --only alternating", by_symmetry)
    for word in map("".join, permutations("1234"))
}


def shares(path: Path) -> str:
    """In a class with the sizes of Av(1234): the share, and the a for which it moves as n^-a."""
    found = [value / gessel(n) for n, value in enumerate(sepder.read_terms(path).values)]
    last = len(found) - 1
    exponents = (log(found[n - 2] / found[n]) / log(n / (n - 2)) for n in (20, 40, last))
    return (
        f"{last} | {', '.join(f'{found[n]:.4f}' for n in (20, 40, last))} | "
        f"{', '.join(f'{a:.3f}' for a in exponents)}"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("step", choices=("compute", "check", "shares"))
    parser.add_argument("names", nargs="*", default=[""], help="how they start; default: all")
    options = parser.parse_args()
    for name in (name for start in options.names for name in RECORDS if name.startswith(start)):
        record, path = RECORDS[name], ROOT / f"records/{name}.txt"
        if options.step != "compute":
            found = record.check(record, path) if options.step == "check" else shares(path)
            print(f"| {name} | {found} |", flush=True)
            continue
        path.parent.mkdir(exist_ok=True)
        kept = f"--checkpoint {ROOT}/build/lengths -o {path}"
        run = run_once(f"{SEPDER} {record.command} {record.n} {record.options} {kept}")
        print(
            f"| {name} | {record.n} | {run.seconds:.0f} s | {run.peak_bytes / 1e9:.1f} GB |",
            flush=True,
        )


if __name__ == "__main__":
    main()
