"""A guess as text, as lines for the OEIS or LaTeX, or as a b-file."""

from __future__ import annotations

import textwrap
from collections.abc import Iterator
from typing import TYPE_CHECKING

from sepder._files.digits import to_decimal
from sepder._files.writer import joined
from sepder.analysis._guessing.formulas import displayed, displayed_cases

if TYPE_CHECKING:
    from sepder.analysis._guessing.results import Equation, Guess, Search, TableGuess

_NAMES = {
    "recurrence": ("homogeneous linear recurrence", "order <= r and degree <= d in n"),
    "differential": ("homogeneous linear differential equation", "order <= r and degree <= d in x"),
    "algebraic": ("algebraic equation", "degree <= r in f and degree <= d in x"),
}


def _listed(numbers: list[int]) -> str:
    return "".join(joined(numbers))


def _start_of(found: Guess, equation: Equation) -> tuple[int, list[str]]:
    """The first n that a recurrence gives, and the terms before it."""
    given = enumerate(equation.initial_terms, found.first)
    return found.first + len(equation.initial_terms), [
        f"a({n}) = {to_decimal(a)}" for n, a in given
    ]


def _solved_lines(found: Guess, kind: str, equation: Equation) -> Iterator[str]:
    if kind == "recurrence":
        first, given = _start_of(found, equation)
        yield f"That is, for n >= {first}:\n  {equation.solved}"
        if given:
            yield f"  with {', '.join(given)}"
        if equation.signature is not None:
            yield f"  Its signature is ({_listed(equation.signature)})."
    elif equation.solved:
        yield f"So the sum of a(n) x^n is\n  {equation.solved}"
        if equation.signature is not None:
            first = _start_of(found, equation)[0]
            yield f"  Its signature is ({_listed(equation.signature)}), from n = {first}."


def _none_fits(kind: str, excluded: list[tuple[int, int]], field: str = "Q") -> str:
    (name, bounds), pairs = _NAMES[kind], ", ".join(f"({r},{d})" for r, d in excluded)
    claim = f"No {name} with polynomial coefficients over {field}, of {bounds}, fits these terms,"
    return textwrap.fill(f"{claim} for (r,d) = {pairs}.", 100)


def _search_lines(found: Guess, search: Search) -> Iterator[str]:
    name, equation = _NAMES[search.kind][0], search.equation
    if equation is not None:
        checked = "all terms" if equation.holds_from is None else "all terms from there"
        yield f"Found this {name}, and checked it on {checked}:\n  {equation}"
        yield from _solved_lines(found, search.kind, equation)
        if lower := search.least_order:
            yield (
                f"\nThat has the least degree. This one has the least order, {lower.order}:\n  "
                f"{lower}"
            )
            yield from _solved_lines(found, search.kind, lower)
    elif search.near_miss is not None:
        yield f"This {name} fails first at n = {search.fails_at}. Is that term right?"
        yield f"  {search.near_miss}"
    elif search.excluded:
        yield _none_fits(search.kind, search.excluded)
    else:
        yield f"There are too few nonzero terms to look for any {name}."


def as_text(found: Guess) -> Iterator[str]:
    first, last = found.first, found.last
    yield f"Terms a({first})..a({last}), with f(x) = a({first}) + a({first + 1}) x + ..."
    if found.lengths != "n":
        yield f"Here a(n) is for the length {found.lengths}."
    if found.scale > 1:
        yield f"Here a(n) is the sum at length n times {found.scale}^n, which makes it whole."
    yield f"They begin {_listed(found.first_terms)}, ..."
    yield f"Each search had at least {found.surplus} more equations than unknowns."
    if found.zero_from is not None:
        yield (
            f"From n = {found.zero_from} on every term is 0, which is no evidence for an equation."
        )
    if found.closed_form:
        yield f"\nThe equations below give this closed form, for n >= {found.closed_form_from}:"
        yield "  " + found.closed_form.replace("; ", "\n  ")
    for search in (found.recurrence, found.differential, found.algebraic):
        yield ""
        yield from _search_lines(found, search)
    if found.conjectured:
        yield "\n# These terms are conjectured: they come from a guessed equation, and not a count."
        yield from (f"{n} {to_decimal(a)}" for n, a in enumerate(found.conjectured, last + 1))


