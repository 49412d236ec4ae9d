"""The `sepder` command. Each module adds a group of commands, and imports what they need late."""

import argparse
import atexit
import errno
import gc
import os
import sys
import warnings
from collections.abc import Callable, Iterator, Sequence
from importlib import import_module
from typing import Any, NoReturn

from sepder._cli import output, slips, subject
from sepder._errors import SelfCheckError
from sepder._runtime import progress
from sepder._runtime.public import in_default_state
from sepder._version import __version__

_EXAMPLES = """\
examples:
  sepder terms 20 --basis 1324 -o b.txt              the sizes of Av(1324), as an OEIS b-file
  sepder verify b.txt --basis 1324                   check every term of a file
  sepder terms 20 --basis 1324 --only derangements   its members with no fixed point
  sepder distribution 12 --basis 1324 --by des       its members by descents
  sepder terms 30 --basis 2-41-3,3-14-2              vincular patterns: the Baxter numbers
  sepder terms 16 --basis [] --only 1324=1           exactly one occurrence of 1324
  sepder sample 300 --basis 231                      a uniformly random member of Av(231)
  sepder classify --length 4                         the patterns of length 4, by their counts
  sepder count 100                                   with no basis: the separable derangements

N may be typed as 3000, 3,000, 3_000, 3e3 or 10^3.
For the options of a command: sepder COMMAND --help
"""
_MODULES = (
    "counting",
    "permutations",
    "runs",
    "classes",
    "guessing",
    "proving",
    "analysis",
    "conjectures",
    "plots",
    "machine",
)
_PURPOSES = {
    "counting in any class": "count terms fixed-points distribution classify",
    "members of any class": "list sample",
    "checking and planning": "verify plan",
    "studying the numbers": "prove guess growth asymptotics moments spectrum plot entry",
    "the separable derangements of the paper": "ratio law diagonals bench",
    "this installation": "info",
}
_LONG_SECONDS = 5  # as a forecast may be half the truth
_CHECK_FAILED, _CANNOT_RUN, _INTERRUPTED, _PIPE_CLOSED = 1, 2, 130, 141


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(_CANNOT_RUN, f"{self.prog}: error: {' '.join(message.split())}\n")


def _by_purpose(commands: dict[str, Any]) -> Iterator[str]:
    for purpose, names in _PURPOSES.items():
        yield f"{purpose}:"
        yield from (f"  {name:<14}{commands[name].description}" for name in names.split())
        yield ""


def _parsers(command: str) -> tuple[argparse.ArgumentParser, argparse.ArgumentParser]:
    """The whole parser, and the command's own."""
    parser = _Parser(
        prog="sepder",
        description="Count, list and sample the permutations that avoid some patterns.",
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"sepder {__version__}")
    commands = parser.add_subparsers(metavar="COMMAND", help="one of those below")
    for group in _MODULES:
        if command not in commands.choices:  # or else start-up need not pay for the rest
            import_module(f"sepder._cli.{group}").add_commands(commands)
    if command not in commands.choices:
        parser.epilog = "\n".join((*_by_purpose(commands.choices), _EXAMPLES))
    return parser, commands.choices.get(command, parser)


def _complain(kind: str, problem: object) -> None:
    if isinstance(problem, OSError) and problem.strerror:
        problem = (
            f"{problem.filename}: {problem.strerror}" if problem.filename else problem.strerror
        )
    text = " ".join(str(problem).split()) or type(problem).__name__
    print(f"sepder: {kind}: {text}", file=sys.stderr)


def _drop_unwritten_output() -> None:
    """Python would otherwise try it again on exit, and print a second error."""
    try:
        sys.stdout.flush()
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def _replace_closed_streams(options: argparse.Namespace) -> None:
    """Python sets a closed stream to None."""
    closed = [name for name in ("stdout", "stderr") if getattr(sys, name) is None]
    for name in closed:
        setattr(sys, name, open(os.devnull, "w"))  # noqa: SIM115  (for the life of the process)
    prints_beside_file = getattr(options, "kind", None) and getattr(options, "json", False)
    if "stdout" in closed and (
        getattr(options, "output", None) in (None, "-") or prints_beside_file
    ):
        raise OSError(errno.EBADF, "standard output is closed")


def _is_closed_pipe(error: Exception) -> bool:
    """Windows gives EINVAL for a write to one (cpython#79935). Errors of our files name them."""
    if isinstance(error, BrokenPipeError):
        return True
    invalid = isinstance(error, OSError) and error.args == (errno.EINVAL, os.strerror(errno.EINVAL))
    return sys.platform == "win32" and invalid and getattr(error, "filename", None) is None


def _announce_once() -> Callable[[float | None], None]:
    announced: float | None = None

    def announce(seconds: float | None) -> None:
        nonlocal announced
        output.say()
        if seconds is not None and seconds < _LONG_SECONDS:
            return
        if announced is None or (seconds or 0) > 2 * announced:  # a later stage may be far longer
            announced = seconds or 0
            span = f"roughly {output.duration(seconds)}" if seconds else "longer than was foreseen"
            output.say(f"this may take {span}; Ctrl-C stops it")

    return announce


@in_default_state
def main(arguments: Sequence[str] | None = None) -> int:
    if arguments is None:  # the process is ours, and its last collections would take some 8 ms
        atexit.register(gc.freeze)
    words = list(sys.argv[1:] if arguments is None else arguments)
    parser, own = _parsers(next(iter(words), ""))
    parser.set_defaults(run=lambda _: parser.print_help())
    slips.refuse_unknown_options(own, words if own is not parser else words[:1])
    slips.refuse_a_bare_length(parser, words)
    options, extras = parser.parse_known_args(words)
    slips.refuse_extras(own, words, extras)
    slips.refuse_lengths_like_patterns(own, words)
    herald = progress.herald.set(_announce_once())
    try:
        _replace_closed_streams(options)
        subject.take_all_as_a_weight(options)
        with warnings.catch_warnings():
            warnings.showwarning = lambda message, *_, **__: _complain("warning", message)
            status: int | None = options.run(options)
        output.say()
        sys.stdout.flush()
    except KeyboardInterrupt:
        print("sepder: interrupted", file=sys.stderr)
        return _INTERRUPTED
    except (ArithmeticError, ImportError, MemoryError, OSError, RuntimeError, ValueError) as error:
        _drop_unwritten_output()
        if _is_closed_pipe(error):
            return _PIPE_CLOSED
        _complain("error", error)
        return _CHECK_FAILED if isinstance(error, SelfCheckError) else _CANNOT_RUN
    finally:
        progress.herald.reset(herald)
        output.preface.clear()
    return status or 0
