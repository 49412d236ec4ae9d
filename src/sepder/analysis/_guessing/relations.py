"""Linear algebra on one box: its first relation, and how much evidence the rows give for one."""

from collections.abc import Iterator, Sequence
from itertools import count, islice

from flint import fmpz, fmpz_mat, fmpz_poly, nmod_mat

from sepder.analysis._guessing.ansatz import Ansatz, Monomial, Relation

_SPARE_ROWS = 10


def primes(values: Sequence[int]) -> Iterator[int]:
    """Below 2^20, for the order basis; and no term may be zero modulo one unless it is zero."""
    candidates = (p for p in range(2**20 - 1, 2**18, -2) if fmpz(p).is_prime())
    return (p for p in candidates if all(value % p or not value for value in values))


def _factors(ansatz: Ansatz, order: int, length: int, prime: int | None) -> list[list[int]]:
    coefficients = (
        list(map(int, u.coeffs()[:length])) for u in ansatz.factors(order, length, prime)
    )
    return [known + [0] * (length - len(known)) for known in coefficients]


def _live(
    ansatz: Ansatz, u: list[list[int]], used: Sequence[Monomial], rows: range
) -> Iterator[int]:
    """The rows that could have failed: the others say 0 = 0."""
    return (e for e in rows if any(ansatz.row(u, used, e)))


def evidence(ansatz: Ansatz, used: Sequence[Monomial], rows: range, enough: int) -> int:
    """How many of these rows a relation in these monomials passed, and was not fitted to.

    The count stops at about `enough`.
    """
    if not rows:
        return 0
    order, degree = (max(part) for part in zip(*used, strict=True))
    prime = next(primes(ansatz.values))
    u, box = _factors(ansatz, order, rows.stop, prime), ansatz.monomials(order, degree)
    live = list(islice(_live(ansatz, u, used, rows), len(box) + enough))
    if len(live) in (0, len(box) + enough):
        return len(live) and enough
    return len(live) - int(nmod_mat([ansatz.row(u, box, e) for e in live], prime).rank())


def first_monomials(ansatz: Ansatz, top: int, degree: int, prime: int) -> list[Monomial]:
    """Those of the first relation modulo the prime, in a box that has one."""
    bounds, length = ansatz.order_and_degree(top, degree), ansatz.row_count(top, degree)
    u, box = _factors(ansatz, bounds[0], length, prime), ansatz.monomials(*bounds)
    basis, _ = nmod_mat([ansatz.row(u, box, e) for e in range(length)], prime).nullspace()
    return [monomial for place, monomial in enumerate(box) if basis[place, 0]]


def lift(ansatz: Ansatz, used: Sequence[Monomial], rows: range) -> Relation | None:
    """A relation over the integers in these monomials, which holds in all these rows."""
    order, degree = (max(part) for part in zip(*used, strict=True))
    u = _factors(ansatz, order, rows.stop, None)
    live = [ansatz.row(u, used, e) for e in _live(ansatz, u, used, rows)]
    for doublings in count():
        basis, nullity = fmpz_mat(live[: (len(used) + _SPARE_ROWS) << doublings]).nullspace()
        if not nullity:
            return None
        vector = [basis[place, 0] for place in range(len(used))]
        if (fmpz_mat(live) * fmpz_mat(len(used), 1, vector)).is_zero():
            break
    found = dict(zip(used, vector, strict=True))
    return [fmpz_poly([found.get((i, j), 0) for j in range(degree + 1)]) for i in range(order + 1)]
