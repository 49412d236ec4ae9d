"""A separable class's system of equations, and the minimal polynomial that it gives."""

from functools import cache, reduce
from typing import Any

from flint import fmpz_mpoly_ctx, fmpz_poly

from sepder._classes.patterns import Basis, spelled
from sepder._classes.system import Combination, System, system_of

_ORDER = 120  # of the series that tell a polynomial's factors apart
_MOST_PARTS, _MOST_TERMS, _MOST_DEGREE = 40, 400, 40  # past which elimination is not quick


def _right_sides(system: System, x: Any, parts: list[Any]) -> list[Any]:
    """Of f, and then of each part, from polynomials or series for x and for the parts."""
    known = dict(zip(system.products_of, parts, strict=True))

    def value(combination: Combination) -> Any:
        return sum((c * known[part] for part, c in combination.parts), combination.point * x)

    sets = list(map(value, system.sets))
    products = [sets[left] * sets[right] for _, left, right in system.products]
    sums = (sum((products[i] for i in span), 0 * x) for span in system.products_of.values())
    return [1 + sets[0], *sums]


def _series(system: System) -> list[fmpz_poly]:
    """Each round fixes one more term of the parts, and f is a round behind."""
    found = [fmpz_poly([])] * (len(system.products_of) + 1)
    for order in (*range(2, _ORDER + 1), _ORDER):
        found = [p.truncate(order) for p in _right_sides(system, fmpz_poly([0, 1]), found[1:])]
    return found


def _times(a: fmpz_poly, b: fmpz_poly) -> fmpz_poly:
    return (a * b).truncate(_ORDER)


def _vanishing_factor(polynomial: Any, values: list[fmpz_poly]) -> Any:
    """One irreducible factor is 0 at the series. If only one seems to be, then it is that one."""

    def seems_to_vanish(factor: Any) -> bool:
        total = fmpz_poly([])
        for exponents, c in factor.terms():
            total += reduce(_times, map(power, range(len(values)), exponents), fmpz_poly([c]))
        return not total

    @cache
    def power(at: int, exponent: int) -> fmpz_poly:
        return _times(power(at, exponent - 1), values[at]) if exponent else fmpz_poly([1])

    if not polynomial or len(polynomial) > 10 * _MOST_TERMS:
        return None
    factors = [factor for factor, _ in polynomial.factor()[1]]
    kept = factors if len(factors) == 1 else list(filter(seems_to_vanish, factors))
    is_small = len(kept) == 1 and len(kept[0]) <= _MOST_TERMS
    return kept[0] if is_small and kept[0].total_degree() <= _MOST_DEGREE else None


def _eliminated(equations: list[Any], names: list[str], values: list[fmpz_poly]) -> Any:
    """By resultants, from the smallest classes up."""
    for at in range(len(names) - 1, 1, -1):
        having = sorted(
            (e for e in equations if e.degrees()[at]), key=lambda e: (e.degrees()[at], len(e))
        )
        equations = [e for e in equations if not e.degrees()[at]]
        for other in (e for e in having[1:] if e != having[0]):
            equations.append(_vanishing_factor(having[0].resultant(other, names[at]), values))
            if equations[-1] is None:
                return None
    return next((e for e in equations if e.degrees()[1]), None)


def solved(separable_basis: Basis) -> tuple[list[str], list[list[int]] | None, list[int]]:
    """The system as text; the polynomial in x at each power of f, if it is quick to find; and then
    the first terms."""
    system = system_of(separable_basis)
    parts = list(system.products_of)
    order = sorted(parts, key=lambda part: part.forbidden.bit_count())
    named = {part: f"{'uv'[part.skew]}{i}" for i, part in enumerate(order, 1)}
    names = ["x", "f", *named.values()]
    unknowns = dict(zip(names, fmpz_mpoly_ctx.get(tuple(names), "lex").gens(), strict=True))
    lefts = ["f", *map(named.__getitem__, parts)]
    rights = _right_sides(system, unknowns["x"], [unknowns[name] for name in lefts[1:]])
    notes = [""] + [
        f"  # the {'skew ' * part.skew}sums avoiding {spelled(system.basis_of(part)) or 'no more'}"
        for part in parts
    ]
    lines = [f"{a} = {b}{note}" for a, b, note in zip(lefts, rights, notes, strict=True)]
    if len(parts) > _MOST_PARTS:
        return lines, None, []
    values = dict(zip(lefts, _series(system), strict=True)) | {"x": fmpz_poly([0, 1])}
    equations = [unknowns[left] - right for left, right in zip(lefts, rights, strict=True)]
    if (found := _eliminated(equations, names, [values[name] for name in names])) is None:
        return lines, None, []
    in_x, in_f = map(int, found.degrees()[:2])
    coefficients = [[0] * (in_x + 1) for _ in range(in_f + 1)]
    for (i, j, *_), c in found.terms():
        coefficients[j][i] = int(c)
    return lines, coefficients, list(map(int, values["f"].coeffs()))
