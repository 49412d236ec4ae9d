"""Numbers the members of one length, by the paths of a finite automaton."""

from collections.abc import Callable

from sepder._classes.patterns import Pattern
from sepder._classes.question import Question
from sepder._classes.symmetries import inverse
from sepder._rational.closure import after, smallest
from sepder._rational.series import QUICK_STATES
from sepder._runtime import memory
from sepder._runtime.progress import Report

_WATCHED = 64  # lengths between looks at the memory


def numbered(question: Question, report: Report) -> tuple[int, Callable[[int], Pattern]]:
    """Their number, and the one at each index."""
    closure, symmetry = smallest(question._replace(n=0, first=0), QUICK_STATES)
    table = []
    for n, ways in zip(range(question.n + 1), closure.completions(), strict=False):
        table.append(ways)
        if not n % _WATCHED:
            size = sum(40 + way.bit_length() // 7 for way in ways) * (question.n - n)
            memory.require(size, f"the table for drawing members of length {question.n}")
            report(n / (question.n + 1))

    def member(index: int) -> Pattern:
        state, moves = 0, []
        for ways in table[-2::-1]:
            for move, state in closure.edges(state):  # noqa: B020  (the walk goes on from there)
                if index < ways[state]:
                    moves.append(move)
                    break
                index -= ways[state]
        places = tuple(place + 1 for place in after([None], moves) if place is not None)
        return symmetry.undoing.of(inverse(places))

    return table[-1][0], member
