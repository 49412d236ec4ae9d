"""moments, law and spectrum."""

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
    shows_progress,
    whole_number,
)
from sepder._cli.subject import Subject, add_by, add_subject, add_weights
from sepder._files.digits import to_text

if TYPE_CHECKING:
    from sepder._cli.options import Commands

_FALLS_SHOWN = 6


def moments(options: Namespace) -> None:
    """print the moments of any statistics at length N; those of the fixed points go to 10^100"""
    subject = Subject(options, by=None if options.by else ["fixed-points"])
    weights = options.weights or [None]
    lengths: list[int] = options.n
    keywords = subject.keywords | computing(options)
    found = [
        (weight, one)
        for weight in weights
        for one in sepder.analysis.moments(
            lengths, by=subject.by or None, method=options.method, weight=weight, **keywords
        )
    ]
    if options.json:
        fields = [{} if weight is None else {"weight": weight} for weight, _ in found]
        output.print_json(
            [subject.fields | f | vars(one) for f, (_, one) in zip(fields, found, strict=True)]
        )
        return
    if subject.by or options.only or options.fixed is not None:
        names = found[0][1].by
        pairs_of_places = [(i, j) for j in range(len(names)) for i in range(j + 1)]
        pairs_of_places.sort(key=lambda pair: pair[0] != pair[1])
        spreads = (f"variance({names[i]})" if i == j else "covariance" for i, j in pairs_of_places)
        print("# n", *(f"mean({name})" for name in names), *spreads)
        for _, one in found:
            means, matrix = one.means or [], one.covariances or []
            print(
                one.n,
                *map(to_text, [*means, *(matrix[i][j] for i, j in pairs_of_places)]),
            )
        return
    for place, (weight, one) in enumerate(found):
        if len(weights) > 1 and weight is not None and place % len(lengths) == 0:
            print(f"# weight {to_text(weight)}")
        pairs = (
            (one.mean, one.mean_error),
            (one.variance, one.variance_error),
            (one.skewness, one.skewness_error),
            (one.kurtosis, one.kurtosis_error),
        )
        print(one.n, *("nan" if v is None else output.supported(v, error) for v, error in pairs))


def law(options: Namespace) -> None:
    """fit b_n/s_n ~ C/(log n)^2 to ratios up to n = 10^100; takes about a minute"""
    Subject(options, "this fits {members} {name}, over its size")
    found = sepder.analysis.law(threads=options.threads, progress=shows_progress(options))
    if options.json:
        output.print_json(found)
        return
    first, last = (len(str(n)) - 1 for n in (found.fitted[0], found.fitted[-1]))
    print(f"b_n/s_n ~ C/(log n)^2, fitted at {len(found.fitted)} n from 10^{first} to 10^{last}:")
    print(f"C = {output.with_error(found.constant, found.constant_error)}\n\n{found.formula}")
    print(
        f"Its largest miss is {found.largest_miss:.1e}, at {len(found.held_out)} other lengths.\n"
    )
    exponent = output.with_error(found.exponent, found.exponent_error)
    print(f"With the exponent of log n left free: {exponent}")
    scaling = output.with_error(found.scaling_constant, found.scaling_constant_error)
    print(f"The constant without a fit, by a heuristic scaling identity: {scaling}")
    print("This is numerical evidence. Each uncertainty comes from varying its method.")


def spectrum(options: Namespace) -> None:
    """print lines `j/m height` for the angles at which the series seems singular"""
    subject = Subject(options, default={"fixed": 0})
    found = sepder.analysis.spectrum(
        options.n, terms=given_terms(options), **subject.keywords, **computing(options)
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
    add_subject(parser, weight=False)
    add_by(parser)
    add_weights(parser)

    add_command(commands, "law", law, engines=(), json=True)

    parser = add_command(commands, "spectrum", spectrum, json=True)
    add_terms(parser)
    add_subject(parser, only=False)
