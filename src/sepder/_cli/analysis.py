"""asymptotics, ratio, guess and plot."""

from __future__ import annotations

import os
import re
from argparse import ArgumentParser, Namespace
from typing import TYPE_CHECKING

import sepder
from sepder._arguments import choice
from sepder._cli import output
from sepder._cli.options import add_command, computing, whole_number
from sepder._cli.subject import Subject, add_subject
from sepder._files.writer import joined

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from sepder._cli.options import Commands

_PICTURE_FORMATS = ("png", "svg", "pdf")
_RANDOM_LENGTH = 500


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


def ratio(options: Namespace) -> None:
    """print N, b_N/s_N and its error, for any N up to 10^100"""
    found = sepder.analysis.ratios(
        options.n, method=options.method, terms=options.terms, **computing(options)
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


def _given_permutation(text: str) -> list[int]:
    words = re.split(r"[\s,]+", text.strip("[](){} \n"))
    if not all(word.isdecimal() and len(word) < 10 for word in words):
        raise ValueError("--permutation takes integers, such as 2,1,4,3 or 2143")
    return list(map(int, words[0] if len(words) == 1 else words))


def _figure(options: Namespace) -> Figure:
    analysis = sepder.analysis
    if options.terms is not None and options.kind not in ("ratio", "decay"):
        raise ValueError(f"--terms has no meaning for plot {options.kind}")
    if options.kind != "permutation":
        if options.permutation is not None or options.seed is not None or options.all:
            raise ValueError("--permutation, --seed and --all belong to plot permutation")
        keywords = computing(options) | ({} if options.n is None else {"n": options.n})
        if options.kind == "diagonals":
            return analysis.plot_diagonals(**keywords)
        draw = analysis.plot_ratio if options.kind == "ratio" else analysis.plot_decay
        return draw(terms=options.terms, **keywords)
    if options.permutation is not None:
        if options.n is not None:
            raise ValueError("give a length N or --permutation, not both")
        return analysis.plot_permutation(_given_permutation(options.permutation))
    permutations = sepder.permutations
    sample = permutations.sample_separable if options.all else permutations.sample_derangements
    n = _RANDOM_LENGTH if options.n is None else options.n
    return analysis.plot_permutation(next(sample(n, seed=options.seed)))


def _plotted(figure: Figure) -> list[dict[str, object]]:
    """What each panel shows, for those who draw with something else."""
    return [
        {
            "x_label": axes.get_xlabel(),
            "y_label": axes.get_ylabel(),
            "curves": [
                {"label": str(line.get_label()), "points": line.get_xydata().tolist()}  # type: ignore[union-attr]
                for line in axes.lines
            ],
            "images": [image.get_array().tolist() for image in axes.images],  # type: ignore[union-attr]
        }
        for axes in figure.axes
        if axes.lines or axes.images
    ]


def plot(options: Namespace) -> None:
    """draw a picture, as PNG, SVG or PDF"""
    import io

    from sepder._files import atomic

    form = os.path.splitext(options.output)[1][1:].lower()
    choice("the file's extension", form, _PICTURE_FORMATS)
    atomic.check_writable(options.output)
    figure, picture = _figure(options), io.BytesIO()
    figure.savefig(picture, format=form, dpi=200)
    atomic.write_atomically(options.output, [picture.getvalue()])
    if options.json:
        output.print_json(
            {"kind": options.kind, "file": options.output, "panels": _plotted(figure)}
        )


def _add_terms(parser: ArgumentParser, length: str | None = "compute b_0..b_N") -> None:
    if length:
        parser.add_argument("n", metavar="N", type=whole_number, nargs="?", help=length)
    parser.add_argument("--terms", metavar="FILE", help="take terms from a file; - for stdin")


def add_commands(commands: Commands) -> None:
    parser = add_command(commands, "asymptotics", asymptotics, json=True)
    _add_terms(parser)
    add_subject(parser, "avoid")

    parser = add_command(commands, "ratio", ratio, json=True)
    parser.add_argument("n", metavar="N", type=whole_number, nargs="+", help="the lengths")
    _add_terms(parser, length=None)
    parser.add_argument("--method", choices=("auto", "exact", "contour"), default="auto")
    parser.add_argument("--exponent", action="store_true", help="add the local exponent")

    parser = add_command(commands, "guess", guess, json=True)
    _add_terms(parser)
    add_subject(parser)
    parser.add_argument("--surplus", type=whole_number, help="spare equations; default: 10")

    parser = add_command(commands, "plot", plot, json=True)
    parser.add_argument("kind", choices=("ratio", "decay", "diagonals", "permutation"))
    _add_terms(parser, "the greatest length; defaults: 2000, 10^30, 200 and 500")
    parser.add_argument("-o", "--output", metavar="FILE", required=True, help=".png, .svg or .pdf")
    parser.add_argument("--permutation", metavar="P", help="such as 2,1,4,3; default: a random one")
    parser.add_argument("--seed", type=whole_number, metavar="S", help="for the random one")
    parser.add_argument("--all", action="store_true", help="let the random one have fixed points")
