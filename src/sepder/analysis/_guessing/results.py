"""What `guess` returns."""

from __future__ import annotations

from dataclasses import dataclass, field
from importlib import import_module
from typing import Any, Literal

from sepder._runtime.public import exported_by

Kind = Literal["recurrence", "differential", "algebraic"]


def _formulas() -> Any:
    """Which loads FLINT."""
    return import_module("sepder.analysis._guessing.formulas")


@exported_by("sepder.analysis")
@dataclass(frozen=True, kw_only=True)
class Equation:
    """sum_i p_i u_i = 0, where u_i is a(n+i), the i-th derivative of f, or f^i.

    `coefficients[i]` lists p_i from its constant term up.
    """

    order: int
    degree: int
    coefficients: list[list[Any]]
    text: str
    holds_from: int | None = None  # the first n, if a recurrence fails at an earlier one
    solved: str | None = None  # for a(n), or for the sum of a(n) x^n if it is rational or quadratic
    initial_terms: list[int] = field(default_factory=list)  # after which a recurrence gives all
    signature: list[int] | None = None  # of a constant recurrence, or a rational series
    kind: Kind = "algebraic"

    def __str__(self) -> str:
        return self.text

    def _repr_latex_(self) -> str:
        equation, _, start = self.text.partition(" for n >= ")
        return (
            f"${_formulas().as_latex(equation)}" + f" \\quad (n \\ge {start})" * bool(start) + "$"
        )

    def to_sympy(self) -> Any:
        """As an Eq in a(n), in f(x) and its derivatives, or in the symbols f and x."""
        sympy = import_module("sympy")
        x, q, f = sympy.symbols("n q f" if self.kind == "recurrence" else "x q f")
        unknown: Any = {
            "recurrence": lambda i: sympy.Function("a")(x + i),
            "differential": lambda i: sympy.Function("f")(x).diff(x, i),
            "algebraic": lambda i: f**i,
        }[self.kind]

        def polynomial(coefficients: Any, variable: Any) -> Any:
            if not isinstance(coefficients, list):
                return coefficients
            return sum(polynomial(c, q) * variable**j for j, c in enumerate(coefficients))

        return sympy.Eq(
            sum(polynomial(p, x) * unknown(i) for i, p in enumerate(self.coefficients)), 0
        )


@exported_by("sepder.analysis")
@dataclass(frozen=True, kw_only=True)
class Search:
    """For each (r, d) in `excluded`, no equation of order <= r and degree <= d fits the terms.

    The order of an algebraic equation is its degree in f.
    """

    kind: Kind
    equation: Equation | None  # it fits every term
    near_miss: Equation | None  # it fits the terms before `fails_at`, which may be wrong
    excluded: list[tuple[int, int]]
    fails_at: int | None = None
    least_order: Equation | None = None  # a recurrence of less order than `equation`, if one fits


@exported_by("sepder.analysis")
@dataclass(frozen=True, kw_only=True)
class Guess:
    """The terms are a(first)..a(last), and f(x) = a(first) + a(first + 1) x + ..."""

    first: int
    last: int
    surplus: int
    recurrence: Search
    differential: Search
    algebraic: Search
    first_terms: list[int] = field(default_factory=list)  # as they were read
    zero_from: int | None = None  # where a final run of zeros starts, if as long as the surplus
    scale: int = 1  # a(n) is term n times scale^n, which makes it whole if the weight is not
    conjectured: list[int] = field(default_factory=list, repr=False)  # a(last + 1), ...
    terms: list[int] = field(default_factory=list, repr=False)  # a(first)..a(last)
    closed_form: str | None = None  # a polynomial or a sum of powers, perhaps by the residue of n
    closed_form_from: int | None = None
    lengths: str = "n"  # that term n is for

    def __str__(self) -> str:
        from sepder.analysis._guessing.reports import as_text

        return "\n".join(as_text(self))

    def _repr_latex_(self) -> str | None:
        from sepder.analysis._guessing.reports import for_latex, quoted

        is_found = any(quoted(self))
        return _formulas().for_a_notebook("Conjectured:", for_latex(self)) if is_found else None


@exported_by("sepder.analysis")
@dataclass(frozen=True, kw_only=True)
class TableGuess:
    """f is the sum of x^n q^k over the members of each length n, where k is their statistic."""

    by: str
    last: int  # the greatest n
    surplus: int
    equation: Equation | None  # each of its coefficients is a polynomial in q
    excluded: list[tuple[int, int]]  # as in a Search

    def __str__(self) -> str:
        from sepder.analysis._guessing.reports import table_as_text

        return "\n".join(table_as_text(self))

    def _repr_latex_(self) -> str | None:
        return f"Conjectured: {self.equation._repr_latex_()}" if self.equation else None
