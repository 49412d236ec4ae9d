"""Questions that are quick only by the right route. No test is timed: another would not fit."""

from itertools import islice

import pytest
from support import linux_only, python

import sepder
from sepder.permutations import members, sample_members


def test_a_half_turn_keeps_a_word_at_one_length():
    asked = {"n": 60, "only": "alternating"}
    assert sepder.count(**asked, basis=213) == sepder.count(**asked, basis=132) == 3814986502092304


def test_the_automaton_may_beat_a_polynomial_engine():
    assert sepder.plan(3000, basis="231,321", fixed=0).engine == "automaton"


def test_few_inversions_at_a_great_length():
    assert sepder.count(150, basis=1324, only="inversions=5") == 36


@pytest.mark.parametrize("only", ["inversions=0", "inversions=3", "inversions=7"])
@pytest.mark.parametrize("more", [[], ["involutions"], ["descents=2"]])
def test_owed_inversions_prune_no_member(only, more):
    asked = {"basis": 1324, "only": [only, *more]}
    rows = sepder.distribution(9, "inversions", basis=1324, only=more)
    k = int(only[-1])
    assert sepder.terms(9, **asked, engine="diagonal") == [sum(row[k : k + 1]) for row in rows]


def test_a_list_and_a_sample_take_the_route_of_the_count():
    asked = {"basis": 1324, "only": "inversions=2"}
    listed = list(members(40, **asked))
    assert len(listed) == sepder.count(40, **asked) == 5
    assert set(sample_members(40, 60, **asked, seed=1)) == set(listed)


@pytest.mark.parametrize("fixed", [None, 0, 3])
def test_a_list_is_alike_on_both_sides_of_the_automatons_limit(monkeypatch, fixed):
    below = list(islice(members(20, basis=132, fixed=fixed), 3000))
    monkeypatch.setattr("sepder.permutations._listing.MAX_AUTOMATON_N", 19)
    assert list(islice(members(20, basis=132, fixed=fixed), 3000)) == below


def test_a_monotone_class_has_no_limit():
    assert sepder.count(254, basis=12, only="involutions") == 1


@pytest.mark.thorough
def test_a_refusal_names_the_furthest_of_any_direction():
    with pytest.raises(MemoryError, match="should fit is 128"):
        sepder.distribution(129, "peaks", basis=231, engine="automaton")


@linux_only
@pytest.mark.parametrize(("room", "stack", "threads"), [(230_000, "", 2), (3_000_000, "1G", 4)])
def test_a_small_address_space(room, stack, threads):
    """The room is past what is mapped at the start, which is 1 GB in a free-threaded Python."""
    code = f"""
        import resource
        mapped = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
        resource.setrlimit(resource.RLIMIT_AS, (mapped + {room} * 1024,) * 2)
        import sepder
        try:
            print(sepder.count(22, basis=1324, threads={threads}))
        except MemoryError as error:
            print("thread" in str(error) and 12015325816028313)
    """
    assert python(code, **{"OMP_STACKSIZE": stack} if stack else {}) == "12015325816028313\n"
