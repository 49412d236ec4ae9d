"""moments, law and spectrum."""

from __future__ import annotations

from argparse import Namespace
from typing import TYPE_CHECKING

import sepder
from sepder._cli import output
from sepder._cli.options import add_command, add_terms, computing, shows_progress, whole_number
from sepder._cli.subject import Subject, add_subject

if TYPE_CHECKING:
    from sepder._cli.options import Commands

_FALLS_SHOWN = 6


def moments(options: Namespace) -> None:
    """print N and the fixed points' mean, variance, skewness and excess kurtosis, to N = 10^100"""
    subject = Subject(options)
    lengths: list[int] = options.n
    found = sepder.analysis.moments(
        lengths, method=options.method, **subject.keywords, **computing(options)
    )
    if options.json:
        output.print_json([subject.fields | vars(one) for one in found])
        return
    for one in found:
        pairs = (
            (one.mean, one.mean_error),
            (one.variance, one.variance_error),
            (one.skewness, one.skewness_error),
            (one.kurtosis, one.kurtosis_error),
        )
        print(one.n, *("nan" if v is None else output.supported(v, error) for v, error in pairs))


def _with_error(value: float, error: float) -> str:
    """Both end at the error's first digit, and the error covers the rounding."""
    shown = output.supported(value, error / 20)
    places = len(shown.partition(".")[2])
    covering = error + abs(float(shown) - value) + 0.5 * 10**-places
    return f"{shown} +- {covering:.{places}f}"


def law(options: Namespace) -> None:
    """fit b_n/s_n ~ C/(log n)^2 to ratios up to n = 10^100; takes about a minute"""
    found = sepder.analysis.law(threads=options.threads, progress=shows_progress(options))
    if options.json:
        output.print_json(found)
        return
    first, last = (len(str(n)) - 1 for n in (found.fitted[0], found.fitted[-1]))
    print(f"b_n/s_n ~ C/(log n)^2, fitted at {len(found.fitted)} n from 10^{first} to 10^{last}:")
    print(f"C = {_with_error(found.constant, found.constant_error)}\n\n{found.formula}")
    print(
        f"Its largest miss is {found.largest_miss:.1e}, at {len(found.held_out)} other lengths.\n"
    )
    print(
        f"With the exponent of log n left free: {_with_error(found.exponent, found.exponent_error)}"
    )
    scaling = _with_error(found.scaling_constant, found.scaling_constant_error)
    print(f"The constant without a fit, by a heuristic scaling identity: {scaling}")
    print("This is numerical evidence. Each uncertainty comes from varying its method.")


def spectrum(options: Namespace) -> None:
    """print lines `j/m height` for the angles at which the series seems singular"""
    subject = Subject(options)
    found = sepder.analysis.spectrum(
        options.n, terms=options.terms, **subject.keywords, **computing(options)
    )
    if options.json:
        output.print_json(
            {**subject.fields, "n": found.n, "floor": found.floor, "peaks": found.peaks}
        )
        return
    for peak in found.peaks:
        print(f"{peak.j}/{peak.m} {peak.height:.2f}")
    falling = [peak for peak in found.peaks if peak.exponent is not None][:_FALLS_SHOWN]
    span = f"From N = {found.n // 2} to {found.n}"
    for peak in falling:
        print(f"# {span}, the peak at {peak.j}/{peak.m} goes like N^{peak.exponent:.2f}")
    none = "" if found.peaks else "No peak stands clear. "
    print(f"# {none}Heights are log10, and the floor is at {found.floor:.0f}.")


def add_commands(commands: Commands) -> None:
    parser = add_command(commands, "moments", moments, json=True)
    parser.add_argument("n", metavar="N", type=whole_number, nargs="+", help="the lengths")
    parser.add_argument("--method", choices=("auto", "exact", "contour"), default="auto")
    add_subject(parser, "avoid")

    add_command(commands, "law", law, engines=(), json=True)

    parser = add_command(commands, "spectrum", spectrum, json=True)
    add_terms(parser)
    add_subject(parser, "avoid", "weight")
