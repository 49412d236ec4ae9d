"""Prints the table that ends docs/classes.md."""

from itertools import permutations

import sepder
from sepder import analysis
from sepder.permutations import is_separable

N, GUESSED = 1000, 300


def orbit(p: tuple[int, ...]) -> set[tuple[int, ...]]:
    """Under the symmetries that keep fixed points."""
    inverse = tuple(p.index(value) + 1 for value in sorted(p))
    return {p, inverse, *(tuple(len(p) + 1 - value for value in q[::-1]) for q in (p, inverse))}


def equations(terms: list[int]) -> str:
    found = analysis.guess(terms=terms)
    searches = (found.recurrence, found.differential, found.algebraic)
    shapes = [f"{s.kind} ({e.order}, {e.degree})" for s in searches if (e := s.equation)]
    return ", ".join(shapes) or "none"


print(f"| B | Derangements, n = 2..10 | Growth | Share at n = {N} | `guess` finds |")
print("|---|---|---|---|---|")
for length in (3, 4):
    for p in filter(is_separable, permutations(range(1, length + 1))):
        if p == min(orbit(p)):
            terms, found = sepder.terms(GUESSED, avoid=p), analysis.asymptotics(N, avoid=p)
            if not (found.growth_error or 1) < 5e-4:
                raise SystemExit(f"the growth of {found.class_name} is not settled")
            cells = (
                "".join(map(str, p)),
                ", ".join(map(str, terms[2:11])),
                f"{found.growth:.3f}",
                f"{found.ratios[N]:.4g}",
                equations(terms),
            )
            print(f"| {' | '.join(cells)} |", flush=True)
