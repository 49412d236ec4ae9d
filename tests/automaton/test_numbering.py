"""Members by their index, against the lexicographic list."""

from functools import partial
from itertools import islice, pairwise

import pytest
from reference import class_members, fixed_count, random_patterns

from sepder._automaton import survey
from sepder._automaton.cells import built
from sepder._automaton.directions import LEFT_TO_RIGHT, tails_of
from sepder._automaton.members import _ranked
from sepder._automaton.routes import CELLS, Contender
from sepder._automaton.running import NO_LIMIT, USABLE_SHARE, metered, new_meter
from sepder._automaton.sides import Side
from sepder._classes.basis import minimal
from sepder._counting.request import ask
from sepder.permutations import members


@pytest.mark.parametrize("seed", range(10))
def test_every_index(seed):
    basis = minimal(random_patterns(seed))
    automaton = built(new_meter(1 + seed % 3, NO_LIMIT), tails_of(basis, LEFT_TO_RIGHT), 7)
    for j, count in enumerate(automaton.rank(1 + seed % 8)):
        expected = [p for p in class_members(7, basis) if fixed_count(p) == j]
        assert [automaton.member(i, j) for i in range(count)] == expected
        with pytest.raises(IndexError):
            automaton.member(count, j)


@pytest.mark.parametrize("n", [32, 64, 100])
def test_indices_of_several_limbs(n):
    """Av(321, 3412) has about 2^(1.39 n) members. The last has the largest first entry."""
    automaton = built(new_meter(2, NO_LIMIT), tails_of(((3, 2, 1), (3, 4, 1, 2)), LEFT_TO_RIGHT), n)
    count = automaton.rank(3)[2]
    first = list(islice(members(n, basis="321,3412", fixed=2), 5))
    assert [automaton.member(i, 2) for i in range(5)] == first
    assert automaton.member(count - 1, 2) == (n - 2, *range(1, n - 2), n - 1, n)
    indices = sorted({(2**bits + step) % count for bits in (40, 64, 128) for step in (-1, 0, 1)})
    found = [automaton.member(i, 2) for i in indices]
    assert all(a < b for a, b in pairwise(found))
    assert {fixed_count(p) for p in found} == {2}


@pytest.mark.thorough
def test_the_forecast_allows_for_pairs_that_grow(monkeypatch):
    """The kernel's count of its bytes on one thread is the same in every run."""
    monkeypatch.setattr(survey, "_MOST_WORK", 300_000_000)
    monkeypatch.setattr(survey, "_MARGIN", 1)  # which is for what the kernel does not count
    question = ask(27, basis=4321, fixed=20)._replace(first=27)
    found = Contender(question, LEFT_TO_RIGHT, CELLS, [Side(((4, 3, 2, 1),))], 1, _ranked)
    found.survey.refine()
    _, cost = metered(partial(_ranked, question, found.route), "", 1, lambda _: None)
    assert 0.95 < USABLE_SHARE * found.survey.bytes(27) / cost.peak_bytes < 1.15
