"""list and sample."""

from __future__ import annotations

from argparse import Namespace
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING

from sepder._cli import output
from sepder._cli.options import add_command, add_length, shows_progress, whole_number
from sepder._cli.subject import Subject, add_subject
from sepder._runtime import progress

if TYPE_CHECKING:
    from sepder._cli.options import Commands

_Permutations = Iterable[tuple[int, ...]]


def _as_lines(permutations: _Permutations) -> Iterator[str]:
    return (" ".join(map(str, values)) + "\n" for values in permutations)


def _as_json(permutations: _Permutations) -> Iterator[str]:
    yield "["
    for place, values in enumerate(permutations):
        yield f"{', ' if place else ''}{list(values)}"
    yield "]\n"


def list_all(options: Namespace) -> None:
    """print the separable derangements of length N, in lexicographic order"""
    from sepder.permutations import separable_derangements, separable_permutations

    write = output.writer(options.output)
    generate = separable_permutations if options.all else separable_derangements
    write(
        (_as_json if options.json else _as_lines)(generate(options.n, **Subject(options).keywords))
    )


def sample(options: Namespace) -> None:
    """print uniformly random separable derangements of length N"""
    from sepder.permutations import sample_derangements, sample_separable

    write = output.writer(options.output)
    draw = sample_separable if options.all else sample_derangements
    samples = draw(options.n, options.count, seed=options.seed)
    # A bar would garble samples that go to the same terminal.
    with progress.reporting(shows_progress(options) and not output.on_terminal(options)) as report:

        def reported() -> Iterator[tuple[int, ...]]:
            for done, values in enumerate(samples, 1):
                yield values
                report(done / options.count)

        write((_as_json if options.json else _as_lines)(reported()))


def add_commands(commands: Commands) -> None:
    for name, run in (("list", list_all), ("sample", sample)):
        parser = add_command(commands, name, run, threads=False, engines=(), json=True)
        add_length(parser)
        output.add_output(parser)
        parser.add_argument("--all", action="store_true", help="allow fixed points")
        if name == "list":
            add_subject(parser, weight=False, fixed=False)
            parser.set_defaults(needs_system=False)
    parser.add_argument("--count", type=whole_number, default=1, metavar="C", help="default: 1")
    parser.add_argument("--seed", type=whole_number, metavar="S", help="to repeat a draw")
