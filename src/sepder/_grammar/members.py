"""Exact draws from the solved equations, by mixes of their combinations."""

from collections import defaultdict
from collections.abc import Iterator
from random import Random
from typing import NamedTuple

from sepder._classes.mixes import Call, from_both_ends, mix_of, result_of
from sepder._classes.patterns import Pattern
from sepder._classes.pieces import Pieces
from sepder._classes.question import Question
from sepder._classes.symmetries import inverse
from sepder._errors import SelfCheckError
from sepder._grammar.engine import GrammarJob, lengths_of_terms, row_of
from sepder._grammar.equations import Combination, Product
from sepder._runtime import memory
from sepder._runtime.progress import Report, expect

_Mix = tuple[tuple[Combination, int], ...]
_Share = tuple[int, int]  # a term's length, and its exponent


class _Block(NamedTuple):
    values: Pattern
    pieces: int
    skew: bool | None = None  # for a sum


class _Kind(NamedTuple):
    skew: bool
    is_mirrored: bool
    pair: int  # what each pair that it parts adds to the exponent


def _value_on(combination: Combination, block: _Block) -> int:
    if block.skew is None:
        return combination.point
    parts = ((unknown.part, factor) for unknown, factor in combination.unknowns)
    return sum(
        c for (forbidden, skew), c in parts if skew == block.skew and not forbidden & block.pieces
    )


class Members:
    """Those of one length. Their `row` counts them by fixed points, if the question asks."""

    def __init__(self, question: Question, report: Report) -> None:
        self._job, self._n = GrammarJob(question), question.n
        memory.require(*self._job.needs(self._n, 1))
        expect(self._job.seconds(self._n))
        self._equations, self._series = self._job.equations, self._job.solved(self._n, report)
        counts = self._series[self._equations.root][self._n]
        self._exponents = self._job.exponents(self._n, counts)
        self.row = row_of(counts, self._exponents)

    def _count(self, combination: Combination, n: int, exponent: int) -> int:
        return int(self._series[combination][n][exponent])

    def _shares(
        self, terms: dict[Product, int], i: int, rest: int, exponent: int
    ) -> Iterator[tuple[int, int]]:
        """Each exponent of the left term, with its weight."""
        pairs = [
            (c, self._series[p.left][i], self._series[p.right][rest]) for p, c in terms.items()
        ]
        least = exponent - max(right.degree() for _, _, right in pairs)
        for e in range(
            max(least, 0), min(max(left.degree() for _, left, _ in pairs), exponent) + 1
        ):
            yield e, sum(c * left[e] * right[exponent - e] for c, left, right in pairs)

    def _split(
        self, mix: _Mix, n: int, exponent: int, source: Random
    ) -> tuple[_Kind, dict[Product, int], _Share, _Share]:
        kinds = defaultdict[_Kind, defaultdict[Product, int]](lambda: defaultdict(int))
        for combination, coefficient in mix:
            for unknown, factor in combination.unknowns:
                for product in self._equations.products[unknown]:
                    kind = _Kind(
                        unknown.part.skew, product.is_mirrored, self._job.of_a_pair(unknown)
                    )
                    kinds[kind][product] += coefficient * factor
        index = source.randrange(sum(c * self._count(one, n, exponent) for one, c in mix))
        lengths = {kind: lengths_of_terms(n, kind.is_mirrored) for kind in kinds}
        for i in from_both_ends(n):
            for kind, terms in kinds.items():
                for _, rest, pairs in lengths[kind][i - 1 : i]:
                    both = exponent - kind.pair * pairs
                    for e, weight in self._shares(terms, i, rest, both):
                        if (index := index - weight) < 0:
                            return kind, terms, (i, e), (rest, both - e)
        raise SelfCheckError(f"the weights of the blocks of length {n} do not add up")

    def _joined(self, skew: bool, first: _Block, second: _Block) -> _Block:
        if not first.values:
            return second
        left = (value + skew * len(second.values) for value in first.values)
        right = (value + (not skew) * len(first.values) for value in second.values)
        pieces = self._equations.pieces.join(skew, first.pieces, second.pieces)
        return _Block((*left, *right), pieces, skew)

    def _block(self, mix: _Mix, n: int, exponent: int, source: Random) -> Call[_Block]:
        if n < 2:
            return _Block((1,) * n, Pieces.POINT * n)
        kind, terms, left, right = self._split(mix, n, exponent, source)
        lefts = mix_of((p.left, c * self._count(p.right, *right)) for p, c in terms.items())
        first = yield self._block(lefts, *left, source)
        rights = mix_of((p.right, c * _value_on(p.left, first)) for p, c in terms.items())
        rest = yield self._block(rights, *right, source)
        if kind.is_mirrored:
            last = _Block(inverse(first.values), self._equations.inverted(first.pieces))
            rest = self._joined(True, rest, last)
        return self._joined(kind.skew, first, rest)

    def draw(self, entry: int, source: Random) -> Pattern:
        """Among those that an entry of the row counts."""
        root, index = self._equations.root, source.randrange(self.row[entry])
        for exponent in self._exponents[entry]:
            if (index := index - self._count(root, self._n, exponent)) < 0:
                break
        return result_of(self._block(((root, 1),), self._n, exponent, source)).values
