from math import prod

import pytest
from support import bfile

import sepder
from sepder._modular import primes


@pytest.mark.parametrize("engine", ["auto", "fmpz"])
def test_right_and_wrong(engine, b):
    found = sepder.verify(b[:101], engine=engine)
    assert (bool(found), found.first, found.last, found.first_wrong) == (True, 0, 100, None)
    for n in (0, 1, 57, 100):
        altered = b[:101]
        altered[n] += 1
        altered[100] += n < 100
        found = sepder.verify(altered, engine=engine)
        assert (bool(found), found.first_wrong, found.shift) == (False, n, 0)


def test_primes_are_fresh_and_catch_what_exact_primes_would_miss(b):
    altered = [*b[:260], b[260] + prod(primes.exact_primes(sepder.count_separable(200)))]
    first, second = sepder.verify(altered), sepder.verify(altered)
    assert first.first_wrong == second.first_wrong == 260
    assert first.primes != second.primes
    assert max(first.primes) < min(primes.exact_primes(sepder.count_separable(3000)))


def test_a_term_out_of_range_cannot_hide_behind_the_primes(b, monkeypatch):
    drawn = primes.fresh_primes(2)
    monkeypatch.setattr(primes, "fresh_primes", lambda count: drawn)
    for sign in (1, -1):
        assert sepder.verify([*b[:9], b[9] + sign * prod(drawn)]).first_wrong == 9


def test_ranges(b):
    assert (sepder.verify(b[1:50]).first, sepder.verify(b[1:50]).last) == (1, 49)
    assert sepder.verify(sepder.TermFile(values=b[200:210], start=200))
    assert sepder.verify([1])


def test_the_command(command, b, tmp_path):
    path = tmp_path / "b.txt"

    def verdict(text):
        path.write_text(text)
        return command("verify", path)[:2]

    status, out = verdict(bfile(b[:61]))
    assert status == 0
    assert "n = 0..60" in out
    assert verdict(bfile([*b[:40], b[40] - 1, 0])) == (
        1,
        "WRONG: the first wrong term is at n = 40, as the derangements of Av(2413, 3142)\n",
    )
    for text, truth in ((bfile(b[:61], 1), "0..60"), (bfile(b[1:61], 0), "1..60")):
        status, out = verdict(text)
        assert status == 1
        assert "off by one" in out
        assert out.endswith(f"right for n = {truth}\n")
    rounded = int(str(b[40])[:15].ljust(len(str(b[40])), "0"))
    assert "spreadsheet" in verdict(bfile([*b[:40], rounded]))[1]
    assert "No such file" in command("verify", tmp_path / "absent").refusal()
    path.write_text("0 1\n2 1\n")
    assert "line 2" in command("verify", path).refusal()
