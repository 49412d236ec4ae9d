"""Prints the table that is in docs/results/shares.md."""

from itertools import permutations

import sepder
from sepder import analysis
from sepder._classes.symmetries import OF_THE_DIAGONAL
from sepder._cli.output import with_error
from sepder.permutations import is_separable

N, GUESSED = 1000, 300


def equations(terms: list[int]) -> str:
    found = analysis.guess(terms=terms)
    searches = (found.recurrence, found.differential, found.algebraic)
    shapes = [f"{s.kind} ({e.order}, {e.degree})" for s in searches if (e := s.equation)]
    return ", ".join(shapes) or "none"


def trend(found: analysis.ClassAsymptotics) -> str:
    if found.behaviour == "constant":
        return f"tend to {with_error(found.limit, found.limit_error)}".replace("+-", "±")
    if found.behaviour == "power":
        return f"fall like n^−({with_error(found.exponent, found.exponent_error)})".replace(
            "+-", "±"
        )
    if found.behaviour == "periodic":
        limits = ", ".join(f"{limit:.4f}" for limit in found.limit)
        return f"tend to {limits} by n mod {len(found.limit)}"
    return {"faster": "fall faster than any power", "unknown": "(withheld)"}[found.behaviour]


print(f"| B | Derangements, n = 2..10 | Growth | Share at n = {N} | It seems to | `guess` finds |")
print("|---|---|---|---|---|---|")
for length in (3, 4):
    for p in filter(is_separable, permutations(range(1, length + 1))):
        if p == min(image.of(p) for image in OF_THE_DIAGONAL):
            terms, found = (
                sepder.terms(GUESSED, basis=[2413, 3142, p], fixed=0),
                analysis.asymptotics(N, basis=[2413, 3142, p]),
            )
            cells = (
                "".join(map(str, p)),
                ", ".join(map(str, terms[2:11])),
                f"{found.growth:.8f}",
                f"{found.ratios[N]:.4g}",
                trend(found),
                equations(terms),
            )
            print(f"| {' | '.join(cells)} |", flush=True)
