"""plot."""

from __future__ import annotations

import os
import re
from argparse import Namespace
from typing import TYPE_CHECKING

import sepder
from sepder._arguments import choice
from sepder._cli import output
from sepder._cli.options import add_command, add_terms, computing, whole_number
from sepder._cli.subject import Subject, add_subject

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from sepder._cli.options import Commands

_PICTURE_FORMATS = ("png", "svg", "pdf")
_RANDOM_LENGTH = 500
_OPTIONS = {
    "ratio": ("terms",),
    "decay": ("terms",),
    "diagonals": ("avoid",),
    "permutation": ("permutation", "seed", "all"),
    "fixed-points": ("avoid",),
    "spectrum": ("terms", "avoid", "weight"),
}


def _given_permutation(text: str) -> list[int]:
    words = re.split(r"[\s,]+", text.strip("[](){} \n"))
    if not all(word.isdecimal() and len(word) < 10 for word in words):
        raise ValueError("--permutation takes integers, such as 2,1,4,3 or 2143")
    return list(map(int, words[0] if len(words) == 1 else words))


def _refuse_other_options(options: Namespace) -> None:
    takes = _OPTIONS[options.kind]
    for name in sorted({name for names in _OPTIONS.values() for name in names} - {*takes}):
        if getattr(options, name) is not None:
            kinds = ", ".join(kind for kind, names in _OPTIONS.items() if name in names)
            raise ValueError(
                f"--{name} has no meaning for plot {options.kind}; "
                f"such options belong to plot {kinds}"
            )


def _figure(options: Namespace) -> Figure:
    analysis, takes = sepder.analysis, _OPTIONS[options.kind]
    if options.kind != "permutation":
        given = {name: getattr(options, name) for name in ("n", *takes)}
        keywords = {name: value for name, value in given.items() if value is not None}
        draw = getattr(analysis, f"plot_{options.kind.replace('-', '_')}")
        figure: Figure = draw(**keywords, **computing(options))
        return figure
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
    _refuse_other_options(options)
    subject = Subject(options)
    figure, picture = _figure(options), io.BytesIO()
    figure.savefig(picture, format=form, dpi=200)
    atomic.write_atomically(options.output, [picture.getvalue()])
    if options.json:
        output.print_json(
            {
                **subject.fields,
                "kind": options.kind,
                "file": options.output,
                "panels": _plotted(figure),
            }
        )


def add_commands(commands: Commands) -> None:
    parser = add_command(commands, "plot", plot, json=True)
    parser.add_argument("kind", choices=_OPTIONS)
    add_terms(parser, "the greatest length; defaults: 2000, 10^30, 200, 500, 300 and 2000")
    parser.add_argument("-o", "--output", metavar="FILE", required=True, help=".png, .svg or .pdf")
    parser.add_argument("--permutation", metavar="P", help="such as 2,1,4,3; default: a random one")
    parser.add_argument("--seed", type=whole_number, metavar="S", help="for the random one")
    parser.add_argument(
        "--all", action="store_true", default=None, help="let the random one have fixed points"
    )
    add_subject(parser, fixed=False)
