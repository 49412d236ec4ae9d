"""Proves a class's generating function, or a bound on its growth."""

from __future__ import annotations

import os
from dataclasses import dataclass, field
from importlib import import_module
from itertools import islice
from typing import TYPE_CHECKING, Any, Literal, SupportsIndex

from sepder._arguments import integer
from sepder._classes.patterns import spelled
from sepder._classes.question import Question
from sepder._classes.regular import bounded_sides, runs_allowed
from sepder._classes.symmetries import INVERSE
from sepder._counting.options import Aspects, Patterns
from sepder._counting.request import ask, counted
from sepder._errors import NoProofError
from sepder._files import atomic
from sepder._runtime.limits import MAX_N
from sepder._runtime.public import exported_by, in_default_state
from sepder.analysis._guessing import formulas
from sepder.analysis._proving import reports

if TYPE_CHECKING:
    from sepder._rational.series import Series


@exported_by("sepder")
@dataclass(frozen=True, kw_only=True)
class Proof:
    """A theorem. Polynomials are lists from the constant term up, and f is the sum of a(n) x^n."""

    kind: Literal["rational", "algebraic", "bound"]
    class_name: str
    counts: str
    argument: str
    side: str | None = None
    states: int | None = None
    series: str | None = None  # f, if it is rational or quadratic
    numerator: list[int] | None = None
    denominator: list[int] | None = None
    recurrence: str | None = None
    initial_terms: list[int] = field(default_factory=list)  # after which it holds
    growth: float | None = None
    growth_polynomial: list[int] | None = None
    closed_form: str | None = None
    closed_form_from: int | None = None
    system: list[str] = field(default_factory=list)
    minimal_polynomial: list[list[int]] | None = None  # at each power of f, a polynomial in x
    lower_bound: float | None = None  # whose shortest decimal is proved
    slots: int | None = None

    def __str__(self) -> str:
        return "\n".join(reports.as_text(self))

    def _repr_latex_(self) -> str:
        return formulas.for_a_notebook("Proved:", reports.for_latex(self))

    def to_sympy(self) -> Any:
        """The equation in x that f, the sum of a(n) x^n, satisfies."""
        if not (self.series or self.minimal_polynomial):
            raise ValueError("this proof has no single equation")
        sides = (
            ("f", self.series)
            if self.series
            else reports.series_equation(self.minimal_polynomial or []).split(" = ")
        )
        return import_module("sympy").Eq(*map(formulas.as_sympy, sides))


def consequences(series: Series) -> dict[str, Any]:
    from sepder._rational.powers import closed_form
    from sepder._rational.series import growth_rate

    top, bottom = map(list, series)
    (growth, polynomial), closed = growth_rate(series), closed_form(series)
    return {
        "series": formulas.solved_series([[-c for c in top], bottom], [], 0),
        "numerator": top,
        "denominator": bottom,
        "recurrence": formulas.solved_recurrence([[c] for c in bottom[::-1]]),
        "initial_terms": list(islice(series.terms(), series.start)),
        "growth": growth,
        "growth_polynomial": polynomial,
        "closed_form": closed and formulas.closed_text(closed[0]),
        "closed_form_from": closed and closed[1],
    }


def _rational(question: Question, certificate: str | None) -> dict[str, Any]:
    from sepder._rational.closure import smallest
    from sepder._rational.series import series_of
    from sepder.analysis._proving.certificate import lines_of

    closure, _ = smallest(question._replace(n=0))
    series = series_of(closure, question.conditions.hold_for(()))
    if certificate is not None:
        atomic.write_atomically(certificate, map(str.encode, lines_of(question, closure, series)))
    side = f"Av({spelled(closure.side)})"
    argument = (
        f"On the side {side}, the members need boundedly many slots in the insertion encoding of "
        f"Albert, Linton and Ruskuc (see Vatter, arXiv:0911.2683). So they are the paths of an "
        f"automaton with {closure.states} states, whose transfer matrix gives the series."
    )
    fields = {"kind": "rational", "argument": argument, "side": side, "states": closure.states}
    return fields | consequences(series)