def quoted(found: Guess) -> Iterator[tuple[str, Equation]]:
    """Those that are worth quoting: the differential equation only if it stands alone."""
    worthy = [
        (search.kind, equation)
        for search in (found.recurrence, found.algebraic)
        for equation in (search.equation, search.least_order)
        if equation
    ]
    alone = found.differential.equation
    yield from worthy or ([("differential", alone)] if alone else [])


def for_the_oeis(found: Guess) -> Iterator[str]:
    series = "A(x)" if not found.first else f"A(x)/x^{found.first}".removesuffix("^1")
    if found.closed_form:
        yield f"Conjecture: for n >= {found.closed_form_from}, {found.closed_form}."
    for kind, equation in quoted(found):
        if kind == "recurrence":
            first, given = _start_of(found, equation)
            yield (
                f"Conjecture: {equation.solved} for n >= "
                f"{first}{', with ' * bool(given)}{', '.join(given)}."
            )
        elif equation.solved:
            yield f"Conjectured g.f.: {equation.solved}."
        else:
            yield f"Conjecture: with g.f. A(x), f = {series} satisfies {equation}."
    for equation in [one for _, one in quoted(found) if one.signature is not None][:1]:
        signature = _listed(equation.signature or []).replace(" ", "")
        yield (
            "Conjecture: linear recurrence with constant coefficients, signature "
            f"({signature}), from n = {_start_of(found, equation)[0]}."
        )
    if found.conjectured:
        span = f"a({found.last + 1})..a({found.last + len(found.conjectured)})"
        yield f"Conjectured {span}: {_listed(found.conjectured)}."


def for_latex(found: Guess) -> Iterator[str]:
    yield f"% Conjectured from the terms for n = {found.first}..{found.last}."
    if found.closed_form:
        yield displayed_cases(found.closed_form, found.closed_form_from or 0)
    for kind, equation in quoted(found):
        series = f"\\sum_{{n \\ge {found.first}}} a_n x^"
        if kind == "recurrence":
            first, given = _start_of(found, equation)
            yield displayed(str(equation.solved), after=f" \\quad (n \\ge {first})")
            if given:
                yield displayed(*given)
        elif equation.solved:
            yield displayed(f" = {equation.solved}", before=f"{series}n")
        else:
            shift = f"{{n - {found.first}}}" if found.first else "n"
            yield displayed(equation.text, after=f", \\quad f = {series}{shift}")
    if found.conjectured:
        terms = f"Conjectured terms from n = {found.last + 1}: {_listed(found.conjectured)}"
        yield textwrap.fill(terms, 100, initial_indent="% ", subsequent_indent="% ")


def as_bfile(found: Guess) -> Iterator[str]:
    if found.conjectured:
        yield f"# The terms from n = {found.last + 1} on are conjectured, from a guessed equation."
    terms = enumerate([*found.terms, *found.conjectured], found.first)
    yield from (f"{n} {to_decimal(a)}" for n, a in terms)


def table_as_text(found: TableGuess) -> Iterator[str]:
    yield f"Rows 0..{found.last}, with f the sum of x^n q^k, where k is {found.by}.\n"
    if found.equation:
        yield f"Found this algebraic equation, and checked it on all rows:\n  {found.equation}"
        yield from [f"So f is\n  {found.equation.solved}"] * bool(found.equation.solved)
    elif found.excluded:
        yield _none_fits("algebraic", found.excluded, "Q(q)")
    else:
        yield "There are too few rows to look for any algebraic equation."


def table_for_the_oeis(found: TableGuess) -> Iterator[str]:
    if found.equation and found.equation.solved:
        yield f"Conjectured g.f.: {found.equation.solved}, where q marks k."
    elif found.equation:
        yield f"Conjecture: the g.f. f, where q marks k, satisfies {found.equation}."


def table_for_latex(found: TableGuess) -> Iterator[str]:
    yield f"% Conjectured from the rows for n = 0..{found.last}."
    if found.equation:
        solved = found.equation.solved
        yield displayed(f"f = {solved}" if solved else found.equation.text)
