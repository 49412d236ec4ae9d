"""count, terms, fixed_points and distribution."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, SupportsIndex

from sepder._classes.statistics import FIXED_POINTS
from sepder._counting.answering import answer, rows, settle
from sepder._counting.distribution import Distribution, rows_from
from sepder._counting.options import Aspects, Patterns, RunOptions, subject_of
from sepder._counting.request import ask, ask_rows, unscaled
from sepder._runtime.public import taking

if TYPE_CHECKING:
    from collections.abc import Callable, Mapping

    from typing_extensions import Unpack


@taking(RunOptions)
def terms(n: SupportsIndex, **options: Unpack[RunOptions]) -> list[Any]:
    """The number of members of a class, for each length from 0 to n.

    With none of the first four options, these are the separable derangements (OEIS A393394).

    basis       count in Av(basis), such as "1324", "2-41-3" or [(1, 3, 4, 2), "4321"]
    only        count the members that are "derangements", "involutions", "cyclic", "alternating",
                "simple", "sum-indecomposable" or "skew-indecomposable", that follow a word such as
                "UUD", or that have a value such as "descents=3" or "132<=2"; or a function
                of a permutation, which works by listing; or a list of these
    weight      give the sum of weight^(fixed points), so that 1 counts every member.
                The results are ints, or Fractions if the weight is not whole.
    fixed       count those with exactly this many fixed points
    threads     by default OMP_NUM_THREADS, or else every usable CPU
    engine      "fmpz" (the paper's method), "modular", "formula", "grammar", "rational",
                "automaton", or "auto";
                "slots", "left-to-right" and "diagonal" hold the automaton to that direction
    progress    True for a bar on stderr, or a callable that gets the fraction done
    modulus     give the terms modulo this positive integer
    checkpoint  a folder that keeps finished work, so that the same call resumes
    executor    a dask.distributed.Client or concurrent.futures.Executor to run the work
    """
    found: list[Any] = []
    each_term(n, options, found.append)
    return found


def each_term(n: object, options: Mapping[str, Any], hear: Callable[[Any], object]) -> None:
    """`hear` gets the terms in turn, each as soon as it is finished, on any thread."""
    question, run, heard = ask(n, **subject_of(options)), settle(options), 0

    def pass_on(length: int, value: int) -> None:
        nonlocal heard
        if length == heard:  # or else another engine gave it, before it had to give up
            heard += 1
            hear(
                unscaled(question, length, value % question.modulus if question.modulus else value)
            )

    for pair in enumerate(
        answer(question, run._replace(settings=run.settings._replace(hear=pass_on)))
    ):
        pass_on(*pair)


@taking(RunOptions)
def count(n: SupportsIndex, **options: Unpack[RunOptions]) -> Any:
    """The number of members of length n: the last of `terms`, whose options it takes.

    Those are basis, only, weight, fixed, threads, engine, progress, modulus, checkpoint, executor.
    """
    question = ask(n, **subject_of(options))
    (value,) = answer(question._replace(first=question.n), settle(options))
    return unscaled(question, question.n, value)


@taking(RunOptions)
def fixed_points(n: SupportsIndex, **options: Unpack[RunOptions]) -> Distribution:
    """Rows 0..n, where entry j of row m counts the members of length m with j fixed points.

    The options are those of `terms`.
    """
    question = ask_rows(n, FIXED_POINTS.name, **subject_of(options))
    return Distribution(rows(question, settle(options)), [FIXED_POINTS.name])


@taking(RunOptions)
def distribution(
    n: SupportsIndex, by: Aspects | Patterns, **options: Unpack[RunOptions]
) -> Distribution:
    """Rows 0..n, where entry k of row m counts the members of length m whose statistic is k.

    A statistic is a name, a pattern whose occurrences are counted, or a function of a permutation.
    With two statistics, that is entry [j][k], and so on. Each list ends at its last entry that is
    not 0. If a function gives anything but small whole numbers, each row is a dictionary instead.
    Functions, and three statistics or more, work by listing. The options are those of `terms`.
    """
    return rows_from(0, n, by, options)