def _algebraic(question: Question) -> dict[str, Any]:
    from sepder.analysis._proving.algebraic import solved

    system, polynomial, terms = solved(question.separable_basis)
    return {
        "kind": "algebraic",
        "argument": (
            "Each separable permutation is a point, a sum or a skew sum, and what it avoids "
            "follows from what its two parts avoid (Albert and Atkinson). That gives the system, "
            "which has one solution in power series with no constant terms but f's."
        ),
        "system": system,
        "minimal_polynomial": polynomial,
        "series": polynomial and formulas.solved_series(polynomial, terms, 0),
    }


def _bound(question: Question, slots: SupportsIndex | None) -> dict[str, Any]:
    from sepder._automaton._kernel import MAX_SLOTS
    from sepder._rational.bounds import SCALE, lower_bound

    most = None if slots is None else integer("slots", slots, minimum=1, maximum=MAX_SLOTS)
    bound, closure, most = lower_bound(question.pattern_class.basis, most)
    side = f"Av({spelled(closure.side)})"
    argument = (
        f"The members of {side} that need at most {most} slots are the paths of an automaton with "
        f"{closure.states:,} states. A vector v >= 0 has Av >= {bound / SCALE} v in exact "
        "arithmetic. The method is that of Albert, Elder, Rechnitzer, Westcott and Zabrocki."
    )
    fields = {"kind": "bound", "argument": argument, "side": side, "states": closure.states}
    return fields | {"lower_bound": bound / SCALE, "slots": most}


def _why_not(question: Question) -> str:
    if question.aspects:
        return (
            "a proof takes no condition but one fixed number of descents, ascents, peaks or valleys"
        )
    basis = question.pattern_class.basis
    own, inverted = (
        " then ".join("rising" if rises else "falling" for rises in runs_allowed(side)[0])
        for side in (basis, INVERSE.of_basis(basis))
    )
    return (
        f"{question.pattern_class.name} is not separable, and its slots are not bounded: no "
        f"pattern of its basis is two runs, {own}, and no inverse of one is two runs, {inverted}"
    )


@in_default_state
def prove(
    basis: Patterns,
    *,
    only: Aspects | None = None,
    growth: bool = False,
    slots: SupportsIndex | None = None,
    certificate: str | os.PathLike[str] | None = None,
) -> Proof:
    """Proves the generating function of a class, or raises NoProofError.

    only         a fixed number of descents, peaks or valleys, as in "descents=2"
    growth       instead, prove a lower bound on the growth rate, which every class has
    slots        the most that this bound may use. The default takes a few seconds.
    certificate  a file for the automaton of a rational series, which check_proof confirms
    """
    if basis is None:
        raise ValueError("a proof needs a basis")
    question = ask(MAX_N, basis=basis, only=only)
    path = None if certificate is None else os.fspath(certificate)
    if path is not None:
        atomic.check_writable(path)
    if shaded := question.pattern_class.shaded:
        raise NoProofError(
            f"its tests and its bound need a class that is closed under deleting points, which one "
            f"that avoids {shaded[0]} need not be. guess may find a conjecture"
        )
    if growth or slots is not None:
        if path is not None or question.aspects:
            raise ValueError("a bound on the growth is for a whole class, and has no certificate")
        fields = _bound(question, slots)
    elif bounded_sides(question):
        fields = _rational(question, path)
    elif question.aspects or not question.pattern_class.is_separable:
        raise NoProofError(f"{_why_not(question)}. guess may find a conjecture")
    elif path is not None:
        raise ValueError("this class has no finite automaton to certify: its system is the proof")
    else:
        fields = _algebraic(question)
    named: dict[str, Any] = {"class_name": question.pattern_class.name, "counts": counted(question)}
    return Proof(**named | fields)
