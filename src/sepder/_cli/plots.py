"""plot."""

from __future__ import annotations

import os
import re
from argparse import Namespace
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import sepder
from sepder._arguments import choice
from sepder._cli import output
from sepder._cli.options import (
    add_command,
    add_terms,
    computing,
    given_terms,
    shows_progress,
    whole_number,
)
from sepder._cli.subject import Subject, add_by, add_subject, add_weights, share_of
from sepder._counting.request import ask, counted

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from sepder._cli.options import Commands

_PICTURE_FORMATS = ("png", "svg", "pdf")
_RANDOM_LENGTH = 500
_OPTIONS = {
    "ratio": ("terms", "start", "basis", "compare", "all", "weights", "fixed"),
    "growth": ("terms", "start", "basis", "only", "all", "weights", "fixed"),
    "decay": ("terms", "start"),
    "diagonals": ("basis",),
    "distribution": ("basis", "only", "by", "all", "fixed"),
    "permutation": ("permutation", "seed", "all", "basis", "only", "fixed"),
    "heatmap": ("seed", "all", "basis", "only", "fixed", "count", "method"),
    "fixed-points": ("basis", "all", "weights"),
    "spectrum": ("terms", "start", "basis", "all", "weights", "fixed"),
}


def _given_permutation(text: str) -> list[int]:
    words = re.split(r"[\s,]+", text.strip("[](){} \n"))
    if not all(word.isdecimal() and len(word) < 10 for word in words):
        raise ValueError("--permutation takes integers, such as 2,1,4,3 or 2143")
    return list(map(int, words[0] if len(words) == 1 else words))


def _refuse_other_options(options: Namespace) -> None:
    takes = _OPTIONS[options.kind]
    if options.all and options.weights == [1] and "weights" not in takes:
        options.weight, options.weights = 1, None  # --all made that
    for name in sorted({name for names in _OPTIONS.values() for name in names} - {*takes}):
        if getattr(options, name) is not None:
            kinds = ", ".join(kind for kind, names in _OPTIONS.items() if name in names)
            option = "--weight" if name == "weights" else f"--{name}"
            raise ValueError(
                f"this command does not take {option}; such options belong to plot {kinds}"
            )
    if len(options.weights or ()) > 1 and options.kind != "fixed-points":
        raise ValueError(f"plot {options.kind} takes one weight")


def _permutation(options: Namespace, subject: Subject) -> tuple[Sequence[int], str | None]:
    """Also its title."""
    if options.permutation is not None:
        if options.n is not None:
            raise ValueError("give a length N or --permutation, not both")
        if subject.keywords:
            raise ValueError("--permutation is drawn as it is, so it cannot go with a class")
        return _given_permutation(options.permutation), None
    n = _RANDOM_LENGTH if options.n is None else options.n
    wanted = subject.members
    drawn = sepder.permutations.sample_members(n, seed=options.seed, **wanted, **_running(options))
    among = (
        counted(asked)
        if (asked := ask(n, **wanted)).only or not asked.asks_sizes
        else "the members"
    )
    return next(drawn), f"A random one of {among} in {subject.class_name}"


def _subject(options: Namespace) -> Subject:
    if options.kind in ("ratio", "decay"):
        return Subject(
            options, f"this counts the share of {share_of(options)} in {{name}}", {"fixed": 0}
        )
    if options.kind == "diagonals":
        return Subject(options, "this counts the occupied diagonals in {name}", {"weight": 0})
    if options.kind == "growth":
        options.weight, options.weights = (options.weights or [None])[0], None
    if options.kind == "spectrum":
        return Subject(options, default={"weight": (options.weights or [0])[0]})
    if options.permutation is not None:
        return Subject(options, "this draws the given permutation")
    return Subject(options, by=["fixed-points"] * (options.kind == "fixed-points"))


def _running(options: Namespace) -> dict[str, Any]:
    return {"threads": options.threads, "progress": shows_progress(options)}


def _figure(options: Namespace, subject: Subject) -> tuple[Figure, dict[str, Any]]:
    """Also any data that its JSON should have."""
    analysis = sepder.analysis
    if options.kind == "permutation":
        values, title = _permutation(options, subject)
        return analysis.plot_permutation(values, title=title), {}
    if options.n is None and options.kind in ("heatmap", "distribution"):
        raise ValueError(f"plot {options.kind} needs a length N")
    if options.by is None and options.kind == "distribution":
        raise ValueError("plot distribution needs --by")
    if options.kind == "heatmap":
        given = {"samples": options.count, "method": options.method, "seed": options.seed}
        keywords = subject.members | _running(options)
        keywords |= {name: value for name, value in given.items() if value is not None}
        found = analysis.heatmap(options.n, **keywords)
        return analysis.plot_heatmap(found), vars(found) | {"matrix": found.matrix}
    weights = options.weights
    given = {
        "n": options.n,
        "terms": given_terms(options),
        "by": options.by,
        "compare": options.compare,
    }
    given["weight"] = weights if weights is None or len(weights) > 1 else weights[0]
    keywords = {name: value for name, value in given.items() if value is not None}
    draw = getattr(analysis, f"plot_{options.kind.replace('-', '_')}")
    return draw(**keywords, **subject.keywords, **computing(options)), {}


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
    subject = _subject(options)
    (figure, data), picture = _figure(options, subject), io.BytesIO()
    figure.savefig(picture, format=form, dpi=200)
    atomic.write_atomically(options.output, [picture.getvalue()])
    if options.json:
        weights = options.weights or []
        weight = {"class": subject.class_name, "weight": weights[0]} if len(weights) == 1 else {}
        output.print_json(
            {
                **subject.fields,
                **weight,
                "kind": options.kind,
                "file": options.output,
                **data,
                "panels": _plotted(figure),
            }
        )


def add_commands(commands: Commands) -> None:
    parser = add_command(commands, "plot", plot, json=True)
    parser.add_argument("kind", choices=_OPTIONS)
    add_terms(parser, "the length, or the greatest one; most kinds have a default")
    parser.add_argument("-o", "--output", metavar="FILE", required=True, help=".png, .svg or .pdf")
    parser.add_argument("--permutation", metavar="P", help="such as 2,1,4,3; default: a random one")
    parser.add_argument("--seed", type=whole_number, metavar="S", help="to repeat a draw")
    parser.add_argument("--count", type=whole_number, metavar="C", help="a heat map's samples")
    parser.add_argument("--method", choices=("auto", "exact", "samples"), help="for a heat map")
    add_subject(parser, weight=False)
    add_weights(parser)
    add_by(parser)
    meaning = "another class for plot ratio to draw; may be repeated"
    parser.add_argument("--compare", action="append", metavar="B", help=meaning)
