"""asymptotics, ratio and guess."""

from __future__ import annotations

import re
from argparse import ArgumentTypeError, Namespace
from typing import TYPE_CHECKING

import sepder
from sepder._cli import output
from sepder._cli.options import add_command, add_terms, computing, whole_number
from sepder._cli.subject import Subject, add_subject
from sepder._files.writer import joined

if TYPE_CHECKING:
    from fractions import Fraction

    from sepder._cli.options import Commands


def _round_lengths(last: int) -> list[int]:
    steps = {step * 10**power // 10 for step in (10, 15, 20, 30, 50) for power in range(1, 6)}
    return [n for n in sorted(steps | {last // 2, last}) if 1 <= n <= last]


def _class_asymptotics(options: Namespace) -> None:
    subject = Subject(options)
    found = sepder.analysis.asymptotics(
        options.n, terms=options.terms, avoid=options.avoid, **computing(options)
    )
    if options.json:
        output.print_json({"class": subject.class_name, **vars(found)})
        return
    print(f"{found.class_name}\n{'n':>7}  {'share of derangements':<24}size^(1/n)")
    for n in sorted({*_round_lengths(found.n), found.n - 1} & found.roots.keys()):
        print(f"{n:>7}  {found.ratios[n]:<24.10g}{found.roots[n]:.6f}")
    if found.growth == 0:
        print(f"\nThe class is finite: its longest members have length {max(found.ratios)}.")
    elif found.growth is None or found.growth_error is None:
        print("\nThere are too few terms to estimate the class's growth rate.")
    else:
        growth = output.supported(found.growth, found.growth_error)
        print(f"\nThe class's growth rate is about {growth}, by extrapolation and not by proof.")


def asymptotics(options: Namespace) -> int:
    """check the paper's section on asymptotics, or give a class's growth and its derangements"""
    if options.avoid:
        _class_asymptotics(options)
        return 0
    found = sepder.analysis.asymptotics(options.n, terms=options.terms, **computing(options))
    status = int(any(bound.failures for bound in found.bounds))
    if options.json:
        output.print_json(found)
        return status
    print(f"{'n':>7}  {'b_n/s_n':<14}{'b_n^(1/n)':<11}alpha from b_n and b_2n")
    for n in _round_lengths(found.n):
        alpha = f"{found.alphas[n]:.6f}" if n in found.alphas else ""
        print(f"{n:>7}  {found.ratios[n]:<14.10f}{found.roots[n]:<11.6f}{alpha}".rstrip())
    rises = ", ".join(map(str, found.not_decreasing_after))
    print(f"\nUp to n = {found.n}, b_n/s_n fails to decrease", end=" ")
    print(f"only after n = {rises}." if rises else "nowhere.")
    for bound in found.bounds:
        verdict = f"FAILS for b(m), m in {bound.failures}" if bound.failures else "holds"
        print(f"{bound.statement} {verdict}; checked exactly on {bound.checked} terms.")
    print(f"The limit of b_n^(1/n) is 3 + 2 sqrt(2) = {found.growth:.6f}.")
    print(f"The limiting upper bound on b_n/s_n is {found.limiting_upper_bound:.5f}.")
    return status


def _real_number(text: str) -> Fraction:
    from fractions import Fraction

    if not re.fullmatch(
        r"[-+]?(\d{1,99}/0*[1-9]\d{0,99}|(\d{1,99}\.?|\.\d)\d{0,99}([eE][-+]?\d{1,3})?)", text
    ):
        raise ArgumentTypeError(f"{text[:40]!r} is not a number such as 0.5 or 1/3")
    return Fraction(text)


def ratio(options: Namespace) -> None:
    """print N, b_N/s_N and its error, for any N up to 10^100"""
    found = sepder.analysis.ratios(
        options.n,
        weight=options.weight,
        method=options.method,
        terms=options.terms,
        **computing(options),
    )
    if options.json:
        output.print_json(found)
        return
    for one in found:
        value = repr(one.value) if one.method == "exact" else f"{one.value:.12f}"
        # Printing keeps two digits, and must not round the error down.
        line = f"{one.n} {value} {1.05 * one.error:.1e}"
        if options.exponent:
            line += " -" if one.local_exponent is None else f" {one.local_exponent:.5f}"
        print(line)


def guess(options: Namespace) -> None:
    """look for a recurrence, a differential equation and an algebraic equation"""
    import textwrap

    surplus = {} if options.surplus is None else {"surplus": options.surplus}
    subject = Subject(options)
    keywords = subject.keywords | surplus | computing(options)
    found = sepder.analysis.guess(options.n, terms=options.terms, **keywords)
    if options.json:
        output.print_json(subject.fields | vars(found))
        return
    first, last = found.first, found.last
    print(f"Terms a({first})..a({last}), with f(x) = a({first}) + a({first + 1}) x + ...")
    print(f"They begin {''.join(joined(found.first_terms))}, ...")
    print(f"Each search had at least {found.surplus} more equations than unknowns.")
    if found.zero_from is not None:
        print(
            f"From n = {found.zero_from} on every term is 0, which is no evidence for an equation."
        )
    for search, name, bounds in (
        (found.recurrence, "homogeneous linear recurrence", "order <= r and degree <= d in n"),
        (
            found.differential,
            "homogeneous linear differential equation",
            "order <= r and degree <= d in x",
        ),
        (found.algebraic, "algebraic equation", "degree <= r in f and degree <= d in x"),
    ):
        if search.equation is not None:
            checked = "all terms" if search.equation.holds_from is None else "all terms from there"
            print(f"\nFound this {name}, and checked it on {checked}:\n  {search.equation}")
        elif search.near_miss is not None:
            print(f"\nThis {name} fails first at n = {search.fails_at}. Is that term right?")
            print(f"  {search.near_miss}")
        elif search.excluded:
            pairs = ", ".join(f"({r},{d})" for r, d in search.excluded)
            claim = (
                f"No {name} with polynomial coefficients over Q, of {bounds}, fits these terms, "
                f"for (r,d) = {pairs}."
            )
            print("", textwrap.fill(claim, 100), sep="\n")
        else:
            print(f"\nThere are too few nonzero terms to look for any {name}.")


def add_commands(commands: Commands) -> None:
    parser = add_command(commands, "asymptotics", asymptotics, json=True)
    add_terms(parser)
    add_subject(parser, "avoid")

    parser = add_command(commands, "ratio", ratio, json=True)
    parser.add_argument("n", metavar="N", type=whole_number, nargs="+", help="the lengths")
    add_terms(parser, length=None)
    parser.add_argument("--method", choices=("auto", "exact", "contour"), default="auto")
    meaning = "give the mean of T^(fixed points), for T from 0 to 1, such as 0.5 or 1/3"
    parser.add_argument("--weight", type=_real_number, default=0, metavar="T", help=meaning)
    parser.add_argument("--exponent", action="store_true", help="add the local exponent")

    parser = add_command(commands, "guess", guess, json=True)
    add_terms(parser)
    add_subject(parser)
    parser.add_argument("--surplus", type=whole_number, help="spare equations; default: 10")
