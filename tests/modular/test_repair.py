from collections import Counter
from concurrent.futures import ThreadPoolExecutor

import pytest

import sepder
from sepder._modular import _kernel, primes

N = 260
MODULI = primes.exact_primes(sepder.count_separable(N))


@pytest.fixture
def spoil(monkeypatch):
    """Makes chosen passes wrong at some places, and counts the runs of each."""
    runs, run = Counter(), _kernel.run

    def arrange(victims, places, times=1, alike=True):
        def faulty(*job):
            run(*job)
            prime, residues = job[1], job[4]
            runs[prime] += 1
            if prime in victims and runs[prime] <= times:
                for place in places:
                    error = pow(3, 99 if alike else 99 + runs[prime], prime)
                    residues[place] = (residues[place] + error + prime // 7) % prime

        monkeypatch.setattr(_kernel, "run", faulty)
        return runs

    return arrange


@pytest.mark.parametrize("function", [sepder.count, sepder.terms])
@pytest.mark.parametrize("places", [[N], range(N + 1)])
@pytest.mark.parametrize("victims", [[0], [1], [-1], [0, 5], [2, -1]])
def test_one_or_two_wrong_passes_cost_few_more(function, places, victims, spoil, b):
    runs = spoil([MODULI[victim] for victim in victims], places)
    with pytest.warns(RuntimeWarning, match="was wrong, and was computed again") as caught:
        assert function(N) == (b if function is sepder.terms else b[N])
    assert len(caught) == len(victims)
    assert runs.total() <= len(MODULI) + 3 * len(victims)


@pytest.mark.parametrize("wrong", [5, len(MODULI)])
def test_any_number_of_wrong_passes(wrong, spoil, b):
    spoil(MODULI[:wrong], range(100, N + 1))
    with pytest.warns(RuntimeWarning), ThreadPoolExecutor(2) as pool:
        assert sepder.terms(N, executor=pool) == b


def test_a_wrong_extra_pass_does_no_harm(spoil, b):
    spoil([MODULI[3], next(primes.descending(MODULI[-1]))], [N])
    with pytest.warns(RuntimeWarning):
        assert sepder.count(N) == b[N]


def test_a_pass_that_is_wrong_twice(spoil, b):
    spoil([MODULI[3]], [N], times=2, alike=False)
    with pytest.warns(RuntimeWarning):
        assert sepder.count(N) == b[N]


@pytest.mark.filterwarnings("ignore:the pass modulo")
@pytest.mark.parametrize("alike", [True, False])
@pytest.mark.parametrize("victim", [0, 1, -1])
def test_a_fault_that_persists_raises(victim, alike, spoil, command):
    spoil([MODULI[victim]], [N], times=100, alike=alike)
    for function in (sepder.count, sepder.terms):
        with pytest.raises(sepder.SelfCheckError, match=r"260 .* spare prime"):
            function(N)
    assert command("terms", N)[:2] == (1, "")
