"""Counts the vincular patterns of length 4, and one and two occurrences of each classical one.

Each goes as far as it can in about the given CPU time, and is then counted again on another
route. It writes the b-files in records/, and prints the rows of docs/results/patterns.md.
"""

import argparse
import time
from collections.abc import Iterator
from functools import partial
from itertools import combinations, permutations
from math import log
from pathlib import Path

from sepder._automaton import routes
from sepder._automaton.running import metered
from sepder._classes import symmetries
from sepder._classes.meshes import bivincular
from sepder._classes.question import Question
from sepder._counting.request import ask
from sepder._runtime.settings import Settings

ROOT = Path(__file__).resolve().parent.parent
PATTERNS = list(permutations(range(1, 5)))
RACE_LENGTH, MOST_BYTES = 30, 8e9


def vincular() -> Iterator[tuple[str, Question]]:
    """The inverse of a vincular pattern is not vincular, so four symmetries are left."""
    kept = [symmetry for symmetry in symmetries.ALL if not symmetry.inverts]
    for columns in (one for size in (1, 2, 3) for one in combinations((1, 2, 3), size)):
        for mesh in (bivincular(pattern, columns) for pattern in PATTERNS):
            if mesh == min(map(mesh.image, kept)):
                name = str(mesh).replace("(", "-").replace(")", "")
                yield f"vincular/{name}", ask(RACE_LENGTH, basis=mesh)


def occurrences() -> Iterator[tuple[str, Question]]:
    for pattern in PATTERNS:
        if pattern == min(symmetry.of(pattern) for symmetry in symmetries.ALL):
            for count in (1, 2):
                word = "".join(map(str, pattern))
                question = ask(RACE_LENGTH, basis=[], only=f"{word}={count}")
                yield f"occurrences/{word}-{count}", question


def counted(way: routes.Contender, last: int, seconds: float, threads: int) -> tuple[dict, str]:
    """Ever longer runs, until the growth of their states says that the next would not fit."""
    n, step, states = 10, 1, 0
    while True:
        question = way.question._replace(n=n, first=0 if way.route.gives_every_length else n)
        started = time.process_time()
        rows, cost = metered(partial(routes.count, question, way.route), "it", threads, int)
        spent = time.process_time() - started
        growth = log(max(cost.states / (states or cost.states / 4), 1.02)) / step
        room = min(seconds / spent, MOST_BYTES / (cost.peak_bytes + 1), 8)
        step, states = min(int(log(room) / growth), n // 3, last - n), cost.states
        if step < 1:
            return rows, f"{spent:.0f} s | {cost.peak_bytes / 1e9:.2f} GB"
        n += step


def row(name: str, question: Question, seconds: float, threads: int) -> str:
    settings = Settings(threads)
    own = next(routes.race(question, settings, lambda direction, _: direction.has_slots))
    rows, spent = counted(own, own.direction.max_staged_n, seconds, threads)
    other = next(routes.race(question, settings, lambda *way: way != own.route[:2]))
    again, _ = counted(other, min(max(rows), other.direction.max_staged_n), seconds, threads)
    if any(rows[n] != value for n, value in again.items()):
        raise SystemExit(f"the two counts of {name} differ")
    path = ROOT / f"records/{name}.txt"
    path.parent.mkdir(exist_ok=True)
    path.write_text("".join(f"{n} {value}\n" for n, (value,) in sorted(rows.items())))
    second = f"{max(again)} | {other.route.name(question)}"
    return f"| {name} | {max(rows)} | {spent} | {own.route.name(question)} | {second} |"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", default=[""], help="how they start; default: all")
    parser.add_argument("--seconds", type=float, default=20, help="of CPU time, for each count")
    parser.add_argument("--threads", type=int, default=2)
    options = parser.parse_args()
    for name, question in (*vincular(), *occurrences()):
        if name.startswith(tuple(options.names)):
            print(row(name, question, options.seconds, options.threads), flush=True)


if __name__ == "__main__":
    main()
