"""Looks for an algebraic equation of f(x, q), whose coefficient at x^n is row n of a distribution.

Each length gives an equation over Z[q]. One value of q, modulo a prime, shows which powers of f and
x a relation has. Those alone are then solved for exactly, and checked on every row.
"""

import re
from functools import reduce
from itertools import product
from typing import Any

from flint import fmpz_poly, nmod_mat, nmod_poly

from sepder._counting.distribution import Distribution
from sepder.analysis._guessing.formulas import power_text, sum_text
from sepder.analysis._guessing.results import Equation, TableGuess

Monomial = tuple[int, int]  # f^i x^j

_PRIME, _Q = 2**61 - 1, 1_234_567_891_011
_SPARE_LENGTHS = 3  # each of which is a whole polynomial that must vanish
_MOST_UNKNOWNS = 60


def _powers(rows: list[fmpz_poly], order: int) -> list[list[fmpz_poly]]:
    found = [[fmpz_poly([int(not n)]) for n in range(len(rows))], rows]
    while len(found) <= order:
        last = found[-1]
        found.append(
            [
                sum((last[i] * rows[n - i] for i in range(n + 1)), fmpz_poly())
                for n in range(len(rows))
            ]
        )
    return found


def _matrix(powers: list[Any], used: list[Monomial], lengths: int, zero: Any) -> list[list[Any]]:
    return [[powers[i][n - j] if j <= n else zero for i, j in used] for n in range(lengths)]


def _primitive(vector: list[fmpz_poly]) -> list[fmpz_poly]:
    common = reduce(fmpz_poly.gcd, vector)
    return [p // common for p in vector] if common else vector


def _null_vector(matrix: list[list[fmpz_poly]]) -> tuple[list[fmpz_poly], int] | None:
    """Of the first rows that leave only one; and how many rows those are."""
    size = len(matrix[0])
    vectors = [[fmpz_poly([int(i == j)]) for j in range(size)] for i in range(size)]
    for n, row in enumerate(matrix):
        if len(vectors) == 1:
            return vectors[0], n
        values = [sum(map(fmpz_poly.__mul__, vector, row), fmpz_poly()) for vector in vectors]
        if (place := next((i for i, value in enumerate(values) if value), None)) is not None:
            pivot, factor = vectors.pop(place), values.pop(place)
            vectors = [
                _primitive([factor * a - value * b for a, b in zip(vector, pivot, strict=True)])
                for vector, value in zip(vectors, values, strict=True)
            ]
    return None


def _relation(
    rows: list[fmpz_poly], used: list[Monomial], surplus: int
) -> dict[Monomial, fmpz_poly] | None:
    """If the rows that did not shape it bear it out, in that many coefficients."""
    matrix = _matrix(_powers(rows, used[-1][0]), used, len(rows), fmpz_poly())
    if not (found := _null_vector(matrix)):
        return None
    vector, fitted = found
    terms = [list(map(fmpz_poly.__mul__, vector, row)) for row in matrix[fitted:]]
    live = [max(p.length() for p in row) for row in terms if any(row)]
    holds = not any(sum(row, fmpz_poly()) for row in terms)
    is_borne_out = holds and len(live) >= _SPARE_LENGTHS and sum(live) >= surplus
    return dict(zip(used, vector, strict=True)) if is_borne_out else None


def _text(terms: dict[tuple[int, ...], Any]) -> str:
    """From the coefficient of each x^j q^k."""
    names = (
        "*".join(filter(None, (power_text("q", k), power_text("x", j)))) for j, k in sorted(terms)
    )
    return sum_text(
        [(int(terms[key]), name) for key, name in zip(sorted(terms), names, strict=True)]
    )


def _solved(coefficients: list[list[list[int]]], rows: list[fmpz_poly]) -> str | None:
    """If it is rational, or quadratic with a branch that its constant term tells."""
    from flint import fmpz_mpoly_ctx

    ring = fmpz_mpoly_ctx.get(("x", "q"), "lex")
    c, b, *more = (
        ring.from_dict({(j, k): v for j, p in enumerate(factor) for k, v in enumerate(p) if v})  # type: ignore[arg-type, unused-ignore]
        for factor in coefficients
    )
    if not more:
        sign = -1 if b(0, 1) < 0 else 1
        return f"({_text((-sign * c).to_dict())})/({_text((sign * b).to_dict())})"
    (a, *higher) = more
    if higher or not (root := 2 * a(0, 1) * sum(rows[0].coeffs()) + b(0, 1)):
        return None
    top = (
        f"{_text((-b).to_dict())} {'+' if root > 0 else '-'} "
        f"sqrt({_text((b * b - 4 * a * c).to_dict())})"
    )
    return f"({top})/({_text((2 * a).to_dict())})"


def _equation(relation: dict[Monomial, fmpz_poly], rows: list[fmpz_poly]) -> Equation:
    order, degree = (max(part) for part in zip(*relation, strict=True))
    sign = 1 if relation[max(relation)].coeffs()[-1] > 0 else -1
    coefficients = [
        [
            [sign * int(c) for c in relation.get((i, j), fmpz_poly()).coeffs()]
            for j in range(degree + 1)
        ]
        for i in range(order + 1)
    ]
    summands = []
    for i, factor in reversed(list(enumerate(coefficients))):
        if terms := {(j, k): c for j, p in enumerate(factor) for k, c in enumerate(p) if c}:
            text = f"({_text(terms)})" if i and len(terms) > 1 else _text(terms)  # type: ignore[arg-type]
            summands.append(f"{text}*{power_text('f', i)}" if i else text)
    text = re.sub(r"(?<![\d^])1\*f", "f", " + ".join(summands).replace("+ -", "- ")) + " = 0"
    return Equation(
        order=order,
        degree=degree,
        coefficients=coefficients,
        text=text,
        solved=_solved(coefficients, rows),
    )


def from_rows(table: Distribution, surplus: int) -> TableGuess:
    """The smallest boxes come first. One with no relation modulo the prime has none at all."""
    rows, lengths = list(map(fmpz_poly, table)), len(table)
    most = min(lengths + 1 - _SPARE_LENGTHS, _MOST_UNKNOWNS)
    boxes = [(r, d) for r, d in product(range(1, most), range(most)) if (r + 1) * (d + 1) <= most]
    f = nmod_poly([nmod_poly(row, _PRIME)(_Q) for row in table], _PRIME)
    powers = [nmod_poly([1], _PRIME)]
    while len(powers) < most:
        powers.append((powers[-1] * f).truncate(lengths))
    excluded, equation = list[Monomial](), None
    for order, degree in sorted(boxes, key=lambda box: (box[0] + 1) * (box[1] + 1)):
        box = list(product(range(order + 1), range(degree + 1)))
        basis, nullity = nmod_mat(_matrix(powers, box, lengths, 0), _PRIME).nullspace()
        used = [monomial for place, monomial in enumerate(box) if basis[place, 0]]
        if not nullity:
            excluded.append((order, degree))
        elif used[-1][0] and (relation := _relation(rows, used, surplus)):
            equation = _equation(relation, rows)
            break
    outermost = [(r, d) for r, d in excluded if not {(r + 1, d), (r, d + 1)} & {*excluded}]
    return TableGuess(
        by=table.by[0],
        last=lengths - 1,
        surplus=surplus,
        equation=equation,
        excluded=sorted(outermost),
    )
