"""The b-files of vincular patterns and of occurrences."""

import re
from itertools import accumulate, permutations
from pathlib import Path

import pytest
from flint import fmpz_poly
from reference import occurrences, published

import sepder

ROOT = Path(__file__).parents[2]
PAGE = (ROOT / "docs/results/patterns.md").read_text(encoding="utf-8")
REACH = {name: int(n) for n, name in re.findall(r"\[(\d+)\]\(\S*?records/(\S+?)\.txt\)", PAGE)}


def terms_in(name):
    return sepder.read_terms(ROOT / f"records/{name}.txt").values


def test_the_tables_have_every_file():
    files = [*ROOT.glob("records/vincular/*"), *ROOT.glob("records/occurrences/*")]
    assert {f"{path.parent.name}/{path.stem}" for path in files} == set(REACH)
    assert len(files) == 48 + 14


@pytest.mark.parametrize("name", REACH)
def test_each_file_starts_right_and_ends_where_the_table_says(name):
    kind, _, word = name.replace("consecutive-", "").partition("/")
    if kind == "occurrences":
        word, wanted, shade = word[:4], int(word[-1]), ()
    else:
        dashes = set(accumulate(map(len, word.split("-"))))
        wanted, shade = 0, {(x, y) for x in {1, 2, 3} - dashes for y in range(5)}
    pattern, values = tuple(map(int, word.replace("-", ""))), terms_in(name)
    assert len(values) == REACH[name] + 1
    for n in range(7):
        every = permutations(range(1, n + 1))
        assert values[n] == sum(occurrences(p, pattern, shade) == wanted for p in every)


@pytest.mark.parametrize(
    ("name", "number"),
    [
        ("vincular/1-23-4", "A113227"),
        ("vincular/12-34", "A113226"),
        ("vincular/124-3", "A200403"),
        ("vincular/214-3", "A200405"),
        ("vincular/12-3-4", "A200406"),
        ("vincular/consecutive-1324", "A113228"),
        ("occurrences/1234-1", "A217057"),
        ("occurrences/1234-2", "A224249"),
        ("occurrences/1243-1", "A224179"),
        ("occurrences/1324-1", "A238987"),
        ("occurrences/1432-1", "A224182"),
    ],
)
def test_a_file_goes_on_from_its_published_terms(name, number):
    values = terms_in(name)
    assert all(values[n] == term for n, term in published(number)[1].items())


@pytest.mark.parametrize("pattern", ["2-41-3", "2-14-3", "14-2-3", "14-3-2"])
def test_the_semi_baxter_recurrence(pattern):
    """Of Bouvel, Guerrini, Rechnitzer and Rinaldi."""
    a = terms_in(f"vincular/{pattern}")
    for n in range(2, len(a)):
        earlier = (11 * n**2 + 11 * n - 6) * a[n - 1] + (n - 3) * (n - 2) * a[n - 2]
        assert (n + 4) * (n + 3) * a[n] == earlier


@pytest.mark.parametrize("pattern", ["13-4-2", "24-1-3"])
def test_the_equation_of_a030266(pattern):
    values = [0, *terms_in(f"vincular/{pattern}")]
    f, x = fmpz_poly(values), fmpz_poly([0, 1])
    assert (x + x * f(f)).truncate(len(values)) == f
