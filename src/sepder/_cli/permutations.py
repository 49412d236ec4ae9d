"""list and sample."""

from __future__ import annotations

from argparse import Namespace
from collections.abc import Callable, Iterable, Iterator
from typing import TYPE_CHECKING

import sepder
from sepder._cli import output
from sepder._cli.options import add_command, add_length, shows_progress, whole_number
from sepder._cli.subject import Subject, add_all, add_subject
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


def _write(
    options: Namespace,
    write: output.Write,
    permutations: _Permutations,
    done: Callable[[int, tuple[int, ...]], float],
) -> None:
    # A bar would garble lines that go to the same terminal.
    with progress.reporting(shows_progress(options) and not output.on_terminal(options)) as report:

        def reported() -> Iterator[tuple[int, ...]]:
            for count, values in enumerate(permutations, 1):
                yield values
                report(done(count, values))

        write((_as_json if options.json else _as_lines)(reported()))


def list_all(options: Namespace) -> None:
    """print a class's members of length N, in lexicographic order"""
    write, n = output.writer(options.output, is_endless=True), options.n
    keywords = Subject(options, "this lists {members} {name}").members
    found = sepder.permutations.members(n, **keywords)
    # Only the first two values say, roughly, how far a lazy list has come.
    _write(options, write, found, lambda _, p: (p[0] - 1 + p[1] / n) / n if n > 1 else 0)


def sample(options: Namespace) -> None:
    """print uniformly random members of length N of a class"""
    write = output.writer(options.output, is_endless=True)
    samples = sepder.permutations.sample_members(
        options.n,
        options.count,
        **Subject(options, "this draws from {members} {name}").members,
        seed=options.seed,
        threads=options.threads,
        progress=shows_progress(options),
    )
    _write(options, write, samples, lambda count, _: count / options.count)


def add_commands(commands: Commands) -> None:
    for name, run in (("list", list_all), ("sample", sample)):
        parser = add_command(commands, name, run, threads=run is sample, engines=(), json=True)
        add_length(parser)
        output.add_output(parser)
        add_subject(parser, weight=run is sample)
        if run is list_all:
            add_all(parser)
    parser.add_argument("--count", type=whole_number, default=1, metavar="C", help="default: 1")
    parser.add_argument("--seed", type=whole_number, metavar="S", help="to repeat a draw")
