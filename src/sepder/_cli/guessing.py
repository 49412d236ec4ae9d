"""guess."""

from __future__ import annotations

from argparse import Namespace
from collections.abc import Iterator
from typing import TYPE_CHECKING

import sepder
from sepder._cli import output
from sepder._cli.options import add_command, add_terms, computing, given_terms, whole_number
from sepder._cli.subject import Subject, add_subject
from sepder._files.digits import to_decimal
from sepder._files.writer import joined

if TYPE_CHECKING:
    from sepder._cli.options import Commands
    from sepder.analysis import Equation, Guess, Search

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


def _search_lines(found: Guess, search: Search) -> Iterator[str]:
    import textwrap

    (name, bounds), equation = _NAMES[search.kind], search.equation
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
        pairs = ", ".join(f"({r},{d})" for r, d in search.excluded)
        claim = (
            f"No {name} with polynomial coefficients over Q, of {bounds}, fits these terms, "
            f"for (r,d) = {pairs}."
        )
        yield textwrap.fill(claim, 100)
    else:
        yield f"There are too few nonzero terms to look for any {name}."


def _as_text(found: Guess) -> Iterator[str]:
    first, last = found.first, found.last
    yield f"Terms a({first})..a({last}), with f(x) = a({first}) + a({first + 1}) x + ..."
    if found.scale > 1:
        yield f"Here a(n) is the sum at length n times {found.scale}^n, which makes it whole."
    yield f"They begin {_listed(found.first_terms)}, ..."
    yield f"Each search had at least {found.surplus} more equations than unknowns."
    if found.zero_from is not None:
        yield (
            f"From n = {found.zero_from} on every term is 0, which is no evidence for an equation."
        )
    for search in (found.recurrence, found.differential, found.algebraic):
        yield ""
        yield from _search_lines(found, search)
    if found.conjectured:
        yield "\n# These terms are conjectured: they come from a guessed equation, and not a count."
        yield from (f"{n} {to_decimal(a)}" for n, a in enumerate(found.conjectured, last + 1))


def _formulas(found: Guess) -> Iterator[tuple[str, Equation]]:
    """Those that are worth quoting: the differential equation only if it stands alone."""
    quoted = [
        (search.kind, equation)
        for search in (found.recurrence, found.algebraic)
        for equation in (search.equation, search.least_order)
        if equation
    ]
    alone = found.differential.equation
    yield from quoted or ([("differential", alone)] if alone else [])


def _for_the_oeis(found: Guess) -> Iterator[str]:
    series = "A(x)" if not found.first else f"A(x)/x^{found.first}".removesuffix("^1")
    for kind, equation in _formulas(found):
        if kind == "recurrence":
            first, given = _start_of(found, equation)
            yield (
                f"Conjecture: {equation.solved} for n >= "
                f"{first}{', with ' * bool(given)}{', '.join(given)}."
            )
            if equation.signature is not None:
                signature = _listed(equation.signature).replace(" ", "")
                yield (
                    "Conjecture: linear recurrence with constant coefficients, signature "
                    f"({signature})."
                )
        elif equation.solved:
            yield f"Conjectured g.f.: {equation.solved}."
        else:
            yield f"Conjecture: with g.f. A(x), f = {series} satisfies {equation}."
    if found.conjectured:
        span = f"a({found.last + 1})..a({found.last + len(found.conjectured)})"
        yield f"Conjectured {span}: {_listed(found.conjectured)}."


def _for_latex(found: Guess) -> Iterator[str]:
    from sepder.analysis._guessing.formulas import as_latex

    yield f"% Conjectured from the terms for n = {found.first}..{found.last}."
    for kind, equation in _formulas(found):
        if kind == "recurrence":
            first, given = _start_of(found, equation)
            yield f"\\[ {as_latex(str(equation.solved))} \\quad (n \\ge {first}) \\]"
            if given:
                yield "\\[ " + ", \\quad ".join(map(as_latex, given)) + " \\]"
        elif equation.solved:
            yield (
                f"\\[ \\sum_{{n \\ge {found.first}}} a_n x^n{as_latex(f' = {equation.solved}')} \\]"
            )
        else:
            shift = f"{{n - {found.first}}}" if found.first else "n"
            yield (
                f"\\[ {as_latex(equation.text)}, \\quad f = \\sum_{{n \\ge {found.first}}} a_n "
                f"x^{shift} \\]"
            )
    if found.conjectured:
        yield f"% Conjectured terms from n = {found.last + 1}: {_listed(found.conjectured)}"


def guess(options: Namespace) -> None:
    """look for a recurrence, a differential equation and an algebraic equation"""
    given = {name: getattr(options, name) for name in ("surplus", "extend")}
    given = {name: value for name, value in given.items() if value is not None}
    subject = Subject(options)
    keywords = subject.keywords | given | computing(options)
    found = sepder.analysis.guess(options.n, terms=given_terms(options), **keywords)
    if options.json:
        output.print_json(subject.fields | vars(found))
        return
    for line in _FORMATS[options.format](found):
        print(line)
    if not any(_formulas(found)) and (options.format != "text" or options.extend is not None):
        output.say("no equation was found, so there is no formula, and no further term")
    elif found.scale > 1 and options.format != "text":
        output.say(f"here a(n) is the sum at length n times {found.scale}^n, which makes it whole")


_FORMATS = {"text": _as_text, "oeis": _for_the_oeis, "latex": _for_latex}


def add_commands(commands: Commands) -> None:
    parser = add_command(commands, "guess", guess, json=True)
    add_terms(parser)
    add_subject(parser)
    parser.add_argument("--surplus", type=whole_number, help="spare equations; default: 10")
    meaning = "conjecture the further terms up to this n, from an equation that is found"
    parser.add_argument("--extend", type=whole_number, metavar="N", help=meaning)
    parser.add_argument(
        "--format", choices=_FORMATS, default="text", help="oeis and latex give lines to paste"
    )
