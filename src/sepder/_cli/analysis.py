"""growth, asymptotics and ratio."""

from __future__ import annotations

from argparse import Namespace
from typing import TYPE_CHECKING

import sepder
from sepder._cli import output
from sepder._cli.options import (
    add_command,
    add_terms,
    computing,
    given_terms,
    rational_number,
    whole_number,
)
from sepder._cli.subject import Subject, add_all, add_subject, share_of

if TYPE_CHECKING:
    from sepder._cli.options import Commands
    from sepder.analysis import Asymptotics, ClassAsymptotics


def _round_lengths(last: int) -> list[int]:
    steps = {step * 10**power // 10 for step in (10, 15, 20, 30, 50) for power in range(1, 6)}
    return [n for n in sorted(steps | {last // 2, last}) if 1 <= n <= last]


def _growth_line(found: ClassAsymptotics) -> str:
    if found.growth_kind == "finite":
        is_seen = found.n not in found.roots and found.n > 0
        longest = f": its longest members have length {max(found.roots, default=0)}" * is_seen
        return f"The class is finite, as it avoids a rising and a falling pattern{longest}."
    if found.growth_kind == "polynomial":
        return "The class is polynomial, by its basis, so its growth rate is 1."
    if found.growth_equation is not None:
        return (
            f"The class's growth rate is {found.growth:.10f}. This rests on a guess: "
            f"that its sizes a(n), or their series f, satisfy\n  {found.growth_equation}"
        )
    if found.growth is None:
        known = "It grows at least exponentially. " * (found.growth_kind == "exponential")
        return f"{known}Terms do not settle a rate: none is given. sepder growth may estimate one."
    return f"The class's growth rate is {found.growth:.10f}, from its equations."


def _share_line(found: Asymptotics | ClassAsymptotics) -> str:
    if found.behaviour == "unknown" or not isinstance(found, sepder.analysis.ClassAsymptotics):
        return f"These terms cannot tell what the share does: {found.reason}."
    if found.behaviour == "finite":
        return "So the share has no limit."
    error = found.limit_error or 0
    if isinstance(found.limit, list):
        limits = (
            f"{output.with_error(limit, error)} for n = {residue}"
            for residue, limit in enumerate(found.limit)
        )
        trend = f"tend to {', and '.join(limits)} modulo {len(found.limit)}"
    elif found.behaviour == "constant":
        trend = f"tend to {output.with_error(found.limit or 0, error)}"
    elif found.behaviour == "power":
        power = output.with_error(found.exponent or 0, found.exponent_error or 0)
        trend = f"fall to 0 like n^-a, with a = {power}"
    else:
        trend = "fall to 0 faster than any power of n"
    return f"The share seems to {trend}. This is numerical evidence, and not proof."


def _print_class(found: ClassAsymptotics) -> None:
    share = f"share with {found.fixed} fixed" if found.fixed else "share of derangements"
    print(f"{found.class_name}\n{'n':>7}  {share:<24}{'size^(1/n)':<12}size ratio")
    lengths = {
        *_round_lengths(found.n),
        *range(found.n - (8 if found.growth is None else 1), found.n),
    }
    for n in sorted(lengths & (found.roots.keys() | found.ratios.keys()) - {0}):
        cells = (
            format(column[n], form) if n in column else "-"
            for column, form in (
                (found.ratios, ".10g"),
                (found.roots, ".6f"),
                (found.size_ratios, ".6f"),
            )
        )
        print("{:>7}  {:<24}{:<12}{}".format(n, *cells))
    if found.growth_kind != "finite" and (last := max(found.ratios, default=0)) < found.n:
        print(
            f"\nThe share stops at n = {last}, as the count that the file lacks is slow beyond."
            "\nGive a length N to count that far, if it fits."
        )
    print(f"\n{_growth_line(found)}\n{_share_line(found)}")


def asymptotics(options: Namespace) -> int:
    """check the paper's asymptotics, or give a class's growth and the limit of its share"""
    subject = Subject(
        options, "this counts the share of " + share_of(options) + " in {name}", {"fixed": 0}
    )
    found: Asymptotics | ClassAsymptotics = sepder.analysis.asymptotics(
        options.n, terms=given_terms(options), **subject.keywords, **computing(options)
    )
    if isinstance(found, sepder.analysis.ClassAsymptotics):
        if options.json:
            output.print_json({**subject.fields, "class": found.class_name, **vars(found)})
        else:
            _print_class(found)
        return 0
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
    print(_share_line(found))
    return status


def growth(options: Namespace) -> None:
    """give the growth rate of any count or file: proved, conjectured or estimated"""
    subject, given = Subject(options), {"terms": options.terms, "start": options.start}
    found = sepder.analysis.growth(options.n, **given, **subject.keywords, **computing(options))
    output.say()
    if options.json:
        output.print_json(subject.fields | vars(found))
    else:
        print(found)


def ratio(options: Namespace) -> None:
    """print N, b_N/s_N and its error, for any N up to 10^100"""
    Subject(options, "this gives {members} {name}, over its size")
    found = sepder.analysis.ratios(
        options.n,
        weight=options.weight or 0,
        method=options.method,
        terms=given_terms(options),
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


def add_commands(commands: Commands) -> None:
    parser = add_command(commands, "growth", growth, json=True)
    add_terms(parser, "count up to this length; default: as far as a few seconds go")
    add_subject(parser)

    parser = add_command(commands, "asymptotics", asymptotics, json=True)
    add_terms(parser)
    add_subject(parser, only=False)

    parser = add_command(commands, "ratio", ratio, json=True)
    parser.add_argument("n", metavar="N", type=whole_number, nargs="+", help="the lengths")
    add_terms(parser, length=None)
    parser.add_argument("--method", choices=("auto", "exact", "contour"), default="auto")
    meaning = "give the mean of T^(fixed points), for T from 0 to 1, such as 0.5 or 1/3"
    parser.add_argument("--weight", type=rational_number, metavar="T", help=meaning)
    add_all(parser)
    parser.add_argument("--exponent", action="store_true", help="add the local exponent")
