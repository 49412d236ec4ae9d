from collections import Counter

import pytest
import reference

import sepder

KINDS = ["all", "sum", "skew"]
ORDER = 30


@pytest.mark.parametrize("kind", KINDS)
def test_against_pattern_avoidance(kind):
    table = sepder.diagonals(8, kind)
    for n in range(1, 9):
        members = [p for p in reference.separable(n) if reference.is_of_kind(p, kind)]
        assert sepder.count_separable(n, kind) == len(members)
        for k in range(-n - 1, n + 2):
            occupied = sum(any(i - v == k for i, v in enumerate(p, 1)) for p in members)
            assert table[n, k] == occupied


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("threads", [1, 3])
def test_against_the_printed_recurrences(kind, threads):
    s, a = reference.paper_recurrences(40)[kind]
    table = sepder.diagonals(40, kind, threads=threads)
    for n in range(1, 41):
        assert sepder.count_separable(n, kind) == s[n]
        assert table.row(n) == [a[n, k] for k in range(1 - n, n)]


def test_main_diagonal_of_a_table_wider_than_a_block(b):
    table = sepder.diagonals(150)
    assert [sepder.count_separable(n) - table[n, 0] for n in range(151)] == b[:151]
    # Only σ(n) = 1 reaches the last diagonal.
    assert table[150, 149] == sepder.count_separable(149)


def times(f, g, hadamard=False):
    """Series are Counters keyed by the exponents of x and q, truncated after x^ORDER."""
    product = Counter()
    for (n, k), u in f.items():
        for (m, j), v in g.items():
            if n + m <= ORDER and (not hadamard or k == j):
                product[n + m, k if hadamard else k + j] += u * v
    return product


def ordinary(kind, power_of_q=0):
    """T(x q^power_of_q), or the same for one kind."""
    counts = {(n, n * power_of_q): sepder.count_separable(n, kind) for n in range(1, ORDER + 1)}
    return +Counter(counts)


def diagonal(kind):
    table = sepder.diagonals(ORDER, kind)
    return +Counter({(n, k): table[n, k] for n in range(ORDER + 1) for k in range(-n, n + 1)})


def test_the_ordinary_system():
    x = Counter({(1, 0): 1})
    t, plus, minus = map(ordinary, KINDS)
    assert t == x + plus + minus
    assert plus == times(x + minus, t)
    assert minus == times(x + plus, t)


def test_the_diagonal_system():
    x, xq = Counter({(1, 0): 1}), Counter({(1, 1): 1})
    t, plus, minus = map(diagonal, KINDS)
    assert t == x + plus + minus
    assert minus == times(x + plus, ordinary("all", -1)) + times(xq + ordinary("sum", 1), t)
    both = times(x + minus, ordinary("all")) + times(x + ordinary("skew"), t)
    assert plus + times(x + minus, t, hadamard=True) == both


def test_edges():
    table = sepder.diagonals(3)
    assert (table.n, table.kind, table.row(0), table[0, 0], table[3, -(10**30)]) == (
        3,
        "all",
        [],
        0,
        0,
    )
    assert sepder.diagonals(0).n == 0
    table.row(3)[0] = None
    assert table.row(3) == [2, 3, 4, 3, 2]
    for m in (-1, 4):
        with pytest.raises(IndexError, match="lengths 0 to 3"):
            table[m, 0]
    with pytest.raises(TypeError, match="two indices"):
        table[2]
    with pytest.raises(ValueError, match="engine"):
        sepder.diagonals(3, engine="modular")
