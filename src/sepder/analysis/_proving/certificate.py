"""Writes a finite automaton so that check_proof.py can confirm what it proves."""

import json
from collections.abc import Iterator

from sepder._classes.question import Question
from sepder._rational.closure import Closure, Entry, after
from sepder._rational.series import Series

FORMAT_VERSION = 1


def lines_of(question: Question, closure: Closure, series: Series) -> Iterator[str]:
    """A state's meaning is the first prefix that leads to it."""
    head = {
        "certificate": FORMAT_VERSION,
        "basis": question.pattern_class.basis,
        "only": {statistic.name: value for statistic, value in question.conditions.values},
        "side": closure.side,
        **series._asdict(),
    }
    yield json.dumps(head)[:-1] + ', "states": [\n'
    prefixes: dict[int, list[Entry]] = {0: [None], 1: []}
    for state in range(closure.states):
        edges = dict(closure.edges(state))
        for move, target in edges.items():
            prefixes.setdefault(target, after(prefixes[state], [move]))
        meaning = {"prefix": prefixes[state], "edges": edges}
        yield json.dumps(meaning) + (",\n" if state + 1 < closure.states else "]}\n")
