"""Exactly uniform random members of a class, given uniform random bits."""

from collections.abc import Iterator
from random import Random
from typing import SupportsIndex

from sepder._arguments import integer
from sepder._counting.request import Only, Patterns, Weight
from sepder._runtime.progress import Progress, reporting
from sepder._runtime.public import in_default_state
from sepder._runtime.threads import resolve_threads
from sepder.permutations._request import Permutation, want
from sepder.permutations._samplers import MAX_N, sampler_for


@in_default_state
def sample_members(
    n: SupportsIndex,
    count: SupportsIndex = 1,
    *,
    basis: Patterns = None,
    avoid: Patterns = None,
    only: Only = None,
    fixed: SupportsIndex | None = None,
    weight: Weight | None = None,
    seed: SupportsIndex | None = None,
    threads: SupportsIndex | None = None,
    progress: Progress = False,
) -> Iterator[Permutation]:
    """`count` independent, uniform members of length n of a class, by default the separable one.

    With `fixed` they have exactly that many fixed points. With a `weight` T >= 0, each has a chance
    in proportion to T^(fixed points). `only` is as for `terms`. The call builds the sampler, and
    the draws are lazy.
    """
    length, draws = integer("n", n, maximum=MAX_N), integer("count", count)
    source = Random(None if seed is None else integer("seed", seed))
    wanted = want(length, basis, avoid, fixed, weight, only)
    if seed is None:  # a seed's draws depend on the whole basis
        question = wanted.question
        wanted = wanted._replace(
            question=question._replace(pattern_class=question.pattern_class.up_to(length))
        )
    with reporting(progress) as report:
        sampler = sampler_for(wanted, resolve_threads(threads), report)
    return (sampler(source) for _ in range(draws))


def sample_derangements(
    n: SupportsIndex,
    count: SupportsIndex = 1,
    *,
    basis: Patterns = None,
    avoid: Patterns = None,
    seed: SupportsIndex | None = None,
    threads: SupportsIndex | None = None,
    progress: Progress = False,
) -> Iterator[Permutation]:
    """`sample_members` with no fixed point."""
    return sample_members(
        n, count, basis=basis, avoid=avoid, fixed=0, seed=seed, threads=threads, progress=progress
    )


def sample_separable(
    n: SupportsIndex, count: SupportsIndex = 1, *, seed: SupportsIndex | None = None
) -> Iterator[Permutation]:
    """`count` independent, uniform separable permutations of length n, lazily."""
    return sample_members(n, count, seed=seed)
