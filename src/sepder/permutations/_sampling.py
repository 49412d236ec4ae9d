"""Exactly uniform random members of a class, given uniform random bits."""

from __future__ import annotations

from collections.abc import Iterator
from random import Random
from typing import TYPE_CHECKING, SupportsIndex

from sepder._arguments import integer
from sepder._counting.options import DrawOptions, Patterns, ThreadOptions
from sepder._runtime.progress import reporting
from sepder._runtime.public import taking
from sepder._runtime.threads import resolve_threads
from sepder.permutations._request import Permutation, want
from sepder.permutations._samplers import MAX_N, sampler_for

if TYPE_CHECKING:
    from typing_extensions import Unpack


@taking(DrawOptions)
def sample_members(
    n: SupportsIndex,
    count: SupportsIndex = 1,
    **options: Unpack[DrawOptions],
) -> Iterator[Permutation]:
    """`count` independent, uniform members of length n of a class, by default the separable one.

    With `fixed` they have exactly that many fixed points. With a `weight` T >= 0, each has a chance
    in proportion to T^(fixed points). `only` is as for `terms`. The call builds the sampler, and
    the draws are lazy.
    """
    length, draws = integer("n", n, maximum=MAX_N), integer("count", count)
    seed = options.get("seed")
    source, wanted = Random(None if seed is None else integer("seed", seed)), want(length, options)
    acting = wanted.question.pattern_class.up_to(length)
    wanted = wanted._replace(question=wanted.question._replace(pattern_class=acting))
    with reporting(options.get("progress", False)) as report:
        sampler = sampler_for(wanted, resolve_threads(options.get("threads")), report)
    return (sampler(source) for _ in range(draws))


sample = sample_members  # as `sepder` itself names it


@taking(ThreadOptions)
def sample_derangements(
    n: SupportsIndex,
    count: SupportsIndex = 1,
    *,
    basis: Patterns = None,
    seed: SupportsIndex | None = None,
    **options: Unpack[ThreadOptions],
) -> Iterator[Permutation]:
    """`sample_members` with no fixed point."""
    return sample_members(n, count, basis=basis, fixed=0, seed=seed, **options)


def sample_separable(
    n: SupportsIndex, count: SupportsIndex = 1, *, seed: SupportsIndex | None = None
) -> Iterator[Permutation]:
    """`count` independent, uniform separable permutations of length n, lazily."""
    return sample_members(n, count, seed=seed)
