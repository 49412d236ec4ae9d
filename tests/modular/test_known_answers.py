import pytest
from support import separable_with

import sepder
from sepder._modular import _kernel, known_answers, simd


@pytest.mark.parametrize("avoid", [None, known_answers.BASIS])
def test_the_known_answers_are_the_fmpz_engines(avoid):
    total = sum(sepder.terms(known_answers.N, basis=separable_with(avoid), engine="fmpz", fixed=0))
    assert tuple(total % prime for prime in known_answers.PRIMES) == known_answers.SUMS[bool(avoid)]
    assert [prime >> _kernel.FAST_PRIME_BITS > 0 for prime in known_answers.PRIMES] == [False, True]


@pytest.fixture(params=["fast", "wide"])
def broken(request, monkeypatch):
    """The set of paths that give wrong residues, in one variant."""
    paths, run = set(), _kernel.run

    def faulty(*job):
        run(*job)
        if job[0] in paths and (job[1] >> 46 > 0) == (request.param == "wide"):
            job[4][-1] ^= 1

    monkeypatch.delenv("SEPDER_SIMD", raising=False)
    monkeypatch.setattr(_kernel, "run", faulty)
    monkeypatch.setattr(known_answers, "hold", known_answers.hold.__wrapped__)
    return paths


@pytest.mark.skipif(len(simd.supported()) < 2, reason="this CPU has one path")
def test_a_failing_path_gives_way_unless_it_is_forced(broken, monkeypatch, b):
    first, second = simd.supported()[:2]
    broken.add(simd.number(first))
    with pytest.warns(RuntimeWarning, match=f"the {first} path fails"):
        assert (simd.chosen(), sepder.terms(200)) == (second, b[:201])
    monkeypatch.setenv("SEPDER_SIMD", first)
    with pytest.raises(sepder.SelfCheckError, match="SEPDER_SIMD forces it"):
        sepder.terms(200, modulus=998244353)


@pytest.mark.filterwarnings("ignore:the .* path fails")
@pytest.mark.parametrize("avoid", [None, "1342"])
def test_no_result_comes_from_failing_paths(broken, avoid):
    broken.update(range(len(simd.PATHS)))
    with pytest.raises(sepder.SelfCheckError, match="no other is left"):
        sepder.terms(200, basis=separable_with(avoid), modulus=998244353, fixed=0)
