"""A proof as text, or as lines for the OEIS or LaTeX."""

from __future__ import annotations

import textwrap
from collections.abc import Iterator
from typing import TYPE_CHECKING

from sepder._files.digits import to_decimal
from sepder.analysis._guessing.formulas import displayed, displayed_cases, power_text, sum_text

if TYPE_CHECKING:
    from sepder.analysis._proving.prove import Proof


def _given(proof: Proof) -> list[str]:
    return [f"a({n}) = {to_decimal(term)}" for n, term in enumerate(proof.initial_terms)]


def _growth_equation(proof: Proof) -> str:
    terms = [(c, power_text("x", i)) for i, c in enumerate(proof.growth_polynomial or ())]
    return f"{sum_text(terms[::-1])} = 0"


def series_equation(polynomial: list[list[int]]) -> str:
    terms = [
        (c, "*".join(filter(None, (power_text("x", i), power_text("f", j)))))
        for j, factor in enumerate(polynomial)
        for i, c in enumerate(factor)
    ]
    return f"{sum_text(terms[::-1])} = 0"


def _recurrence(proof: Proof) -> str:
    given = _given(proof)
    return f"{proof.recurrence} for n >= {len(given)}{', with ' * bool(given)}{', '.join(given)}."


def as_text(proof: Proof) -> Iterator[str]:
    yield f"Proved, for {proof.counts} of {proof.class_name}:"
    if proof.lower_bound is not None:
        yield f"The growth rate is at least {proof.lower_bound}."
    if proof.series:
        yield f"The sum of a(n) x^n is\n  {proof.series}"
    if proof.system:
        yield "That sum is f, where" if proof.series else "The sum of a(n) x^n is f, where"
        yield from (f"  {line}" for line in proof.system)
    if proof.minimal_polynomial:
        yield f"Its minimal polynomial is\n  {series_equation(proof.minimal_polynomial)}"
    if proof.recurrence:
        yield f"Its recurrence is\n  {_recurrence(proof)}"
        equation = _growth_equation(proof)
        yield f"The growth rate is {proof.growth:.12g}, the largest root of {equation}."
    if proof.closed_form:
        yield f"For n >= {proof.closed_form_from},\n  {proof.closed_form}"
    yield "\n" + textwrap.fill(f"Proof. {proof.argument}", 100)


def for_the_oeis(proof: Proof) -> Iterator[str]:
    if proof.lower_bound is not None:
        yield f"Lim inf a(n)^(1/n) >= {proof.lower_bound}."
    elif proof.series:
        yield f"G.f.: {proof.series}."
    elif proof.minimal_polynomial:
        yield f"G.f. f satisfies {series_equation(proof.minimal_polynomial)}."
    else:
        yield f"G.f.: f, where {', '.join(line.partition('  #')[0] for line in proof.system)}."
    if proof.recurrence:
        yield _recurrence(proof)
    if signature := ",".join(to_decimal(-c) for c in (proof.denominator or [])[1:]):
        yield f"Linear recurrence with constant coefficients, signature ({signature})."
    if proof.closed_form:
        yield f"{proof.closed_form} for n >= {proof.closed_form_from}."
    yield f"This is proved. {proof.argument}"


def for_latex(proof: Proof) -> Iterator[str]:
    claim = f"Proved, for {proof.counts} of {proof.class_name}. {proof.argument}"
    yield textwrap.fill(claim, 100, initial_indent="% ", subsequent_indent="% ")
    if proof.lower_bound is not None:
        yield f"\\[ \\liminf a_n^{{1/n}} \\ge {proof.lower_bound} \\]"
    elif proof.series:
        yield displayed(f" = {proof.series}", before="\\sum_{n \\ge 0} a_n x^n")
    elif proof.minimal_polynomial:
        yield displayed(series_equation(proof.minimal_polynomial))
    else:
        yield from (displayed(line.partition("  #")[0]) for line in proof.system)
    if proof.recurrence:
        yield displayed(proof.recurrence, after=f" \\quad (n \\ge {len(proof.initial_terms)})")
        yield from [displayed(*_given(proof))] * bool(proof.initial_terms)
    if proof.closed_form:
        yield displayed_cases(proof.closed_form, proof.closed_form_from or 0)
