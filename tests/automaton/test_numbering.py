"""Members by their index, against the lexicographic list."""

from functools import partial
from itertools import islice, pairwise

import pytest
from reference import class_members, fixed_count, random_patterns

from sepder._automaton import survey
from sepder._automaton.running import NO_LIMIT, USABLE_SHARE, built, metered, new_meter
from sepder._automaton.selection import _ranked
from sepder._classes.basis import minimal
from sepder.permutations import members


@pytest.mark.parametrize("seed", range(10))
def test_every_index(seed):
    basis = minimal(random_patterns(seed))
    automaton = built(new_meter(1 + seed % 3, NO_LIMIT), basis, 7)
    for j, count in enumerate(automaton.row(1 + seed % 8, ranks=True)):
        expected = [p for p in class_members(7, basis) if fixed_count(p) == j]
        assert [automaton.member(i, j) for i in range(count)] == expected
        with pytest.raises(IndexError):
            automaton.member(count, j)


@pytest.mark.parametrize("n", [32, 64, 100])
def test_indices_of_several_limbs(n):
    """Av(321, 3412) has about 2^(1.39 n) members. The last has the largest first entry."""
    automaton = built(new_meter(2, NO_LIMIT), ((3, 2, 1), (3, 4, 1, 2)), n)
    count = automaton.row(3, ranks=True)[2]
    first = list(islice(members(n, basis="321,3412", fixed=2), 5))
    assert [automaton.member(i, 2) for i in range(5)] == first
    assert automaton.member(count - 1, 2) == (n - 2, *range(1, n - 2), n - 1, n)
    indices = sorted({(2**bits + step) % count for bits in (40, 64, 128) for step in (-1, 0, 1)})
    found = [automaton.member(i, 2) for i in indices]
    assert all(a < b for a, b in pairwise(found))
    assert {fixed_count(p) for p in found} == {2}


@pytest.mark.thorough
def test_the_forecast_allows_for_pairs_that_grow():
    """The kernel's count of its bytes on one thread is the same in every run."""
    side, trial = ((4, 3, 2, 1),), partial(_ranked, orders=21)
    found = survey.Survey([side], 27, trial, 1, survey.Rules(most_work=300_000_000))
    found.refine()
    _, cost = metered(partial(trial, basis=side, n=27), "", 1, lambda _: None)
    assert 0.95 < USABLE_SHARE * found.bytes(27) / cost.peak_bytes < 1.15
